"""The public functions that belong to no one program."""

from collections.abc import Mapping

from emulator.core.calendar import When
from emulator.core.places import Where
from emulator.inventory.requests import ReadRequest
from emulator.inventory.result import Inventory
from emulator.kit.decoding import Decoded
from emulator.kit.request import documented_by
from emulator.kit.result import Result
from emulator.records.requests import DecodeRequest
from emulator.replay.comparison import Comparison
from emulator.replay.replaying import Replay
from emulator.replay.requests import CompareRequest, ReplayRequest
from emulator.scoreboard.board import Board
from emulator.scoreboard.requests import ScoreRequest
from formats.paths import Data, PathLike, Paths


@documented_by(ReadRequest)
def read(
    paths: Paths,
    time: When | None = None,
    *,
    at: Where | None = None,
    station: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
) -> Inventory:
    """Say what some data are, what they cover, and which programs can run on them.

    Returns
    -------
    Their `kind`, `first` and `last` times, `programs` and `values`, with a `printout`.

    Examples
    --------
    >>> oldcast.read(oldcast.besk.run()).kind
    'grid'
    """
    return ReadRequest(**locals()).perform()


@documented_by(DecodeRequest)
def decode(path: PathLike, *, code: str | None = None, unshift_on_space: bool = False) -> Decoded:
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
    return DecodeRequest(**locals()).perform()


@documented_by(ReplayRequest)
def replay(folder: PathLike) -> Replay:
    """Run a run folder's command again, and compare.

    Returns
    -------
    Whether the two runs are `identical`, and their `differences` if not.

    Examples
    --------
    >>> oldcast.replay(oldcast.dool.run().save("saved")).identical
    True
    """
    return ReplayRequest(**locals()).perform()


@documented_by(CompareRequest)
def compare(a: PathLike | Result, b: PathLike | Result) -> Comparison:
    """Say what differs between two runs of one program, in the request and in the outcome.

    Returns
    -------
    Each of the `fields`, with its `rms` and `largest` difference, and the other `changes`.
    `within(tolerance)` is for a test to assert; `plot()` and `save()` draw the difference.

    Examples
    --------
    >>> comparison = oldcast.compare(oldcast.besk.run(), oldcast.besk.run(passes=2))
    >>> comparison.changes[0]
    Change(what='option', name='passes', a=1, b=2)
    >>> comparison.fields["z500"].largest > 1
    True
    """
    return CompareRequest(**locals()).perform()


@documented_by(ScoreRequest)
def score(
    forecasts: Paths | Mapping[str, Data],
    archive: Paths | None = None,
    *,
    climatology: Paths | None = None,
    region: str | tuple[float, float, float, float] | None = None,
) -> Board:
    """Compare forecasts of 500 mb height on the starts and the points that they all share.

    Returns
    -------
    The scoreboard, with `printout`, `summary`, `to_dataframe()`, `plot()` and `save()`.

    Examples
    --------
    >>> made = oldcast.besk.hindcast("besk.nc", first="2073-01-01", last="2073-01-08", days=1)
    >>> list(oldcast.score([made]).summary["forecasts"])
    ['besk', 'persistence', 'climatology']
    """
    return ScoreRequest(**locals()).perform()
