"""How a typed function becomes a command: its parameters, its delivery, and the cards."""
