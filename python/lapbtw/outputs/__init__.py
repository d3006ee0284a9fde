"""What lapbtw writes: orders, graphs and pictures."""
