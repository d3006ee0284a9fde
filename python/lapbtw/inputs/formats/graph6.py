"""McKay's graph6 and sparse6: a graph a line, six bits a character. Vertices number from 0."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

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
    if not (match := _LINE.fullmatch(line.text)):
        raise line.unexpected("graph6 or sparse6")
    code = match[2]
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise line.error("truncated: the number of vertices is incomplete")
    n = sum(
        (ord(digit) - _ZERO) << 6 * place for place, digit in enumerate(reversed(code[start:end]))
    )
    check_size(n, 0, line=line.number)
    digits = np.frombuffer(code[end:].encode(), np.uint8) - np.uint8(_ZERO)
    bits = np.unpackbits(digits[:, None], axis=1)[:, 2:].ravel()
    pairs = n * (n - 1) // 2
    if match[1]:
        ends = _sparse_edges(n, bits)
    elif len(digits) != -(-pairs // 6):
        raise line.error(f"{n} vertices need {-(-pairs // 6)} more characters, found {len(digits)}")
    else:
        ends = numbered_pairs(np.flatnonzero(bits[:pairs]), n)
    return options.edge_graph(range(n), ends, None, lambda _, cause: line.error(cause), notes)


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
