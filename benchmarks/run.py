"""Solve every graph in a folder, each in a process of its own, and print a table.

Options that are not listed here go to ``lapbtw solve``. If the folder has a ``reference.tsv``
with the columns ``name`` and ``best_known``, results are compared with it, and a bound above a
known cost makes the exit code 1.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from instances import best_known, graph_files

import lapbtw


def write_shuffled(graph: lapbtw.Graph, path: Path, seed: int) -> Path:
    """Save `graph` as a ``.lap`` file with its vertices renumbered at random."""
    edges = (1 + np.random.default_rng(seed).permutation(graph.n))[graph.edges].tolist()
    lines = (f"{u} {v} {w}" for (u, v), w in zip(edges, graph.weights.tolist(), strict=True))
    path.write_text("\n".join([f"{graph.n} {graph.m}", *lines, ""]))
    return path


def run_cli(*arguments: object, params: str = "", python: str = sys.executable) -> dict[str, Any]:
    """Run a command with ``--json``, and add its peak memory to what it prints."""
    command = [python, "-m", "lapbtw", *map(str, arguments), "--json"]
    environment = os.environ | ({"LAPBTW_PARAMS": params} if params else {})
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return json.loads(output) | {
        "megabytes": usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    }


def verify(file: Path, proof: Path, result: dict[str, Any]) -> tuple[str, str]:
    """Check that `proof` proves `result`; return its size and the seconds of the whole process."""
    started = time.perf_counter()
    verified = run_cli("verify", file, proof)
    if any(verified[key] != result[key] for key in ("cost", "lower_bound")):
        sys.exit(f"the certificate for {file} proves something else")
    return f"{proof.stat().st_size / 1e6:.2f}", f"{time.perf_counter() - started:.2f}"


def print_row(*cells: object) -> None:
    """Print one row of a Markdown table."""
    print("|", " | ".join(f"{cell!s:>10}" for cell in cells), "|", flush=True)


def print_header(*titles: str) -> None:
    """Print the head of a Markdown table."""
    print_row(*titles)
    print_row(*("---------:" for _ in titles))


def main() -> int:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="solve just these graphs")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="renumber the vertices first")
    parser.add_argument("--verify", action="store_true", help="write and check certificates")
    options, solve_options = parser.parse_known_args()

    paths, known = graph_files(options.folder, options.only), best_known(options.folder)
    titles = ["graph", "n", "m", "known", "cost", "bound", "status", "nodes", "seconds", "MB"]
    print_header(*titles, *(["proof MB", "check s"] if options.verify else []))
    results, wrong = [], []
    for path in paths:
        with tempfile.TemporaryDirectory() as scratch:
            file = path
            if options.shuffle is not None:
                file = write_shuffled(lapbtw.read(path), Path(scratch, "g.lap"), options.shuffle)
            proof = Path(scratch, "proof")
            certify = ["--certificate", proof] if options.verify else []
            result = run_cli("solve", file, *solve_options, *certify)
            checked = verify(file, proof, result) if options.verify else ()
        results.append(result)
        if result["lower_bound"] > known.get(path.stem, np.inf):
            wrong.append(path.stem)
        print_row(
            path.stem,
            result["n"],
            result["m"],
            f"{known[path.stem]:.15g}" if path.stem in known else "-",
            *(result[key] for key in ("cost", "lower_bound", "status", "nodes")),
            f"{result['seconds']:.2f}",
            result["megabytes"],
            *checked,
        )
    proved = [result["seconds"] for result in results if result["status"] == "optimal"]
    print(f"\n{len(proved)} of {len(results)} optimal, those in {sum(proved):.1f} s together")
    if wrong:
        print(f"INVALID: the bound exceeds a known cost on {', '.join(wrong)}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
