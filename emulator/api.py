"""The public functions that belong to no one program."""

from collections.abc import Mapping, Sequence

from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.places import Where
from emulator.runs.decoding import Decoded
from emulator.runs.output import Listing, Output
from emulator.runs.result import Result
from emulator.tools.check import Check, CheckRequest
from emulator.tools.compare.comparison import Comparison
from emulator.tools.compare.replaying import Replay
from emulator.tools.compare.requests import CompareRequest, ReplayRequest
from emulator.tools.day.requests import DayRequest, DemoRequest
from emulator.tools.day.result import Day
from emulator.tools.download.requests import CasesRequest, FetchRequest
from emulator.tools.play import PlayRequest, Schedule
from emulator.tools.read.requests import ReadRequest
from emulator.tools.read.result import Inventory
from emulator.tools.records.encoding import Encoded
from emulator.tools.records.given import Encodable, Record
from emulator.tools.records.requests import DecodeRequest, EncodeRequest
from emulator.tools.scoreboard.board import Board
from emulator.tools.scoreboard.requests import ScoreRequest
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
def decode(path: Record, *, code: str | None = None, unshift_on_space: bool = False) -> Decoded:
    """Put a period record in plain words and modern units.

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
    return DecodeRequest(**locals()).perform()


@documented_by(EncodeRequest)
def encode(
    file: Encodable,
    out: PathLike | None = None,
    *,
    code: str | None = None,
    pace: bool = False,
    wpm: int | None = None,
) -> Encoded:
    """Make a period record from what `decode` gave, or a teletype tape from any printout.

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
    return EncodeRequest(**locals()).perform()


@documented_by(PlayRequest)
def play(folder: PathLike, *, speed: float = 1.0) -> Schedule:
    """List an operation's products, or one run's, with when to send each. It does not wait.

    Returns
    -------
    The `products`, each with its `time`, its `file`, its `text()`, and in `after_s` its delay.

    Examples
    --------
    >>> oldcast.play(oldcast.sam.run().save("saved")).products[0].text()[:4]
    'ZCZC'
    """
    return PlayRequest(**locals()).perform()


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


@documented_by(DemoRequest)
def demo(*, out: PathLike | None = None) -> Day:
    """Run all five programs on their embedded cases, offline.

    Returns
    -------
    Their `results` by name, with a `printout` that says what they mean.

    Examples
    --------
    >>> list(oldcast.demo().results)
    ['ho', 'besk', 'sam', 'fnwc', 'dool']
    """
    return DemoRequest(**locals()).perform()


@documented_by(DayRequest)
def day(
    date: When,
    paths: PathLike | Sequence[PathLike] = (),
    *,
    out: PathLike | None = None,
    fetch: bool = False,
    yes: bool = False,
    into: PathLike | None = None,
    base_url: str | None = None,
) -> Day:
    """Run every program that can run on a date, and score what can be scored.

    Returns
    -------
    The `results` by name, and the programs that were `skipped` or `short` of data, with why.

    Examples
    --------
    >>> oldcast.day("1974-04-03", into="nothing-yet").skipped[0].program
    'ho'
    """
    return DayRequest(**locals()).perform()


@documented_by(FetchRequest)
def fetch(
    source: str | None = None,
    name: str | None = None,
    *,
    first: str | int | None = None,
    last: str | int | None = None,
    into: PathLike | None = None,
    station: str | Sequence[str] = (),
    network: str | Sequence[str] = (),
    level: int | Sequence[int] = (),
    season: str | None = None,
    hour: int | Sequence[int] = (),
    hours: int | None = None,
    area: str | None = None,
    with_list: bool = False,
    check: bool = False,
    base_url: str | None = None,
) -> Output:
    """Download whatever is not in the folder already.

    The sources are sample, ncep, gfs, normals, raob, igra, asos and ghcn.

    Returns
    -------
    The paths of the files, in `summary["files"]`.

    Examples
    --------
    >>> files = oldcast.fetch("sample", "bob-1991").summary["files"]  # doctest: +SKIP
    """
    return FetchRequest(**locals()).perform()


@documented_by(CasesRequest)
def cases(
    name: str | None = None,
    *,
    into: PathLike | None = None,
    needs: bool = False,
    base_url: str | None = None,
) -> Listing:
    """List the papers' own runs; or fetch the data for one, run it, and compare.

    Returns
    -------
    The list or the comparison, as a `printout` and a `summary`.

    Examples
    --------
    >>> "name" in oldcast.cases().to_dataframe()
    True
    """
    return CasesRequest(**locals()).perform()


def check() -> Check:
    """Recompute the papers' printed numbers.

    Returns
    -------
    The `numbers`, each with what was `printed`, what is `ours`, and a `status` and its `reason`.

    Examples
    --------
    >>> all(number.status == "agrees" or number.reason for number in oldcast.check().numbers)
    True
    """
    return CheckRequest().perform()
