"""One module for each format of network file. `graphs/registry.py` lists them."""
