"""What a solve reports: while it runs, and when it ends."""

from __future__ import annotations

from dataclasses import astuple, dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import (
    format_bound,
    format_figures,
    format_gap,
    format_order,
    format_rows,
    html_rows,
    printable,
)
from lapbtw.errors import InputError
from lapbtw.label_json import label_from_json, label_to_json
from lapbtw.saving import InitialLayout, Saving

FORMAT_VERSION = 1
"""The version of the JSON that `Result.to_dict` writes and `Result.from_json` reads."""


class Status(StrEnum):
    """Why a solve ended. Each member equals its name in lower case."""

    OPTIMAL = "optimal"
    """The lower bound meets the cost."""
    GAP_LIMIT = "gap_limit"
    """Within the gap asked for, or within 1e-6 for weights that do not scale to integers."""
    FEASIBLE = "feasible"
    """The method ended without a proof."""
    TIME_LIMIT = "time_limit"
    """The time ran out."""
    MEMORY_LIMIT = "memory_limit"
    """A better bound would need more memory than allowed."""
    INTERRUPTED = "interrupted"
    """Ctrl-C, another signal or the argument `stop` ended the solve."""


def relative_gap(cost: float, lower_bound: float, gross_cost: float | None = None) -> float:
    """Return what the bound leaves unproved, as a share of `gross_cost` or else of `cost`."""
    whole = cost if gross_cost is None else gross_cost
    return (cost - lower_bound) / whole if cost > lower_bound and whole else 0.0


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as given to the `progress` callback.

    Attributes
    ----------
    seconds
        The time since the solve began.
    cost
        The cost of the best order so far.
    lower_bound
        A proved bound: no order costs less.
    nodes
        The nodes of the branch-and-bound trees that have been solved.
    """

    seconds: float
    cost: float
    lower_bound: float
    nodes: int

    @property
    def gap(self) -> float:
        """The gap at this moment, as `Result.gap` defines it."""
        return relative_gap(self.cost, self.lower_bound)


@dataclass(frozen=True)
class SignedProgress(Progress):
    """The state of a solve with negative weights, whose gap is a share of the gross cost."""

    gross_cost: float

    @property
    def gap(self) -> float:
        """``(cost - lower_bound) / gross_cost``."""
        return relative_gap(self.cost, self.lower_bound, self.gross_cost)


@dataclass(frozen=True, eq=False)
class Result:
    """An order of a graph's vertices, and what is proved about it.

    ``print`` shows its `summary`, and a notebook shows that as a table. It can be pickled.

    Attributes
    ----------
    status
        Why the solve ended.
    cost
        The total weighted edge length of `order`, from centre to centre. It is an `int` if weights
        and lengths are integers and it is whole.
    lower_bound
        A proved bound: no order costs less.
    order
        The vertex labels, left to right.
    permutation
        The order as vertex indices: ``A[p][:, p]`` reorders a matrix.
    n, m
        The numbers of vertices and edges.
    seconds
        Wall-clock time of the solve.
    nodes
        Nodes of the branch-and-bound trees; 0 if no component needed a tree.
    bound_method
        What proved the bound. Several names are joined by ``+`` if components differ.
    history
        How cost and bound moved, as `Progress` states. The last is the final one.
    certificate
        What `verify` checks, if the solve was asked for it.
    certified_bound
        The bound that `certificate` proves, which is `lower_bound`; None without a certificate.
    positions
        The centre of each vertex, in the order of `order`, on a line that starts at 0. Without
        lengths they are 0.5, 1.5, and so on.
    notes
        The graph's notes, which say how the input was interpreted.
    gross_cost
        If some weight is negative, what `order` would cost if all were positive; else None.
    initial_cost
        The cost of the order that was given as `initial`, or None. With it, the summary tells the
        saving and how many vertices moved.
    """

    status: Status
    cost: float
    lower_bound: float
    order: list[Any] = field(repr=False)
    permutation: NDArray[np.intp] = field(repr=False)
    n: int
    m: int
    seconds: float
    nodes: int
    bound_method: str
    history: tuple[Progress, ...] = field(default=(), repr=False)
    certificate: bytes | None = field(default=None, repr=False)
    certified_bound: float | None = field(default=None, repr=False)
    positions: NDArray[np.float64] = field(default_factory=lambda: np.empty(0), repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    gross_cost: float | None = field(default=None, repr=False, kw_only=True)
    initial_cost: float | None = field(default=None, repr=False, kw_only=True)
    _initial: InitialLayout | None = field(default=None, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        if not len(self.positions):
            object.__setattr__(self, "positions", np.arange(len(self.order)) + 0.5)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickles from before vertices had lengths hold no positions.
        vars(self).update({"positions": np.empty(0), **state})
        self.__post_init__()

    @property
    def gap(self) -> float:
        """``(cost - lower_bound) / cost``; with negative weights, over `gross_cost` instead."""
        return relative_gap(self.cost, self.lower_bound, self.gross_cost)

    @property
    def _saving(self) -> Saving | None:
        if self.initial_cost is None:
            return None
        return Saving.of(self.initial_cost, self.cost, self.positions, self._initial)

    def to_dict(self) -> dict[str, Any]:
        """Return the object that ``lapbtw solve --json`` prints.

        Returns
        -------
        dict
            Of values that JSON can hold, without the certificate.
        """
        return {
            "status": self.status.value,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "initial_cost": self.initial_cost,
            "n": self.n,
            "m": self.m,
            "seconds": self.seconds,
            "nodes": self.nodes,
            "bound_method": self.bound_method,
            "certified_bound": self.certified_bound,
            "order": list(map(label_to_json, self.order)),
            "permutation": self.permutation.tolist(),
            "positions": self.positions.tolist(),
            "history": [list(astuple(state)[:4]) for state in self.history],
            **self._gross_costs(),
            "version": FORMAT_VERSION,
        }

    def _gross_costs(self) -> dict[str, Any]:
        """Return the keys for negative weights. All releases read four numbers a state."""
        if self.gross_cost is None:
            return {}
        history = [state.gross_cost for state in self.history if isinstance(state, SignedProgress)]
        return {"gross_cost": self.gross_cost, "gross_history": history}

    def to_json(self) -> str:
        """Return `to_dict` as text, with any notes, initial layout and certificate.

        Tuples and frozensets among the labels come back as such. Labels of other types that JSON
        lacks are stored as their `str`; `permutation` still tells which vertex each is.

        Returns
        -------
        str
            What `from_json` reads.
        """
        import json

        content = self.to_dict()
        if self.notes:
            content["notes"] = self.notes
        if self._initial is not None:
            content["initial_layout"] = [part.tolist() for part in self._initial]
        if self.certificate is not None:
            import base64

            content["certificate"] = base64.b64encode(self.certificate).decode()
        return json.dumps(content)

    @staticmethod
    def from_json(text: str | bytes) -> Result:
        """Read what `to_json` or ``lapbtw solve --json`` wrote.

        Parameters
        ----------
        text
            The JSON, from this release or an earlier one.

        Returns
        -------
        Result
            With the certificate, if the text has one.

        Raises
        ------
        InputError
            If the text is not a result, or has an unknown version.
        """
        import base64
        import json

        try:
            content = json.loads(text)
            if content["version"] != FORMAT_VERSION:
                raise InputError(f"this release reads results of version {FORMAT_VERSION} only")
            certificate = content.get("certificate")
            initial = content.get("initial_layout")
            return Result(
                status=Status(content["status"]),
                order=list(map(label_from_json, content["order"])),
                permutation=np.array(content["permutation"], dtype=np.intp),
                positions=np.array(content.get("positions", ()), dtype=np.float64),
                history=_history(content),
                gross_cost=content.get("gross_cost"),
                notes=tuple(map(str, content.get("notes", ()))),
                initial_cost=content.get("initial_cost"),
                _initial=None if initial is None else InitialLayout(*map(np.array, initial)),
                certified_bound=content["certified_bound"],
                certificate=None if certificate is None else base64.b64decode(certificate),
                **{
                    key: content[key]
                    for key in ("cost", "lower_bound", "n", "m", "seconds", "nodes", "bound_method")
                },
            )
        except InputError:
            raise
        except (LookupError, OverflowError, RecursionError, TypeError, ValueError) as error:
            raise InputError(f"this is not the JSON of a result: {error!r}") from None

    def summary(self) -> str:
        """Return a few lines for people to read.

        Returns
        -------
        str
            The status, cost, bound, gap, any saving, time, the start of the order, and the notes.
        """
        return format_rows(self._rows())

    def __str__(self) -> str:
        return self.summary()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return (self.to_dict(), self.certificate) == (other.to_dict(), other.certificate)

    def _repr_html_(self) -> str:
        return html_rows(self._rows())

    def _rows(self) -> list[tuple[str, str]]:
        cost, bound = format_figures(self.cost, self.lower_bound)
        rows = [
            ("status", self.status.value),
            ("cost", cost),
            ("lower bound", f"{bound} ({self.bound_method})"),
            ("gap", format_gap(self.gap)),
            *(saving.rows() if (saving := self._saving) else ()),
            ("time", f"{self.seconds:.2f} s"),
            ("order", format_order(self.order)),
        ]
        if self.certified_bound not in (None, self.lower_bound):
            proved = format_bound(self.certified_bound or 0)
            rows.insert(3, ("certificate", f"proves only {proved}; the rest is a theorem"))
        return [*rows, *(("note", printable(note)) for note in self.notes)]


def _history(content: dict[str, Any]) -> tuple[Progress, ...]:
    if not content.get("gross_history"):
        return tuple(Progress(*state) for state in content["history"])
    states = zip(content["history"], content["gross_history"], strict=True)
    return tuple(SignedProgress(*[*state, gross_cost]) for state, gross_cost in states)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve.

    Attributes
    ----------
    result
        The best order so far, and a valid bound. From `seriate`, it is a `Seriation`.

    Examples
    --------
    >>> import lapbtw
    >>> try:
    ...     result = lapbtw.solve([("a", "b"), ("b", "c")])
    ... except lapbtw.Interrupted as interrupted:
    ...     result = interrupted.result
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
