"""Files that hold no plain graph, but that could pass for an edge list."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from lapbtw.errors import InputError, option
from lapbtw.inputs.formats.glance import head, is_short
from lapbtw.inputs.source import Source


class _Kind(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    fits: Callable[[Source], bool]
    instead: str
    """What to give in place of such a file. ``{sum}`` stands for the option that counts repeats."""


def _begins(pattern: str, *comments: str) -> Callable[[Source], bool]:
    """Return a test of how a file begins, apart from its comments and blank lines."""

    def fits(source: Source) -> bool:
        start = Source(source.name, source.data[:8192])
        return bool(re.match(pattern, "".join(f"{line.text}\n" for line in start.lines(comments))))

    return fits


def _is_hypergraph(source: Source) -> bool:
    """Tell whether the first line counts nets of several sizes, as in hMETIS and PaToH."""
    if not re.match(rb"(?:\s|%.*\n)*\d+[ \t]+\d", source.data[:8192]):
        return False
    rows = [line.text.split() for line in head(source).lines(("%",))]
    if not rows or not all(field.isdecimal() and len(field) < 10 for row in rows for field in row):
        return False
    counts, *nets = ([int(field) for field in row] for row in rows)
    if len(set(map(len, nets))) < 2:
        return False
    if len(counts) == 4 and counts[0] < 2:
        return counts[2:] == [len(nets), sum(map(len, nets))]
    has_header = len(counts) >= 2 and counts[2:] in ([], [0], [1], [10], [11])
    return has_header and _is_hmetis(counts, nets, is_whole=is_short(source))


def _is_hmetis(counts: list[int], nets: list[list[int]], *, is_whole: bool) -> bool:
    """Tell whether `counts`, which are the nets, the vertices and perhaps flags, fit the `nets`."""
    has_vertex_weights, has_weights = divmod(sum(counts[2:]), 10)
    lines = counts[0] + has_vertex_weights * counts[1] if is_whole else None
    pins = [net[has_weights:] for net in nets[: counts[0]]]
    is_counted = len(nets) == lines if lines else len(nets) < counts[0]
    if not (is_counted and all(1 <= pin <= counts[1] for net in pins for pin in net)):
        return False
    # In a METIS graph, the first count is that of the vertices, which no neighbour exceeds.
    return any(pin > counts[0] for net in pins for pin in net) or (
        lines is not None and sum(map(len, pins)) != 2 * counts[1] and not any(counts[2:])
    )


def _is_quadratic_assignment(source: Source) -> bool:
    """Tell whether a size is followed by two square matrices of that size, as in QAPLIB."""
    start = re.match(rb"\s*(\d{1,3})[ \t\r]*\n\s*(?:[-\d.]+[ \t]+){3}[-\d.]", source.data[:8192])
    if start is None:
        return False
    count = 2 * int(start[1]) ** 2
    _, *numbers = source.data.split(None, count + 1)
    return len(numbers) == count and not b"".join(numbers).strip(b"-.0123456789")


_TSPLIB = r"([A-Z_]+ *:.*\n){2,}(NODE_COORD|EDGE_WEIGHT|EDGE_DATA|DISPLAY_DATA)_SECTION"
_MERMAID = (
    r"```\s*mermaid|(---\n(.*\n)*?---\n)?((graph|flowchart) +(TB|TD|BT|LR|RL) *[;\n]"
    r"|(flowchart|mindmap|(sequence|class|state|er)Diagram(-v2)?|sankey(-beta)?)\n)"
)
_OBJ = r"((mtllib|usemtl|[ogs])\b.*\n)*(v(\s+[-+.\deE]+){3,7}\n(v[nt] .*\n)*){3}"
_MESH = "an edge list of the vertices that share a side, or of the faces that do"

_KINDS = (
    _Kind(
        "a QASM circuit",
        (".qasm", ".qasm2", ".qasm3"),
        _begins(r'(/\*[\s\S]*?\*/\s*)?(OPENQASM \d|include "\w+\.inc"|qreg \w+\[)', "//"),
        "the two qubits of each gate, a gate a line, and say {sum}",
    ),
    _Kind(
        "a Mermaid diagram",
        (".mmd", ".mermaid"),
        _begins(_MERMAID, "%%"),
        "the two ends of each arrow, an arrow a line; {sum} counts repeated ones",
    ),
    _Kind("a Wavefront OBJ mesh", (".obj",), _begins(_OBJ, "#"), _MESH),
    _Kind("a PLY mesh", (".ply",), _begins(r"ply\nformat "), _MESH),
    _Kind("an OFF mesh", (".off",), _begins(r"C?N?OFF\s+\d+ +\d+ +\d+\n", "#"), _MESH),
    _Kind("an STL mesh", (".stl",), _begins(r"solid\b.*\nfacet normal"), _MESH),
    _Kind(
        "a TSPLIB instance",
        (),
        _begins(_TSPLIB),
        "its distances as a square matrix, or its coordinates as a table, to seriate",
    ),
    _Kind(
        "a QAPLIB instance with two matrices",
        (),
        _is_quadratic_assignment,
        "the matrix of flows alone, if the places are in a row",
    ),
    _Kind(
        "a hypergraph",
        (".hgr", ".hmetis", ".patoh", ".hygr"),
        _is_hypergraph,
        "an edge list of the pairs in each net, weighing 1/(k - 1) in a net of k, say",
    ),
)


def refuse_known(source: Source) -> None:
    """Raise `InputError` if the file is of a known kind, and say what to give instead."""
    named = [kind for kind in _KINDS if source.extension in kind.extensions]
    for kind in named or (kind for kind in _KINDS if kind.fits(source)):
        remedy = f"give {kind.instead.format(sum=option('repeats', 'sum'))}"
        remedy += "" if named else f"; or name its format with {option('format')}"
        raise InputError(f"this is {kind.name}, which lapbtw does not read; {remedy}")
