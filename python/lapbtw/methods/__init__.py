"""The methods of `solve`, each as the steps that it takes on one component."""

from lapbtw.methods import (
    auto,
    betweenness,
    distance,
    formulations,
    grouped,
    heuristic,
    semidefinite,
    subsets,
)
from lapbtw.solver.method import Method

METHODS = {
    "auto": auto.METHOD,
    "betweenness": Method(betweenness.steps),
    "semidefinite": Method(semidefinite.steps, check=semidefinite.check),
    "grouped": Method(grouped.steps, check=grouped.check),
    "distance": Method(distance.steps),
    "heuristic": Method(heuristic.steps),
    "dp": Method(subsets.steps, settles_tiny=True, check=subsets.check),
    "xijkl": formulations.XIJKL,
    "assignment": formulations.ASSIGNMENT,
    "binary-distance": formulations.BINARY_DISTANCE,
}
