"""Plots, the HTML page and exports. Import the module that you need: some are slow to load."""
