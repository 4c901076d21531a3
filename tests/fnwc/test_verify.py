import csv

import numpy as np
import pytest

from emulator import fnwc
from emulator.fnwc.method.grid import GRID
from emulator.runs.target import ANY_TABLE
from tests.made_up import at, weather


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    made = weather()
    return made.only(made.times != at("2002-02-02T12")).write(tmp_path_factory.mktemp("v") / "a.nc")


def test_reference_scores_for_europe(oldcast, samples, tmp_path):
    """They come from a separate trial calculation on the same files, and not from the report."""
    period = "--from", "2009-01-01", "--to", "2010-12-13"
    table = tmp_path / "cases.csv"
    found = oldcast.json(
        "fnwc", "verify", "--archive", samples / "europe-2000-2010", *period, "--csv", table
    )
    assert ANY_TABLE.is_ours(table)
    expected = {
        "composite": (90, 48, 33, 31),
        "persistence": (100, 38, 3, 1),
        "climatology": (40, 41, 41, 41),
    }
    for forecast, row in expected.items():
        assert list(found["percent_of_perfect"][forecast].values())[:4] == pytest.approx(row, abs=1)
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert found["cases"] == len(rows) == 102
    assert np.mean([int(row["passed"]) for row in rows]) == pytest.approx(31, abs=0.5)


def test_reference_scores_for_the_simulated_hemisphere(data):
    """They come from a separate trial calculation on the same files."""
    result = fnwc.verify(data / "simulated" / "years", "2073-01-01")
    assert (len(result.scores.cases), result.scores.points) == (50, 1489)
    # An independent trial of the same separation gave these, and a perfect match's N of 4.1.
    assert np.mean([case.perfect[0] for case in result.scores.cases]) == pytest.approx(
        4.1, abs=0.05
    )
    assert list(result.percent_of_perfect("composite").values())[:4] == pytest.approx(
        (73, 57, 45, 40), abs=0.6
    )


@pytest.mark.parametrize("options", [{}, {"research": True, "history": "tighter"}])
def test_a_hindcast_picks_what_single_runs_pick(archive, options):
    result = fnwc.verify(archive, "2002-12-20", "2004-03-05", every=31, **options)
    assert len(result.scores.cases) == 15
    for case in result.scores.cases:
        forecast = fnwc.run(archive, case.date, days=0, **options)
        assert list(case.members) == [each.date for each in forecast.analogs if each.accepted]
        assert case.candidates == len(forecast.computed.candidates.dates)
        assert case.best_n == pytest.approx(forecast.analogs[0].n)


def test_a_score_equals_the_plain_calculation(archive):
    from scipy.interpolate import RegularGridInterpolator
    from scipy.ndimage import gaussian_filter

    made, lag = weather(), 3
    (case,) = fnwc.verify(archive, "2004-01-10", "2004-01-10").scores.cases
    forecast = fnwc.run(archive, "2004-01-10")
    mask = forecast.computed.covered

    def smooth(chart, alpha):
        blur = [
            gaussian_filter(each, np.sqrt(2 * alpha), mode="constant", truncate=9)
            for each in (chart, 1.0 * mask)
        ]
        return blur[0][mask] / blur[1][mask]

    def parameters(date):
        charts = np.zeros((2, *GRID.shape))
        for chart, field in zip(charts, (made.z500, made.slp), strict=True):
            values = RegularGridInterpolator((made.lat, made.lon), field[made.index(date) + lag])
            chart[mask] = values(tuple(each[mask] for each in GRID.lat_lon))
        return np.array(
            [*(smooth(chart, 2) - smooth(chart, 30) for chart in charts), *charts[:, mask]]
        )

    def correlations(fields):
        return np.array([np.corrcoef(pair)[0, 1] for pair in zip(fields, observed, strict=True)])

    observed = parameters(case.date)
    everyone = np.array(
        [correlations(parameters(date)) for date in forecast.computed.candidates.dates]
    )
    ours = correlations(np.mean([parameters(date) for date in case.members], axis=0))
    for found, r in ((case.scores["composite"], ours), (case.perfect, 1)):
        assert found[lag] == pytest.approx(((r - everyone.mean(0)) / everyone.std(0)).mean())


def test_every_table_fits_the_teletype(oldcast, archive):
    text = oldcast.printout(
        "fnwc", "verify", "--archive", archive, "--history", "all", "--initial-match"
    )
    assert all(f"TABLE {number} - " in text for number in (2, 3, 5, 6))
    assert "PAPER, 1972-74" in text


def test_hindsight_is_never_beaten(archive):
    screens = fnwc.verify(archive, history="all").scores.screens()
    assert screens["hindsight"].worse == 0
    assert screens["hindsight"].raw_score == max(row.raw_score for row in screens.values())
    assert screens["operational"].better == screens["operational"].worse == 0


def test_a_period_without_cases_is_refused(oldcast, archive):
    assert "none of the dates" in oldcast.refusal(
        "fnwc", "verify", "--archive", archive, "--from", "1980-01-01", "--to", "1980-02-01"
    )
    assert "40 candidates" in oldcast.refusal(
        "fnwc", "verify", "--archive", archive, "--from", "2000-03-01", "--to", "2000-05-01"
    )
