"""BESK's whole routine on the machine: analysis, forecast, and the next analysis."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from emulator.besk.constants import GRIDS
from emulator.besk.machine.computer import Machine
from emulator.besk.machine.hardware import MachineError
from emulator.besk.running import series
from emulator.besk.running.forecast_session import ForecastSession
from emulator.core.polar import at_points
from oldcast import InputError, besk, decode, replay
from tests.made_up import at
from tests.runs.operating.test_operate import SAMPLES, files

SOUNDINGS = SAMPLES / "release-1.1.0/inputs/soundings.csv"
FIRST, SECOND = "1980-05-05T00", "1980-05-05T12"
OUTPUT_TAPE = Path(FIRST, "handed_on/forecast.tape")
SETTINGS = {"step_minutes": 60}  # the longest, for speed


def operate(out, last=SECOND):
    given = {"area": "north-america", "machine": True, "settings": SETTINGS, "charts": "none"}
    return besk.operate(out.parent / "soundings.csv", last=last, out=out, **given)


def punched_m(tape):
    heights_m = [record["height_m"] for record in decode(tape).records]
    return np.reshape(heights_m, (41, 32)).T


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """Return two turns' folder and result, and each machine with the tapes put in its reader."""
    out = tmp_path_factory.mktemp("machine") / "unbroken"
    soundings = pd.read_csv(SOUNDINGS)
    soundings[soundings.station.str.endswith("0")].to_csv(out.parent / "soundings.csv", index=False)
    attach, mounted = Machine.attach, {}

    def noting(machine, tape):
        mounted.setdefault(machine, []).append(tape)
        attach(machine, tape)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Machine, "attach", noting)
        patch.setattr(series, "forecast_heights", lambda *_: pytest.fail("Python forecast"))
        return out, operate(out), mounted


@pytest.fixture
def copy(unbroken):
    out = shutil.copytree(unbroken[0], unbroken[0].with_name("copy"))
    yield out
    shutil.rmtree(out)


def test_the_next_analysis_reads_the_very_tape_that_the_forecast_punched(unbroken):
    out, operation, mounted = unbroken
    first, second = mounted  # one machine a turn, for both its analysis and its forecast
    tape = (out / OUTPUT_TAPE).read_bytes()
    assert tape == first.punched == (out / SECOND / "machine/machine-forecast.tape").read_bytes()
    assert tape in mounted[second][0]
    assert mounted[first][-1] == b""  # the forecast was given no chart, so it used the drum's
    python = besk.forecast(start=out / FIRST, hours=12, settings=SETTINGS).z500_m
    assert abs(punched_m(out / OUTPUT_TAPE) - python[-1]).max() < 1
    assert abs(python[-1] - python[0]).max() > 10
    assert "STARTS FROM THE FORECAST'S OUTPUT TAPE" in operation.printout


def test_the_log_has_the_times_of_the_machines_clock(unbroken):
    out, operation, (machine, _) = unbroken
    turn = operation.turns[0]
    *_, typed, punched = turn.events
    alone = besk.run(out / FIRST / "data.tape", machine=True).summary["machine_seconds"]
    assert turn.time_of(typed) - at("1980-05-05T09") == round(alone / 60)
    assert turn.time_of(punched) - at("1980-05-05T09") == round(machine.seconds / 60)
    assert punched.minutes > typed.minutes
    assert punched.words == "12-hour forecast punched"


def test_the_score_is_that_of_the_punched_forecast(unbroken):
    out, operation, _ = unbroken
    later = pd.read_csv(out.parent / "soundings.csv").query("time == '1980-05-05 12:00:00'")
    x, y = GRIDS["north-america"].to_xy(later.lat.values, later.lon.values)
    errors_m = later.height_m - at_points(punched_m(out / OUTPUT_TAPE), x, y)
    assert operation.turns[0].score.error == pytest.approx(np.sqrt(np.mean(errors_m**2)), abs=1e-4)


def test_a_resumed_operation_equals_an_unbroken_one(unbroken, copy):
    shutil.rmtree(copy / SECOND)  # which must be made from the stored tape
    operate(copy)
    assert files(copy) == files(unbroken[0])


def test_an_altered_tape_is_noticed_and_all_else_replays(copy):
    tape = bytearray((copy / OUTPUT_TAPE).read_bytes())
    tape[99] ^= 1
    (copy / OUTPUT_TAPE).write_bytes(tape)
    with pytest.raises(InputError, match=r"handed_on/forecast\.tape: has changed since its turn"):
        operate(copy)
    differences = [change.where for change in replay(copy).differences]
    assert differences == [f"{FIRST}: handed_on/forecast.tape, row 100"]
    assert replay(copy / SECOND).identical


@pytest.fixture
def failing_forecasts(monkeypatch):
    def fail(*_):
        raise MachineError("BESK stopped: it overflowed")

    monkeypatch.setattr(ForecastSession, "advance", fail)


@pytest.mark.usefixtures("failing_forecasts")
def test_after_a_failed_forecast_the_next_turn_starts_from_the_normal(unbroken):
    out = unbroken[0].with_name("failed")
    operate(out, last=FIRST)
    operation = operate(out)
    first, second = operation.turns
    assert first.events[-1].words == "No forecast. BESK stopped: it overflowed"
    assert first.score is None
    assert "The forecast failed, so it starts again from the normal" in second.events[1].words
    assert not decode(out / SECOND / "machine/machine-forecast.tape").records


def test_a_constant_that_the_forecast_cannot_honour_is_refused_before_any_turn(tmp_path):
    with pytest.raises(InputError, match=r"^helmholtz_km cannot be set"):
        besk.operate(SOUNDINGS, machine=True, settings={"helmholtz_km": 900}, out=tmp_path / "out")
    assert not list(tmp_path.glob("out/1980*"))


@pytest.mark.usefixtures("failing_forecasts")  # to save their time
def test_an_operation_of_1_2_0_opens_and_is_not_mixed_with_todays_turns(tmp_path):
    release = SAMPLES / "release-1.2.0"
    out = shutil.copytree(release / "machine-operation", tmp_path / "out")
    stored = files(out)
    differences = replay(out / SECOND).differences  # its flags were in whole metres
    assert [change.where.split(",")[0] for change in differences] == ["oldcast", "printout.txt"]
    given = {"area": "north-america", "normal": release / "runs/besk/normals.tape"}
    with pytest.raises(InputError, match=r"does not repeat its turn.*install release 1\.2\.0"):
        besk.operate(SOUNDINGS, machine=True, settings=SETTINGS, charts="none", out=out, **given)
    assert files(out) == stored | {Path(".lock"): b""}
