"""Hypothesis strategies for the period records, and for the programs' input."""
