import io
import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[3] / "docs" / "machine.md").read_text(encoding="utf-8")
PROGRAM = re.search("```besk\n(.*?)```", PAGE, re.S)[1]


@pytest.fixture
def console(oldcast, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("mine.besk").write_text(PROGRAM)

    def sit(script, *program):
        monkeypatch.setattr("sys.stdin", io.StringIO(script))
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
    assert printed.splitlines()[1:] == [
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


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fly", "'fly' is not one of load"),
        ("examine nowhere", "neither a label nor an address"),
        ("examine 400", "from 0 to 3FF"),
        ("deposit ar", "write it as deposit PLACE VALUE"),
        ("deposit 100 load =0.5", "more than one order"),
        ("attach mine.besk", "only five holes"),
        ("load absent", "absent"),
    ],
)
def test_a_mistake_ends_a_script_with_one_line(console, line, cause):
    finished = console(f"step\n{line}\ngo", "mine.besk")
    assert (finished.status, finished.err.count("\n")) == (2, 1)
    assert "command 2: " in finished.err
    assert cause in finished.err
