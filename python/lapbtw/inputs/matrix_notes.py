"""What is said of how a matrix was read."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from lapbtw.errors import option
from lapbtw.problem.notes import Note, NoteKind


def reading_note(*, dense: bool, weighted: bool, signed: bool = False) -> str:
    """Return the note that says how a matrix was read."""
    entries = "nonzero entries" if dense else "stored entries"
    if signed:
        return f"weights are the {entries}, with their signs"
    if weighted:
        return f"weights are the magnitudes of the {entries}"
    return f"pattern of the {entries}; values ignored"


def signs_remedy() -> str:
    """Return the two ways to read negative values."""
    signed, magnitudes = (option("values", choice) for choice in ("signed", "magnitudes"))
    return f"{signed} keeps such pairs apart, and {magnitudes} counts values by their size"


def dropped_signs_warning() -> Note:
    """Return the warning for a matrix whose negative values pull together, unasked."""
    cause = "the matrix has negative values, and their signs are ignored"
    return Note.warning(f"{cause}; {signs_remedy()}", NoteKind.DROPPED_SIGNS)


def ignored_values_warning(values: NDArray[Any], remedy: str | None = None) -> list[str]:
    """Return a warning if the `values` off the diagonal, which are ignored, differ."""
    if not len(values):
        return []
    is_signed = values.dtype.kind != "c" and bool((values < 0).any())
    if not (abs(values) != abs(values[0])).any():
        return [dropped_signs_warning()] if is_signed and (values > 0).any() else []
    cause = "the matrix's values differ, but every edge counts as 1"
    text = f"{cause}; say {remedy or option('weights', True)} to use the values"
    if is_signed:
        text += f"; as some are negative, {signs_remedy()}"
    return [Note.warning(text, NoteKind.IGNORED_VALUES)]
