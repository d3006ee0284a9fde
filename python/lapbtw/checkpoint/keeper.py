"""The checkpoint of one solve: what it starts from, and when it is saved."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.checkpoint import file, parts
from lapbtw.checkpoint.tiny import TinyParts
from lapbtw.errors import InputError
from lapbtw.outputs.atomic import check_writable
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import FLOAT_BITS, ROUNDED_BITS
from lapbtw.solver.certificate import fingerprint_of
from lapbtw.solver.component import Component
from lapbtw.solver.presolve import Presolved
from lapbtw.solver.settings import Settings


class Checkpoint:
    """The `Keeper` of a solve, which saves it to a file and restores it from there.

    It reads the file if that exists, and raises `InputError` if it is for another problem.
    """

    def __init__(
        self, path: str | os.PathLike[str], graph: Graph, rules: Rules, settings: Settings
    ) -> None:
        self.order: NDArray[np.intp] | None = None
        """The best order of the earlier runs."""
        self.runs = 0
        """The number of earlier runs."""
        self.large_bits = ROUNDED_BITS
        """What `Units.of` must be given, for the stored bounds to keep their meaning."""
        self.holds_whole = False
        """Whether earlier runs have worked on all vertices as one component."""
        self._path, self._settings = path, settings
        self._problem = fingerprint_of(graph, rules)
        self._parts: dict[bytes, dict[str, Any]] = {}
        """The stored entries of the components that this run does not renew, by their vertices."""
        self._tiny = TinyParts()
        """The tiny components that earlier runs have solved."""
        self._started = self._next = time.perf_counter()
        self._has_failed = False
        with self._damage_refused():
            if (content := file.read(path)) is not None:
                self._load(content, graph.n)
                self._next += settings.params.checkpoint.min_period
        check_writable(path)

    @property
    def is_due(self) -> bool:
        """Whether it is time to save."""
        return time.perf_counter() >= self._next

    def restore(self, components: Sequence[Component]) -> None:
        """Give the components what earlier runs have found."""
        for component in components if self._parts else ():
            if (entry := self._parts.get(key := _key(component.vertices))) is not None:
                with self._damage_refused():
                    parts.restore(component, entry)
                component.note(f"the checkpoint has a {entry['method']} bound")
                if self._settings.certify:
                    del self._parts[key]
        with self._damage_refused():
            self._tiny.restore(components)

    def save(self, order: NDArray[np.intp], presolved: Presolved) -> None:
        """Write the file. If that fails, the solve goes on with a warning."""
        begun = time.perf_counter()
        # A method without proofs adds its order, and leaves the proofs of other runs as they are.
        renewed = filter(parts.is_begun, presolved.components if self._settings.certify else ())
        entries = [*self._parts.values(), *map(parts.encode, renewed)]
        content = {
            "problem": self._problem,
            "runs": self.runs + 1,
            "large_bits": self.large_bits,
            "order": order,
            "parts": entries,
            "tiny": self._tiny.joined(TinyParts.of(presolved))._asdict(),
        }
        try:
            file.write(self._path, content)
            self._has_failed = False
        except InputError as error:
            if not self._has_failed:
                warnings.warn(f"{error}; the checkpoint stays as it was", stacklevel=1)
            self._has_failed = True
        now, params = time.perf_counter(), self._settings.params.checkpoint
        period = np.clip(
            params.age_share * (now - self._started), params.min_period, params.max_period
        )
        self._next = now + max(float(period), (now - begun) / params.max_load)

    def _load(self, content: dict[str, Any], n: int) -> None:
        if content["problem"] != self._problem:
            cause = "the checkpoint is for another graph, or other weights, lengths or rules"
            raise file.refusal(self._path, cause)
        if not np.array_equal(np.sort(content["order"]), np.arange(n)):
            raise ValueError("the order is no permutation")
        self.order, self.runs = content["order"].astype(np.intp), int(content["runs"])
        self.large_bits = content.get("large_bits", FLOAT_BITS)
        if self.large_bits not in (FLOAT_BITS, ROUNDED_BITS):
            raise ValueError("the weights are rounded in an unknown way")
        self._parts = {_key(entry["vertices"]): entry for entry in content["parts"]}
        self._tiny = TinyParts.decode(content["tiny"], n)
        sizes = [len(entry["vertices"]) for entry in content["parts"]]
        self.holds_whole = n in sizes or n in self._tiny.sizes

    @contextmanager
    def _damage_refused(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise file.refusal(self._path, f"the checkpoint is damaged ({error})") from None


def _key(vertices: NDArray[np.integer]) -> bytes:
    return vertices.astype(np.uint32).tobytes()
