"""The engines' tuning values. They are sections of `lapbtw.solver.params.Params`.

*Work* is the unit of time of `lapbtw.engines.protocol`: about a nanosecond of one core.
"""

from __future__ import annotations

from typing import NamedTuple

NO_OVERRIDES: dict[str, float] = {}
"""Leaves all of the core's tuning values at their defaults. It is shared, so never change it."""


class LinearParams(NamedTuple):
    """The size limit and the cost model of the linear relaxation.

    The model has a *layer* for each orbit of vertices, and a variable for each layer and edge.
    """

    max_columns: int = 2**23
    """The largest n * max(n, m) for which the model is built. Setting up a larger one takes
    seconds, during which the time limit is not watched."""
    round_work: float = 10
    """The work of one round of separation and proximal steps, for each variable and vertex."""
    enumeration_bytes: int = 50 << 20
    """The most memory that an enumeration takes, within one step. Under a lower memory limit there
    is none."""
    min_enumerating_step: int = 12_000_000
    """The least work of a step if enumeration may close the gap. That finds the best order itself,
    so the search need not have its turn after each round."""
    head_start: float = 0.2
    """The search runs for this share of a round's work before the first round. A round takes
    seconds on a large graph, and a good order should not wait for it."""
    bytes_per_variable: int = 500
    """The memory of a variable, measured with its share of the rows when there are most."""
    long_row_vertices: int = 250
    """Beyond this many vertices the rows lengthen, and their memory grows in proportion to n."""
    bytes_per_layer_pair: int = 2
    """The memory of a layer for each ordered pair of vertices."""
    bytes_per_column: int = 20
    """The memory for each vertex and edge that symmetry does not save."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/lp/relaxation``, by dotted path."""


class SemidefiniteParams(NamedTuple):
    """The size limit and the cost model of the semidefinite relaxation.

    It has a vector for each pair of vertices, and a proof factorises a matrix of pairs by pairs.
    """

    rows_per_triple: float = 8
    """Separation pauses at this many rows for each triple of vertices, which limits the memory.
    Most graphs stay below half of it."""
    round_work: int = 1300
    """The work of one round is this times n³, once the rank and the rows have grown."""
    proof_speed: float = 60
    """The work to set aside for a proof is the number of pairs cubed, divided by this."""
    bytes_per_row: int = 100
    """The memory of a row: in the engine, with room to grow, and in two proofs."""
    bytes_per_pair: int = 16_000
    """The memory of the vectors, for each pair of vertices."""
    bytes_per_cube: int = 30
    """The memory of the layers is this many bytes times n³."""
    proof_padding: int = 256
    """A proof's matrix takes the memory of a triangle that is wider by this many columns."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/sdp``, by dotted path."""
