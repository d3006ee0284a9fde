"""The writers of graph files. Each has an entry in `lapbtw.outputs.writing.WRITERS`."""
