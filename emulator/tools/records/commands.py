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
from formats.paths import Data, PathLike, expand, single
from formats.streams import is_stream, writer_to

Code = Literal["weather", "ita2", "us"] | None


@command()
def decode(
    path: Annotated[
        Record,
        Argument(
            "A data bank, a dates message, a daily weather forecast, one of BESK's tapes, a SAM "
            "bulletin or any teletype tape, or airways text. In Python, also its bytes or an open "
            "file.",
            RecordInput(),
        ),
    ],
    *,
    code: Annotated[
        Code, Option("A teletype tape's alphabet, if its signs leave that in doubt.")
    ] = None,
    unshift_on_space: Annotated[
        bool, Option("Read a teletype tape as a machine that falls back to letters after a space.")
    ] = False,
) -> Decoded:
    """Print a period record in plain words and modern units.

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
    return decode_file(single(cast("Data", path)), code, unshift_on_space)


def _holds_order_code(folder: Path) -> bool:
    return folder.is_dir() and any(folder.glob("*.besk"))


@command()
def encode(
    file: Annotated[
        Encodable,
        Argument(
            "The JSON, the printout, or BESK's order code in a .besk file or a folder of them. In "
            "Python, also bytes, an open file, what `decode` returned or its summary, or any "
            "result.",
            EncodableInput(),
        ),
    ],
    out: Annotated[
        PathLike | None,
        Argument(
            "A file, a serial port or a pipe. In Python it may be left out.",
            Location(),
            required=True,
        ),
    ] = None,
    *,
    code: Annotated[Code, Option("The teletype tape's alphabet. By default, weather.")] = None,
    pace: options.Pace = False,
    wpm: options.Wpm = None,
) -> Encoded:
    """Make a period record from `decode --json`, or a tape from a printout or BESK's order code.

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
    if isinstance(file, str | os.PathLike) and _holds_order_code(folder := Path(file).expanduser()):
        kind, record = encode_program(folder, code)
    else:
        kind, record = encode_file(single(cast("Data", file)), code)
    wpm = wpm or (USUAL_WPM if pace else None)
    if target and is_stream(target):
        with connection(target, wpm, kind == TAPE) as write:
            send(record, write, wpm)
    elif target:
        with record_like(record).open(target, [each.path for each in files]) as stream:
            send(record, writer_to(stream), wpm)
    return Encoded(kind, record, target)
