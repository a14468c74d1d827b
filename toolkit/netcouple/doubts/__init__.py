"""How far the BGP model can be trusted."""
