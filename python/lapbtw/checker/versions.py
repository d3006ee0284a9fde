"""What each version of the format may hold, and how an earlier one becomes the latest.

A certificate is refused for any key, method or kind of leaf that its version did not have. So the
version in its first line cannot select a mixture that no release has written.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .container import VERSION, is_integer_array, require

Keys = Mapping[str, range]
"""The keys that an object may have, each with the versions that admit it."""


def _keys(names: str, since: int = 1, until: int = VERSION) -> dict[str, range]:
    return dict.fromkeys(names.split(), range(since, until + 1))


CLAIM = (
    _keys("order unit weights bound parts")
    | _keys("lengths length_unit", since=2)
    | _keys("graph", until=3)
    | _keys("problem uniform", since=4)
)
UNIFORM = _keys("factor unit", since=4)
DIGESTS = _keys("n m edges weights") | _keys("lengths rules", since=2)
PROBLEM = _keys("labels degrees gaps weights lengths pins before group_sizes group_members", 4)

METHODS = (
    _keys("degree edge-count subsets betweenness distance")
    | _keys("semidefinite", since=2)
    | _keys("spectral cut-profile clique cycle biclique hypercube tree", since=3)
    | _keys("grouped dendrogram without-rules", since=4)
)
PART = _keys("vertices method") | _keys("ruled", since=4)
PROOFS = {
    "without-rules": _keys("parts", since=4),
    "betweenness": _keys("nodes"),
    "semidefinite": _keys("nodes"),
    "distance": _keys("sources flows scale")
    | _keys("clique demand", until=3)
    | _keys("cliques", 3),
    "spectral": _keys("penalties diagonals"),
    "cut-profile": _keys("penalties diagonals"),
    "dendrogram": _keys("exponent diagonal row_counts row_sizes row_entries row_multipliers"),
    "grouped": _keys("groups triples diagonals row_counts row_sizes row_entries row_multipliers"),
}
CLIQUE = _keys("members owners demand")

NODE = _keys("symmetries") | _keys("twins pivot", since=4)
SPLIT = NODE | _keys("split")
KINDS = _keys("none linear") | _keys("semidefinite", since=2)
LEAF = NODE | _keys("kind", since=4)
LEAVES = {
    "linear": _keys("places rows"),
    "semidefinite": _keys("places triples odd_rows pins diagonal kernel")
    | _keys("uniform axis axis_pair", since=4),
}
ODD_ROWS = _keys("size positives vertices multipliers")
ROWS = _keys("family size vertices multipliers steps inner")
FAMILIES = {"biclique": _keys("hubs"), "cycle": _keys("marked"), "listed": _keys("classes terms")}


def upgrade(version: int, content: Any) -> None:
    """Refuse what `version` did not have, and bring the parts of `content` to the latest form."""
    _admit(version, content, "the claim", CLAIM)
    if version >= 4:
        _admit(version, content["problem"], "the problem", PROBLEM)
        _admit(version, content.get("uniform", {}), "the uniform part", UNIFORM)
    else:
        _admit(version, content["graph"], "the graph", DIGESTS)
    for part in content["parts"]:
        _admit_part(version, part)
        for inner in part.get("parts", ()):
            require(inner["method"] != "without-rules", "parts are nested too deeply")
            _admit_part(version, inner)


def _admit_part(version: int, part: Any) -> None:
    if version not in METHODS.get(part["method"], ()):
        require(False, f"a part has a method unknown to version {version}")
    _admit(version, part, "a part of its method", PART, PROOFS.get(part["method"]))
    require(part.get("ruled", True) is True, "a part's key 'ruled' is not true")
    for clique in part.get("cliques", ()):
        _admit(version, clique, "a clique", CLIQUE)
    for node in part.get("nodes", ()):
        _admit_node(version, node)
    upgrade_proof(part)


def _admit_node(version: int, node: Any) -> None:
    if "split" in node:
        _admit(version, node, "a split", SPLIT)
        return
    kind = node["kind"] if version >= 4 else _kind_by_keys(node)
    require(version in KINDS.get(kind, ()), f"a leaf is of a kind unknown to version {version}")
    _admit(version, node, "a leaf of its kind", LEAF, LEAVES.get(kind))
    for group in node.get("rows", ()):
        _admit(version, group, "a row of its family", ROWS, FAMILIES.get(group["family"]))
    for group in node.get("odd_rows", ()):
        _admit(version, group, "an odd row", ODD_ROWS)


def _admit(version: int, entry: Any, name: str, keys: Keys, further: Keys | None = None) -> None:
    for key, value in entry.items():
        if version not in (keys.get(key) or (further or {}).get(key) or ()):
            require(False, f"version {version} has no key {key[:40]!a} in {name}")
        is_doubles = isinstance(value, np.ndarray) and not is_integer_array(value)
        require(keys is PROBLEM or not is_doubles, "only a problem may hold doubles")


def upgrade_proof(part: dict[str, Any]) -> None:
    """Name the kind of each leaf, and turn a single clique row into a list of one."""
    for node in part.get("nodes", ()):
        if "split" not in node:
            node.setdefault("kind", _kind_by_keys(node))
    if "clique" in part:
        require("cliques" not in part, "a part has cliques in two forms")
        members = part.pop("clique")
        part["cliques"] = [{"members": members, "owners": members, "demand": part.pop("demand")}]


def _kind_by_keys(leaf: Any) -> str:
    """Return the kind of a leaf up to version 3, which did not name it."""
    return "semidefinite" if "diagonal" in leaf else "linear" if "rows" in leaf else "none"
