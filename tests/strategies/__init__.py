"""Every generator of the property tests: a module for each program, and one for the records."""
