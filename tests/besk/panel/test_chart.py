import re
from xml.etree import ElementTree

import numpy as np
import pytest

from emulator.besk.constants import GRIDS
from emulator.besk.panel.chart import chart_svg
from emulator.besk.panel.watching import ChartState, Station

GRID = GRIDS["atlantic"]
SLOPE_M = 5000 + 10.0 * GRID.xy[0]  # so the contour of 5040 m is the line x = 4, and so on
RED = "#a82315"


def drawn(height_m, stations=(), title="Analysis", before=None):
    markup = chart_svg(ChartState(GRID, height_m, stations, title, before))
    return ElementTree.fromstring(f"<figure>{markup}</figure>")


def lines(figure, colour):
    """Return the corners of the map's lines of one colour, in meshes."""
    the_map = figure.find("{*}svg/{*}svg")
    mesh = float(the_map.get("width")) / (GRID.columns - 1)
    corners = []
    for path in the_map.findall(f"{{*}}path[@stroke='{colour}']"):
        for line in path.get("d").split("M")[1:]:
            corners += np.array(re.findall(r"-?\d+", line), int).reshape(-1, 2).cumsum(0).tolist()
    return np.reshape(corners, (-1, 2)) / mesh * (1, -1) + (0, GRID.rows - 1)


def test_the_contours_lie_where_the_field_has_their_heights():
    figure = drawn(SLOPE_M)
    assert set(lines(figure, "#000")[:, 0].round(1)) == set(range(4, GRID.columns - 1, 8))
    assert "5040" in figure.itertext()
    assert not len(lines(drawn(None), "#000"))


def test_the_flagged_station_is_red_and_named_and_the_others_are_not():
    figure = drawn(SLOPE_M, (Station(9, 9, "01001", "done"), Station(20, 12, "02963", "flagged")))
    marks = {mark.findtext(".//{*}title"): mark.get("stroke") for mark in figure.findall(".//{*}g")}
    assert (marks["01001"], marks["02963"]) == ("#000", RED)
    assert figure[0].get("aria-label") == "Analysis; 02963 flagged"


@pytest.mark.parametrize("place", [(20, 12), (0, 0), (GRID.columns - 1, GRID.rows - 1)])
def test_a_flag_is_named_in_a_corner_too_and_its_name_stays_text(place):
    name = '<b a="&">'
    figure = drawn(SLOPE_M, (Station(*place, name, "flagged"),), title=name)
    assert {name, f"{name} flagged"} <= set(figure.itertext())
    assert not figure.findall(".//{*}b")


def test_after_an_answer_the_earlier_contours_show_round_the_station():
    figure = drawn(SLOPE_M + 20, (Station(20, 12, "02963", "kept"),), before=(20, 12, SLOPE_M))
    earlier = lines(figure, RED)
    assert set(earlier[:, 0].round(1)) == {20}
    assert (earlier[:, 1].min(), earlier[:, 1].max()) == pytest.approx((8, 16), abs=0.5)
    assert 18 in lines(figure, "#000")[:, 0].round(1)
    assert "02963 kept" in figure.itertext()
