"""Checks the paths that a command will write, before it starts work."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from lapbtw.errors import InputError
from lapbtw.formats.output import check_writable


def check_outputs(options: argparse.Namespace, *names: str) -> None:
    """Refuse the named options if one cannot be written, or is the graph's or another's file."""
    taken = {os.path.realpath(options.file): "the graph"}
    for name in names:
        if (path := getattr(options, name)) is None:
            continue
        check_writable(path)
        real = os.path.realpath(path)
        if real in taken and (Path(real).is_file() or not Path(real).exists()):
            raise InputError(f"--{name} would overwrite {taken[real]}", path)
        taken[real] = f"the file of --{name}"
