"""The generators that serve only our own tests: of each method, and of the readers."""
