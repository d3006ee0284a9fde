"""Times the checker beside the solver on many tiny components, where its overhead counts most."""

import argparse
import itertools
import random
import time

import lapbtw


def main() -> None:
    """Print the microseconds that a component takes to solve and to check, for several sizes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--components", type=int, default=5000)
    parser.add_argument("--sizes", type=int, nargs="+", default=[3, 6, 9, 12, 16, 17])
    options = parser.parse_args()
    rng = random.Random(0)
    print("vertices  solving  checking")
    for n in options.sizes:
        count = max(1, options.components >> max(0, n - 8))
        graph = lapbtw.Graph.from_edges(
            (part * n + u, part * n + v, rng.randint(1, 9))
            for part in range(count)
            for u, v in itertools.combinations(range(n), 2)
        )
        started = time.perf_counter()
        certificate = lapbtw.solve(graph, certificate=True).certificate
        solved = time.perf_counter()
        lapbtw.verify(graph, certificate)
        times = solved - started, time.perf_counter() - solved
        print(f"{n:8}", *(f"{1e6 * seconds / count:9.0f}" for seconds in times))


if __name__ == "__main__":
    main()
