"""NumPy and SciPy files."""
