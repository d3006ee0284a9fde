"""The bound of a component without its rules, where it may fall apart, or have symmetries."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.method import Method
from lapbtw.solver.presolve import Presolved, presolve


def steps(method: Method, component: Component, max_work: float) -> Steps:
    """Presolve the component without its rules, and give `method` up to `max_work` on the rest.

    The bound holds under the rules too, and the order gives the search a start.
    """
    core = component.problem.core
    # Presolve would only copy a connected graph whose weights differ, which is in no known family.
    if not max_work and core.total_weight % core.m and core.component_count() == 1:
        return
    context = component.context.planning_for(max_work)
    free = presolve(component.problem.without_rules(), method, context, None)
    _claim(component, free)
    _offer(component, free)
    yield
    open_parts = [part for part in free.components if not part.is_closed]
    if not open_parts or not max_work:
        return
    with ExitStack() as stack:
        queue = deque(
            (part, stack.enter_context(closing(method.steps(part)))) for part in open_parts
        )
        for rounds in itertools.count(1):
            for _ in range(len(queue)):
                part, attempt = queue.popleft()
                max_work -= part.step_work
                if next(attempt, False) is None and not part.is_closed:
                    queue.append((part, attempt))
                else:
                    attempt.close()
                yield
            _claim(component, free)
            is_over = not queue or max_work <= 0
            # Time may run out at any step, but mending an order is too slow for every round.
            if is_over or rounds.bit_count() == 1:
                _offer(component, free)
                yield
            if is_over:
                return


def _claim(component: Component, free: Presolved) -> None:
    claims = [(part.vertices, part.bound.best) for part in free.components]

    def evidence(_bound: int) -> dict[str, Any]:
        listed = [*free.tiny_claims(), *claims]
        return {"parts": [claim.entry(vertices) for vertices, claim in listed]}

    bound = free.bound + sum(claim.value for _, claim in claims)
    component.bound.raise_to(bound, "without-rules", evidence)


def _offer(component: Component, free: Presolved) -> None:
    """Offer the parts' orders in a row, facing either way. The search mends the broken rules."""
    orders: list[NDArray[np.integer]] = [
        part.vertices[part.incumbent.order] for part in free.components
    ]
    orders += [*free.tiny_parts(), *free.order[sum(free.tiny_sizes) :, None]]
    for facing in orders, [order[::-1] for order in orders]:
        row = _around_pins(facing, component.problem.rules.pins)
        component.incumbent.offer(row.astype(np.uint32))


def _around_pins(
    orders: Sequence[NDArray[np.integer]], pins: Sequence[tuple[int, int]]
) -> NDArray[np.integer]:
    """Set the `orders` in a row, so that each with a pinned vertex stands about where it must."""
    place_of = dict(pins)
    pinned, others = [], deque[NDArray[np.integer]]()
    for order in orders:
        starts = [place_of[v] - at for at, v in enumerate(order.tolist()) if v in place_of]
        if starts:
            pinned.append((min(starts), order))
        else:
            others.append(order)
    row, filled = [], 0
    for start, order in sorted(pinned, key=lambda pair: pair[0]):
        while others and filled + len(others[0]) / 2 <= start:
            row.append(others.popleft())
            filled += len(row[-1])
        row.append(order)
        filled += len(order)
    return np.concatenate([*row, *others])
