"""Bounds for a whole component, which no tree refines."""
