"""The spectral bound of Juvan and Mohar: every order costs λ₂(n² - 1)/6 at least.

λ₂ is the second eigenvalue of the Laplacian. With lengths l that sum to L it is taken relative to
diag(l), and the bound is λ₂(L³ - Σl³)/6L. An iterative estimate lies above λ₂, and is no bound.
What is used is a slightly lower value that a Cholesky factorisation has confirmed.
"""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from lapbtw.bounds.blas import blas_threads
from lapbtw.problem.lengths import centres
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.memory import can_load_libraries

BYTES_PER_ENTRY = 32
"""The Laplacian, its shifted copy, and the factorisation's two."""

DISCOUNTS = (1e-9, 1e-3, 0.03, 0.2)
"""How far below the estimate to try, in turn."""

Floats = NDArray[np.float64]


def steps(component: Component, wanted: int = 0) -> Steps:
    """Raise the bound, if it may exceed `wanted`, the graph is small enough and no proof is due."""
    graph, context = component.problem.core, component.context
    n = graph.n
    if (
        n > context.params.spectral.max_vertices
        or context.settings.certify
        or BYTES_PER_ENTRY * n * n > context.memory.limit
    ):
        return
    if _ceiling(component) <= max(component.bound.value, wanted):
        return
    yield from component.wait_for_memory(BYTES_PER_ENTRY * n * n)
    with context.memory.reserve(BYTES_PER_ENTRY * n * n):
        if can_load_libraries():
            yield from _raise_bound(component)


def _ceiling(component: Component) -> float:
    """Return what the bound cannot exceed, by the Rayleigh quotient of the best order."""
    graph = Problem.of_core(component.problem.core).graph
    place = centres(graph, component.incumbent.order)[np.argsort(component.incumbent.order)]
    distances = np.ptp(place[graph.edges], axis=1)
    return float(2 * np.sum(graph.weights * distances**2) / component.problem.units.lengths.total)


def _raise_bound(component: Component) -> Steps:
    graph, n = component.problem.core, component.problem.core.n
    laplacian = np.zeros((n, n))
    u, v = graph.edges().T
    laplacian[u, v] = laplacian[v, u] = -graph.weights()
    np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
    lengths, exact_lengths = graph.lengths().astype(float), graph.lengths().tolist()
    total = sum(exact_lengths)
    factor = Fraction(total**3 - sum(length**3 for length in exact_lengths), 6 * total)

    def bound(eigenvalue: float) -> int:
        return math.ceil(Fraction(eigenvalue) * factor - Fraction(graph.dropped_halves, 2))

    log, params = component.context.log, component.context.params.spectral
    threads = component.context.threads
    with log.timing("spectral"), blas_threads(threads):
        estimate = _estimate(laplacian, lengths, graph.edges(), params.lanczos_steps)
    for discount in DISCOUNTS:
        candidate = estimate * (1 - discount)
        if bound(candidate) <= component.bound.value:
            return
        yield
        with log.timing("spectral"), blas_threads(threads):
            confirmed = _confirm(laplacian, lengths, candidate)
        if confirmed is not None:
            component.bound.raise_to(bound(confirmed), "spectral", certifiable=False)
            return


def _estimate(laplacian: Floats, lengths: Floats, edges: NDArray[np.uint32], steps: int) -> float:
    """Run Lanczos's method on the vectors whose mean by length is zero."""
    (u, v), roots = edges.T, np.sqrt(lengths)
    n, weights = len(laplacian), -laplacian[u, v]
    basis, images = np.zeros((min(n, steps), n)), []
    basis[0] = roots / np.linalg.norm(roots)
    vector = np.random.default_rng(0).standard_normal(n)
    for step in range(1, len(basis)):
        size = np.linalg.norm(vector)
        for _ in range(2):
            vector = vector - (basis[:step] @ vector) @ basis[:step]
        if np.linalg.norm(vector) <= 1e-9 * size:
            break
        basis[step] = vector / np.linalg.norm(vector)
        potential = basis[step] / roots
        flow = weights * (potential[u] - potential[v])
        vector = (np.bincount(u, flow, n) - np.bincount(v, flow, n)) / roots
        images.append(vector)
    return float(np.linalg.eigvalsh(basis[1 : 1 + len(images)] @ np.transpose(images))[0])


def _confirm(laplacian: Floats, lengths: Floats, value: float) -> float | None:
    """Return a number just below `value` that λ₂ is sure to reach, or None."""
    n = len(laplacian)
    # The outer product lifts the constant vector, and is zero where the mean by length is.
    shifted = laplacian + np.outer(lengths, 2 * value / lengths.sum() * lengths)
    shifted[np.diag_indices(n)] -= value * lengths
    try:
        np.linalg.cholesky(shifted)
    except np.linalg.LinAlgError:
        return None
    # A factorisation that ends shows the least eigenvalue to be above about -n·eps·trace (Rump,
    # 2006). Four times that also covers the rounding of the matrix itself.
    trace = laplacian.trace() + 2 * value * lengths.sum()
    return value - float(4 * (n + 2) * np.finfo(float).eps * trace / lengths.min())
