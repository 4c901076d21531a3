"""What the charts show."""

import itertools

import numpy as np
import pytest
from matplotlib.ticker import MaxNLocator
from PIL import Image

import oldcast
from emulator.charts.contours import Contouring, Surface, add_centres, add_contours
from emulator.charts.graphs import round_ticks
from emulator.charts.scene import Frame
from emulator.charts.sketch import Sketch, box_of


def chart(result, name):
    return next(chart for chart in result.captioned_charts() if chart.name == name)


def test_a_cone_has_its_centre_and_its_circles_where_they_belong():
    y, x = np.indices((21, 31))
    field = -300 + 20 * np.hypot(x - 12, y - 9)
    sketch = Sketch(Frame.around(x, y, 400))
    add_centres(sketch, field, Contouring(40), 3)
    add_contours(sketch, Surface.rounded(field), Contouring(40, signed=True))
    assert [(text.words, round(text.x), round(text.y)) for text in sketch.texts if text.bold] == [
        ("L", 12, 9)
    ]
    assert [lines.level for lines in sketch.lines] == list(range(-280, 130, 40))
    (circle,) = next(lines for lines in sketch.lines if lines.level == -200).paths
    np.testing.assert_allclose(np.hypot(*(circle - (12, 9)).T), 5, atol=0.05)
    assert "−200" in [text.words for text in sketch.texts]
    assert [lines.pen.dash for lines in sketch.lines if abs(lines.level) == 40] == [
        "dashed",
        "solid",
    ]


def centres(field, interval):
    sketch = Sketch(Frame.around(*np.indices(field.shape)[::-1], 400))
    add_centres(sketch, field, Contouring(interval), 3)
    return [(text.words, round(text.x), round(text.y)) for text in sketch.texts if text.bold]


def hill(column, height):
    y, x = np.indices((21, 31))
    return height * np.exp(-((x - column) ** 2 + (y - 10) ** 2) / 8)


@pytest.mark.parametrize(("sign", "letter"), [(1, "H"), (-1, "L")])
@pytest.mark.parametrize(
    ("field", "columns"),
    [
        pytest.param(10 + hill(15, 60), [], id="between two contours"),
        pytest.param(30 + hill(15, 60), [15], id="through a contour"),
        pytest.param(20.1 + hill(15, 60), [], id="a ring that the letter would hide"),
        pytest.param(70 + hill(2, 60), [], id="a contour that runs off the map"),
        pytest.param(np.where(np.arange(31) < 14, np.nan, 70 + hill(15, 60)), [], id="or its data"),
        pytest.param(70 + hill(11, 60) + hill(18, 70), [18], id="two tops in one ring"),
        pytest.param(30 + hill(11, 60) + hill(18, 70), [11, 18], id="a ring each"),
    ],
)
def test_a_centre_needs_a_closed_contour(field, columns, sign, letter):
    assert centres(sign * field, 80) == [(letter, column, 10) for column in columns]


def test_sams_low_is_drawn_at_the_lowest_pressure_of_its_valid_time():
    forecast = oldcast.sam.run()
    drawn, slp = chart(forecast, "hour-05"), forecast.slp_hpa[5]
    assert drawn.captions[0] == "SAM AT 5 HOURS, VALID 12Z 27 MAR 2073"
    (panel,) = drawn.sheet.panels
    row, column = np.unravel_index(slp.argmin(), slp.shape)
    assert ("L", column, row) in [
        (text.words, round(text.x), round(text.y)) for text in panel.texts
    ]
    levels = [lines.level for lines in panel.lines]
    assert (set(np.diff(levels)), levels[0]) == ({4}, 4 * np.ceil(slp.min() / 4))
    assert len(panel.dots[0].names) == 79


@pytest.mark.parametrize(
    ("program", "name"),
    [("besk", "analysis"), ("sam", "facsimile"), ("fnwc", "sl5al-03"), ("dool", "maps-012")],
)
def test_no_label_overprints_another_or_is_cut_by_the_frame(program, name):
    for panel in chart(getattr(oldcast, program).run(), name).sheet.panels:
        boxes = []
        for text in panel.texts:
            centre = panel.frame.on_paper(np.array([text.x, text.y]))
            half = (np.array(box_of(text.words, text.size)) - (5, 3)) / 2  # the letters alone
            boxes.append((centre - half, centre + half))
            assert (centre - half >= 0).all()
            assert (centre + half <= (panel.frame.width, panel.frame.height)).all()
        for (low, high), (other_low, other_high) in itertools.combinations(boxes, 2):
            assert ((high <= other_low) | (other_high <= low)).any()


def test_a_second_core_paints_the_same_pictures(tmp_path, monkeypatch):
    forecast = oldcast.fnwc.run(days=2)
    for cores in ("1", "2"):
        monkeypatch.setenv("OMP_NUM_THREADS", cores)
        forecast.save(tmp_path / cores)
    for name in forecast.chart_names:
        one, two = (np.asarray(Image.open(tmp_path / cores / f"{name}.png")) for cores in "12")
        np.testing.assert_array_equal(one, two)
        assert 0.01 < (one < 128).mean() < 0.3


@pytest.mark.parametrize(
    "span", [(-0.3, 7.9), (0, 8), (1947.6, 2073.2), (-41, -3), (0.0125, 0.0214)]
)
def test_ticks_are_those_that_matplotlib_would_choose(span):
    theirs = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(*span)
    within = theirs[(theirs >= span[0]) & (theirs <= span[1])]
    assert [value for value, _ in round_ticks(*span)] == pytest.approx(list(within))
