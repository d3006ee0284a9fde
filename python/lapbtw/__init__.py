"""Minimum linear arrangement: good orders, lower bounds and proofs of optimality."""

from lapbtw import betweenness
from lapbtw.checker import CertificateError
from lapbtw.errors import InputError
from lapbtw.formats import read
from lapbtw.objective import cost
from lapbtw.parallel.many import solve_many
from lapbtw.picture import plot
from lapbtw.problem.graph import Graph
from lapbtw.result import Interrupted, Progress, Result, Status
from lapbtw.solve import solve
from lapbtw.verify import Verified, verify

__version__ = "0.1.0"

__all__ = [
    "CertificateError",
    "Graph",
    "InputError",
    "Interrupted",
    "Progress",
    "Result",
    "Status",
    "Verified",
    "__version__",
    "betweenness",
    "cost",
    "plot",
    "read",
    "solve",
    "solve_many",
    "verify",
]
