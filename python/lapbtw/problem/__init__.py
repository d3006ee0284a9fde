"""What is to be solved, as data alone. Knows nothing of files, frames or solving."""
