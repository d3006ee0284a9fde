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
