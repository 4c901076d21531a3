"""Scored cases, the paper's experiments, and its printed numbers."""
