"""Notes on how an input was read.

`Graph.notes` is a tuple of strings. A remark that no code looks for may be a plain string. Any
other is a `Note`, so that code tests its kind or level and never its English. `Result.notes` holds
their text alone.
"""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable
from enum import StrEnum, auto

from lapbtw.errors import InputWarning

_WARNING_PREFIX = "warning: "

_STORED_EQUAL_LENGTHS = "the lengths are all equal, so each counts as 1"
"""How the note of kind `EQUAL_LENGTHS` begins in the pickles of 032a095, which have no kinds."""


class Level(StrEnum):
    """How much a note matters."""

    REMARK = auto()
    WARNING = auto()
    """The graph may not be the one that was meant. A command prints this on standard error."""


class NoteKind(StrEnum):
    """What a note is about. Pickles store these names, so none may be removed."""

    OTHER = auto()
    """Nothing that code looks for."""
    IGNORED_VALUES = auto()
    """The input has values that differ, but every edge counts as 1."""
    LARGER_DIRECTION = auto()
    """The two directions of a pair differ in a matrix, and the larger one is kept."""
    DROPPED_SIGNS = auto()
    """A matrix has negative values, and nothing says what they mean."""
    EQUAL_LENGTHS = auto()
    """A file gives all vertices one length, which is read as 1."""


class Note(str):
    """A string that knows its kind and level. It is `text`, after ``warning:`` if it is one."""

    text: str
    kind: NoteKind
    level: Level

    def __new__(
        cls, text: str, kind: NoteKind = NoteKind.OTHER, level: Level = Level.REMARK
    ) -> Note:
        """Make the string from the `text`, which has no prefix."""
        note = super().__new__(cls, _WARNING_PREFIX + text if level is Level.WARNING else text)
        note.text, note.kind, note.level = text, kind, level
        return note

    def __reduce__(self) -> tuple[type[Note], tuple[str, NoteKind, Level]]:
        return Note, (self.text, self.kind, self.level)

    @staticmethod
    def warning(text: str, kind: NoteKind = NoteKind.OTHER) -> Note:
        """Return a note which says that the graph may not be the one that was meant."""
        return Note(text, kind, Level.WARNING)

    @staticmethod
    def of(note: str) -> Note:
        """Return any note as a `Note`. JSON and older pickles keep a level only as the prefix."""
        if isinstance(note, Note):
            return note
        if note.startswith(_STORED_EQUAL_LENGTHS):
            return Note(note, NoteKind.EQUAL_LENGTHS)
        text = note.removeprefix(_WARNING_PREFIX)
        return Note(text) if text == note else Note.warning(text)

    def within(self, subject: str) -> Note:
        """Return this note as one on a further input, such as ``"the lengths"``."""
        return Note(f"in {subject}, {self.text}", self.kind, self.level)


def at_level(notes: Iterable[str], level: Level) -> list[Note]:
    """Return the warnings among `notes`, or the remarks."""
    return [note for note in map(Note.of, notes) if note.level is level]


def has_kind(notes: Iterable[str], kind: NoteKind) -> bool:
    """Tell whether one of `notes` is of this `kind`."""
    return any(Note.of(note).kind is kind for note in notes)


def warn_of(notes: Iterable[str]) -> None:
    """Issue each warning among `notes` as an `InputWarning`, from the line that called lapbtw."""
    for note in at_level(notes, Level.WARNING):
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__name__", "").startswith("lapbtw."):
            frame, level = frame.f_back, level + 1
        warnings.warn(note.text, InputWarning, stacklevel=level)
