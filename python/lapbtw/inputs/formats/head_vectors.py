"""Head vectors: a sentence a line, with the number of each word's head, and 0 for the root."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from lapbtw.inputs.formats.numbers import whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source, blame_lines
from lapbtw.problem.graph import Graph


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield a graph for each line."""
    return (partial(_parse, line, options) for line in source.lines(("#", "%")))


def _parse(line: Line, options: ReadOptions) -> Graph:
    fields = re.split(r"[\s,;]+", line.text.strip("[]() \t,;"))
    return dependency_tree([(field, line.number) for field in fields], options)


def dependency_tree(words: Sequence[tuple[str, int]], options: ReadOptions) -> Graph:
    """Return the graph that joins words, numbered from 1, to their heads. Each has its line."""
    n = len(words)
    heads = np.array([0, *(whole(head, line, "the head", 0, n) for head, line in words)])
    blame = blame_lines([line for _, line in words])

    ancestors = heads
    for _ in range(n.bit_length()):
        ancestors = ancestors[ancestors]
    if ancestors.any():
        word = int(ancestors.max())
        raise blame(word - 1, f"word {word} depends on itself; words count from 1, the root has 0")

    dependents = np.flatnonzero(heads)
    roots = n - len(dependents)
    notes = [f"the sentence has {roots:,} roots"] if roots > 1 else []
    options.keeps_weights(False, notes)
    ends = np.column_stack((dependents, heads[dependents])) - 1
    return options.edge_graph(range(1, n + 1), ends, None, blame, notes)
