"""Solve a graph in runs of a quarter of the time that it needs, which share a checkpoint."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from instances import existing_file
from run import print_header, print_row

import lapbtw

MAX_RUNS = 20


def main() -> None:
    """Print a row for each graph and seed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=existing_file)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    print_header("graph", "seed", "one run, s", "runs", "together, s", "MB", "verified")
    for path in arguments.files:
        graph = lapbtw.read(path)
        for seed in range(arguments.seeds):
            whole = lapbtw.solve(graph, seed=seed, time_limit=3600, certificate=True)
            with tempfile.TemporaryDirectory() as folder:
                checkpoint, runs, size = Path(folder) / "checkpoint", [], 0
                options = {"seed": seed, "time_limit": whole.seconds / 4, "certificate": True}
                while len(runs) < MAX_RUNS and not (runs and runs[-1].status == "optimal"):
                    runs.append(lapbtw.solve(graph, checkpoint=checkpoint, **options))
                    size = max(size, checkpoint.stat().st_size)
            seconds = (f"{sum(run.seconds for run in some):.1f}" for some in ([whole], runs))
            is_proved = lapbtw.verify(graph, runs[-1].certificate).optimal
            print_row(
                path.stem, seed, next(seconds), len(runs), next(seconds), size >> 20, is_proved
            )


if __name__ == "__main__":
    main()
