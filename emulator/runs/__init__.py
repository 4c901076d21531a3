"""A result, the record of its run, its folder, and runs in series."""
