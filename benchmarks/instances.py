"""Find the instances of a benchmark, or end the script with what is missing."""

from __future__ import annotations

import csv
import sys
from pathlib import Path
from typing import NoReturn

REFERENCE = "reference.tsv"


def _fail(cause: str) -> NoReturn:
    sys.exit(
        f"{cause}\nThe published instances are not part of this repository. The opening of "
        f"docs/benchmarks.md says where to get them, and what {REFERENCE} must hold."
    )


def _check_folder(folder: Path) -> None:
    if not folder.is_dir():
        _fail(f"there is no folder {folder}")


def existing_file(name: str | Path) -> Path:
    """Return the path of a file that must exist."""
    if not (path := Path(name)).is_file():
        _fail(f"there is no file {path}")
    return path


def instance_files(folder: Path, suffixes: list[str], names: list[str] | None = None) -> list[Path]:
    """List the files in `folder` that have one of the `suffixes`, or those with these `names`."""
    _check_folder(folder)
    files = sorted(path for path in folder.iterdir() if path.suffix in suffixes)
    kind = f"{' or '.join(suffixes)} file"
    if not files:
        _fail(f"{folder} holds no {kind}")
    if missing := set(names or []) - {path.stem for path in files}:
        _fail(f"{folder} holds no {kind} for {', '.join(sorted(missing))}")
    return [path for path in files if not names or path.stem in names]


def graph_files(folder: Path, names: list[str] | None = None) -> list[Path]:
    """List the graphs in `folder`, or those with the given names."""
    return instance_files(folder, [".lap", ".mtx", ".srflp"], names)


def best_known(folder: Path) -> dict[str, float]:
    """Read the folder's reference costs, if it has any."""
    if not (reference := folder / REFERENCE).exists():
        return {}
    rows = _rows(reference, ["name", "best_known"])
    return {row["name"]: _cost(reference, row) for row in rows if row["best_known"] != "-"}


def listed_layouts(folder: Path, names: list[str] | None = None) -> list[tuple[Path, float]]:
    """Return the file and the best known cost of each layout that the folder's reference lists."""
    _check_folder(folder)
    reference = existing_file(folder / REFERENCE)
    rows = _rows(reference, ["name", "folder", "best_known"])
    if not rows:
        _fail(f"{reference} lists no instance")
    if missing := set(names or []) - {row["name"] for row in rows}:
        _fail(f"{reference} does not list {', '.join(sorted(missing))}")
    parent = folder.resolve().parent
    return [
        (existing_file(parent / row["folder"] / f"{row['name']}.srflp"), _cost(reference, row))
        for row in rows
        if not names or row["name"] in names
    ]


def _rows(reference: Path, columns: list[str]) -> list[dict[str, str]]:
    lines = reference.read_text("utf-8-sig").splitlines()
    reader = csv.DictReader(lines, delimiter="\t", restval="")
    if missing := [column for column in columns if column not in (reader.fieldnames or [])]:
        _fail(f"{reference} has no column {' or '.join(missing)}")
    return list(reader)


def _cost(reference: Path, row: dict[str, str]) -> float:
    try:
        return float(row["best_known"])
    except ValueError:
        _fail(f"{reference} gives {row['name']} the cost {row['best_known']!r}, which is no number")
