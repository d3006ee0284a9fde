"""Order files: one vertex label a line, left to right."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable

from lapbtw.construct.labels import indices_of
from lapbtw.errors import InputError
from lapbtw.formats.output import write_atomically
from lapbtw.formats.source import Source
from lapbtw.graph import Graph


def read_order(path: str | os.PathLike[str], graph: Graph) -> list[Hashable]:
    """Return the labels in a file, having checked that they name each vertex of `graph` once."""
    source = Source.open(path)
    lines = list(source.lines())
    label_of = {str(label): label for label in graph.labels}
    order = [label_of.get(line.text, line.text) for line in lines]

    def blame(index: int, cause: str) -> InputError:
        return source.error(cause, lines[index].number)

    with source.named_in_errors():
        indices_of(graph.labels, order, blame)
    return order


def write_order(path: str | os.PathLike[str], order: Iterable[Hashable]) -> None:
    """Write a file that `read_order` reads."""
    write_atomically(path, "".join(f"{label}\n" for label in order))
