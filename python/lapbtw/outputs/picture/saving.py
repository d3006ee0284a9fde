"""Saving a picture, and the checks that come before drawing one."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lapbtw.errors import InputError
from lapbtw.outputs.atomic import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("png", "svg", "pdf")


def check_plottable(path: str | os.PathLike[str] | None) -> str | None:
    """Return the kind of picture that `path` asks for, or raise `InputError`."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "plotting needs Matplotlib: install lapbtw with its extra 'plot'"
        ) from None
    kind = None if path is None else os.fspath(path).rpartition(".")[2].lower()
    if path is not None and kind not in KINDS:
        raise InputError("a picture's name must end in .png, .svg or .pdf", os.fspath(path))
    return kind


@contextmanager
def missing_glyphs_allowed() -> Iterator[None]:
    """Silence Matplotlib's warnings about characters that no installed font has.

    An SVG file keeps text as text, so its viewer may have a font that is missing here.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def save(figure: Figure, path: str | os.PathLike[str], dpi: int) -> None:
    """Write `figure` as the kind of picture that `path` asks for, whole or not at all."""
    from matplotlib import rc_context

    image = io.BytesIO()
    with missing_glyphs_allowed(), rc_context({"svg.fonttype": "none"}):
        figure.savefig(image, format=check_plottable(path), dpi=dpi)
    write_atomically(path, image.getvalue())
