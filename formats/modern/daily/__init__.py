"""Daily records."""
