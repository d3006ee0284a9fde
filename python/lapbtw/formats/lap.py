"""The ``.lap`` format: ``n m``, then ``m`` lines of ``u v`` or ``u v weight``, numbered from 1."""

from __future__ import annotations

from lapbtw.construct.assemble import assemble_edges
from lapbtw.formats.source import Source
from lapbtw.formats.table import COMMENTS, Table, parse_counts, rows_after
from lapbtw.graph import Graph
from lapbtw.limits import check_size


def parse(source: Source, weights: bool | None) -> Graph:
    """Return the graph in `source`, with its weights unless `weights` is False."""
    header = next(source.lines(COMMENTS), None)
    if header is None:
        raise source.error_at_end("the file is empty; expected the counts 'n m'")
    n, m = parse_counts(source, header, ("n", "m"))
    check_size(n, m, source.name, header.number)

    first = next(rows_after(source, header), None)
    has_weights = first is not None and len(first.text.split()) > 2
    table = Table.parse(source, header, ("u", "v", "weight") if has_weights else ("u", "v"), m)

    notes = []
    if has_weights and weights is False:
        notes.append("the file's weights are ignored")
    if weights and not has_weights:
        notes.append("the file has no weights")
    values = table.values(2) if has_weights and weights is not False else None
    return assemble_edges(range(1, n + 1), table.ends(n, "vertex"), values, table.blame, notes)
