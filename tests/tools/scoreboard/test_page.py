"""The scoreboard's verdicts, its picture and its page."""

import html
import re

import numpy as np
import pytest

from emulator.core.scores import Gain
from emulator.pages.glossary import sections
from emulator.tools.scoreboard.board import Board
from emulator.tools.scoreboard.charts import interval_panel, line_styles
from emulator.tools.scoreboard.metrics import Sums
from emulator.tools.scoreboard.tables import interval_text

LEADS = np.array([0, 24, 48, 72])


def board_of(starts=80):
    """Ours is clearly best at 24 hours, by a hair at 48, and worse than climatology at 72."""
    steady, swings = np.ones((starts, 1)), np.repeat([-1, 1], starts // 2)[:, None]
    squared_errors = {
        "fnwc": steady * [1, 10**2, 30**2, 60**2],
        "<b>rival": steady * [1, 20**2, 31**2, 70**2] + swings * [0, 0, 800, 0],
        "persistence": steady * [0, 40**2, 60**2, 80**2] + swings * [0, 900, 900, 900],
        "climatology": steady * [50**2, 50**2, 50**2, 50**2],
    }
    ones = np.ones((starts, len(LEADS)))
    sums = {
        name: Sums(own, 0.5 * ones, ones, 2 * ones, np.nan * ones, np.nan * ones, ones, 0 * ones)
        for name, own in squared_errors.items()
    }
    times = np.datetime64("2003-01-01T12:00") + np.arange(starts) * np.timedelta64(5, "D")
    return Board(sums, times, LEADS, 9, [], [], made_by={"fnwc": "fnwc"})


def verdicts_on(page):
    items = re.search('id="verdicts">(.*?)</ul>', page, re.DOTALL)[1].split("<li>")[1:]
    return [" ".join(re.sub("<.*?>", "", item).split()) for item in items]


def test_the_page_names_the_best_at_each_lead_and_says_whether_by_more_than_chance(tmp_path):
    folder = board_of().save(tmp_path / "board")
    page = (folder / "index.html").read_text()
    assert verdicts_on(page) == [
        "24 hours: FNWC is best, with 10.0 m, and beats all the others by more than chance.",
        "48 hours: FNWC is best, with 30.0 m, but chance could explain its margin over "
        "&lt;b&gt;rival.",
        "72 hours: climatology is best, with 50.0 m, and beats all the others by more than chance.",
    ]
    assert "Fleet Numerical Weather Central" in page
    assert "<b>rival" not in page
    for term in ("Persistence", "Climatology", "Lead", "rms, RMSE", "Anomaly correlation", "S1"):
        assert html.unescape(page).count(sections()["terms"][term]) == 1
    assert set(re.findall(r'href="(board.*?)"', page)) | {"index.html"} == {
        path.name for path in folder.iterdir()
    }
    few = (board_of(4).save(folder) / "index.html").read_text()
    assert all("too few to say" in verdict for verdict in verdicts_on(few))
    assert "TOO FEW FOR INTERVALS" in few


def test_the_picture_has_the_tables_hours_and_intervals_and_says_which_way_is_good():
    board = board_of()
    panels = board._chart().draw()
    assert [panel.title for panel in panels] == [
        f"{way} IS BETTER" for way in ("LOWER", "BELOW ZERO", "HIGHER", "LOWER")
    ]
    for panel in panels:
        assert panel.axes[0] == ("LEAD, HOURS", [(lead, str(lead)) for lead in LEADS])
    gains = board.summary["rmse_differences_m"]["fnwc"]["persistence"]
    bars = np.array(panels[1].lines[0].paths)[:, :, 1]
    ends = [(gains[lead]["low"], gains[lead]["high"]) for lead in ("24", "48", "72")]
    assert bars == pytest.approx(np.array(ends), abs=1e-3)


def test_many_lines_differ_in_more_than_their_grey():
    names = [*map(str, range(20)), "persistence", "climatology"]
    styles = line_styles({name: name for name in names}).values()
    assert len({(style.pen.width, style.pen.dash, style.shape) for style in styles}) == len(names)


def test_an_interval_that_just_misses_zero_does_not_seem_to_reach_it():
    assert interval_text(Gain(value=-13.9, low=-28.2, high=-0.31), 1) == "-13.9 (-28 to -0.3)"


def test_a_folder_whose_page_has_the_name_of_release_1_is_replaced(tmp_path):
    folder = board_of().save(tmp_path / "board")
    (folder / "index.html").rename(folder / "board.html")
    assert [page.name for page in board_of().save(folder).glob("*.html")] == ["index.html"]


def test_a_small_gain_beside_a_large_loss_has_a_tick_below_zero():
    [style] = line_styles({"ours": "ours"}).values()
    panel = interval_panel(LEADS, {style: {24: Gain(-2, -3, -1), 48: Gain(50, 45, 55)}}, "m")
    assert [value for value, _ in panel.axes[1].ticks] == [-10, 0, 10, 20, 30, 40, 50]
    assert panel.frame.y[0] < -10
