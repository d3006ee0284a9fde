"""What is to be solved, and how Python objects become it. Knows nothing of files or solving."""
