"""How the values and the repeats of an input become weights."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.problem.decimals import as_scaled_integers, narrowed

VALUES = ("magnitudes", "distances", "signed", "ratings")
REPEATS = ("sum",)


@dataclass(frozen=True)
class Weighing:
    """The arguments `values` and `repeats`. None means that the input is taken as it stands."""

    values: str | None = None
    repeats: str | None = None

    def __post_init__(self) -> None:
        for name, choices in (("values", VALUES), ("repeats", REPEATS)):
            choice = getattr(self, name)
            if choice is not None and not (isinstance(choice, str) and choice in choices):
                known = " or ".join(map(repr, choices))
                raise InputError(f"{name} must be {known}, not {quote(choice)}")


AS_GIVEN = Weighing()


def closeness(distances: NDArray[Any]) -> NDArray[Any]:
    """Return max d - d for the `distances` d, exactly if they are short decimals."""
    integers, scale = as_scaled_integers(distances) or (distances, 1)
    weights = np.max(integers, initial=0) - integers
    return narrowed(weights if scale == 1 else weights / scale, copy=False)
