"""Crowded charts in Chromium. The programs' own are measured with their pages."""

import numpy as np
import pytest

import emulator
from emulator.charts.graphs import curves, named_ticks
from emulator.charts.scene import Axis, Chart, Frame
from emulator.charts.sketch import Sketch, places_of
from emulator.charts.svg import Drawings
from emulator.pages.templates import _environment, rendered
from tests.charts.measuring import chart_faults

DATES = [f"1991-08-{day}" for day in range(10, 16)]
CURVES = {"A FORECAST WITH A LONG NAME": np.arange(6) * -2500, "<PERSISTENCE>": np.arange(6)}
PAGE = """{% extends "pages/base.html" %}{% from "pages/chart.html" import figure %}
{% block main %}{% for chart in charts %}{{ figure(chart, drawings) }}{% endfor %}{% endblock %}"""


def stations():
    x, y = np.meshgrid(np.arange(20), np.arange(15))
    sketch = Sketch(Frame.around(x, y, 720, margin=1))
    sketch.label_beside(places_of(x, y), [f"{number:03}" for number in range(300)], size=6)
    return [sketch.panel()]


def graph():
    across = Axis("START", named_ticks(range(6), DATES))
    return [curves(np.arange(6), CURVES, across, "RMS ERROR AT 17 HOURS, MB").panel()]


@pytest.fixture(scope="module")
def html():
    charts = [Chart(draw.__name__, ["A CHART"], draw, "") for draw in (stations, graph)]
    template = _environment(tuple(emulator.__path__)).from_string(PAGE)
    return rendered(template, charts=charts, drawings=Drawings())


@pytest.fixture
def page(browser, html):
    page = browser.new_page(viewport={"width": 375, "height": 700}, has_touch=True)
    page.set_content(html)
    yield page
    page.close()


def test_labels_are_thinned_to_fit_each_screen_and_the_key_is_text(page):
    shown = []
    for width in (320, 375, 600, 1200):
        page.set_viewport_size({"width": width, "height": 700})
        assert chart_faults(page) == []
        shown.append(page.locator("#stations .labels :visible").count())
        assert page.locator(".legend li").all_inner_texts() == list(CURVES)
    assert 10 < shown[0] <= shown[1] < shown[2] < shown[3] == 300
    assert page.locator(".from-left :visible").all_inner_texts() == DATES


def test_a_tap_enlarges_the_place_tapped_with_every_label_and_a_key_undoes_it(page):
    plot = page.locator("#stations .plot")
    before = plot.bounding_box()
    x, y = before["x"] + 0.7 * before["width"], before["y"] + 0.6 * before["height"]
    page.touchscreen.tap(x, y)
    after = plot.bounding_box()
    assert after["width"] == 1440
    assert after["x"] + 0.7 * after["width"] == pytest.approx(x, abs=5)
    assert after["y"] + 0.6 * after["height"] == pytest.approx(y, abs=5)
    assert page.locator("#stations .labels :visible").count() == 300
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.get_by_role("button", name="Show it whole").press("Enter")
    assert plot.bounding_box()["width"] == before["width"]


def test_the_measure_finds_each_kind_of_fault(page):
    spoilt = {
        ".labels > * { display: block !important; font-size: 20px; }": "001 overprints",
        ".labels > * { font-size: 8px; }": "000 is small",
        ".plot { min-width: 500px; }": "cut",
    }
    for style, fault in spoilt.items():
        page.add_style_tag(content=style)
        assert f"A CHART: {fault}" in chart_faults(page)
