"""What the operator is shown at a flag, and what the answers do."""

import datetime as dt
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from attrs import evolve

from emulator.besk.output.flag_words import FlagWords
from emulator.besk.output.operator_prompt import Asking
from formats.modern.soundings.corrections import as_typed, dated_correction, typed_correction
from oldcast import InputError, InputWarning, besk
from oldcast.formats import besk_tape

pytestmark = pytest.mark.usefixtures("no_charts")
SAMPLE = Path(__file__).parents[1] / "samples" / "corrections-3.tape"
REPORTS = pd.DataFrame(
    {
        "station": ["A", "B"],
        "time": "2008-12-08T12",
        "lat": [50.25, 60],
        "lon": [10.5, -30],  # well off the grid's own meridian
        "height_m": [5500, 6100],
        "wind_dir_deg": [90, np.nan],
        "wind_speed_kt": [120, np.nan],
    }
)


def flags_shown(reports, **options):
    shown = []
    result = besk.run(reports, operator=shown.append, **options)
    assert shown == list(result.flagged)
    return {(flag.station, flag.part, flag.element): flag for flag in shown}


def test_the_expected_wind_is_the_one_that_would_not_miss():
    flag = flags_shown(REPORTS)["A", "VI", "wind"]
    from_deg, speed_kt = flag.expected_wind
    assert 240 < from_deg < 320  # December's westerlies
    obliging = besk.run(REPORTS, correct=f"A={from_deg}/{speed_kt}").computed.stations
    assert (obliging.slope_x[0], obliging.slope_y[0]) == pytest.approx(flag.interpolated, abs=0.05)
    words = FlagWords.of(flag)
    assert words.station == "Station A, at 50.25N 10.5E"
    assert words.reported == "height 5500 m, wind 090/120 kt"
    assert words.expected == f"wind {from_deg:.0f}/{speed_kt:.0f} kt"
    assert not words.restart


@pytest.mark.parametrize(
    ("part", "in_pass", "answer", "restarts"),
    [
        ("VI", 1, "remove", False),
        ("VI", 1, "nowind", True),
        ("VI", 2, "remove", True),
        ("VII", 1, "remove", True),
    ],
)
def test_which_answers_restart_the_machine(part, in_pass, answer, restarts):
    flag = flags_shown(REPORTS)["A", "VI", "wind"]
    flag = evolve(flag, part=part, in_pass=in_pass, on_machine=True)
    assert flag.restarts_machine(flag.correction(answer)) == restarts
    assert ("but a removal" in FlagWords.of(flag).restart) == ((part, in_pass) == ("VI", 1))


@pytest.mark.parametrize("machine", [False, True])
def test_a_wind_is_dropped_at_the_prompt_and_the_run_replays(
    oldcast, tmp_path, monkeypatch, capsys, machine
):
    # A's wind is asked about, and then B's height.
    monkeypatch.setattr("sys.stdin", io.StringIO("547\nB=5500\nnowind\nnowind\nall\n"))
    asked = besk.run(REPORTS, machine=machine, operator=Asking().from_command_line(True))
    said = capsys.readouterr().err
    assert "Reported: height 5500 m, wind 090/120 kt" in said
    assert "from 4200 to 6400" in said
    assert "without a station" in said
    assert "no wind to drop" in said
    assert said.count("The machine starts again.") == machine

    windless = besk.run(REPORTS.assign(wind_dir_deg=np.nan, wind_speed_kt=np.nan))
    assert np.abs(asked.z500_m - windless.z500_m).max() < (0.06 if machine else 1e-9)
    assert "WIND DROPPED" in asked.printout
    folder = asked.save(tmp_path / "run")
    assert "Identical" in oldcast.text("replay", folder)
    by_tape = besk.run(REPORTS, corrections=folder / "corrections.tape")
    assert np.array_equal(by_tape.z500_m, windless.z500_m)


def test_a_table_drops_a_wind_and_the_last_of_two_rivals_is_used():
    table = pd.DataFrame({"station": ["A"], "action": ["nowind"], "height_m": [5490]})
    stations = besk.run(REPORTS, corrections=table).computed.stations
    assert stations.height_m[0] == 5490
    assert np.isnan(stations.slope_x[0])
    with pytest.warns(InputWarning, match="disagree; the last is used"):
        stations = besk.run(REPORTS, corrections=table, correct="A=270/30").computed.stations
    assert np.isfinite(stations.slope_x[0])
    with pytest.raises(InputError, match="also drops it"):
        besk.run(REPORTS, corrections=table.assign(wind_dir_deg=270, wind_speed_kt=30))


@pytest.mark.parametrize("change", ["remove", "nowind", "5470,nowind", "5470.5,270/35.25"])
def test_a_change_is_recorded_as_it_was_typed(change):
    typed = f"A@2008-12-08T12={change}"
    assert as_typed(*dated_correction(typed)) == typed


@pytest.mark.parametrize(
    "change", ["", "nan,270/35", "270/35,280/40", "270/35,nowind", "5400,5500", "5400,", "1/2/3"]
)
def test_a_doubtful_change_is_refused(change):
    with pytest.raises(InputError, match="for 'A' is not a height"):
        typed_correction(f"A={change}")


def test_only_a_tape_that_drops_a_wind_is_of_version_3(oldcast):
    label = besk_tape.Label("corrections", "atlantic", dt.datetime(2008, 12, 8, 12), 2)
    removal = besk_tape.Correction("B")
    assert besk_tape.Tape(label, items=[removal, removal]).version == 2
    tape = besk_tape.Tape(label, items=[besk_tape.Correction("A", drops_wind=True), removal])
    assert tape.version == 3
    assert besk_tape.build(tape) == SAMPLE.read_bytes()
    assert besk_tape.parse(SAMPLE.read_bytes()) == tape
    assert oldcast.json("decode", SAMPLE)["records"][0]["drops_wind"]


def test_an_operator_may_say_keep_without_the_machine():
    kept = besk.run(REPORTS, operator=lambda _flag: "Keep")
    assert kept.flagged
    assert kept.flagged == besk.run(REPORTS).flagged
