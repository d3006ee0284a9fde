"""Minimum linear arrangement: good orders, lower bounds and proofs of optimality."""

import importlib as _importlib
import sys as _sys
import types as _types
import typing as _typing

if _typing.TYPE_CHECKING:
    from lapbtw import betweenness
    from lapbtw.checker import CertificateError
    from lapbtw.errors import InputError, InputWarning
    from lapbtw.inputs.reading import read
    from lapbtw.objective import cost
    from lapbtw.outputs.picture import plot
    from lapbtw.parallel.many import solve_many
    from lapbtw.problem.graph import Graph
    from lapbtw.result import Interrupted, Progress, Result, Status
    from lapbtw.seriate import seriate
    from lapbtw.seriation.result import Seriation
    from lapbtw.solve import solve
    from lapbtw.verify import Verified, verify

__version__ = "0.1.0"

__all__ = [
    "CertificateError",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Progress",
    "Result",
    "Seriation",
    "Status",
    "Verified",
    "__version__",
    "betweenness",
    "cost",
    "plot",
    "read",
    "seriate",
    "solve",
    "solve_many",
    "verify",
]

_HOMES = {
    "CertificateError": "checker",
    "Graph": "problem.graph",
    "InputError": "errors",
    "InputWarning": "errors",
    "Interrupted": "result",
    "Progress": "result",
    "Result": "result",
    "Seriation": "seriation.result",
    "Status": "result",
    "Verified": "verify",
    "cost": "objective",
    "plot": "outputs.picture",
    "read": "inputs.reading",
    "seriate": "seriate",
    "solve": "solve",
    "solve_many": "parallel.many",
    "verify": "verify",
}


class _Package(_types.ModuleType):
    """Imports each public name when it is first used, which keeps start-up quick."""

    def __getattr__(self, name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _importlib.import_module(f"{__name__}.{_HOMES.get(name, name)}")
        return vars(self).setdefault(name, getattr(module, name) if name in _HOMES else module)

    def __setattr__(self, name: str, value: object) -> None:
        # Python binds each submodule here, and one such as `solve` would hide its function.
        if not (name in _HOMES and isinstance(value, _types.ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*vars(self), *__all__})


_sys.modules[__name__].__class__ = _Package
