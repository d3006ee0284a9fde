"""Many graphs at once: streams, batches and their workers."""
