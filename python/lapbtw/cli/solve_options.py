"""The options of every command that solves."""

from __future__ import annotations

import argparse
from typing import Any

from lapbtw.engines.cuts import FAMILIES, GROUPS
from lapbtw.solver.settings import METHODS, RELAXATIONS


def add_solving_options(
    parser: argparse.ArgumentParser, default_threads: str
) -> argparse._ArgumentGroup:
    """Add the options that `solving_options` collects."""
    group = parser.add_argument_group("solving")
    add = group.add_argument
    add(
        "--time-limit",
        type=float,
        default=60,
        metavar="S",
        help="stop after S seconds; inf for no limit (default: %(default)s)",
    )
    add(
        "--gap",
        type=float,
        default=0,
        metavar="G",
        help="stop once (cost - bound) / cost is at most G; 0.01 is 1%% (default: %(default)s)",
    )
    add(
        "--threads", type=int, metavar="N", help=f"threads for a graph (default: {default_threads})"
    )
    add("--seed", type=int, default=0, metavar="N", help="random seed (default: %(default)s)")
    add(
        "--memory-limit",
        metavar="SIZE",
        help="memory for the bounds, such as 500M or 2G (default: half of what is available)",
    )
    add("--method", choices=METHODS, default="auto", help="how to solve (default: %(default)s)")
    add(
        "--relaxation",
        choices=RELAXATIONS,
        default="first-order",
        help="how to compute the betweenness bound (default: %(default)s)",
    )
    add(
        "--cuts",
        default="all",
        metavar="LIST",
        help=f"cut families, joined by commas: {', '.join([*FAMILIES, *GROUPS])} (default: all)",
    )
    add(
        "--scip",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="set a SCIP parameter; may be repeated",
    )
    return group


def solving_options(options: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments for `solve`."""
    names = ("time_limit", "gap", "threads", "seed", "memory_limit", "method", "relaxation", "cuts")
    return {name: getattr(options, name) for name in names} | {
        "scip_parameters": dict(options.scip)
    }


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name.strip(), value.strip()
