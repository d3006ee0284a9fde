"""``lapbtw generate``: write a graph of a well-known family."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from lapbtw.cli.console import ExitCode
from lapbtw.cli.outputs import add_format_option, save_graph
from lapbtw.inputs.generators import FAMILIES, generate


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    families = "; ".join(f"{name} {' '.join(sizes)}" for name, (_, sizes) in FAMILIES.items())
    parser = add_parser(
        "generate",
        help="write a path, grid, tree or other graph",
        description=f"Write a graph: {families}.",
    )
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("family", choices=FAMILIES, metavar="FAMILY")
    add("sizes", type=int, nargs="+", metavar="SIZE")
    add("--seed", type=int, default=0, metavar="N", help="random seed (default: %(default)s)")
    add("--shuffle", action="store_true", help="number the vertices at random")
    add("--output", default="-", metavar="FILE", help="where to write (default: standard output)")
    add_format_option(parser)


def run(options: argparse.Namespace) -> ExitCode:
    """Make and write the graph."""
    graph = generate(options.family, *options.sizes, seed=options.seed, shuffle=options.shuffle)
    save_graph(graph, options.output, options.to)
    return ExitCode.RESULT
