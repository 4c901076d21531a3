"""`score`: any forecasts of 500 mb height, on one board."""
