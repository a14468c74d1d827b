"""From points and lines on the Earth to a network."""
