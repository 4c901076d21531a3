"""Results, and how they are printed, drawn and explained. Nothing here forecasts."""
