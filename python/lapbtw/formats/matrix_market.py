"""Matrix Market files: coordinate and array layouts, with every field and symmetry."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.formats.listing import edge_lines
from lapbtw.formats.number_lines import Table, parse_counts, rows_after
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Line, Source
from lapbtw.problem.assemble import assemble_entries
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size
from lapbtw.problem.matrix_notes import reading_note

_LAYOUTS = ("coordinate", "array")
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_VALUE_COLUMNS = {
    "pattern": (),
    "integer": ("value",),
    "unsigned-integer": ("value",),  # Not in the specification, but SciPy writes it.
    "real": ("value",),
    "double": ("value",),
    "complex": ("real", "imaginary"),
}


class _Banner(NamedTuple):
    line: Line
    layout: str
    field: str
    symmetry: str


def announces(source: Source) -> bool:
    """Return whether `source` begins as a Matrix Market file does."""
    first = next(source.lines(), None)
    return first is not None and first.text.lower().startswith(("%%matrixmarket", "%matrixmarket"))


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of the matrix in `source`: its pattern, unless weights are asked for."""
    banner = _parse_banner(source)
    header = next(rows_after(source, banner.line), None)
    if header is None:
        raise source.error_at_end("truncated: the line with the matrix's size is missing")
    parse_body = _parse_array if banner.layout == "array" else _parse_coordinates
    return parse_body(source, banner, header, bool(options.weights))


def _parse_banner(source: Source) -> _Banner:
    line = next(source.lines(), Line(1, "", 0))
    words = line.text.lower().split()
    if not announces(source) or len(words) != 5:
        expected = "%%MatrixMarket matrix LAYOUT FIELD SYMMETRY"
        raise source.error(f"expected '{expected}', found {quote(line.text)}", line.number)
    choices = (("matrix",), _LAYOUTS, tuple(_VALUE_COLUMNS), _SYMMETRIES)
    for word, known in zip(words[1:], choices, strict=True):
        if word not in known:
            raise source.error(f"expected {' or '.join(known)}, found {quote(word)}", line.number)
    banner = _Banner(line, *words[2:])
    if (banner.layout, banner.field) == ("array", "pattern"):
        raise source.error("an array cannot have the field 'pattern'", line.number)
    return banner


def _parse_coordinates(source: Source, banner: _Banner, header: Line, weighted: bool) -> Graph:
    n, columns, count = parse_counts(source, header, ("rows", "columns", "entries"))
    _check_shape(source, header, n, columns, count)
    table = Table.parse(source, header, ("row", "column", *_VALUE_COLUMNS[banner.field]), count)
    if banner.field == "pattern":
        values, note = None, "pattern of the stored entries; the file has no values"
    else:
        values = _values(table, banner, first_column=2) if weighted else None
        note = reading_note(dense=False, weighted=weighted)
    return Graph(
        *assemble_entries(range(1, n + 1), table.ends(n, "index"), values, table.blame, [note])
    )


def _parse_array(source: Source, banner: _Banner, header: Line, weighted: bool) -> Graph:
    n, columns = parse_counts(source, header, ("rows", "columns"))
    general = banner.symmetry == "general"
    # The other symmetries store the lower triangle, a skew-symmetric one without its diagonal.
    skip = int(banner.symmetry == "skew-symmetric")
    count = n * n if general else n * (n + 1) // 2 - skip * n
    _check_shape(source, header, n, columns, count)
    table = Table.parse(source, header, _VALUE_COLUMNS[banner.field], count)
    if (missing := np.flatnonzero(np.isnan(table.numbers).any(axis=1))).size:
        raise table.blame(int(missing[0]), "the value is missing (NaN); write 0 for no edge")

    # Entries run down the columns, so these are (column, row): the transpose, with the same graph.
    places = np.divmod(np.arange(count), n) if general else np.triu_indices(n, skip)
    nonzero = np.flatnonzero(table.numbers.any(axis=1))
    values = _values(table, banner, first_column=0)[nonzero] if weighted else None

    def blame(index: int, cause: str) -> InputError:
        return table.blame(int(nonzero[index]), cause)

    note = reading_note(dense=True, weighted=weighted)
    return Graph(
        *assemble_entries(range(1, n + 1), np.column_stack(places)[nonzero], values, blame, [note])
    )


def _check_shape(source: Source, header: Line, rows: int, columns: int, count: int) -> None:
    if rows != columns:
        raise source.error(f"the matrix must be square, but is {rows} by {columns}", header.number)
    check_size(rows, count, source.name, header.number)


def _values(table: Table, banner: _Banner, first_column: int) -> NDArray[Any]:
    if banner.field == "complex":
        return np.ascontiguousarray(table.numbers[:, first_column:]).view(np.complex128).ravel()
    return table.values(first_column)


def write(graph: Graph) -> str:
    """Return the text of a file with the lower triangle."""
    field = (
        "pattern"
        if not graph.weighted
        else "integer"
        if graph.weights.dtype.kind == "i"
        else "real"
    )
    entries = edge_lines(replace(graph, edges=graph.edges[:, ::-1]))
    banner = f"%%MatrixMarket matrix coordinate {field} symmetric"
    return f"{banner}\n{graph.n} {graph.n} {graph.m}\n{entries}"
