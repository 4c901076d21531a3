"""Sizes past which a file is refused. Each lies well above real use (docs/limits.md)."""

MEGABYTE = 2**20

TEXT_BYTES = 1024 * MEGABYTE  # the longest IGRA record is a third of this
LINE_BYTES = MEGABYTE
TABLE_CELLS = 300_000_000  # a century of GHCN-Hourly has two thirds of this
PERIOD_RECORD_BYTES = 4 * MEGABYTE
UNPACKED_BYTES = 64 * 1024 * MEGABYTE
UNPACKED_RATIO = 200  # weather data deflate by 2 to 40; a bomb by a thousand or more
UNPACKED_FREELY_BYTES = 32 * MEGABYTE
DOWNLOAD_BYTES = 2048 * MEGABYTE
ZIP_MEMBERS = 10_000
GRID_POINTS = 30_000_000  # a global grid of 0.05 degrees
GRID_TIMES = 5_000_000  # five centuries, hourly
