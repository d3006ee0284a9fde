"""Turning raw edges and matrix entries into a checked `Graph`."""
