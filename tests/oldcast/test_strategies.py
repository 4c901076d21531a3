"""The public strategies: the programs run on them, and they keep their bounds and shrink."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from emulator.core.embedded import FIXTURES
from oldcast import InputError, besk, dool, fnwc, ho, sam, strategies
from oldcast.formats import besk_tape, sam_bulletin
from tests.reaching import reached, reaches

pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
TAPE = (FIXTURES / "runs" / "besk" / "corrections.tape").read_bytes()


@settings(max_examples=6)
@given(strategies.soundings())
def test_besk_takes_every_sounding(table):
    analysis = besk.run(table)
    assert (len(analysis.computed.stations), analysis.simulated) == (len(table), True)
    assert np.isfinite(analysis.z500_m).all()


@settings(max_examples=4)
@given(strategies.surface_reports(), strategies.archives(days=(2, 3)))
def test_sam_takes_every_pressure(table, archive):
    forecast = sam.run(table, upper=archive)
    assert (forecast.hourly.initial.pressures, forecast.simulated) == (table.mslp.count(), True)


@settings(max_examples=3)
@given(strategies.daily_records())
def test_ho_and_fnwc_run_on_daily_records(table):
    years = {"fit": "1998:2000", "normals": "1998:2000"}
    assert ho.run(table, "2001-01-15", principal="S0", **years).category in range(1, 6)
    assert len(fnwc.weather(table, call="S0", date="2001-01-15", dates=["1999-01-20"]).days) == 15


@settings(max_examples=2)
@given(strategies.archives())
def test_the_analog_programs_and_besk_run_on_an_archive(archive):
    navy = fnwc.run(archive, "2001-01-15")
    assert (len(navy.analogs) > 0, navy.simulated) == (True, True)
    assert 5000 < np.nanmean(dool.run(archive, "2001-01-15").z500_m) < 6000
    assert np.isfinite(besk.forecast(archive, "2001-01-15", hours=1).z500_m).all()


@given(strategies.sam_bulletins(rows=(2, 3), deficit_m=(0, 5), wind_kt=(10, 20)))
def test_bounds_are_kept(bulletin):
    assert len(bulletin.rows) in (2, 3)
    for period in (period for row in bulletin.rows for period in row.periods):
        assert period.deficit_m is None or (period.deficit_m <= 5 and not period.rain)
        assert period.wind is None or 10 <= period.wind[1] <= 20


@pytest.mark.parametrize(
    "call",
    [
        lambda: strategies.sam_bulletins(deficit_m=(-100, 0)),
        lambda: strategies.sam_bulletins(rows=3),
        lambda: strategies.sam_bulletins(rows=(1, None)),
        lambda: strategies.sam_bulletins(deficit_m=(-5.5, 3)),
        lambda: strategies.packed_fields(values=("0", "1")),
        lambda: strategies.besk_tapes(versions=4),
        lambda: strategies.soundings(area=None),
        lambda: strategies.damaged("ZCZC"),
        lambda: strategies.soundings(stations=(5, 1)),
        lambda: strategies.soundings(area="pacific"),
        lambda: strategies.surface_reports(stations=(1, 5)),
        lambda: strategies.besk_tapes(kinds=["paper"]),
        lambda: strategies.misread(b"ZCZC"),
    ],
)
def test_an_impossible_argument_is_named_at_once(call):
    with pytest.raises(InputError, match=r"^`\w+"):
        call()


def has_rain_of_no_depth(bulletin):
    return any(str(period.deficit_m) == "-0.0" for row in bulletin.rows for period in row.periods)


def test_a_failure_shrinks_to_the_one_group_that_matters():
    smallest = find(
        strategies.sam_bulletins(),
        has_rain_of_no_depth,
        settings=settings(phases=[Phase.generate, Phase.shrink]),
    )
    groups = " ".join(sam_bulletin.build(smallest).decode().splitlines()[4:-1]).split()[1:]
    assert [group for group in groups if "/" not in group] == ["-00"]


@reaches("refused", "unharmed")
@given(strategies.misread(TAPE))
def test_a_misread_tape_is_refused_or_reads_as_it_was(rows):
    assert rows != TAPE
    assert max(rows, default=0) < 32
    try:
        tape = besk_tape.parse(rows)
    except InputError:
        reached("refused")
    else:
        reached("unharmed")
        assert tape == besk_tape.parse(TAPE)


@pytest.mark.parametrize(
    ("fault", "possible"),
    [
        ("hole", [[row, 3] for row in (0, 3, 5, 9, 17)] + [[1, row] for row in (2, 1, 7, 11, 19)]),
        ("skipped", [[3], [1]]),
        ("doubled", [[1, 1, 3], [1, 3, 3]]),
        ("torn", [[], [1]]),
        ("channel", [[0, 2], [1, 2], [1, 1]]),
    ],
)
@given(st.data())
def test_each_fault_of_a_reader(fault, possible, drawing):
    assert list(drawing.draw(strategies.misread(bytes([1, 3]), faults=fault))) in possible


def test_without_hypothesis_the_extra_is_named():
    code = "import sys; sys.modules['hypothesis'] = None; import oldcast.strategies"
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert finished.stderr.endswith('run: pip install ".[hypothesis]"\n')
