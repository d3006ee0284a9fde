"""What is said of how a matrix was read."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from lapbtw.errors import option
from lapbtw.problem.notes import Note, NoteKind


def reading_note(*, dense: bool, weighted: bool) -> str:
    """Return the note that says how a matrix was read."""
    entries = "nonzero entries" if dense else "stored entries"
    if weighted:
        return f"weights are the magnitudes of the {entries}"
    return f"pattern of the {entries}; values ignored"


def ignored_values_warning(values: NDArray[Any], remedy: str | None = None) -> list[str]:
    """Return a warning if the `values` off the diagonal, which are ignored, differ in size."""
    if not len(values) or not (abs(values) != abs(values[0])).any():
        return []
    cause = "the matrix's values differ, but every edge counts as 1"
    text = f"{cause}; say {remedy or option('weights', True)} to use the values"
    return [Note.warning(text, NoteKind.IGNORED_VALUES)]
