"""What a checkpoint holds of one component: its effort, its tree and its proved bound."""

from __future__ import annotations

from typing import Any

from lapbtw.checkpoint import tiny, trees
from lapbtw.solver.component import Component, LatestTree


def is_begun(component: Component) -> bool:
    """Tell whether `component` has progress that neither presolve nor `TinyParts` would restore."""
    if tiny.is_solved(component) and not component.nodes:
        return False
    is_counted = component.bound.best.method in ("degree", "edge-count")
    return bool(component.work or component.incumbent.work or component.tree or not is_counted)


def encode(component: Component) -> dict[str, Any]:
    """Return the entry of a component."""
    claim = component.bound.best
    entry = {
        "vertices": component.vertices,
        "work": component.work,
        "search": component.incumbent.effort,
        "nodes": component.nodes,
        "bound": claim.value,
        "method": claim.method,
    }
    if component.tree is not None:
        tree = component.tree.snapshot()
        entry["tree"] = trees.encode(component.tree.method, tree)
        if claim.method == component.tree.method and tree.proves(claim.value):
            return entry
    return entry | {"evidence": claim.evidence(claim.value)}


def restore(component: Component, entry: dict[str, Any]) -> None:
    """Give `component` the effort, the tree and the bound that `encode` put in `entry`."""
    component.work, component.nodes = entry["work"], entry["nodes"]
    component.incumbent.resume(entry["search"])
    if "tree" in entry:
        tree = trees.decode(entry["tree"])
        component.tree = LatestTree(entry["tree"]["method"], lambda: tree)
    if "evidence" in entry:
        evidence = entry["evidence"]
        component.bound.raise_to(entry["bound"], entry["method"], lambda _: evidence)
    else:
        component.bound.raise_to(entry["bound"], entry["method"], tree.evidence)
