"""What the pipeline needs to know of a method."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


class Method(NamedTuple):
    """A way to solve components."""

    steps: Callable[[Component], Steps]
    settles_tiny: bool = False
    """Whether presolve solves tiny components by subsets, in bulk."""
    recognises: bool = False
    """Whether trees and other families with a known optimum are solved at once."""
    check: Callable[[Component], None] = lambda _: None
    """Raises `InputError`, before any work, for a component that the method cannot take."""
