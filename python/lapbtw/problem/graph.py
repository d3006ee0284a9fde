"""The graph that every input becomes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.notes import warn_of


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable, simple, undirected graph with labelled vertices and weighted edges.

    Make one with `lapbtw.read`, `Graph.from_edges`, `Graph.from_matrix` or `Graph.from_routes`,
    which check their input. It can be pickled.

    Attributes
    ----------
    labels
        The name of each vertex. A vertex's place here is its index.
    edges
        An ``(m, 2)`` uint32 array of vertex indices ``u < v``, sorted, without repeats.
    weights
        A weight for each edge: int64 if all are integers that fit, else float64. A negative one
        keeps its ends apart, and comes only from ``values="signed"`` or ``"ratings"``.
    weighted
        Whether the weights came with the input. If not, they are all 1.
    notes
        How the input was interpreted: loops dropped, repeats merged, and the like. A note that
        begins with ``warning:`` says that the graph may not be the one meant.
    lengths
        A positive length for each vertex: int64 if all are integers that fit, else float64. None
        if the vertices have no lengths, which is to say that all are 1. A length may be 0
        if the solve pins its vertex first or last.
    """

    labels: Sequence[Any]
    edges: NDArray[np.uint32]
    weights: NDArray[Any]
    weighted: bool
    notes: tuple[str, ...] = ()
    lengths: NDArray[Any] | None = None

    def __post_init__(self) -> None:
        self.edges.setflags(write=False)
        self.weights.setflags(write=False)
        if self.lengths is not None:
            self.lengths.setflags(write=False)

    def __reduce__(self) -> tuple[type[Graph], tuple[object, ...]]:
        # Unpickled arrays are writable, so go through the constructor again.
        return Graph, (
            self.labels,
            self.edges,
            self.weights,
            self.weighted,
            self.notes,
            self.lengths,
        )

    def __repr__(self) -> str:
        return f"Graph(n={self.n}, m={self.m}, weighted={self.weighted})"

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @staticmethod
    def from_edges(
        edges: Any,
        *,
        labels: Iterable[Hashable] | None = None,
        values: str | None = None,
        repeats: str | None = None,
    ) -> Graph:
        """Make a graph from a list of edges.

        Loops are dropped and direction is ignored. A repeated pair counts once; the weights of
        repeated triples add up.

        Parameters
        ----------
        edges
            All ``(u, v)`` or all ``(u, v, weight)``, with any hashable labels. An array or a
            data frame has one edge a row. A mapping or a Series gives each pair its weight, or a
            mapping each vertex its neighbours. A graph of NetworkX, igraph or rustworkx serves too.
        labels
            All vertices, isolated ones included, in the order of their indices. By default they
            are the ends of the edges: sorted if all are integers, else as they first appear.
        values
            ``"signed"`` lets negative weights keep their ends apart. ``"ratings"`` reads the
            closeness letters A, E, I, O, U and X as the signed weights 4, 3, 2, 1, 0 and -1.
            ``"magnitudes"`` counts signed values by their size. ``"distances"`` gives a pair at the
            distance d the weight max d - d.
        repeats
            ``"sum"`` counts an edge without a weight each time that it is listed.

        Returns
        -------
        Graph
            With notes on what was dropped or merged.

        Raises
        ------
        InputError
            If an edge is malformed, a weight is negative, infinite or missing, or the graph is too
            large.
        """
        from lapbtw.inputs.objects.edge_objects import graph_from_edges
        from lapbtw.inputs.weighing import Weighing

        graph = Graph(*graph_from_edges(edges, labels, Weighing(values, repeats)))
        warn_of(graph.notes)
        return graph

    @staticmethod
    def from_matrix(
        matrix: Any,
        *,
        weights: bool = False,
        labels: Iterable[Hashable] | None = None,
        values: str | None = None,
    ) -> Graph:
        """Make a graph from a square matrix, with an edge for each entry off the diagonal.

        Parameters
        ----------
        matrix
            A SciPy sparse matrix, whose stored entries count even if they are zero, unless they pad
            a block or a diagonal; or a dense array, nested lists or a data frame, whose nonzero
            entries count. NaN and masked cells are blank. A frame's rows and columns are matched
            by label, so a pivot table need not be square.
        weights
            Whether to weigh each edge by ``max(abs(A[u, v]), abs(A[v, u]))``. By default only the
            pattern is read, with a warning among the notes if the values differ.
        labels
            A name for each row. By default, a DataFrame's own, or else ``range(n)``.
        values
            ``"signed"`` lets negative weights keep their ends apart. ``"ratings"`` reads the
            closeness letters A, E, I, O, U and X as the signed weights 4, 3, 2, 1, 0 and -1.
            ``"magnitudes"`` counts signed values by their size. ``"distances"`` gives a pair at the
            distance d the weight max d - d. Each implies `weights`.

        Returns
        -------
        Graph
            With a vertex for each row, in the order of the rows.

        Raises
        ------
        InputError
            If the matrix is not square, not numeric or too large, or if a weight is not finite.
        """
        from lapbtw.inputs.objects.matrix import graph_from_matrix
        from lapbtw.inputs.weighing import Weighing

        graph = Graph(*graph_from_matrix(matrix, weights, labels, Weighing(values)))
        warn_of(graph.notes)
        return graph

    @staticmethod
    def from_routes(routes: Any, volumes: Any = None) -> Graph:
        """Make a graph from routes. Each move from a stop to the next adds the route's volume.

        Parameters
        ----------
        routes
            A sequence of routes, or a mapping or Series by product. They are all sequences of
            labels, or all texts such as ``"A > B > C"``. A data frame is read as a file of the
            format ``routes`` is.
        volumes
            A number for each route: by place, or as a mapping or Series by product. By default
            each route counts once.

        Returns
        -------
        Graph
            With a vertex for each stop: sorted if all are integers, else as they first appear.

        Raises
        ------
        InputError
            If a route is malformed, or a volume is negative, infinite or missing.

        Examples
        --------
        >>> graph = Graph.from_routes([["saw", "drill", "paint"], ["drill", "saw"]], [40, 2])
        >>> graph.labels, graph.weights.tolist()
        (('saw', 'drill', 'paint'), [42, 40])
        """
        from lapbtw.inputs.objects.route_objects import graph_from_routes

        graph = graph_from_routes(routes, volumes)
        warn_of(graph.notes)
        return graph
