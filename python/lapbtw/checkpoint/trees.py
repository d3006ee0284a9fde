"""A `TreeState` as JSON and arrays. Its engine says how regions and iterates become bytes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.engines.protocol import Branching, Codec, StoredProof
from lapbtw.engines.registry import ENGINES
from lapbtw.tree.state import Node, Path, TreeState


def encode(method: str, tree: TreeState) -> dict[str, Any]:
    """Return the nodes in preorder. Those that share an iterate point to one copy of it."""
    engine = ENGINES[method]
    iterates: dict[int, tuple[int, Any]] = {}
    nodes = []
    for node in tree.walk():
        entry: dict[str, Any] = {"bound": node.bound}
        if node.proof is not None:
            entry["proof"] = node.proof.entries()
        if node.branching is not None:
            entry |= {"branching": node.branching.entries, "children": len(node.branching.regions)}
        else:
            region = _array(engine.region_codec, node.region)
            entry |= {"region": region, "open": node.path not in tree.closed}
        if (start := node.warm_start) is not None:
            entry["iterate"] = iterates.setdefault(id(start), (len(iterates), start))[0]
        nodes.append(entry)
    arrays = [_array(engine.iterate_codec, start) for _, start in iterates.values()]
    return {"method": method, "cutoff": tree.cutoff, "nodes": nodes, "iterates": arrays}


def decode(content: dict[str, Any]) -> TreeState:
    """Return the tree that `encode` stored. Nodes that were split come back without regions."""
    engine = ENGINES[content["method"]]
    read_region, read_iterate = engine.region_codec.from_bytes, engine.iterate_codec.from_bytes
    iterates = {at: read_iterate(array.tobytes()) for at, array in enumerate(content["iterates"])}
    tree = TreeState((), content["cutoff"])
    waiting: list[Path] = [()]
    for entry in content["nodes"]:
        path, is_split = waiting.pop(), "branching" in entry
        (tree.open if entry.get("open") else tree.closed)[path] = Node(
            engine,
            None if is_split else read_region(entry["region"].tobytes()),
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


def _array(codec: Codec, value: Any) -> NDArray[np.uint8]:
    return np.frombuffer(codec.to_bytes(value), dtype=np.uint8)
