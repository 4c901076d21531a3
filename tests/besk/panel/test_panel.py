"""The machine behind the panel, worked by its keys."""

import gc
import json
import re
import time
import tracemalloc

import numpy as np
import pytest

import oldcast
from emulator.besk.commands import panel_job
from emulator.besk.panel import exhibit
from emulator.besk.panel.panel import Panel
from emulator.besk.panel.watching import last_comment
from emulator.core import simulated_week
from formats.errors import InputError

STATIONS = ["01415", "02365", "02591", "02963", "06260", "08001", "08221"]


@pytest.fixture(scope="module")
def given():
    """A few of the exhibit's stations, and a first guess against which two of them are wrong."""
    table = exhibit.reports(exhibit.TURN).frame
    guess = oldcast.besk.forecast(date=exhibit.PREVIOUS_TURN, hours=12)
    return {"reports": table[table.station.isin(STATIONS)], "forecast": guess}


@pytest.fixture(scope="module")
def loaded(given):
    return Panel(panel_job(given, hours=1))


@pytest.fixture
def panel(loaded):
    loaded.press("reset")
    loaded.press("speed", "max")
    return loaded


def until_it_waits(panel):
    while (wait_s := panel.advance()) is not None:
        time.sleep(wait_s)
    return panel.state()


def at_first_flag(panel):
    panel.press("start")
    return until_it_waits(panel)


def toggle(panel, register, bit):
    panel.press("toggle", {"register": register, "bit": bit})


def statuses(panel):
    return {station.name: station.status for station in panel.picture().stations}


def test_the_chart_is_that_of_a_run_with_the_same_answers_and_its_folder_replays(given, tmp_path):
    panel, answers = Panel(panel_job(given, hours=1, out=tmp_path / "kept")), ["5340", "remove"]
    panel.press("speed", "max")
    at_first_flag(panel)
    panel.press("answer", answers[0])
    assert "06260" in until_it_waits(panel)["flag"]["station"]
    panel.press("answer", answers[1])
    while panel.phase == "analysis":
        assert panel.advance() is not None
    on_drum_m = panel.picture().height_m
    assert panel.advance() > 0  # it rests between slices while the analysis is being saved
    expected = oldcast.besk.run(**given, machine=True, answers=answers)
    np.testing.assert_allclose(on_drum_m, expected.z500_m, rtol=0, atol=0.0501)  # typed in tenths

    state = until_it_waits(panel)
    assert (state["phase"], state["forecast_hours"], state["output"]) == ("finished", 1, "punch")
    in_python = oldcast.besk.forecast(start=expected, hours=1).z500_m[-1]
    np.testing.assert_allclose(panel.picture().height_m, in_python, rtol=0, atol=0.5)
    assert np.abs(in_python - on_drum_m).max() > 2
    assert (statuses(panel)["02963"], statuses(panel)["06260"]) == ("corrected", "removed")
    assert "The analysis is saved in the folder kept." in state["story"]
    assert (tmp_path / "kept/machine/machine-corrections.tape").read_bytes() == expected.records()[
        "machine/machine-corrections.tape"
    ]
    assert oldcast.replay(tmp_path / "kept").identical
    with pytest.raises(InputError, match="finished"):
        panel.press("start")


def test_at_a_flag_the_machine_waits_with_its_batch_in_view(panel):
    assert (panel.phase, panel.picture().height_m) == ("ready", None)
    state = json.loads(json.dumps(at_first_flag(panel)))
    assert (state["running"], state["part"]["name"]) == (False, "VI")
    assert (state["tape"]["name"], state["tape"]["batch"]) == ("the data tape", STATIONS[:5])
    assert list(statuses(panel).values()) == ["done"] * 3 + ["flagged"] + ["waiting"] * 3
    for answer in ("high", "02963=5400", "", None, 5400):
        with pytest.raises(InputError):
            panel.press("answer", answer)
    assert panel.advance() is None
    assert panel.state() == state

    panel.press("answer", "keep")
    assert until_it_waits(panel)["chart"] != state["chart"]
    assert statuses(panel)["02963"] == "kept"


def test_what_a_choice_did_is_still_shown_at_the_next_flag(panel):
    at_first_flag(panel)
    first = panel.picture()
    panel.press("answer", "keep")
    assert "06260" in until_it_waits(panel)["flag"]["station"]
    x, y, before_m = panel.picture().before
    assert (x, y) == pytest.approx(first.stations[3][:2], abs=0.05)  # typed in tenths
    np.testing.assert_array_equal(before_m, first.height_m)
    assert (panel.picture().height_m - before_m).max() > 50


def test_a_line_without_a_comment_borrows_the_nearest_that_bears_on_it():
    lines = ["; Add", "; them.", ";", "; Detail.", "", "load a", "add b ; sum", "halve", "", "stop"]
    comments = [last_comment(lines[:number]) for number in (6, 7, 8, 10)]
    assert comments == ["Add them.", "sum", "sum", "Add them."]
    assert last_comment(["stop"]) == ""


def test_the_users_own_program_is_obeyed_and_saved(given, loaded, tmp_path):
    source = tmp_path / "source"
    source.mkdir()
    for name, text in loaded.analysis.program.sources.items():
        (source / name).write_text(text.replace("; ", "; Mine: "), "utf-8")
    panel = Panel(panel_job(given, hours=1, program=source, out=tmp_path / "kept"))
    panel.press("speed", "max")
    state = at_first_flag(panel)
    assert state["source"]["comment"].startswith("Mine: ")
    assert "Not our program" in state["notices"][-1]
    while state["flag"]:
        panel.press("answer", "remove")
        state = until_it_waits(panel)
    assert "Mine: " in (tmp_path / "kept/machine/source" / name).read_text("utf-8")
    assert oldcast.replay(tmp_path / "kept").identical


def test_start_with_the_sign_of_ar_set_removes_the_report(panel):
    at_first_flag(panel)
    toggle(panel, "AR", 0)
    panel.press("start")
    assert panel.state()["story"] == ["You removed the report of 02963, so BESK skips it."]


def test_a_step_is_one_order_and_besks_own_speed_keeps_time(panel):
    before = panel.state()
    panel.press("check_print", "every step")
    panel.press("step")
    state = panel.state()
    assert (state["orders"], state["running"]) == (before["orders"] + 1, False)
    assert state["source"]["code"] == "jump next_part"
    assert state["check_prints"] == [f"{int(state['lamps']['AR'], 2):010X}"]

    panel.press("speed", "1")
    began = time.monotonic()
    panel.press("start")
    for _ in range(50):
        panel.advance()
    ahead_s = panel.state()["clock_s"] - state["clock_s"] - (time.monotonic() - began)
    assert ahead_s < 0.1  # the order in hand may wait for the drum or the reader


def test_the_keys_reach_the_word_that_as_names(panel):
    panel.press("clear")
    toggle(panel, "AS", 10)  # the permanent word at 002
    panel.press("store_to_ar")
    assert int(panel.state()["lamps"]["AR"], 2) == 0x0010000100
    assert panel.phase == "ready"
    toggle(panel, "AS", 3)
    toggle(panel, "AS", 11)  # the right half of the word at 102
    word = panel.analysis.machine.store[0x81]
    panel.press("ar_to_half_word")
    assert panel.analysis.machine.store[0x81] == word >> 20 << 20 | 0x00100
    assert panel.phase == "failed"


@pytest.mark.parametrize("register", ["AR", "KR", "OP"])
def test_a_register_changed_by_hand_wrecks_the_run_unless_it_is_put_back(panel, register):
    toggle(panel, register, 6)
    toggle(panel, register, 6)
    panel.press("step")
    assert panel.phase == "analysis"
    toggle(panel, register, 6)
    panel.press("step")
    assert (panel.phase, panel.picture().height_m) == ("failed", None)
    panel.press("reset")
    assert (panel.phase, panel.state()["failure"]) == ("ready", "")


def test_a_flag_that_goes_to_the_punch_wrecks_the_run(panel):
    panel.press("output", "punch")
    assert "its switch was not on the typewriter" in at_first_flag(panel)["failure"]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("launch", None),
        ("speed", 10),
        ("output", ["punch"]),
        ("toggle", {"register": "MR", "bit": 0}),
        ("toggle", {"register": "KR", "bit": 10}),
        ("answer", "keep"),
    ],
)
def test_what_the_panel_cannot_do_is_refused(panel, key, value):
    before = panel.state()
    with pytest.raises(InputError):
        panel.press(key, value)
    assert panel.state() == before


def test_memory_stays_flat_over_a_hundred_resets(panel):
    def held_after(resets):
        for _ in range(resets):
            panel.press("reset")
            panel.press("step")
            panel.state()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        at_first = held_after(2)
        assert held_after(100) - at_first < 50_000  # one machine is larger
    finally:
        tracemalloc.stop()


def test_the_exhibit_stops_at_helsingfors_and_says_afterwards_that_it_was_planted():
    week = simulated_week.soundings().frame
    true_m = week[(week.station == "02963") & (week.time == exhibit.TURN)].height_m.item()
    panel = Panel(panel_job({}, hours=1))
    panel.press("speed", "max")
    state = at_first_flag(panel)
    assert "simulated" in state["notices"][0]
    assert state["flag"]["reported"].startswith(f"height {true_m + 270:g} m")
    assert state["flag"]["station"].startswith("Station 02963 (Helsingfors), at")
    miss, reported, expected = (
        float(re.search(r"([\d.]+) m", state["flag"][name])[1])
        for name in ("trouble", "reported", "expected")
    )
    assert miss == pytest.approx(reported - expected)
    panel.press("answer", "remove")
    state = until_it_waits(panel)
    assert "06260" in state["flag"]["station"]
    assert "planted" not in json.dumps(state)
    panel.press("answer", "remove")
    while panel.phase == "analysis":
        assert panel.advance() is not None
    assert "Helsingfors (02963) was planted" in " ".join(panel.story)
