"""The options of a solve, checked."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from lapbtw.engines.cuts import FAMILIES
from lapbtw.errors import InputError
from lapbtw.solver.params import Params

if TYPE_CHECKING:
    from lapbtw.solver.cluster import Cluster

FORMULATIONS = ("xijkl", "assignment", "binary-distance")
MethodName: TypeAlias = Literal[
    "auto",
    "betweenness",
    "semidefinite",
    "grouped",
    "distance",
    "heuristic",
    "dp",
    "xijkl",
    "assignment",
    "binary-distance",
]
RelaxationName: TypeAlias = Literal["first-order", "simplex"]
METHODS: tuple[str, ...] = get_args(MethodName)
RELAXATIONS: tuple[str, ...] = get_args(RelaxationName)

MAX_THREADS = 1024
"""The most threads of a solve. More is surely a mistake, and would exhaust the machine."""


@dataclass(frozen=True)
class Settings:
    """The arguments of `lapbtw.solve`, with the cuts resolved to `families`."""

    time_limit: float = float("inf")
    gap: float = 0
    threads: int | None = None
    seed: int = 0
    method: str = "auto"
    relaxation: str = "first-order"
    families: Sequence[str] = FAMILIES
    scip_parameters: dict[str, bool | float | str] = field(default_factory=dict)
    certify: bool = False
    memory_limit: int | None = None
    verbose: bool = False
    params: Params = field(default_factory=Params)
    is_resumable: bool = False
    """Whether a checkpoint carries the solve beyond its time limit."""
    cluster: Cluster | None = None
    settled_gap: float = 0
    """The gap that is enough once a quick proof has failed and the order has settled."""

    def __post_init__(self) -> None:
        if not _is_between(self.time_limit, Real, 0, float("inf")):
            raise _refusal("the time limit", "0 or more seconds, or inf", self.time_limit)
        if not _is_between(self.gap, Real, 0, 1):
            raise _refusal("the gap", "from 0 to 1 (0.01 is 1%)", self.gap)
        if self.threads is not None and not _is_between(self.threads, Integral, 1, MAX_THREADS):
            raise _refusal("threads", f"a whole number from 1 to {MAX_THREADS}", self.threads)
        if not _is_between(self.seed, Integral, 0, 2**64 - 1):
            raise _refusal("the seed", "a whole number from 0 to 2**64 - 1", self.seed)
        if self.method not in METHODS:
            raise _refusal("the method", f"one of {', '.join(METHODS)}", self.method)
        if self.relaxation not in RELAXATIONS:
            raise _refusal("the relaxation", f"one of {', '.join(RELAXATIONS)}", self.relaxation)
        if self.certify and self.relaxation == "simplex":
            raise InputError(
                "the simplex relaxation gives no certificate: its bounds rest on tolerances"
            )
        if self.certify and self.method in FORMULATIONS:
            raise InputError(
                f"method {self.method} gives no certificate: its bounds rest on tolerances"
            )
        if self.certify and "triangle" not in self.families:
            raise InputError("a certificate needs the triangle family among the cuts")

    def resumable(self) -> Settings:
        """Return the settings for a solve with a checkpoint, which keeps proofs for later runs."""
        has_proofs = self.relaxation != "simplex" and "triangle" in self.families
        has_proofs &= self.method not in ("dp", *FORMULATIONS)
        return replace(self, certify=self.certify or has_proofs, is_resumable=True)

    @property
    def tunes_linear(self) -> bool:
        """Whether an option is set that only the linear relaxations heed."""
        return self.relaxation != "first-order" or set(self.families) != set(FAMILIES)


def bytes_in(size: float | str | None) -> int | None:
    """Return the bytes meant by a number, or by a text such as ``2G`` or ``500 MB``."""
    if size is None:
        return None
    match = re.fullmatch(r"(\d+\.?\d*(?:e\+?\d\d?)?) *([kmgt]?)(?:i?b)?", str(size).strip().lower())
    count = int(float(match[1]) * 1024 ** " kmgt".index(match[2] or " ")) if match else 0
    if count < 2**20:
        raise _refusal("the memory limit", "at least 1M, written like 500M or 2G", size)
    return count


def _is_between(value: float, kind: type, low: float, high: float) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and low <= value <= high


def _refusal(name: str, allowed: str, value: object) -> InputError:
    return InputError(f"{name} must be {allowed}, not {value!r}")
