"""A `TreeState` as JSON and arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.engines.linear import LinearConfig
from lapbtw.engines.protocol import Branching, EngineConfig, StoredProof, WarmStart
from lapbtw.engines.semidefinite import SemidefiniteConfig
from lapbtw.tree.state import Node, Path, TreeState

_ENGINES: dict[str, tuple[EngineConfig, Callable[[bytes], WarmStart]]] = {
    LinearConfig.name: (LinearConfig(), _core.WarmStart.from_bytes),
    SemidefiniteConfig.name: (SemidefiniteConfig(), _core.SdpWarmStart.from_bytes),
}
"""Settings that stand in until a run gives its own, and how to read an iterate."""


def encode(method: str, tree: TreeState) -> dict[str, Any]:
    """Return the nodes in preorder. Those that share an iterate point to one copy of it."""
    iterates: dict[int, tuple[int, Any]] = {}
    nodes = []
    for node in tree.walk():
        entry: dict[str, Any] = {"bound": node.bound}
        if node.proof is not None:
            entry["proof"] = node.proof.entries()
        if node.branching is not None:
            entry |= {"branching": node.branching.entries, "children": len(node.branching.regions)}
        else:
            entry |= {"region": _array(node.region), "open": node.path not in tree.closed}
        if (start := node.warm_start) is not None:
            entry["iterate"] = iterates.setdefault(id(start), (len(iterates), start))[0]
        nodes.append(entry)
    arrays = [_array(start) for _, start in iterates.values()]
    return {"method": method, "cutoff": tree.cutoff, "nodes": nodes, "iterates": arrays}


def decode(content: dict[str, Any]) -> TreeState:
    """Undo `encode`. The nodes that were split come back without their regions."""
    engine, read_iterate = _ENGINES[content["method"]]
    iterates = {at: read_iterate(array.tobytes()) for at, array in enumerate(content["iterates"])}
    tree = TreeState((), content["cutoff"])
    waiting: list[Path] = [()]
    for entry in content["nodes"]:
        path, is_split = waiting.pop(), "branching" in entry
        (tree.open if entry.get("open") else tree.closed)[path] = Node(
            engine,
            None if is_split else _core.Region.from_bytes(entry["region"].tobytes()),
            entry["bound"],
            path,
            StoredProof(entry["proof"]) if "proof" in entry else None,
            iterates.get(entry.get("iterate")),
            Branching([None] * entry["children"], entry["branching"]) if is_split else None,
        )
        waiting += reversed(tree.children(path)) if is_split else ()
    if waiting:
        raise ValueError("a leaf of the tree is missing")
    return tree


def _array(value: Any) -> NDArray[np.uint8]:
    return np.frombuffer(value.to_bytes(), dtype=np.uint8)
