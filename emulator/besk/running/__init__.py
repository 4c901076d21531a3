"""From the input to the record of a run: reading, and calling the method."""
