"""FCIDUMP: a namelist, then integrals as ``value i j k l``. Orbitals are joined by exchange."""

from __future__ import annotations

import math
import re

import numpy as np

from lapbtw.inputs.formats.glance import after_preamble
from lapbtw.inputs.formats.numbers import number, whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, blame_lines
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_PREAMBLE = re.compile(rb"\s+|[#!].*\n")
_START = re.compile(rb"[&$]FCI\b", re.IGNORECASE)
_ASIDE = rb"""[!#].*|'[^'\n]*'|"[^"\n]*\""""
"""A comment or a quoted text, in which nothing sets a value or ends the namelist."""
_END = re.compile(_ASIDE + rb"|(?P<end>[&$](END)?(?!\w)|/)", re.IGNORECASE)
_ORBITALS = re.compile(rb"\bNORB\s*=\s*(\d{1,30})", re.IGNORECASE)
_UNRESTRICTED = re.compile(rb"\bI?UHF\s*=\s*(\.?T|0*[1-9])", re.IGNORECASE)
_TWO_SPINS = "these integrals are unrestricted, with a set for each spin; give restricted orbitals"

TOLERANCE = 1e-7
"""The most, in hartrees, by which rounding may set two permutations of one integral apart."""


def announces(source: Source) -> bool:
    """Tell whether the file opens with the namelist."""
    return bool(_START.match(source.data, after_preamble(source, _PREAMBLE)))


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in which the orbitals i and j are joined by the weight |(ij|ji)|."""
    start = _START.match(source.data, after_preamble(source, _PREAMBLE))
    marks = _END.finditer(source.data, start.end()) if start else ()
    if not (end := next((mark for mark in marks if mark["end"]), None)):
        raise source.error("expected a namelist from '&FCI' to '&END', '$' or '/'", 1)
    namelist = re.sub(_ASIDE, b"", source.data[: end.start()])
    if not (count := _ORBITALS.search(namelist)):
        raise source.error("the namelist has no NORB", 1)
    if _UNRESTRICTED.search(namelist):
        raise source.error(_TWO_SPINS, 1)
    n = int(count[1])
    check_size(n, 0, line=1)

    notes = ["orbitals are joined by their exchange integrals |(ij|ji)|; the others play no part"]
    exchange = _exchange(source, end.start(), n, notes)
    pairs = [pair for pair, (value, _) in exchange.items() if value]
    weights = np.array([exchange[pair][0] for pair in pairs], dtype=np.float64)
    return options.edge_graph(
        range(1, n + 1),
        np.array(pairs, dtype=np.int64).reshape(-1, 2) - 1,
        weights if options.keeps_weights(True, notes) else None,
        blame_lines([exchange[pair][1] for pair in pairs]),
        notes,
    )


def _exchange(
    source: Source, offset: int, n: int, notes: list[str]
) -> dict[tuple[int, int], tuple[float, int]]:
    """Return the magnitude and the line of each exchange integral in the lines after `offset`."""
    exchange: dict[tuple[int, int], tuple[float, int]] = {}
    constants = 0
    for line in source.lines(("#", "!")):
        if line.offset <= offset:
            continue
        text, *indices = line.text.partition("!")[0].replace(",", " ").split() or [""]
        if len(indices) != 4:
            raise line.unexpected("a real integral, 'value i j k l'")
        value = abs(number(text, line.number, "the integral"))
        i, j, *others = (whole(index, line.number, "orbital", 0, n) for index in indices)
        # Unrestricted files part their blocks by lines without indices.
        if (constants := constants + (i == 0)) > 1:
            raise line.error(_TWO_SPINS)
        if i and j and i != j and others in ([i, j], [j, i]):
            first, where = exchange.setdefault((min(i, j), max(i, j)), (value, line.number))
            if where != line.number and not math.isclose(first, value, abs_tol=TOLERANCE):
                cause = f"line {where} has another exchange integral for {i} and {j}"
                raise line.error(f"{cause}; give real, restricted orbitals")
    if not constants:
        notes.append("there is no line for the core energy, so the file may be cut short")
    return exchange
