"""The file: a line with the version, a line of JSON, and the arrays that the JSON announces."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

MAGIC = b"lapbtw certificate "
VERSION = 3
"""Each version adds keys to the one before, so one reading serves them all."""

Integers = NDArray[np.int64]


class CertificateError(ValueError):
    """A certificate does not prove what it claims. The message gives the reason.

    Parameters
    ----------
    *args
        The reason, as for `ValueError`.
    """


def require(condition: object, reason: str) -> None:
    """Refuse the certificate unless `condition` holds."""
    if not condition:
        raise CertificateError(reason)


def unpack(data: bytes) -> Any:
    """Return the JSON with its arrays filled in. Nothing is compressed, so nothing can swell."""
    require(data.startswith(MAGIC), "this is not a lapbtw certificate")
    require(data.count(b"\n") >= 2, "the file is truncated")
    version, header, body = data[len(MAGIC) :].split(b"\n", 2)
    known = [b"%d" % number for number in range(1, VERSION + 1)]
    require(version in known, f"this release reads format versions up to {VERSION} only")
    return with_arrays(header, body)


def with_arrays(header: bytes, body: bytes) -> Any:
    """Return the JSON in `header`, with the arrays that it announces taken from `body`."""
    offset = 0

    def fill(entry: dict[str, Any]) -> Any:
        nonlocal offset
        if "array" not in entry:
            return entry
        require(entry["array"] in ("u1", "u2", "u4", "i4", "i8"), "an array has an unknown type")
        kind, length = np.dtype("<" + entry["array"]), integer(entry["length"], "a length")
        start, offset = offset, offset + length * kind.itemsize
        require(offset <= len(body), "the file is truncated")
        return np.frombuffer(body, kind, length, start)

    content = json.loads(header, object_hook=fill)
    require(offset == len(body), "the file goes on after its last array")
    return content


def integer(value: Any, name: str, below: float = float("inf")) -> int:
    """Return `value` if it is an integer from 0 to `below`, exclusive."""
    require(type(value) is int and 0 <= value < below, f"{name} is out of range")
    return int(value)


def integers(value: Any, name: str, below: int = 2**63, length: int | None = None) -> Integers:
    """Return `value` if it is an array of such integers, of the given `length`."""
    require(isinstance(value, np.ndarray), f"the {name} are not an array")
    require(length is None or len(value) == length, f"the {name} are too many or too few")
    require(value.min(initial=0) >= 0, f"one of the {name} is negative")
    require(len(value) == 0 or int(value.max()) < below, f"one of the {name} is out of range")
    return np.asarray(value, dtype=np.int64)
