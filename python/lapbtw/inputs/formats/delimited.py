"""Tables of text: CSV, TSV and plain edge lists, holding an edge list or a matrix."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from lapbtw.errors import InputError
from lapbtw.inputs.formats import number_square, numbered
from lapbtw.inputs.formats.adjacency.shape import judge_table
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.ratings import are_letters, ratings_remedy
from lapbtw.inputs.sheet import notations
from lapbtw.inputs.sheet.bare_matrix import bare_square
from lapbtw.inputs.sheet.corner import labelled_tables
from lapbtw.inputs.sheet.edge_list import edge_rows, first_rows
from lapbtw.inputs.sheet.header import find_header, known_header
from lapbtw.inputs.sheet.routings import refuse_routings
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import Source
from lapbtw.inputs.table import bare_matrix, labelled_matrix
from lapbtw.inputs.table.edge_table import edge_columns, graph_of_texts
from lapbtw.inputs.table.features import suspect_edges
from lapbtw.inputs.table.grid import is_hollow
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.inputs.table.readings import Doubt, Reading, chosen_graph, refusal
from lapbtw.inputs.table.stray_rows import with_title_doubted
from lapbtw.problem.graph import Graph


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table of either kind."""
    if options.values == "ratings":
        return graph_of(Sheet.parse(source, options), options)
    quick = None if options.format == "matrix" else numbered.parse(source, options)
    if quick := quick or number_square.parse(source, options):
        return quick
    written = None if source.is_binary else notations.parse(source.text(), options)
    try:
        return graph_of(written or Sheet.parse(source, options), options)
    except InputError:
        if options.says_edges or source.is_binary or not (graph := _phylip(source, options)):
            raise
        return graph


def _phylip(source: Source, options: ReadOptions) -> Graph | None:
    """Return the graph of a PHYLIP matrix, whose rows may wrap and whose names may have spaces."""
    from lapbtw.inputs.dataset import phylip

    distances = None
    with suppress(InputError):
        distances = phylip.parse(source)
    if distances is None or len(set(distances.row_labels)) < max(4, len(distances.values)):
        return None
    is_given = ~np.isnan(distances.values)
    places, values = np.argwhere(is_given), distances.values[is_given]
    labels, notes = tuple(distances.row_labels), ["read as a matrix in PHYLIP's format"]
    return matrix_graph(
        labels, places, values, lambda _, c: InputError(c), options, notes, dense=True
    )


def parse_edges(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to list edges."""
    return parse(source, replace(options, format="edges"))


def parse_matrix(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to be a matrix."""
    return parse(source, replace(options, format="matrix"))


def graph_of(sheet: Sheet, options: ReadOptions) -> Graph:
    """Return the graph of the one reading that fits `sheet`, or raise `InputError`."""
    if options.values == "ratings":
        from lapbtw.inputs.sheet.rating_chart import rated_graph

        return rated_graph(sheet, options)
    refuse_routings(sheet, options)
    try:
        return _graph_of_numbers(sheet, options)
    except InputError as error:
        from lapbtw.inputs.sheet.diagnosis import refuse_known_layout

        refuse_routings(sheet, options, error)
        if not options.says_edges:
            refuse_known_layout(sheet, options)
        if not _has_ratings(sheet):
            raise
        raise InputError(f"{error.cause}; {ratings_remedy()}", error.file, error.line) from None


def _has_ratings(sheet: Sheet) -> bool:
    """Tell whether closeness letters fill the last column, or all but the first row and column."""
    return any(
        are_letters([cell for row in sheet.rows[1:] for cell in row[start:] if not is_hollow(cell)])
        for start in (-1, 1)
    )


def _graph_of_numbers(sheet: Sheet, options: ReadOptions) -> Graph:
    matrix = edges = None
    is_open = options.format != "matrix" and not options.says_edges
    if is_open and (warnings := judge_table(sheet.rows)):
        sheet = replace(sheet, notes=[*sheet.notes, *warnings])
    if options.format == "matrix" or is_open:
        matrix = _as_matrix(sheet, options)
    if options.format != "matrix" and not (matrix and matrix.is_confirmed):
        edges = _as_edges(sheet, options, may_be_features=is_open and matrix is None)
    return chosen_graph([reading for reading in (matrix, edges) if reading], sheet.lines[0])


def _as_matrix(sheet: Sheet, options: ReadOptions) -> Reading | None:
    if labelled := labelled_matrix.find(labelled_tables(sheet), options):
        return labelled
    try:
        square = bare_square(sheet, options)
    except Doubt as doubt:
        return refusal(doubt, is_confirmed=False)
    return None if square is None else bare_matrix.find(square, options)


def _as_edges(sheet: Sheet, options: ReadOptions, *, may_be_features: bool) -> Reading:
    """Return the reading as edges, which the usual names of the ends confirm."""

    def graph() -> Graph:
        header = find_header(sheet, options)
        head, warnings = first_rows(sheet, header, options), []
        if may_be_features and suspect_edges(head):
            # The first rows of a large graph may share no label, so the whole table decides.
            suspicion = suspect_edges(first_rows(sheet, header, options, None))
            warnings = [suspicion.warning(head.heading_line)] if suspicion else []
        edges = edge_rows(sheet, header, edge_columns(head, options)).noting(*warnings)
        if not header.names and options.header is None:
            edges = with_title_doubted(edges)
        return graph_of_texts(edges, options)

    return Reading(graph, is_confirmed=known_header(sheet, options) is not None)
