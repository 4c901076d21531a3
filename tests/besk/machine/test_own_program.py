"""A run's source, the user's edits of it, and the session that runs them."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from emulator.besk.constants import Constants
from emulator.besk.machine.machine_program import NOT_OUR_PROGRAM, MachineProgram
from emulator.besk.machine.program import analysis_program
from emulator.besk.running.attending import AnalysisSession
from formats.period import besk_program
from oldcast import InputError, besk
from tests.besk.machine.test_program import FEW

pytestmark = pytest.mark.usefixtures("no_charts")
TAKE_RESULT = "take_result:    load 0"
RELEASED = Path(__file__).parents[2] / "samples/release-1.2.0/runs/besk-machine/machine"


@pytest.fixture(scope="module")
def ours():
    return besk.run(FEW, machine=True)


@pytest.fixture
def edited(ours, tmp_path):
    def edit(*pairs):
        sources = dict(ours.computed.machine.program.sources)
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert any(old in text for text in sources.values())
            sources = {name: text.replace(old, new) for name, text in sources.items()}
        (folder := tmp_path / "mine").mkdir()
        for name, text in sources.items():
            (folder / name).write_text(text)
        return folder

    return edit


def test_the_given_file_makes_the_tape_that_was_released():
    stored = json.loads((RELEASED.parent / "run.json").read_text())["options"]
    program = analysis_program(stored["area"] or "atlantic", Constants(), stored["passes"]).program
    assert besk_program.build(program) == (RELEASED / "program.tape").read_bytes()


def test_a_copy_of_the_source_runs_is_marked_and_replays_without_it(oldcast, ours, tmp_path):
    run = ours.save(tmp_path / "run")
    mine = shutil.copytree(run / "machine/source", tmp_path / "mine")
    (mine / "notes.txt").write_text("no source")
    theirs = besk.run(FEW, machine=True, program=mine)
    shutil.rmtree(mine)
    folder = theirs.save(tmp_path / "edited")
    for name in ("program.tape", "typewriter.txt", "source/given.besk"):
        assert (folder / "machine" / name).read_bytes() == (run / "machine" / name).read_bytes()
    assert NOT_OUR_PROGRAM in theirs.cautions
    assert NOT_OUR_PROGRAM not in ours.cautions
    assert NOT_OUR_PROGRAM in besk.forecast(start=folder, hours=12).cautions
    assert "Identical" in oldcast.text("replay", folder)


def test_an_edited_order_and_an_edited_constant_take_effect(edited):
    mine = edited(TAKE_RESULT, f"{TAKE_RESULT}\n add =7 / 2^16")
    given = mine / "given.besk"
    given.write_text(given.read_text().replace("vi_height_m = 100.0", "vi_height_m = 900"))
    theirs = besk.run(FEW, machine=True, program=mine)
    plain = besk.run(FEW, arithmetic="float", settings={"vi_height_m": 900})
    assert np.abs(theirs.z500_m - 7 - plain.z500_m).max() < 0.051
    assert len(theirs.flagged) == len(plain.flagged)
    assert "TOLERANCES 900 M" in theirs.printout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"passes": 2}, "`passes=2` cannot be used: the program has passes = 1"),
        ({"area": "north-america"}, "`area='north-america'` cannot be used"),
        ({"settings": {"batch": 3}}, "'batch': 3.* the program has batch_size = 5"),
        ({"late": FEW[:1].assign(station="L", lat=40)}, "no label late"),
        ({"program": RELEASED / "program.tape"}, "is a tape, and not source"),
        ({"program": RELEASED}, "holds no source"),
        ({"machine": False}, "`program` needs `machine`"),
    ],
)
def test_an_option_that_disagrees_is_refused_by_name(edited, options, words):
    with pytest.raises(InputError, match=words):
        besk.run(FEW, **{"machine": True, "program": edited()} | options)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("load.print #8", "lode #8"), r"part_8_result.besk, line \d+"),
        (("finished", "done"), "no label finished"),
        (("flagged:", "asking:"), "labelled neither flagged nor finished"),
        (("batch_size = 5", "batch_size = 9"), "need 517 words"),
        (("height_radius = 5.0", "height_radius = 5.5"), "widest = 5, but it must be 5.5"),
        (("load_mr #corrections_label", "load_mr #normals_label"), "wrong tape"),
        (("jump type_height", "jump overflow"), "overflow"),
        (("point = 2", "point = 0"), "is not a flag's line"),
        (("load x\n                shift_right 9", "load y\n shift_right 9"), "not its place"),
        (
            ("accepted:       jump_plus 0", "jump type_height\naccepted: jump_plus 0"),
            "twice in part VI",
        ),
        (("load.print #3", "jump finished"), "0 lines of type, where a chart has 41"),
        (("load.print #3", "load_mr @part_8\n jump next_part"), "of its tapes unread"),
        (("load.print #3", "more: read t\n jump more"), "past the end of its tapes"),
        (("load.print #3", "more: type_digit\n jump more"), "has not stopped"),
        (("result_point:   type_sign space", "result_point: type_digit"), "line 1 of the chart"),
        ((TAKE_RESULT, f"{TAKE_RESULT}\n shift_right 1"), "no height of the 500 mb surface"),
    ],
)
def test_a_broken_program_gets_one_line(edited, edit, words):
    with pytest.raises(InputError, match=words) as raised:
        besk.run(FEW, machine=True, program=edited(*edit))
    assert "\n" not in str(raised.value)


def test_a_session_waits_at_a_flag_and_outlives_a_bad_answer(ours):
    made = ours.computed
    session = AnalysisSession(made.code, made.tape, None, made.normals)
    assert session.advance(100) is None
    while not session.flag:
        session.advance()
    orders = session.machine.orders
    with pytest.raises(InputError):
        session.answer("perhaps")
    assert (session.advance(), session.machine.orders) == ("stop", orders)
    while not session.run:
        if session.flag:
            session.answer(None)
        session.advance(777)
    assert (session.run.typed, session.run.clock) == (made.machine.typed, made.machine.clock)


def test_the_devices_times_are_constants(ours):
    slow = {"drum_ms": 40, "typewriter_cps": 6, "reader_rows_s": 200}
    clock, usual = (
        run.computed.machine.clock for run in (besk.run(FEW, machine=True, settings=slow), ours)
    )
    assert clock.height_station_s - usual.height_station_s == pytest.approx(10 * 5 * 0.01, abs=0.03)
    assert clock.seconds_by_part["VIII"] == pytest.approx(41 * 32 * 6 / 6, rel=0.02)
    assert clock.seconds_by_part["I"] > 1.5 * usual.seconds_by_part["I"]


def test_a_subfolder_is_no_part_of_a_program(tmp_path):
    (tmp_path / "drafts").mkdir()
    (tmp_path / "drafts" / "earlier.besk").write_text("load 12")
    (tmp_path / "mine.besk").write_text("stop")
    assert MachineProgram.read(tmp_path).sources == {"mine.besk": "stop"}
