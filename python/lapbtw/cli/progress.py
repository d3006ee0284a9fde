"""Live progress on standard error, if that is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from lapbtw.display import format_figures, format_gap
from lapbtw.result import Progress

_REFRESHES_PER_SECOND = 5
"""How often the progress line is redrawn. More looks livelier, and takes time from the solve."""

_QUIET_SECONDS = 0.5
"""Seconds before progress is shown, so that a shorter solve does not wait for Rich to load."""


@contextmanager
def live_progress() -> Iterator[Callable[[Progress], None] | None]:
    """Yield a `progress` callback that shows cost, bound and gap, or None."""
    with ExitStack() as stack:
        display = cache(lambda: stack.enter_context(_display(has_bar=False)))

        def show(progress: Progress) -> None:
            if progress.seconds >= _QUIET_SECONDS and (update := display()):
                update(description=_describe(progress))

        yield show if _is_terminal() else None


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int | None], None]]:
    """Yield a function that shows how many graphs are done, of a total that may be unknown."""
    with _display(has_bar=True) as update:
        yield (
            lambda done, total: update and update(completed=done, total=total, description="graphs")
        )


@contextmanager
def _display(*, has_bar: bool) -> Iterator[Callable[..., None] | None]:
    if not _is_terminal():
        yield None
        return

    # Imported here, so that a pipeline does not wait for Rich to load.
    from rich import progress as bars
    from rich.console import Console

    display = bars.Progress(
        bars.SpinnerColumn(),
        bars.TimeElapsedColumn(),
        *([bars.BarColumn(), bars.MofNCompleteColumn()] if has_bar else []),
        bars.TextColumn("{task.description}"),
        console=Console(stderr=True),
        refresh_per_second=_REFRESHES_PER_SECOND,
        transient=True,
        redirect_stdout=False,
    )
    task = display.add_task("starting", total=None)
    with display:
        yield lambda **fields: display.update(task, **fields)


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _describe(progress: Progress) -> str:
    cost, bound = format_figures(progress.cost, progress.lower_bound)
    return f"cost [bold]{cost}[/]  bound [bold]{bound}[/]  gap [bold]{format_gap(progress.gap)}[/]"
