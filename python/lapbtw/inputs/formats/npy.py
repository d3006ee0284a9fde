"""The arrays in NumPy's files. Nothing is unpickled, and no header is trusted with a size."""

from __future__ import annotations

import io
import math
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.decoding import DAMAGE
from lapbtw.inputs.source import Source

_BAD_HEADER = (*DAMAGE, LookupError, OverflowError, SyntaxError, TokenError, TypeError)
"""What NumPy raises for a damaged header, which it evaluates as a Python literal."""


def load(data: bytes) -> NDArray[Any]:
    """Return the array of a ``.npy`` file, as a view of its bytes."""
    stream = io.BytesIO(data)
    try:
        shape, by_columns, dtype = _header(stream)
    except _BAD_HEADER:
        raise InputError("this is no NumPy array, or its header is damaged") from None
    if dtype.hasobject:
        cause = "the array holds pickled objects, which are never loaded"
        raise InputError(f"{cause}; save numbers, or a sparse matrix with scipy.sparse.save_npz")
    wanted, found = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if found < wanted:
        raise InputError(f"truncated: the array's data should be longer than {found:,} bytes")
    if found > wanted:
        raise InputError("more data follow the array; save several arrays with numpy.savez")
    try:
        flat = np.frombuffer(data, dtype, offset=stream.tell())
        return flat.reshape(shape, order="F" if by_columns else "C")
    except _BAD_HEADER:
        raise InputError("the array's header is damaged") from None


def _header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    is_short = npy_format.read_magic(stream) == (1, 0)
    read = npy_format.read_array_header_1_0 if is_short else npy_format.read_array_header_2_0
    # NumPy warns of headers that Python 2 wrote.
    with warnings.catch_warnings(action="ignore"):
        return read(stream)


class Archive(Mapping[str, NDArray[Any]]):
    """The arrays of a ``.npz`` file by name. Each is unpacked when it is asked for."""

    def __init__(self, source: Source) -> None:
        # Decoding has checked the sizes of the members, if it has recognised the archive.
        if not source.is_binary or source.extension != ".npz":
            raise InputError("this is no archive of NumPy arrays")
        self._archive = zipfile.ZipFile(io.BytesIO(source.data))
        self._members = {
            member.filename.removesuffix(".npy"): member for member in self._archive.infolist()
        }

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._members:
            raise KeyError(name)
        try:
            with self._archive.open(self._members[name]) as stream:
                data = stream.read(self._members[name].file_size)
        except (*DAMAGE, OverflowError, zipfile.BadZipFile) as error:
            raise InputError(f"the zip data are damaged or truncated: {error}") from None
        return load(data)

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)
