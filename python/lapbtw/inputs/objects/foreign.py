"""Recognising other libraries' objects without importing those libraries.

Whoever holds such an object has imported its library already.
"""

import sys


def _is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_dataframe(value: object) -> bool:
    """Return whether `value` is a pandas DataFrame."""
    return _is_instance(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    """Return whether `value` is a pandas Series."""
    return _is_instance(value, "pandas", "Series")


def is_networkx(value: object) -> bool:
    """Return whether `value` is a NetworkX graph of any of the four kinds."""
    return _is_instance(value, "networkx", "Graph")


def is_sparse(value: object) -> bool:
    """Return whether `value` is a SciPy sparse array or matrix."""
    return any(_is_instance(value, "scipy.sparse", name) for name in ("sparray", "spmatrix"))


def is_frame(value: object) -> bool:
    """Return whether `value` is a table of pandas, Polars or Arrow."""
    return (
        is_dataframe(value)
        or any(_is_instance(value, "polars", name) for name in ("DataFrame", "LazyFrame"))
        or _is_instance(value, "pyarrow", "Table")
    )


def is_igraph(value: object) -> bool:
    """Return whether `value` is an igraph graph."""
    return _is_instance(value, "igraph", "Graph")


def is_rustworkx(value: object) -> bool:
    """Return whether `value` is a rustworkx graph, directed or not."""
    return any(_is_instance(value, "rustworkx", name) for name in ("PyGraph", "PyDiGraph"))


def is_network(value: object) -> bool:
    """Return whether `value` is a graph of NetworkX, igraph or rustworkx."""
    return is_networkx(value) or is_igraph(value) or is_rustworkx(value)


def has_edge_keys(value: object) -> bool:
    """Return whether `value` is a view of a NetworkX multigraph's edges with their keys third."""
    views = "networkx.classes.reportviews"
    if _is_instance(value, views, "OutMultiEdgeDataView"):
        return bool(getattr(value, "keys", False))
    return _is_instance(value, views, "OutMultiEdgeView")
