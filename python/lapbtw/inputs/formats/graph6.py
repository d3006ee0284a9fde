"""McKay's graph6 and sparse6: a graph a line, six bits a character. Vertices number from 0."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.assemble import numbered_pairs
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_ZERO = ord("?")


def resembles(source: Source) -> bool:
    """Tell whether the first lines have only this format's characters."""
    lines = list(islice(source.lines(), 5))
    return bool(lines) and all(_LINE.fullmatch(line.text) for line in lines)


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield a graph for each line."""
    notes: list[str] = []
    options.keeps_weights(False, notes)
    lines = (line for line in source.lines() if line.text not in (">>graph6<<", ">>sparse6<<"))
    return (partial(_parse, line, options, notes) for line in lines)


def _parse(line: Line, options: ReadOptions, notes: list[str]) -> Graph:
    def blame(_: int, cause: str) -> InputError:
        return InputError(cause, line=line.number)

    if not (match := _LINE.fullmatch(line.text)):
        raise blame(0, f"expected graph6 or sparse6, found {quote(line.text)}")
    code = match[2]
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise blame(0, "truncated: the number of vertices is incomplete")
    n = sum(
        (ord(digit) - _ZERO) << 6 * place for place, digit in enumerate(reversed(code[start:end]))
    )
    check_size(n, 0, line=line.number)
    digits = np.frombuffer(code[end:].encode(), np.uint8) - np.uint8(_ZERO)
    bits = np.unpackbits(digits[:, None], axis=1)[:, 2:].ravel()
    if match[1]:
        return options.edge_graph(range(n), _sparse_edges(n, bits), None, blame, notes)
    pairs = n * (n - 1) // 2
    if len(digits) != -(-pairs // 6):
        raise blame(0, f"{n} vertices need {-(-pairs // 6)} more characters, found {len(digits)}")
    ends = numbered_pairs(np.flatnonzero(bits[:pairs]), n)
    return options.edge_graph(range(n), ends, None, blame, notes)


def _sparse_edges(n: int, bits: NDArray[np.uint8]) -> NDArray[np.int64]:
    width = max(1, (n - 1).bit_length())
    items = bits[: len(bits) - len(bits) % (1 + width)].reshape(-1, 1 + width)
    others = items[:, 1:] @ (1 << np.arange(width - 1, -1, -1))
    v, edges = 0, []
    for advance, u in zip(items[:, 0].tolist(), others.tolist(), strict=True):
        v += advance
        if max(u, v) >= n:
            break
        if u > v:
            v = u
        else:
            edges.append((u, v))
    return np.array(edges, dtype=np.int64).reshape(-1, 2)


def write(graph: Graph) -> str:
    """Return a line of graph6."""
    if graph.n > 20_000:
        raise InputError(f"{graph.n:,} vertices are too many for graph6; use sparse6")
    u, v = graph.edges.astype(np.int64).T
    bits = np.zeros(graph.n * (graph.n - 1) // 2, dtype=np.uint8)
    bits[v * (v - 1) // 2 + u] = 1
    return f"{_size(graph.n)}{_characters(np.pad(bits, (0, -len(bits) % 6)))}\n"


def write_sparse(graph: Graph) -> str:
    """Return a line of sparse6."""
    width = max(1, (graph.n - 1).bit_length())
    current, items = 0, []
    for v, u in sorted(graph.edges[:, ::-1].tolist()):
        if v > current + 1:
            items.append(f"1{v:0{width}b}")
        items.append(f"{int(v == current + 1)}{u:0{width}b}")
        current = v
    bits = "".join(items)
    # Padding with ones alone would read as a loop at the last vertex.
    if graph.n == 1 << width and current == graph.n - 2 and -len(bits) % 6 > width:
        bits += "0"
    bits += "1" * (-len(bits) % 6)
    return f":{_size(graph.n)}{_characters(np.frombuffer(bits.encode(), np.uint8) & 1)}\n"


def _size(n: int) -> str:
    prefix, digits = ("", 1) if n < 63 else ("~", 3) if n < 258_048 else ("~~", 6)
    return prefix + "".join(chr(_ZERO + (n >> 6 * place & 63)) for place in reversed(range(digits)))


def _characters(bits: NDArray[np.integer]) -> str:
    return ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + _ZERO).tobytes().decode()
