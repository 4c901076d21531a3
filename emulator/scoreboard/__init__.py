"""`score`: any forecasts of 500 mb height, on one board.

entrants  reading the forecasts
measures  the arithmetic
judging   what they share, and the sums over it
board     the result
"""
