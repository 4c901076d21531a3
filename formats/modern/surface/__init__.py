"""Hourly surface reports."""
