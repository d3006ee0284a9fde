"""The ``.lap`` format: ``n m``, then ``m`` lines of ``u v`` or ``u v weight``, numbered from 1."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.errors import InputError, option, worded
from lapbtw.inputs.formats.number_lines import (
    COMMENTS,
    NumberLines,
    check_line_count,
    load,
    parse_counts,
    rows_after,
)
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

CONVINCING_EDGES = 8
"""A first line that rightly counts this many edges is taken for a header, and not for chance."""

_GLANCE_BYTES = 20_000
"""The bytes at the start of a file that are searched for a vertex beyond the announced count."""


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`."""
    header = next(source.lines(COMMENTS), None)
    if header is None:
        raise source.error_at_end("the file is empty; expected the counts 'n m'")
    n, m = parse_counts(header, ("n", "m"))
    return parse_edges(source, header, n, m, options)


def parse_edges(source: Source, header: Line, n: int, m: int, options: ReadOptions) -> Graph:
    """Return the graph of the `m` lines after `header`."""
    check_size(n, m, line=header.number)
    first = next(rows_after(source, header), None)
    has_weights = first is not None and len(first.text.split()) > 2
    table = NumberLines.parse(source, header, ("u", "v"), ("weight",) if has_weights else (), m)
    notes: list[str] = []
    values = table.values(0) if options.keeps_weights(has_weights, notes) else None
    return options.edge_graph(range(1, n + 1), table.ends(n, "vertex"), values, table.blame, notes)


def resembles(source: Source) -> bool:
    """Tell whether the first line counts the rest. Raises if it may as well be an edge."""
    lines = source.lines(COMMENTS)
    header, first = next(lines, None), next(lines, None)
    if header is None or first is None:
        return False
    try:
        n, m = parse_counts(header, ("n", "m"))
        ends = [int(field) for field in first.text.split()[:2]]
    except (InputError, ValueError):
        return False
    width = len(first.text.split())
    if width not in (2, 3) or max(ends) > n or _is_ruled_out(source, first, n, m):
        return False
    check_line_count(source)
    if (numbers := load(source.data, first.offset, 2, width - 2)) is None:
        return False
    rows, low, high = len(numbers.ids), numbers.ids.min(), numbers.ids.max()
    if high > n or (rows != m and m <= n):
        return False
    if width == 3 or (rows == m and low >= 1 and (m >= CONVINCING_EDGES or m > n)):
        return True
    if rows != m and high < n:
        return False
    cause = f"'{n} {m}' may count vertices and edges, or be an edge"
    edges = worded(
        command="--format edges with --header or --no-header",
        python="lapbtw.read(path, format='edges') with header=True or header=False",
    )
    raise header.error(f"{cause}; say {option('format', 'lap')}, or {edges}")


def _is_ruled_out(source: Source, first: Line, n: int, m: int) -> bool:
    """Tell without parsing all of a long edge list that `n` and `m` cannot be its counts."""
    glance = load(source.data[: source.data.rfind(b"\n", 0, _GLANCE_BYTES) + 1], 0, 2, 0)
    if glance is not None and glance.ids[1:].max(initial=0) > n:
        return True
    return m <= n and not m <= _core.count_rows(source.data, first.offset) <= m + 10
