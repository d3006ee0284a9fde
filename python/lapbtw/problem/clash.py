"""Finding an order that obeys the rules, or else a few rules that clash."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.problem.rules import Rule, Rules

MIN_SECONDS = 1.0
"""The least seconds for finding an allowed order, which even a solve with no time needs."""

SECONDS_PER_VERTEX = 5e-6
"""Seconds added to `MIN_SECONDS` for each vertex, since easy rules still take a step for each."""

TRIAL_STEPS = 50_000
"""Search steps that a quick try at some rules may waste. More decide more, and delay Ctrl-C."""

MAX_STEPS = 2**62
"""The limit on search steps that stands for none, so that only the deadline ends the search."""

MAX_SHRINKING_SECONDS = 3.0
"""The most seconds spent on dropping rules from a clash, which only shortens its message."""

MAX_SHOWN_RULES = 12
"""The most rules of a clash that its message names."""

_Outcome: TypeAlias = tuple[bool, NDArray[np.uint32] | None]
"""Whether the search came to an end, and the order if it found one."""

Watch: TypeAlias = Callable[[Callable[[], None]], AbstractContextManager[None]]
"""Given a function that halts the search, calls it if a ``with`` block is to end early."""


def allowed_order(
    labels: Sequence[Hashable], rules: Rules, seconds: float, watch: Watch | None = None
) -> NDArray[np.intp]:
    """Return a permutation that obeys `rules`.

    Raises `InputError` if they clash, or if `seconds` or `watch` end the search first.
    """
    order = order_or_clash(labels, rules, seconds, watch)
    if order is None:
        raise InputError(
            "time ran out before an order that obeys the rules, or a clash among them, was found; "
            "raise the time limit, or give an initial order that obeys them"
        )
    return order.astype(np.intp)


def order_or_clash(
    labels: Sequence[Hashable], rules: Rules, seconds: float, watch: Watch | None = None
) -> NDArray[np.uint32] | None:
    """Return an allowed order, or None if time runs out. A clash or a halt is an `InputError`."""
    n = len(labels)
    search = _Search(n, max(seconds, MIN_SECONDS + SECONDS_PER_VERTEX * n))
    try:
        suspects = list(rules)
        is_decided, order = search.attempt(rules)
        with watch(search.halt) if watch else nullcontext():
            if not is_decided and (part := search.clashing_part(suspects)):
                is_decided, suspects = True, part
            if not is_decided:
                is_decided, order = search.exhaust(suspects)
            if is_decided and order is None:
                raise InputError(_worded(search.shrink(suspects), labels))
        if order is None and search.is_halted:
            raise InputError(
                "the solve was stopped before an order that obeys the rules, "
                "or a clash among them, was found"
            )
        return order
    finally:
        search.pool.release()


class _Search:
    """Tries sets of rules on `n` vertices, until a deadline."""

    def __init__(self, n: int, seconds: float) -> None:
        self._n = n
        self._deadline = time.perf_counter() + seconds
        self.pool = _core.ThreadPool(1, seconds)
        self.is_halted = False

    def halt(self) -> None:
        """Act as if the deadline had passed. Any thread may call this."""
        self.is_halted = True
        self._deadline = time.perf_counter()
        self.pool.stop()

    def attempt(self, rules: Rules | list[Rule], steps: int = TRIAL_STEPS) -> _Outcome:
        """Look for an order, and give up after about `steps` wasted ones."""
        parts = rules if isinstance(rules, Rules) else Rules.of(rules)
        core = _core.Rules(self._n, parts.pins, parts.before, parts.groups)
        return core.arrange(self.pool, steps + 4 * self._n)

    def exhaust(self, rules: list[Rule]) -> _Outcome:
        """Look for an order until the deadline."""
        from concurrent.futures import ThreadPoolExecutor

        # Ctrl-C reaches a thread that waits, but not one that is inside the core.
        with ThreadPoolExecutor(1) as executor:
            try:
                return executor.submit(self.attempt, rules, MAX_STEPS).result()
            except BaseException:
                self.pool.stop()
                raise

    def clashing_part(self, rules: list[Rule]) -> list[Rule] | None:
        """Look for a clash in each connected set, where unrelated rules cannot hide it."""
        halfway = (time.perf_counter() + self._deadline) / 2
        pins = [rule for rule in rules if rule.kind == "pin"]
        for part in _connected_sets([rule for rule in rules if rule.kind != "pin"]):
            if time.perf_counter() >= halfway:
                break
            members = {vertex for rule in part for vertex in rule.vertices}
            own_pins = [pin for pin in pins if pin.vertices[0] in members]
            # The pins of other vertices matter too, since they take places away.
            for trial in (own_pins + part, pins + part)[: 1 + (own_pins != pins)]:
                if _is_clash(self.attempt(trial)):
                    return trial
        return None

    def shrink(self, clash: list[Rule]) -> list[Rule]:
        """Drop rules for as long as the rest is shown to clash: in halves at first, then singly."""
        end = min(self._deadline, time.perf_counter() + MAX_SHRINKING_SECONDS)
        size, steps = len(clash), TRIAL_STEPS
        while len(clash) > 1:
            size = (min(size, len(clash)) + 1) // 2
            start, is_settled = 0, True
            while start < len(clash):
                if time.perf_counter() >= end:
                    return clash
                rest = clash[:start] + clash[start + size :]
                outcome = self.attempt(rest, steps)
                is_settled &= outcome[0]
                if _is_clash(outcome):
                    clash = rest
                else:
                    start += size
            if size == 1:
                if is_settled or steps > TRIAL_STEPS:
                    break
                # Try the undecided rules again with more steps, but few enough to hear Ctrl-C.
                size, steps = len(clash), 10 * TRIAL_STEPS
        return clash


def _is_clash(outcome: _Outcome) -> bool:
    return outcome[0] and outcome[1] is None


def _connected_sets(rules: list[Rule]) -> Iterator[list[Rule]]:
    """Yield the sets of rules that shared vertices link."""
    # Rules go by their indices, since hashing a group takes as long as the group is large.
    rules_at: dict[int, list[int]] = defaultdict(list)
    for index, rule in enumerate(rules):
        for vertex in rule.vertices:
            rules_at[vertex].append(index)
    while rules_at:
        part: dict[int, None] = {}
        stack = [next(reversed(rules_at))]
        while stack:
            for index in rules_at.pop(stack.pop(), ()):
                if index not in part:
                    part[index] = None
                    stack += rules[index].vertices
        yield [rules[index] for index in part]


def _worded(clash: list[Rule], labels: Sequence[Hashable]) -> str:
    shown = "; ".join(rule.worded(labels) for rule in clash[:MAX_SHOWN_RULES])
    if len(clash) == 1:
        return f"no order obeys the rule {shown}"
    hidden = len(clash) - MAX_SHOWN_RULES
    return f"these rules clash: {shown}" + (f"; and {hidden:,} more" if hidden > 0 else "")
