"""The panel: a BESK that a visitor works from a browser."""
