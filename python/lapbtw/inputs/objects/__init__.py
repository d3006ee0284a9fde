"""Frames, mappings, arrays and the graphs of other libraries."""
