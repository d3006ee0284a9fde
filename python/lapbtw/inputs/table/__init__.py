"""A table, and what its cells mean."""
