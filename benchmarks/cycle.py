"""Time the first multilevel cycle on shuffled square grids, and see what it takes in memory."""

from __future__ import annotations

import argparse
import resource
from contextlib import suppress

from run import print_header, print_row

import lapbtw
from lapbtw.inputs.generators import generate


def first_cycle(graph: lapbtw.Graph) -> lapbtw.Progress:
    """Return the state after the first step of the search."""
    states = []

    def stop_at_second(state: lapbtw.Progress) -> None:
        states.append(state)
        if len(states) == 2:
            raise StopIteration

    with suppress(StopIteration):
        lapbtw.solve(graph, method="heuristic", time_limit=float("inf"), progress=stop_at_second)
    return states[-1]


def main() -> None:
    """Print a row for each grid. Their sides must rise, since peak memory is the process's."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sides", type=int, nargs="+")
    print_header("vertices", "seconds", "MB", "cost / row by row")
    for side in sorted(parser.parse_args().sides):
        state = first_cycle(generate("grid", side, side, shuffle=True))
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        ratio = state.cost / (side * (side - 1) * (side + 1))
        print_row(side * side, f"{state.seconds:.1f}", megabytes, f"{ratio:.3f}")


if __name__ == "__main__":
    main()
