"""Time one tree on local Dask clusters, and estimate from its nodes what larger ones would give."""

from __future__ import annotations

import argparse
import heapq
import time
from typing import Any
from unittest.mock import patch

from distributed import Client, LocalCluster
from instances import existing_file
from run import print_header, print_row

import lapbtw
from lapbtw.tree.worker import Worker

Name = tuple[int, ...]

LATENCY = 0.1
"""The seconds that a node is taken to lose on its way to another worker and back."""


def recorded_tree(graph: lapbtw.Graph, options: dict[str, Any]) -> dict[Name, float]:
    """Return the seconds of each node in a solve without a cluster. The root's include all else."""
    seconds: dict[Name, float] = {}
    process = Worker.process

    def timed(worker: Worker, tree: Any, path: Name) -> Any:
        start = time.perf_counter()
        yield from process(worker, tree, path)
        seconds[path] = time.perf_counter() - start

    with patch.object(Worker, "process", timed):
        total = lapbtw.solve(graph, **options).seconds
    seconds[()] += total - sum(seconds.values())
    return seconds


def makespan(seconds: dict[Name, float], workers: int) -> float:
    """Return when the tree ends, if a node starts once its parent is done and a worker is free."""
    ready, free, end = [(0.0, ())], [0.0] * workers, 0.0
    while ready:
        since, path = heapq.heappop(ready)
        done = max(since + LATENCY, heapq.heappop(free)) + seconds[path]
        heapq.heappush(free, done)
        end = max(end, done)
        for child in filter(seconds.__contains__, [(*path, 0), (*path, 1)]):
            heapq.heappush(ready, (done, child))
    return end


def main() -> None:
    """Print the measured times, and then the estimates."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=existing_file)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--cuts", default="all")
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    arguments = parser.parse_args()
    graph = lapbtw.read(arguments.file)
    options = {"method": arguments.method, "cuts": arguments.cuts, "threads": 1, "time_limit": 3600}
    seconds = recorded_tree(graph, options)
    print_header("workers", "how", "nodes", "seconds")
    print_row(
        0, f"measured; root {seconds[()]:.1f} s", len(seconds), f"{sum(seconds.values()):.1f}"
    )
    for count in arguments.workers:
        local = LocalCluster(n_workers=count, threads_per_worker=1, dashboard_address="127.0.0.1:0")
        with local, Client(local) as client:
            result = lapbtw.solve(graph, executor=client, **options)
        print_row(count, f"measured; {result.status}", result.nodes, f"{result.seconds:.1f}")
    for count in (2, 16, 256):
        print_row(count, "estimated", len(seconds), f"{makespan(seconds, count):.1f}")


if __name__ == "__main__":
    main()
