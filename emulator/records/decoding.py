"""Any period record, in plain words and modern units."""

from emulator.core.constants import check_choice
from emulator.kit.arguments import checking
from emulator.kit.decoding import Decoded, codec_of
from emulator.kit.documenting import describing
from formats.errors import InputError, invocation, option
from formats.paths import PathLike, single
from formats.period.baudot import CODES


@checking
@describing(
    path="A tape, a message or a data bank.",
    code="A teletype tape's alphabet, 'weather' or 'ita2', if its signs leave that in doubt.",
)
def decode(path: PathLike, *, code: str | None = None) -> Decoded:
    """Put a period record in plain words and modern units.

    Returns
    -------
    Its `format` and its `records`, with a `printout` and `to_dataframe()`.

    Examples
    --------
    >>> folder = oldcast.sam.run().save("saved")
    >>> oldcast.decode(folder / "bulletin.txt").records[0]["station"]
    'CAR'
    """
    check_choice(option("code"), code or CODES[0], CODES)
    file = single(path)
    if (codec := codec_of(file)) is None:
        raise InputError(
            f"{file}: is not one of the period records; {invocation('read')} describes other files"
        )
    return codec.decode(file, code)
