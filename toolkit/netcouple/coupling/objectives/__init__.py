"""What a search can minimise. `registry.py` lists it, and each has its arithmetic in a `Cost`."""
