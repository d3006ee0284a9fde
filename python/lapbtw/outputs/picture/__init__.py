"""A result as a picture. Matplotlib is loaded only when one is drawn."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import numpy as np

from lapbtw.errors import InputError
from lapbtw.inputs.arguments import GraphLike, as_graph, as_permutation
from lapbtw.inputs.objects.rule_objects import as_rules
from lapbtw.inputs.weighing import Weighing
from lapbtw.outputs.picture.arcs import draw_arcs, draw_rules, is_dense
from lapbtw.outputs.picture.colours import ACCENT, INK
from lapbtw.outputs.picture.lettering import Lettering
from lapbtw.outputs.picture.matrices import draw_matrices
from lapbtw.outputs.picture.saving import check_plottable, save
from lapbtw.problem.lengths import LengthsLike, centres
from lapbtw.problem.rules import ListsLike, PinsLike
from lapbtw.result import Progress, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["check_plottable", "picture_notes", "plot"]


def plot(
    graph: GraphLike,
    result: Result,
    path: str | os.PathLike[str] | None = None,
    *,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
) -> Figure:
    """Draw the order as an arc diagram, the matrix before and after, and the solve's progress.

    "Before" is the order that the solve was given as `initial`, or else the graph's own.
    A dense graph gets no arcs. It needs Matplotlib, which comes with the extra ``plot``.

    Parameters
    ----------
    graph
        What `solve` took.
    result
        What it returned.
    path
        Where to save the picture: a ``.png``, ``.svg`` or ``.pdf`` file.
    lengths
        The vertices' lengths, as in the solve. By default they follow from ``result.positions``.
        Vertices with lengths are drawn as boxes, to scale.
    pin
        The pinned places, as in the solve. They are marked.
    before, together
        The other rules, as in the solve. Groups are marked.
    values, repeats
        How the input becomes weights, as in the solve. Negative weights are drawn in red.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which is not shown. If no installed font can show a label, its place stands
        in for it, and a caption says so.

    Raises
    ------
    InputError
        If Matplotlib is not installed, the result is not for this graph, these lengths and these
        rules, or saving fails.
    """
    kind = check_plottable(path)
    from matplotlib.figure import Figure

    graph = as_graph(graph, lengths, Weighing(values, repeats))
    permutation = as_permutation(graph, result.order)
    position = np.argsort(permutation)
    if graph.lengths is not None and not np.allclose(
        centres(graph, permutation), result.positions, rtol=1e-9, atol=0
    ):
        raise InputError("the result is for other lengths than these")
    rules = as_rules(graph.labels, pin, before, together)
    rules.require(permutation, graph.labels, "the result")
    dense = is_dense(graph)
    figure = Figure(figsize=(13, 5.3) if dense else (12, 7.5), layout="constrained")
    panels = figure.subplot_mosaic("aaa;bcd", height_ratios=(0.12 if dense else 1, 1.2))
    lettering = Lettering.of(result.order, viewer_has_fonts=kind == "svg")
    draw_arcs(panels["a"], graph, position, result, lettering)
    draw_rules(panels["a"], rules, position, result.positions, dense=dense)
    draw_matrices(panels["b"], panels["c"], graph, position, lettering, result, dense=dense)
    _progress(panels["d"], result)
    if lettering.notes:
        figure.supxlabel("\n".join(lettering.notes), fontsize=8)
    if path is not None:
        save(figure, path, dpi=130)
    return figure


def picture_notes(figure: Figure) -> list[str]:
    """Return what the caption of a picture says."""
    return figure.get_supxlabel().splitlines()


def _progress(axes: Axes, result: Result) -> None:
    # The history of a stored result may lack the final state.
    states = [
        *result.history,
        Progress(result.seconds, result.cost, result.lower_bound, result.nodes),
    ]
    seconds = [state.seconds for state in states]
    for name, colour in (("cost", INK), ("lower_bound", ACCENT)):
        values = [float(getattr(state, name)) for state in states]
        axes.step(
            seconds, values, where="post", color=colour, marker=".", label=name.replace("_", " ")
        )
    # The first order is often many times dearer than the last, and would flatten the rest.
    limits = 0.0, 1.5 * float(result.cost) or 1
    if result.gross_cost is not None:
        room = result.gross_cost / 2 or 1
        limits = result.lower_bound - room, result.cost + room
    axes.set(ylim=limits, xlim=(0, None), xlabel="seconds", title="Progress")
    axes.locator_params("x", nbins=4)
    axes.legend(loc="lower right", frameon=False)
