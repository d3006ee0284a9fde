"""The methods of `solve`, each as the turns that it takes on one component."""

from lapbtw.methods import auto, betweenness, distance, formulations, heuristic, subsets
from lapbtw.solver.method import Method

METHODS = {
    "auto": Method(auto.turns, tiny=subsets.TINY, recognises=True),
    "betweenness": Method(betweenness.turns),
    "distance": Method(distance.turns),
    "heuristic": Method(heuristic.turns),
    "dp": Method(subsets.turns, tiny=subsets.TINY, check=subsets.check),
    "xijkl": formulations.XIJKL,
    "assignment": formulations.ASSIGNMENT,
    "binary-distance": formulations.BINARY_DISTANCE,
}
