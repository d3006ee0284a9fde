"""Matrix Market files: coordinate and array layouts, with every field and symmetry."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import quote
from lapbtw.inputs.assemble import blame_among
from lapbtw.inputs.formats.number_lines import NumberLines, parse_counts, rows_after
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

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
    """Return the graph of the matrix in `source`."""
    banner = _parse_banner(source)
    header = next(rows_after(source, banner.line), None)
    if header is None:
        raise source.error_at_end("truncated: the line with the matrix's size is missing")
    parse_body = _parse_array if banner.layout == "array" else _parse_coordinates
    return parse_body(source, banner, header, options)


def _parse_banner(source: Source) -> _Banner:
    line = next(source.lines(), Line(1, "", 0))
    words = line.text.lower().split()
    if not announces(source) or len(words) != 5:
        raise line.unexpected("'%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'")
    choices = (("matrix",), _LAYOUTS, tuple(_VALUE_COLUMNS), _SYMMETRIES)
    for word, known in zip(words[1:], choices, strict=True):
        if word not in known:
            raise line.error(f"expected {' or '.join(known)}, found {quote(word)}")
    banner = _Banner(line, *words[2:])
    if (banner.layout, banner.field) == ("array", "pattern"):
        raise line.error("an array cannot have the field 'pattern'")
    return banner


def _parse_coordinates(
    source: Source, banner: _Banner, header: Line, options: ReadOptions
) -> Graph:
    n, columns, count = parse_counts(header, ("rows", "columns", "entries"))
    _check_shape(header, n, columns, count)
    names, notes = _VALUE_COLUMNS[banner.field], []
    first = next(rows_after(source, header), None)
    if not names and first is not None and len(first.text.split()) == 3:
        names, notes = ("value",), ["the banner says 'pattern', but the entries have values"]
    table = NumberLines.parse(source, header, ("row", "column"), names, count)
    places, values = table.ends(n, "index"), _values(table) if names else None
    return matrix_graph(range(1, n + 1), places, values, table.blame, options, notes, dense=False)


def _parse_array(source: Source, banner: _Banner, header: Line, options: ReadOptions) -> Graph:
    n, columns = parse_counts(header, ("rows", "columns"))
    general = banner.symmetry == "general"
    # The other symmetries store the lower triangle, a skew-symmetric one without its diagonal.
    skip = int(banner.symmetry == "skew-symmetric")
    count = n * n if general else n * (n + 1) // 2 - skip * n
    _check_shape(header, n, columns, count)
    table = NumberLines.parse(source, header, (), _VALUE_COLUMNS[banner.field], count)
    values = _values(table)
    kept = np.arange(count) if options.values == "distances" else np.flatnonzero(values)
    # Entries run down the columns, so these are (column, row): the transpose, with the same graph.
    if general:
        places = np.column_stack(np.divmod(kept, n))
    else:
        places = np.column_stack(np.triu_indices(n, skip))[kept]
    blame = blame_among(kept, table.blame)
    return matrix_graph(range(1, n + 1), places, values[kept], blame, options, dense=True)


def _check_shape(header: Line, rows: int, columns: int, count: int) -> None:
    if rows != columns:
        raise header.error(f"the matrix must be square, but is {rows} by {columns}")
    check_size(rows, count, line=header.number)


def _values(table: NumberLines) -> NDArray[Any]:
    is_complex = table.numbers.shape[1] == 2
    return table.numbers.view(np.complex128).ravel() if is_complex else table.values(0)
