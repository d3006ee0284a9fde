"""Passes a solve's progress on to the user's callback, and keeps its history."""

from __future__ import annotations

from collections.abc import Callable

from lapbtw.result import Progress

PERIOD = 0.25
"""Seconds after which progress is reported even if nothing has improved."""

HISTORY_STEP = 1.05
"""The history gains an entry only when the time has grown by this factor, so it stays short."""


class Reporter:
    """Chooses the states of a solve that reach the callback, and those that the history keeps."""

    def __init__(self, callback: Callable[[Progress], object] | None) -> None:
        self._history: list[Progress] = []
        self._callback = callback
        self._told: Progress | None = None

    def update(self, now: Progress) -> None:
        """Take the state after a step."""
        last = self._history[-1] if self._history else None
        if last is None or (_is_news(now, last) and now.seconds >= HISTORY_STEP * last.seconds):
            self._history.append(now)
        told = self._told
        if self._callback and (
            told is None or _is_news(now, told) or now.seconds - told.seconds >= PERIOD
        ):
            self._told = now
            self._callback(now)

    def history_until(self, final: Progress) -> tuple[Progress, ...]:
        """Return the history, which ends with `final` however soon that followed the last entry."""
        return (*self._history, final)


def _is_news(now: Progress, before: Progress) -> bool:
    return (now.cost, now.lower_bound) != (before.cost, before.lower_bound)
