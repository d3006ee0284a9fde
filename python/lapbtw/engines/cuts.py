"""The names by which cut families are chosen."""

from __future__ import annotations

from collections.abc import Iterable

from lapbtw import _core
from lapbtw.errors import InputError

FAMILIES = tuple(sorted(_core.cut_families()))

_RANK = ("star", "double-star", "biclique")
_COMPLETION_RANK = ("completion-star", "completion-double-star")
_BASE = ("triangle", "cycle")

GROUPS = {
    "all": FAMILIES,
    "none": (),
    "rank": _RANK,
    "completion-rank": _COMPLETION_RANK,
    # The six settings of table 5.3 in the thesis.
    "thesis-1": ("triangle",),
    "thesis-2": _BASE,
    "thesis-3": (*_BASE, *_RANK),
    "thesis-4": (*_BASE, "facet"),
    "thesis-5": (*_BASE, *_RANK, *_COMPLETION_RANK),
    "thesis-all": (*_BASE, *_RANK, *_COMPLETION_RANK, "facet"),
}


def families(cuts: str | Iterable[str]) -> list[str]:
    """Return the families meant by names of families and groups, listed or joined by commas."""
    if not isinstance(cuts, Iterable):
        raise InputError(f"cuts must be names of cut families, not {cuts!r}")
    chosen: set[str] = set()
    for given in cuts.split(",") if isinstance(cuts, str) else cuts:
        name = str(given).strip()
        if name not in FAMILIES and name not in GROUPS:
            known = ", ".join([*FAMILIES, *GROUPS])
            raise InputError(f"cuts must be among {known}, not {given!r}")
        chosen.update(GROUPS.get(name, [name]))
    return sorted(chosen)
