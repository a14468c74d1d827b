"""Routes that obey the ASes' contracts."""
