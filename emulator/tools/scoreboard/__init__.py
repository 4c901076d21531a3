"""`score`: any forecasts of 500 mb height or sea-level pressure, on one board."""
