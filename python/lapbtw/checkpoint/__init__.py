"""Saving a solve, and going on from it. ``docs/long-runs.md`` describes the format."""

from lapbtw.checkpoint.keeper import Checkpoint

__all__ = ["Checkpoint"]
