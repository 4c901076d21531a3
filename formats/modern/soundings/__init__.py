"""Radiosonde reports."""
