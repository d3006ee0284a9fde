"""ARSA, the simulated annealing of R's package seriation, as a yardstick."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

# R prints the seconds of the method alone, without its own start, and then the order from 0.
ARSA = """
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(seriation))
n <- as.integer(arguments[2])
distances <- as.dist(matrix(readBin(arguments[1], "double", n * n), n))
set.seed(as.integer(arguments[3]))
seconds <- system.time(found <- seriate(distances, method = "ARSA"))[["elapsed"]]
cat(seconds, get_order(found) - 1L)
"""


def arsa(distances: np.ndarray, seed: int) -> tuple[np.ndarray, float]:
    """Run R's simulated annealing with its default settings, and return its order and seconds."""
    with tempfile.TemporaryDirectory() as folder:
        script, matrix = Path(folder, "arsa.R"), Path(folder, "distances")
        script.write_text(ARSA)
        distances.tofile(matrix)
        command = ["Rscript", script, matrix, str(len(distances)), str(seed)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"ARSA failed; --arsa-limit 0 leaves it out\n{done.stderr}")
    seconds, *order = done.stdout.split()
    return np.array(order, dtype=int), float(seconds)
