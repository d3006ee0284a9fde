"""The checker of certificates.

It uses NumPy and the standard library, and nothing else of lapbtw. Whoever has read this folder
need trust only those, arithmetic in IEEE doubles, a BLAS that multiplies in the conventional way,
and whatever read the problem, if one is given. Read `claim`, `tree`, `dual`, `families` and
`semidefinite` first.
"""

from .claim import Proved, check
from .container import MAGIC, VERSION, CertificateError
from .problem import Problem, fingerprint
from .rules import Rules

__all__ = [
    "MAGIC",
    "VERSION",
    "CertificateError",
    "Problem",
    "Proved",
    "Rules",
    "check",
    "fingerprint",
]
