"""`oldcast decode` and `oldcast encode`."""

import os
from pathlib import Path
from typing import Annotated, Literal, cast

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.parameters import Argument, Option
from emulator.commands.teletype import USUAL_WPM, connection, send
from emulator.core.kinds import Location
from emulator.tools.records.arguments import Encodable, EncodableInput, Record, RecordInput
from emulator.tools.records.decoding import TAPE, Decoded, decode_file
from emulator.tools.records.encoding import Encoded, encode_file, encode_program, record_like
from formats.errors import InputError, option
from formats.files import File
from formats.paths import RUN_RECORD, Data, PathLike, expand, single
from formats.streams import is_stream, writer_to

Code = Literal["weather", "ita2", "us"] | None


def _one_file(given: Encodable) -> File:
    # To other commands a run folder stands for its fields.nc, which is no period record.
    if isinstance(given, str | os.PathLike) and Path(given, RUN_RECORD).expanduser().is_file():
        raise InputError("is a run folder", file=given, advice="name one of the files in it")
    return single(cast("Data", given))


@command()
def decode(
    path: Annotated[
        Record,
        Argument(
            "The file to read. It may be a BESK tape, a SAM bulletin, airways reports, a teletype "
            "tape, or FNWC's data bank, dates message or daily weather forecast. In Python, also "
            "its bytes or an open file.",
            RecordInput(),
        ),
    ],
    *,
    code: Annotated[
        Code, Option("The alphabet of a teletype tape. By default, it is guessed from the tape.")
    ] = None,
    unshift_on_space: Annotated[
        bool, Option("Shift from figures back to letters after each space, as some teletypes did.")
    ] = False,
) -> Decoded:
    """Print a historical tape, message or data bank as a table, in modern units.

    Returns
    -------
    Its `format` and its `records`, with a `printout` and `to_dataframe()`.

    Examples
    --------
    >>> folder = oldcast.sam.run().save("saved")
    >>> oldcast.decode(folder / "bulletin.txt").records[0]["station"]
    'CAR'
    >>> oldcast.decode((folder / "bulletin.tape").read_bytes()).format
    'teletype_tape'
    """
    return decode_file(_one_file(path), code, unshift_on_space)


@command()
def encode(
    file: Annotated[
        Encodable,
        Argument(
            "The file to encode: JSON from `decode --json`, a printout, or BESK source code in a "
            ".besk file or a folder of them. In Python, also bytes, an open file, what `decode` "
            "returned or its summary, or any result.",
            EncodableInput(),
        ),
    ],
    out: Annotated[
        PathLike | None,
        Argument(
            "Where to write: a file, a serial port or a pipe. In Python it may be left out.",
            Location(),
            required=True,
        ),
    ] = None,
    *,
    code: Annotated[
        Code,
        Option("Punch a teletype tape in this alphabet. For a printout, the default is weather."),
    ] = None,
    pace: options.Pace = False,
    wpm: options.Wpm = None,
) -> Encoded:
    """Make a historical tape or message from `decode --json`, a printout or BESK source code.

    Returns
    -------
    The record's `format`, and its bytes in `data`.

    Examples
    --------
    >>> bulletin = oldcast.decode(oldcast.sam.run().printout.encode()).summary
    >>> bulletin["records"][0]["by_15z_deficit_m"] = 12
    >>> oldcast.encode(bulletin).data.splitlines()[4][:12]
    b'CAR 012 1348'
    """
    target = Path(out) if out else None
    if not target and (pace or wpm):
        raise InputError(f"{option('pace')} and {option('wpm')} need {option('out')}")
    files = expand(cast("Data", file))
    folder = Path(file).expanduser() if isinstance(file, str | os.PathLike) else None
    if folder and any(folder.glob("*.besk")):
        kind, record = encode_program(folder, code)
    else:
        kind, record = encode_file(_one_file(file), code)
    wpm = wpm or (USUAL_WPM if pace else None)
    if target and is_stream(target):
        with connection(target, wpm, kind == TAPE) as write:
            send(record, write, wpm)
    elif target:
        with record_like(record).open(target, [each.path for each in files]) as stream:
            send(record, writer_to(stream), wpm)
    return Encoded(kind, record, target)
