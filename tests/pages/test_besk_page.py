"""The machine's page, and finding a station on it, in Chromium at a phone's width."""

import numpy as np
import pytest

from emulator.besk.output import animation
from emulator.charts.tape import strip_panel
from oldcast import besk
from tests.besk.machine.test_program import FEW
from tests.charts.measuring import printed_sheets, squeezed
from tests.pages.test_finder import centre, phone  # noqa: F401


@pytest.fixture(scope="module")
def run():
    return besk.run(FEW, machine=True, correct=["A=5510"], settings={"batch": 2})


@pytest.fixture(scope="module")
def folder(run, tmp_path_factory):
    return run.save(tmp_path_factory.mktemp("besk") / "run", charts="none")


@pytest.fixture
def page(phone, folder):  # noqa: F811
    phone.goto((folder / "report.html").as_uri())
    return phone


def test_no_two_files_of_the_folder_share_a_name(folder):
    names = [path.name for path in folder.rglob("*")]
    assert len(names) == len(set(names))


def test_the_pictures_follow_the_machine_and_its_tape(run, folder):
    moments = run.exhibit()["moments"]
    batches = ["".join(piece.station for piece in moment.pieces) for moment in moments]
    assert batches == ["", "BC", "DE", "FA", ""]  # a corrected report is read last
    assert np.abs(animation._first_pass(run.computed).height_m - run.z500_m).max() < 0.051
    assert {line for moment in moments for line in moment.typed if line[:4] != "PART"} < set(
        run.printout.splitlines()
    )
    # B's 50 digits follow the leader of 8, the label of 11, the count of 21 and A's line of 51.
    tape = (folder / "machine/machine-data.tape").read_bytes()
    holes = strip_panel(tape[91:141]).dots[0].places
    np.testing.assert_array_equal(moments[1].pieces[0].strip.dots[0].places, holes)


def test_the_whole_typed_chart_is_printed_and_the_tape_is_the_machines(page, run):
    assert "".join(page.locator("#tape .labels > *").all_text_contents()).startswith("BE5D011")
    printed = "".join(printed_sheets(page))
    for line in run.computed.machine.typed.splitlines():
        assert squeezed(line[:96]) in printed
        assert squeezed(line[96:]) in printed


def test_a_ringed_station_is_found_by_tap_keyboard_and_search(page):
    on_tape, on_chart = page.locator(".stations").all()
    mark = page.locator("#analysis path:has(title:text-is('C'))")
    mark.scroll_into_view_if_needed()
    page.touchscreen.tap(*centre(mark))
    assert "6100 m, wind" in on_chart.get_by_role("status").inner_text()
    assert "Ringed: its height is" in on_chart.get_by_role("status").inner_text()
    on_chart.get_by_text("Show it on the tape").tap()
    assert page.inner_text("#watch output") == "Batch 1 of 3"
    assert page.inner_text(".chosen:focus").startswith("C, 55")

    on_tape.get_by_label("Find a station").focus()
    page.keyboard.type("F")
    assert page.inner_text("#watch output") == "Batch 3 of 3"
    on_tape.get_by_role("searchbox").fill("0003")
    assert page.inner_text("#watch output") == "Batch 2 of 3"
    assert page.inner_text(".chosen:visible").startswith("D, 48")
    assert page.locator("#watch .found:visible").count() >= 1
    on_tape.get_by_role("searchbox").fill("Oslo")
    assert on_tape.get_by_role("status").inner_text() == "No station matches “Oslo”."
    assert page.locator(".chosen").count() == 0
