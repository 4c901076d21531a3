"""`decode` and `encode`: period records in plain words, and back again."""
