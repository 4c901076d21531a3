import io
import itertools
import re
import signal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.machine import saved_machine
from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.console import VERBS, Console
from emulator.besk.machine.console_output import ConsoleOutput
from emulator.besk.machine.controller import Controller
from emulator.besk.machine.forecast_program import forecast_program
from emulator.besk.machine.hardware import signed
from formats.errors import InputError
from oldcast import besk
from tests.besk.machine.test_controller import OVERLAYS
from tests.besk.machine.test_program import FEW, SAMPLES

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "console.md").read_text(encoding="utf-8")
PROGRAM = re.search("```besk\n(.*?)```", (DOCS / "programming.md").read_text("utf-8"), re.S)[1]


@pytest.fixture
def console(oldcast, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("mine.besk").write_text(PROGRAM)

    def sit(script, *program, typed=False):
        keys = io.TextIOWrapper(io.BytesIO(script.encode("cp1252")), "utf-8")
        keys.isatty = lambda: typed
        monkeypatch.setattr("sys.stdin", keys)
        return oldcast("besk", "console", *program)

    return sit


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_manuals_program_types_a_seventh(console, encoding):
    Path("mine.besk").write_text(PROGRAM, encoding, newline="\r\n")
    assert "\n1428571428\nstop at" in console("go", "mine.besk").out


def test_the_manuals_script_shows_equation_15(console):
    script, shown = re.search("```console\n(.*?)```.*?```output\n(.*?)```", PAGE, re.S).groups()
    printed = console(script).out
    assert set(shown.splitlines()) <= set(printed.splitlines())
    found = {name: float(number) for number, name in re.findall(r"(\d+\.\d{4})  (\w+)", printed)}
    # By hand, from equation 12 and a first sum of weights of 0.3. The station stands alone.
    mu = 2.25 / (found["r2"] ** 4 + 5) + 10 / (found["r2"] ** 2 + 20) - 0.01
    by_hand = (0.3 * found["z_old"] + mu * found["z_1"]) / (0.3 + mu)
    assert float(re.search(r"AR \w+ +([\d.]+)\n", printed)[1]) == pytest.approx(by_hand, abs=0.001)


def test_the_manuals_script_shows_a_sweep_reduce_the_residual(console):
    script, shown = re.findall("```console\n(.*?)```.*?```output\n(.*?)```", PAGE, re.S)[1]
    printed = console(f"{script}save swept", "--forecast").out
    assert shown in printed
    # By hand, two sweeps of the forcing that is on the drum.
    swept = saved_machine.restore(Path("swept"))
    forcing = swept.machine.drum[int(swept.names["forcing"]) // 2 :]
    change, largest = np.zeros((41, 32)), [0, 0]
    for sweep, x, y in itertools.product(range(2), range(1, 40), range(1, 31)):
        around = change[x - 1, y] + change[x + 1, y] + change[x, y - 1] + change[x, y + 1]
        residual = around - 4 * change[x, y] - signed(forcing[x][y]) / 2**23
        change[x, y] += 0.45 * residual
        largest[sweep] = max(largest[sweep], abs(residual))
    seen = [float(number) for number in re.findall(r"(\d+\.\d{4})  largest", printed)]
    assert seen == pytest.approx(largest, abs=0.0001)
    assert seen[1] < seen[0]


def test_a_forecasts_source_is_loaded_with_its_stops(console):
    Path("source").mkdir()
    for name, text in forecast_program("atlantic", Constants(), 24).sources.items():
        Path("source", name).write_text(text, encoding="utf-8")
    printed = console("go from_tape\ntape 0000000000\ngo", "source").out
    assert "the tape has run out; attach another" in printed
    assert "the wrong tape is in the reader" in printed
    assert console("", "source", "--forecast").status == 2


def test_deposit_step_trace_and_examine(console):
    script = """
        deposit 100 load 0x104   ; one order
        deposit 101 10430
        deposit 102 stop 0x101
        deposit 104 2000000000
        deposit kr 100
        step 2
        examine ar 2^7
        trace on
        go
        examine 104
        quit
        nonsense
    """
    printed = re.sub(r"; [\d.]+ s", "", console(script, "mine.besk").out)
    assert printed.splitlines()[1].endswith("  load 0x104; mask.half 0x000")
    assert printed.splitlines()[5:] == [
        "100 10470  load 0x104                AR 2000000000  MR 0000000000",
        "101 10430  add 0x104                 AR 4000000000  MR 0000000000",
        "AR 4000000000         64.0000",
        "102 1012C  stop 0x101                AR 4000000000  MR 0000000000",
        "stop at 102",
        "104 2000000000  0.250000000000  mask.half 0x200; mask.half 0x000",
    ]


def test_it_stops_at_a_flag_and_the_operator_disregards_the_report(console):
    printed = console("go\ndeposit ar 8000000000\nbreak modify\ngo all\nexamine number 2^16").out
    assert "a report is flagged" in printed
    assert printed.endswith(" 1.0000  number\n")  # station 0 was passed over


def test_a_deposited_stop_goes_on_to_the_next_order(console):
    printed = console("deposit 100 stop ; Döös\ngo 100\nexamine kr", "mine.besk").out
    assert printed.endswith("KR 101\n")


@pytest.mark.parametrize("program", ["program.tape", "source"])
def test_a_runs_own_tapes_type_its_chart_again(console, no_charts, program):
    run = besk.run(FEW, area="north-america", machine=True, settings={"batch": 2})
    run.save("run")
    kinds = ["data", "corrections", "forecast", "normals", *["data", "corrections"] * 2]
    script = "".join(
        f"attach run/machine/machine-{kind}.tape\ngo all\n" for kind in ["normals", *kinds]
    )
    printed = console(script, f"run/machine/{program}").out
    assert "the wrong tape is in the reader" in printed.splitlines()[1]
    assert re.findall(r"attach the (\w+) tape", printed) == kinds[1:]
    assert run.computed.machine.typed.split("\n\n")[-1] in printed
    assert "the analysis is finished" in printed.splitlines()[-1]


@pytest.mark.parametrize("stop", ["spoiled", "too_many", "overflow"])
def test_start_after_a_failure_does_not_finish_the_analysis(console, stop):
    Path("none.tape").write_bytes(b"")
    assert "finished" not in console(f"attach none.tape\ngo\ngo {stop}\ngo").out


@pytest.mark.parametrize("command", ["go", "step 999999"])
def test_ctrl_c_and_a_slip_cost_a_typist_nothing(console, monkeypatch, command):
    def output(machine, row):
        if not machine.paper:  # in the midst of its first order
            signal.raise_signal(signal.SIGINT)
        machine.paper += b"0"

    monkeypatch.setattr("emulator.besk.machine.hardware.Hardware.output", output)
    Path("mine.besk").write_text("again: type_digit\n jump again")
    finished = console(f"og\n{command}\nstep", "mine.besk", typed=True)
    assert (finished.status, finished.err.count("\n")) == (0, 1)
    assert re.search("stopped by hand at 00D.*\nbesk> 00D 00C0C  jump", finished.out)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_what_was_typed_before_a_halt_is_shown(console):
    Path("mine.besk").write_text("load #7\n type_digit\n divide #1")
    finished = console("go", "mine.besk")
    assert (finished.out.splitlines()[-1], finished.status) == ("7", 2)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fly", "'fly' is not one of load"),
        ("examine nowhere", "neither a label nor an address"),
        ("examine 400", "from 0 to 3FF"),
        ("deposit ar", "write it as deposit PLACE VALUE"),
        ("deposit 100 load =0.5", "more than one order"),
        ("deposit 100 start 12", "the start must be a place"),
        ("deposit 101 stop", "a stop needs an odd address"),
        ("examine 104-100", "runs backwards"),
        (f"load {SAMPLES / 'data.tape'}", "holds figures, not a program"),
        (f"load {SAMPLES.parent / 'corrections-3.tape'}", "is a tape, and not source"),
        ("attach mine.besk", "only five holes"),
        ("load absent", "absent"),
        ("load", "write it as load FILE"),
        ("s", "could be step or switch or save"),
        ('load "mine.besk', "not closed"),
        ("deposit count 2 2^1", "does not fit a word"),
        ("deposit count 0.5", "not a hexadecimal number"),
        ("deposit 101 1 2^4", "needs a whole word"),
        ("examine count 0", "a scale lies between"),
        ("examine drum 3", "their numbers are even"),
        ("examine drum 1FE+40", "beyond the last word"),
        ("break drum 2", "not in the store"),
        ("nobreak next", "not among the breaks"),
        ("tape 12G", "'G' is not a hexadecimal"),
        ("throttle 0", "from 0.001"),
        ("throttle nan", "from 0.001"),
        ("save mine.besk", "is not a saved machine, so it is left alone"),
        ("restore mine.besk", "is not a saved machine"),
    ],
)
def test_a_mistake_ends_a_script_with_one_line(console, line, cause):
    finished = console(f"step\n{line}\ngo", "mine.besk")
    assert (finished.status, finished.err.count("\n")) == (2, 1)
    assert "command 2: " in finished.err
    assert cause in finished.err


def test_a_break_at_the_first_order_waits_there_once(console):
    Path("mine.besk").write_text("first: load =1/8\n stop")
    printed = console("break first\ngo\nwhere\ngo\ngo first", "mine.besk").out
    assert [line.split(";")[0] for line in printed.splitlines()[2:]] == [
        "break at 00C",
        "00C mine.besk, line 1: first: load =1/8",
        "stop at 00E",
        "break at 00C",
    ]


def test_a_channel_is_never_shown_as_an_address(console):
    script = "deposit drum heights+2 5400 2^16\nexamine drum heights 2^16\nexamine heights"
    finished = console(script)
    words = re.findall(r"drum 15C\+(\w\w) (\w+)", finished.out)[1:]  # 2 * (51 + 3 * 41) is 15C
    assert (len(words), words[1]) == (32, ("02", "0A8C000000"))  # 5400 is 1518, hexadecimal
    assert "say `drum heights`" in finished.err


def test_an_overlay_that_is_not_loaded_is_found_on_the_drum(console):
    Path("mine.besk").write_text(OVERLAYS)
    script = "break one\ngo\nexamine two\ndeposit two type_sign 4\nexamine one\ngo\ngo one"
    finished = console(script, "mine.besk")
    lines = finished.out.splitlines()
    assert "not loaded" in lines[3]
    assert re.match(r"drum 002\+00 .* type_sign 0x002;", lines[4])
    assert re.match("100 .* type_sign 0x005;", lines[7])
    assert lines[8] == "+-"
    assert "one is in an overlay that is not loaded" in finished.err


def test_watches_and_breaks_are_removed_singly(console):
    script = "b next\nb 00D\nnob next\nwatch count\ngo\ngo\nnow count\ngo"
    lines = [line.split(";")[0] for line in console(script, "mine.besk").out.splitlines()]
    assert lines[3:] == [
        "breaks: 00D",
        "watches: count",
        "break at 00D",
        "1",
        "the order at 012 changed count",
        "watches: none",
        "428571428",
        "stop at 014",
    ]


def test_typed_digits_are_read_and_check_printed(console):
    Path("mine.besk").write_text("read.print 0x100\n stop")
    assert "check print: AR 12345ABCDE" in console("tape 12345 abcde\ncheck\ngo", "mine.besk").out


def test_a_negative_scaled_number_is_twos_complement(console):
    assert "AR F000000000" in console("deposit ar -0.5 2^2\ne ar", "mine.besk").out


def test_a_restored_machine_goes_on_in_another_sitting(console, monkeypatch, tmp_path):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    first = console('break next\ngo\ngo\nsave "~/a;  b"\nnobreak next\ngo', "mine.besk").out
    second = console("restore 'a;  b'\nnobreak next\ngo", "mine.besk").out
    assert second.splitlines()[-2:] == ["428571428", first.splitlines()[-1]]


def test_help_explains_a_verb_and_the_manual_has_them_all(console):
    assert "5400 2^16" in console("help dep", "mine.besk").out
    assert all(f"`{verb}" in PAGE for verb in VERBS)


WORDS = (
    "one two first second drum store ar kr spill off on all 0 1 101 3FF 400 1FE 0.5 -1 2^16 2^-99 "
    """1e999 9^9^9 1/0 one-two two+3FF 100-one ar-mr - + "" ' load stop =1 @one call \u0663"""
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([v for v in VERBS if v not in ("save", "load", "attach", "restore")]),
            st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=4), max_size=3),
        ),
        max_size=8,
    )
)
def test_any_command_is_obeyed_or_refused_in_one_line(commands):
    desk = Console(ConsoleOutput(lambda _text: None))
    desk.load_assembly(assemble({"overlays": OVERLAYS}))
    run = Controller.run
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Controller, "run", lambda self, between: run(self, 50, between))
        patch.setattr(Controller, "throttle", lambda *_: None)
        for verb, words in commands:
            before = repr(desk.controller.machine), list(desk.controller.machine.store)
            try:
                desk.obey(" ".join([verb, *words]))
            except InputError as error:
                refusal = str(error)
            else:
                continue
            assert "\n" not in refusal
            if not refusal.startswith("BESK"):
                assert before == (repr(desk.controller.machine), desk.controller.machine.store)
    assert all(0 <= word < 2**40 for word in desk.controller.machine.store)
