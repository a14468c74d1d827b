"""Tables that name no format: guessing which rows and columns hold a network."""
