"""The readers of graph files. Each format is a module with an entry in `registry.FORMATS`."""
