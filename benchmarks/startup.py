"""Time `lapbtw solve FILE` as a whole process, and print what it adds to NumPy and the solve.

The commands take turns, and the fastest run of each counts, since other load only ever adds time.
pip compiles a package to bytecode as it installs it. Where none is cached, Python compiles each
module at every start, so both cases are timed, on copies of the package.
"""

from __future__ import annotations

import argparse
import compileall
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from run import print_header, print_row


def seconds(arguments: list[str], folder: Path) -> float:
    """Run Python with the package in `folder`, and return the time that no solve accounts for."""
    environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    started = time.perf_counter()
    output = subprocess.check_output([sys.executable, *arguments], env=environment)
    return time.perf_counter() - started - (json.loads(output)["seconds"] if output else 0)


def main() -> None:
    """Print a row for the package with bytecode, and one for it without."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="a graph that is solved quickly")
    parser.add_argument("--runs", type=int, default=20, help="of each command (default: 20)")
    options = parser.parse_args()
    package = Path(importlib.util.find_spec("lapbtw").origin).parent
    solve = [str(Path(sys.executable).with_name("lapbtw")), "solve", options.file, "--json"]

    with tempfile.TemporaryDirectory() as scratch:
        cached, plain = Path(scratch, "cached"), Path(scratch, "plain")
        for folder in (cached, plain):
            shutil.copytree(package, folder / "lapbtw", ignore=lambda *_: ["__pycache__"])
        compileall.compile_dir(cached, quiet=1)
        commands = [(["-c", "import numpy"], plain), (solve, cached), (solve, plain)]
        runs = [[seconds(*command) for command in commands] for _ in range(options.runs)]

    numpy, *others = map(min, zip(*runs, strict=True))
    print_header("bytecode", "import numpy (s)", "lapbtw, less the solve (s)", "difference (s)")
    for name, best in zip(("cached", "none"), others, strict=True):
        print_row(name, f"{numpy:.3f}", f"{best:.3f}", f"{best - numpy:.3f}")


if __name__ == "__main__":
    main()
