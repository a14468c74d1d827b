"""From the nodes, links and attributes that any format lists to a simple graph."""
