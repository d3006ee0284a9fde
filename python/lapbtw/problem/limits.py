"""The largest inputs that are accepted."""

from lapbtw.errors import InputError

MAX_VERTICES = 10_000_000
"""The most vertices. An order is a list of Python objects, which then takes about 400 MB."""

MAX_EDGES = 50_000_000
"""The most edges, counted before repeats are merged. Sorting this many takes a few GB."""

MAX_SIGNED_VERTICES = 3_000
"""The most vertices if a weight is negative, since all pairs then become edges."""

MAX_LONG_SIGNED_VERTICES = 500
"""The same if those edges' exact weights exceed 64 bits, which makes each slow to compute."""

MAX_FILE_BYTES = 2**30
"""The most bytes of a file, unpacked, since it is parsed in memory: about `MAX_EDGES` lines."""


def check_size(n: int, m: int, file: str | None = None, line: int | None = None) -> None:
    """Raise `InputError` if `n` vertices or `m` edges are too many."""
    for count, limit, noun in ((n, MAX_VERTICES, "vertices"), (m, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"too large: {count:,} {noun}, and the limit is {limit:,}", file, line)
