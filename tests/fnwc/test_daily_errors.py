"""A run's errors beside persistence's, on its charts and its page."""

from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from emulator import fnwc
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.verification.daily_errors import daily_errors
from emulator.runs.report import report_page


@pytest.fixture(scope="module")
def forecast():
    return fnwc.run(days=3)


@pytest.fixture
def rising(forecast):
    """The real heights rise by 10 m a day, and the forecast is 15 m too high, in the north."""
    observed_m = forecast.computed.verifying_m[:, :1] + 10 * np.arange(4)[:, None, None]
    is_matched = GRID.lat_lon[0] > forecast.constants.south_lat
    z500_m = observed_m[0] + np.where(is_matched, 15, 900)
    return changed(forecast, verifying_m=observed_m, z500_m=z500_m)


def changed(forecast, **fields):
    return evolve(forecast, computed=evolve(forecast.computed, **fields))


def without_outcome(forecast, days):
    observed_m = forecast.computed.verifying_m.copy()
    observed_m[:, days] = np.nan
    return changed(forecast, verifying_m=observed_m)


def page_of(forecast):
    one_chart = forecast.captioned_charts()[:1]  # a page with no charts has no errors either
    return " ".join(report_page(forecast, Path("run"), [], one_chart, None).split())


def test_the_errors_are_those_worked_by_hand(rising):
    errors = daily_errors(rising.computed)["z500"]
    assert np.array(list(errors.by_day.values())) == pytest.approx(
        np.array([(15, 10), (15, 20), (15, 30)])
    )
    assert errors.pooled == pytest.approx((15, np.sqrt((100 + 400 + 900) / 3)))
    page = page_of(rising)
    assert "1</th><td>15</td> <td><b>10</b></td>" in page
    assert "2</th><td><b>15</b></td> <td>20</td>" in page


def test_each_pair_of_maps_has_a_plain_title_and_the_error_of_what_it_shows(forecast):
    points = forecast.computed.covered & (GRID.lat_lon[0] > forecast.constants.south_lat)
    composite, analyses = forecast.computed.beside_outcome["sl500"]
    ours, today, observed = composite[2, points], analyses[0, points], analyses[2, points]
    rms = [np.sqrt(np.mean((each - observed) ** 2)) for each in (ours, today)]
    chart = next(chart for chart in forecast.charts() if chart.name == "sl5al-02")
    assert chart.series == "The long waves at 500 mb (SL 5 AL)"
    assert "RMS ERROR: FORECAST {:.0f} M, PERSISTENCE {:.0f} M.".format(*rms) in chart.captions


def test_a_day_with_no_outcome_has_no_score_and_says_so(rising):
    rising = without_outcome(rising, [2])
    errors = daily_errors(rising.computed)["z500"]
    assert (list(errors.by_day), errors.pooled_days) == ([1, 3], 1)
    unknown = [chart.name for chart in rising.charts() if "NO OUTCOME" in str(chart.captions)]
    assert unknown == ["sl5al-02", "psal-02"]
    assert "No outcome is known" in page_of(without_outcome(rising, [1, 3]))
