"""Moved to `lapbtw.inputs.table.cells`."""

from lapbtw.inputs.table.cells import *  # noqa: F403
