"""`oldcast score`."""

from pathlib import Path

import click

from emulator.kit import options
from emulator.kit.commands import Command, check_table
from emulator.kit.json import as_csv
from emulator.kit.parameters import OUTPUT
from emulator.scoreboard.align import score
from emulator.scoreboard.board import Board, check_board_target
from formats.paths import found
from formats.writing import replacing


@click.command("score", cls=Command)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.archive
@click.option("--csv", type=OUTPUT, metavar="FILE", help="Write a row for each forecast and lead.")
@click.option("--out", type=OUTPUT, metavar="DIR", help="Write the table and its curves.")
def command(
    files: tuple[str, ...], archive: tuple[str, ...] | None, csv: Path | None, out: Path | None
) -> Board:
    """Compare forecasts of 500 mb height, beside persistence and climatology.

    Each FILE is a hindcast of ours, or any netCDF, zarr or GRIB file with starts and leads.
    """
    if out:
        check_board_target(out)
    if csv:
        check_table(csv, out, {"files": list(found([*files, *(archive or ())]).items())})
    board = score(files, archive)
    if out:
        board.save(out)
    if csv:
        with replacing(csv) as stream:
            stream.write(as_csv(board.rows()))
    return board
