"""Where pickles of earlier releases look for `Graph`."""

from lapbtw.problem.graph import Graph

__all__ = ["Graph"]
