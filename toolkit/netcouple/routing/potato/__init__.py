"""Two operators, each of which routes by its own lengths and keeps its own traffic at home."""
