"""`besk forecast --machine`, and the session behind it."""

import shutil

import numpy as np
import pytest
from attrs import evolve

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.forecast_program import FORECAST_PARTS, FORECAST_STOPS, STEP
from emulator.besk.machine.machine_program import NOT_OUR_PROGRAM, MachineProgram
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.running import forecast_session
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.given_charts import on_grid
from emulator.besk.running.machine_output import punched_charts
from emulator.core import progress
from emulator.core.archive import open_archive
from formats.period import besk_machine_tapes
from formats.period.besk_machine_tapes import MachineTape
from oldcast import InputError, besk, compare

pytestmark = pytest.mark.usefixtures("no_charts")
ONE_STEP = {"hours": 1, "settings": {"step_minutes": 60}}


@pytest.fixture(scope="module")
def ours():
    return besk.forecast(machine=True, **ONE_STEP)


@pytest.fixture
def own(tmp_path):
    def write(orders):
        (path := tmp_path / "mine.besk").write_text(f"from_tape: {orders}\nfinished: stop")
        return path

    return write


def test_the_printout_and_the_json_give_the_machines_counts(ours):
    machine = ours.summary["machine"]
    assert list(machine["seconds_by_part"]) == list(FORECAST_PARTS.values())
    assert sum(machine["seconds_by_part"].values()) == pytest.approx(machine["seconds"])
    assert machine["seconds"] > machine["orders"] * 56e-6  # the time of the shortest order
    assert machine["store_words"] <= 512
    assert machine["drum_channels"] <= 256
    assert machine["sweeps"] > machine["steps"] == 1
    assert "OUR ORDER CODE, ON A RECONSTRUCTED BESK" in ours.printout
    assert f"\n{machine['sweeps']} SWEEPS IN 1 STEP," in ours.printout
    assert max(map(len, ours.printout.splitlines())) <= 69


def test_the_folder_has_the_punched_chart_and_is_compared_and_played(oldcast, ours, tmp_path):
    folder = ours.save(tmp_path / "forecast")
    tape = besk_machine_tapes.parse((folder / "machine/forecast-01.tape").read_bytes(), "")
    assert tape.simulated
    np.testing.assert_array_equal(np.array(tape.records).T / 10, ours.z500_m[-1])
    assert compare(folder, besk.forecast(**ONE_STEP)).within(0.2)
    assert "SWEEPS" in oldcast.text("play", folder)


def test_the_page_shows_the_minutes_and_the_listing(ours, tmp_path, monkeypatch):
    monkeypatch.undo()
    page = (ours.save(tmp_path / "forecast") / "report.html").read_text("utf-8")
    assert "This forecast ran as our own order code" in page
    assert f"{ours.computed.machine.sweeps} sweeps in all" in page
    assert "THE START OF THE TAPE THAT THE MACHINE READ" in page
    assert "<dt>overlay</dt>" in page
    assert all(f"<summary>{name}" in page for name in ours.computed.machine.program.listings())


def test_a_copy_of_the_source_runs_is_marked_and_replays_without_it(oldcast, ours, tmp_path):
    mine = shutil.copytree(ours.save(tmp_path / "run") / "machine/source", tmp_path / "mine")
    for options, words in [
        (("--hours", 2), "--hours 2 cannot be used"),
        (("--hours", 1, "--area", "north-america"), "--area north-america cannot be used"),
        (("--hours", 1, "--set", "step_minutes=30"), "step_minutes=30 cannot be used"),
    ]:
        assert words in oldcast.refusal(
            "besk", "forecast", "--machine", "--program", mine, *options
        )
    theirs = besk.forecast(hours=1, machine=True, program=mine)  # the step is the source's
    shutil.rmtree(mine)
    assert theirs.computed.machine.tapes == ours.computed.machine.tapes
    assert NOT_OUR_PROGRAM in theirs.cautions
    assert NOT_OUR_PROGRAM not in ours.cautions
    assert "Identical" in oldcast.text("replay", theirs.save(tmp_path / "edited"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--program", __file__), "--program needs --machine"),
        (("--machine", "--set", "height_scale_m=2048"), "height_scale_m cannot be set"),
        (("--machine", "--set", "helmholtz_km=1500"), "helmholtz_km cannot be set"),
        (("--machine", "--set", "step_minutes=45"), "step_minutes"),
    ],
)
def test_what_the_machine_cannot_honour_is_refused_by_name(oldcast, options, words):
    assert words in oldcast.refusal("besk", "forecast", "--hours", 1, *options)


@pytest.mark.parametrize("stop", ["overflow", "no_convergence", "unstable"])
def test_a_failure_gets_one_line_and_no_folder(oldcast, own, tmp_path, stop):
    four_steps = f"load.print #{STEP}\n" * 4
    program, out = own(f"{four_steps}{stop}: stop"), tmp_path / "out"
    line = oldcast.refusal("besk", "forecast", "--machine", "--program", program, "--out", out)
    assert f"BESK stopped after 2 hours: {FORECAST_STOPS[stop]}" in line
    assert not out.exists()


@pytest.mark.parametrize(("minutes", "ending"), [(60, r"; try .*15"), (15, "$")])
def test_a_wild_start_is_unstable_on_the_machine_as_in_python(ours, minutes, ending):
    grid, constants = GRIDS[ours.computed.start.area], Constants(step_minutes=minutes)
    start = evolve(ours.computed.start, height_m=9999.0 * (grid.xy[0] // 2 % 2))
    elapsed = "1 hour" if minutes == 60 else "15 minutes"  # in the first step
    with pytest.raises(InputError, match=f"after {elapsed}: the forecast became unstable{ending}"):
        ForecastSession(None, 1, constants, start=start).finish()
    with pytest.raises(InputError, match=f"unstable after {elapsed}{ending}"):
        forecast_heights(start.height_m, grid, [1], constants)


@pytest.mark.parametrize(
    ("orders", "words"),
    [
        ("stop", "not labelled finished"),
        ("jump finished", "0 tapes punched, of 1"),
        ("read 0x200\n jump from_tape", "past the end of its tape"),
        ("type_digit\n jump from_tape", "has not stopped"),
        ("load.print #0\n jump from_tape", "has not stopped"),
    ],
)
def test_a_broken_program_gets_one_line(own, orders, words):
    with pytest.raises(InputError, match=words):
        besk.forecast(hours=1, machine=True, program=own(orders))


@pytest.mark.parametrize(
    ("hours", "loop", "slices"),
    [
        (72, "jump from_tape", 3),
        (72, f"load.print #{STEP}\n silent: jump silent", 1 + 3),
        (1, f"load.print #{STEP}\n" + "to_mr\n" * 998 + "jump from_tape", 2 + 3),
    ],
    ids=["at once", "after a step", "marking more steps than there are"],
)
def test_a_loop_is_halted_within_one_steps_orders(ours, own, monkeypatch, hours, loop, slices):
    monkeypatch.setattr(forecast_session, "_MOST_ORDERS_A_STEP", 3000)
    program = MachineProgram.read(own(loop))
    session = ForecastSession(program, hours, Constants(), start=ours.computed.start)
    assert not any(session.advance(1000) for _ in range(slices - 1))
    is_marked = "load.print" in loop
    words = "3,000 orders in one time step" if is_marked else "marked no time step .* #step_mark"
    with pytest.raises(InputError, match=words):
        session.advance(1000)


def test_a_terminal_sees_a_bar_of_the_steps(oldcast, own, monkeypatch):
    monkeypatch.setattr(progress.sys.stderr, "isatty", lambda: True)
    finished = oldcast("besk", "forecast", "--machine", "--hours", 3, "--program", own("stop"))
    assert "0/6" in finished.err


def punched(tenths=55_000, area="atlantic", simulated=True, lines=41):
    records = ((tenths,) * 32,) * lines
    return besk_machine_tapes.build(MachineTape("forecast", area, simulated, records))


def test_what_was_punched_is_torn_into_whole_tapes(ours):
    tapes = [punched(55_001), punched(55_002)]
    torn = punched_charts(b"".join(tapes), ours.computed.start, 2)
    assert [tape for tape, _ in torn] == tapes
    assert [height_m[31, 40] for _, height_m in torn] == [5500.1, 5500.2]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (punched()[:-50], "record 41 is torn off"),
        (punched(lines=40), "not a forecast on the atlantic grid"),
        (punched(area="north-america"), "not a forecast on the atlantic grid"),
        (punched(simulated=False), "mark of simulated data"),
        (punched(tenths=10), "punched 1.0 m at grid point 0,0"),
    ],
    ids=range(5),
)
def test_a_wrong_tape_makes_no_chart(ours, rows, words):
    with pytest.raises(InputError, match=words):
        punched_charts(rows, ours.computed.start, 1)


def test_the_result_is_an_archive_such_as_drives_sam(ours, tmp_path):
    upper = open_archive(ours.save(tmp_path / "forecast"))
    on_its_grid = on_grid(upper, ours.computed.times, "atlantic")
    np.testing.assert_allclose(on_its_grid, ours.z500_m, rtol=0, atol=0.051)
