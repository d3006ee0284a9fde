"""Branch-and-bound over any bounding engine."""
