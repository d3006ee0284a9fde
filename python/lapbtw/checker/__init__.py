"""The checker of certificates.

It uses NumPy and the standard library, and nothing else of lapbtw: whoever has read this folder
need not trust the solver. Read `claim`, `tree`, `dual`, `families` and `semidefinite` first.
"""

from .claim import check, fingerprint
from .container import MAGIC, VERSION, CertificateError

__all__ = ["MAGIC", "VERSION", "CertificateError", "check", "fingerprint"]
