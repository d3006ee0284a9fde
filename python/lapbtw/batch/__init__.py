"""Many graphs at once: for a pipeline (`many`), and from files to a file (`run`)."""
