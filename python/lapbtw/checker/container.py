"""A certificate's file: a line with the version, a line of JSON, and the arrays it announces."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

MAGIC = b"lapbtw certificate "
VERSION = 4
"""The version that this release writes. The module `versions` says what each one may hold."""

ARRAY_TYPES = {name: np.dtype("<" + name) for name in ("u1", "u2", "u4", "i4", "i8", "f8")}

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


def version_of(data: bytes) -> int:
    """Return the version of the format, from the first line."""
    require(data.startswith(MAGIC), "this is not a lapbtw certificate")
    require(b"\n" in data, "the file is truncated")
    lines = [MAGIC + b"%d\n" % number for number in range(1, VERSION + 1)]
    require(
        data.startswith(tuple(lines)), f"this release reads format versions up to {VERSION} only"
    )
    return int(data[len(MAGIC) : data.index(b"\n")])


def unpack(data: bytes) -> Any:
    """Return the JSON with its arrays filled in. Nothing is compressed, so nothing can swell."""
    start = data.find(b"\n") + 1
    end = data.find(b"\n", start) + 1
    require(end, "the file is truncated")
    return with_arrays(data[start:end], memoryview(data)[end:])


def with_arrays(header: bytes, body: bytes | memoryview) -> Any:
    """Return the JSON in `header`, with the arrays that it announces taken from `body`."""
    offset = 0

    def fill(pairs: list[tuple[str, Any]]) -> Any:
        nonlocal offset
        entry = dict(pairs)
        require(len(entry) == len(pairs), "an object repeats a key")
        if "array" not in entry:
            return entry
        require(entry["array"] in ARRAY_TYPES, "an array has an unknown type")
        require(len(entry) == 2, "an array has other keys than its type and length")
        kind, length = ARRAY_TYPES[entry["array"]], integer(entry["length"], "a length")
        start, offset = offset, offset + length * kind.itemsize
        require(offset <= len(body), "the file is truncated")
        return np.frombuffer(body, kind, length, start)

    content = json.loads(header, object_pairs_hook=fill, parse_constant=str)
    require(offset == len(body), "the file goes on after its last array")
    return content


@contextmanager
def refusing_faults() -> Iterator[None]:
    """Turn whatever a malformed certificate raises in a ``with`` block into a refusal."""
    try:
        yield
    except CertificateError:
        raise
    except MemoryError:
        raise CertificateError("checking it needs more memory than there is") from None
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise CertificateError(f"the file is malformed ({type(error).__name__})") from None


def integer(value: Any, name: str, below: float = float("inf")) -> int:
    """Return `value` if it is an integer from 0 to `below`, exclusive."""
    require(type(value) is int and 0 <= value < below, f"{name} is out of range")
    return int(value)


def integers(value: Any, name: str, below: int = 2**63, length: int | None = None) -> Integers:
    """Return `value` if it is an array of `length` integers from 0 to `below`, exclusive."""
    require(is_integer_array(value), f"the {name} are not an array of integers")
    require(length is None or len(value) == length, f"the {name} are too many or too few")
    require(value.min(initial=0) >= 0, f"one of the {name} is negative")
    require(len(value) == 0 or int(value.max()) < below, f"one of the {name} is out of range")
    return np.asarray(value, dtype=np.int64)


def blocks(count: int) -> Iterator[slice]:
    """Yield slices that cover `count` items, so that work on a long array takes little memory."""
    return (slice(start, start + 2**15) for start in range(0, count, 2**15))


def is_integer_array(value: Any) -> bool:
    """Tell whether `value` is an array of any type but the one for doubles."""
    return isinstance(value, np.ndarray) and value.dtype.kind != "f"
