"""`read`: what a file holds, and which programs can run on it."""
