"""The options of every command that takes placement rules."""

from __future__ import annotations

import argparse
import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lapbtw.cli.graph_file import Reader, read_graph
from lapbtw.errors import InputError
from lapbtw.inputs.source import STANDARD_STREAM, Source
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Kind, Rule, Rules

TOGETHER_HINT = "--together takes every word up to the next option, so name the files before it"

_FLAGS: tuple[Kind, ...] = ("pin", "before", "together")


def add_rule_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that `read_graph_and_rules` collects."""
    group = parser.add_argument_group("placement rules", "Each option may be repeated.")

    def add(flag: str, nargs: int | str | None, metavar: str | tuple[str, str], help: str) -> None:
        group.add_argument(
            flag, action="append", default=[], nargs=nargs, metavar=metavar, help=help
        )

    add("--pin", 2, ("V", "PLACE"), "V is at PLACE: a number from 1, first or last")
    add("--before", 2, ("U", "V"), "U is somewhere left of V")
    add("--together", "+", ("U", "V"), "these vertices are consecutive, in any order")
    add("--rules", None, "FILE", "a table with rows pin,V,PLACE or before,U,V or together,U,V,...")


def read_graph_and_rules(
    options: argparse.Namespace, read: Reader | None = None
) -> tuple[Graph, Rules]:
    """Read the graph and all rules. Notes on the rules join the graph's."""
    check_one_stream(options)
    graph, notes = read_graph(options, read), list[str]()
    rules = read_rules(options, graph.labels, notes)
    return replace(graph, notes=(*graph.notes, *notes)) if notes else graph, rules


def check_one_stream(options: argparse.Namespace) -> None:
    """Raise `InputError` if the rules and another file are both to come from standard input."""
    inputs = [options.file, options.lengths, *options.rules]
    if STANDARD_STREAM in options.rules and inputs.count(STANDARD_STREAM) > 1:
        raise InputError("the rules and another file cannot both come from standard input")


def read_rules(options: argparse.Namespace, labels: Sequence[Hashable], notes: list[str]) -> Rules:
    """Return the rules on these `labels` that the options state, and add to `notes`."""
    if not any(getattr(options, name) for name in (*_FLAGS, "rules")):
        return Rules()
    from lapbtw.inputs.rule_file import parse_rules
    from lapbtw.inputs.table.rule_words import RuleWords

    words = RuleWords(labels)
    rules: list[Rule] = []
    for kind in _FLAGS:
        for given in getattr(options, kind):
            try:
                rules.append(words.rule(kind, given))
            except InputError as error:
                # Unlike Path, this takes a word that is too long for a file name.
                is_file = os.path.isfile(given[-1])  # noqa: PTH113
                hint = f"; {TOGETHER_HINT}" if kind == "together" and is_file else ""
                raise InputError(f"--{kind}: {error.cause}{hint}") from None
    for path in options.rules:
        found, remarks = parse_rules(Source.open(path, options.encoding), words)
        rules += found
        notes += remarks
    return Rules.of(rules)


def rule_arguments(rules: Rules, graph: Graph) -> Mapping[str, Any]:
    """Return the keywords that state the rules to `solve` or `plot`."""
    if not rules:
        return {}
    from lapbtw.inputs.objects.rule_objects import as_arguments

    return as_arguments(rules, graph.labels)


def rule_rows(rules: Rules) -> list[tuple[str, str]]:
    """Return a heading and a line that counts the rules, if there are any."""
    return [("rules", ", ".join(rules.counts()))] if rules else []
