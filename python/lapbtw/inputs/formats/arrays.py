"""NumPy and SciPy files: matrices, whose vertices are numbered from 0, and lists of edges."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.formats import npy, sparse_arrays
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.inputs.square import Square
from lapbtw.inputs.table.labels import renumbered
from lapbtw.inputs.table.matrix_values import matrix_graph, square_graph
from lapbtw.problem.decimals import FLOAT_INTEGER_END, INT64_END
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a ``.npy`` file."""
    return _graph(npy.load(source.data), options, [])


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield a function for the sparse matrix in a ``.npz`` file, or for each of its arrays."""
    archive = npy.Archive(source)

    def sparse() -> Graph:
        n, places, values, notes = sparse_arrays.entries(archive)
        return _matrix(n, places, values, options, notes, dense=False)

    def member(name: str) -> Graph:
        notes = [f"the array {quote(name)}, one of {len(archive):,}"] if len(archive) > 1 else []
        return _graph(archive[name], options, notes)

    if sparse_arrays.is_sparse(archive):
        yield sparse
    else:
        yield from (partial(member, name) for name in archive)


def _graph(array: NDArray[Any], options: ReadOptions, notes: list[str]) -> Graph:
    if _is_matrix(array, options):
        if (square := Square.of(array, options.weighing)) is not None:
            return square_graph(range(len(array)), square, options, notes)
        n, counts_zeros = len(array), options.values == "distances"
        check_size(n, array.size if counts_zeros else int(np.count_nonzero(array)))
        places = np.argwhere(np.ones_like(array, dtype=np.bool_) if counts_zeros else array)
        return _matrix(n, places, array[tuple(places.T)], options, notes, dense=True)
    return _edge_list(_columns(array, options, notes), options, notes)


def _is_matrix(array: NDArray[Any], options: ReadOptions) -> bool:
    """Tell a matrix from a list of edges. Raises if it may be either."""
    is_square = array.ndim == 2 and len(array) == array.shape[1] and array.dtype.kind in "biufc"
    if options.format == "matrix" and not is_square:
        raise InputError(f"expected a square matrix of numbers, found {_described(array)}")
    if not is_square or options.format == "edges" or options.columns is not None:
        return False
    if options.format == "matrix" or len(array) not in (2, 3):
        return True
    ends, diagonal = array[:, :2], array.diagonal()
    is_typical = (diagonal == diagonal[0]).all() and (not diagonal[0] or (array == array.T).all())
    if is_typical or not _are_whole(ends) or ends.min() < 0:
        return True
    cause = f"this {len(array)} by {len(array)} array may be a matrix or a list of edges"
    raise InputError(f"{cause}; say {option('format', 'matrix', 'edges')}")


def _matrix(
    n: int,
    places: NDArray[np.int64],
    values: NDArray[Any],
    options: ReadOptions,
    notes: list[str],
    *,
    dense: bool,
) -> Graph:
    def blame(index: int, cause: str) -> InputError:
        return InputError(f"entry {tuple(places[index].tolist())}: {cause}")

    return matrix_graph(range(n), places, _numbers(values), blame, options, notes, dense=dense)


def _columns(array: NDArray[Any], options: ReadOptions, notes: list[str]) -> list[NDArray[Any]]:
    """Return the sources, the targets and perhaps the weights."""
    names = array.dtype.names or ()
    check_size(0, max(array.shape, default=0))
    if array.ndim == 2 and len(array) == 2 and array.shape[1] > 3 and options.columns is None:
        notes.append("each column of the array is an edge")
        array = array.T
    if array.ndim != (1 if names else 2):
        raise _no_graph(array)

    width = len(names) or array.shape[1]
    if options.columns is not None:
        chosen = [_column_index(column, names, width) for column in options.columns]
    elif width in (2, 3):
        chosen = list(range(width))
        if width == 3:
            notes.append(f"the weights are in column {quote(names[2]) if names else 3}")
    else:
        raise _no_graph(array)
    columns = [array[names[at]] if names else array[:, at] for at in chosen]
    if any(column.ndim != 1 or column.dtype.kind not in "biufSU" for column in columns):
        raise _no_graph(array)
    return columns


def _column_index(column: str | int, names: Sequence[str], width: int) -> int:
    if column in names:
        return names.index(column)
    if (text := str(column)).isdecimal() and len(text) < 10 and 1 <= int(text) <= width:
        return int(text) - 1
    raise InputError(f"the array has no column {quote(column)}")


def _edge_list(columns: list[NDArray[Any]], options: ReadOptions, notes: list[str]) -> Graph:
    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {index}: {cause}")

    labels, ends = _vertices(columns[0], columns[1])
    weights = _numbers(columns[2]) if options.keeps_weights(len(columns) == 3, notes) else None
    return options.edge_graph(labels, ends, weights, blame, notes)


def _vertices(u: NDArray[Any], v: NDArray[Any]) -> tuple[Sequence[Hashable], NDArray[np.int64]]:
    """Return the labels and the ends. Integers are sorted; names keep the array's order."""
    if not len(u):
        raise InputError("the array has no edges")
    if _are_whole(u) and _are_whole(v):
        return renumbered(np.column_stack((u.astype(np.int64), v.astype(np.int64))))
    if u.dtype.kind not in "SU" or v.dtype.kind not in "SU":
        cause = "its first two columns are not the whole numbers or names that edges have for ends"
        raise InputError(f"the array is no square matrix, and {cause}; for points, use seriate")
    index: dict[str, int] = {}
    pairs = zip(_texts(u), _texts(v), strict=True)
    ends = [[index.setdefault(name, len(index)) for name in pair] for pair in pairs]
    return tuple(index), np.array(ends, dtype=np.int64)


def _texts(column: NDArray[Any]) -> list[str]:
    size, data = column.itemsize, column.astype(column.dtype.newbyteorder("<")).tobytes()
    encoding = "utf-8" if column.dtype.kind == "S" else "utf-32-le"
    try:
        return [
            data[at : at + size].decode(encoding).rstrip("\0") for at in range(0, len(data), size)
        ]
    except ValueError:
        raise InputError(f"the array's text is not valid {encoding}") from None


def _are_whole(array: NDArray[Any]) -> bool:
    if array.dtype.kind != "f":
        return array.dtype.kind in "iu" and int(array.max()) < INT64_END
    floats = _numbers(array)
    return bool((abs(floats) < FLOAT_INTEGER_END).all() and (floats == np.rint(floats)).all())


def _numbers(values: NDArray[Any]) -> NDArray[Any]:
    """Return `values` in the 64-bit type of their kind."""
    if values.dtype.kind in "SU":
        try:
            return np.array([float(text) for text in _texts(values)])
        except ValueError:
            remedy = f"{option('weights', False)} ignores them"
            raise InputError(f"the weights are not all numbers; {remedy}") from None
    wide = {"f": np.float64, "c": np.complex128, "u": np.uint64}.get(values.dtype.kind, np.int64)
    with np.errstate(all="ignore"):
        return values.astype(wide)


def _no_graph(array: NDArray[Any]) -> InputError:
    expected = "a square matrix, or a row 'u v' or 'u v weight' for each edge"
    hint = {1: "; for condensed distances, use seriate", 2: "; for features, use seriate"}
    return InputError(f"expected {expected}, found {_described(array)}{hint.get(array.ndim, '')}")


def _described(array: NDArray[Any]) -> str:
    return f"an array of {array.dtype.name} with the shape {array.shape}"
