import io
import re
import signal
from pathlib import Path

import pytest

from oldcast import besk
from tests.besk.machine.test_program import FEW, SAMPLES

PAGE = (Path(__file__).parents[3] / "docs" / "machine.md").read_text(encoding="utf-8")
PROGRAM = re.search("```besk\n(.*?)```", PAGE, re.S)[1]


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


def test_a_runs_own_tapes_type_its_chart_again(console, no_charts):
    run = besk.run(FEW, area="north-america", machine=True, settings={"batch": 2})
    run.save("run")
    kinds = ["data", "corrections", "forecast", "normals", *["data", "corrections"] * 2]
    script = "".join(f"attach run/machine/{kind}.tape\ngo all\n" for kind in ["normals", *kinds])
    printed = console(script, "run/machine/program.tape").out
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
        ("deposit 100 start 12", "is not an order"),
        ("deposit 101 stop", "a stop needs an odd address"),
        ("examine 104-100", "runs backwards"),
        (f"load {SAMPLES / 'data.tape'}", "holds figures, not a program"),
        ("attach mine.besk", "only five holes"),
        ("load absent", "absent"),
        ("load", "write it as load FILE"),
    ],
)
def test_a_mistake_ends_a_script_with_one_line(console, line, cause):
    finished = console(f"step\n{line}\ngo", "mine.besk")
    assert (finished.status, finished.err.count("\n")) == (2, 1)
    assert "command 2: " in finished.err
    assert cause in finished.err
