import itertools
import pickle
from datetime import datetime

import numpy as np
import pytest

from emulator import dool
from emulator.pages.printout import Table, line_text, shown_groups
from emulator.runs.target import ANY_TABLE
from formats.errors import InputError
from tests.made_up import at, weather

LAT, LON = np.arange(26.0, 67, 4), np.arange(-30.0, 31, 5)
BASE, PLACE = "2003-01-05T00", "46N,0E"


def made_up():
    return weather("2000-11-01T00", "2003-03-01T00", hours=12, lat=LAT, lon=LON)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return made_up().write(tmp_path_factory.mktemp("dool") / "a.nc")


def test_the_reference_list_for_15_january_2010(oldcast, samples):
    found = oldcast.json(
        "dool",
        "run",
        "--archive",
        samples / "europe-2000-2010",
        "--at",
        "46N,5W",
        "--date",
        "2010-01-15",
    )
    listed = [(row["date"][:10], round(row["q_m"], 2)) for row in found["analogs"][:5]]
    assert listed == [
        ("2003-01-18", 29.32),
        ("2001-01-21", 34.47),
        ("2007-01-16", 36.56),
        ("2006-02-13", 37.13),
        ("2002-01-31", 37.57),
    ]
    assert found["step_hours"] == 24


def test_the_reference_scores_for_europe(oldcast, samples):
    words = (
        "dool",
        "verify",
        "--archive",
        samples / "europe-2000-2010",
        "--at",
        "46,-5",
        "--research",
    )
    found = oldcast.json(*words)
    assert found["cases"] == 992
    assert list(found["rms_m"].values())[:3] == pytest.approx([100.0, 78.2, 82.7], abs=0.3)
    assert found["tendency_correlation"] == pytest.approx(0.40, abs=0.01)
    assert oldcast.json(*words, "--radius", 0)["rms_m"]["ana5"] == pytest.approx(91.7, abs=0.3)


def test_the_list_is_that_of_a_plain_loop(archive):
    made, base = made_up(), at(BASE)
    rows, columns = np.indices(made.z500.shape[1:])
    circle = np.hypot(rows - 5, columns - 6) <= 2
    centres = [at(f"{year}-01-05") for year in (2001, 2002, 2003)]
    day = np.timedelta64(1, "D")
    scored = sorted(
        (np.sqrt(np.mean((chart - made.z500[made.index(BASE)])[circle] ** 2)), time)
        for time, chart in zip(made.times, made.z500, strict=True)
        if min(abs(time - centre) for centre in centres) <= 30 * day and time < base - 5 * day
    )
    forecast = dool.run(archive, BASE, at=PLACE)
    q, dates = map(np.array, zip(*scored[:12], strict=True))
    assert list(forecast.steps[0].dates) == list(dates)
    np.testing.assert_allclose(forecast.steps[0].q_m, q)
    later = np.array([made.z500[made.index(date) + 1, 5, 6] for date in dates])
    spread = np.sqrt(np.mean([(a - b) ** 2 for a, b in itertools.combinations(later[:10], 2)]))
    expected = later[0], np.average(later[:5], weights=1 / q[:5]), spread
    assert tuple(forecast.point_forecasts().values()) == pytest.approx(expected)


@pytest.mark.parametrize(
    "option", [{}, {"research": True}, {"antilogues": True}, {"gradients": True}]
)
def test_the_hindcast_makes_the_same_forecast_as_a_run(archive, option):
    cases = dool.verify(archive, BASE, BASE, at=PLACE, **option).computed
    single = dool.run(archive, BASE, at=PLACE, **option)
    assert list(cases.cases.analogues.dates[0]) == list(single.steps[0].dates[:10])
    assert cases.tables.by_case_m["ana5"][0] == pytest.approx(single.point_forecasts()["ana5_m"])
    np.testing.assert_allclose(cases.map_cases[0].maps["moving", "ana5"].forecast, single.z500_m[1])


def test_a_result_traces_any_candidate_without_holding_the_library(archive):
    forecast = dool.run(archive, BASE, at=PLACE, area="hemisphere")
    third, q_m = forecast.steps[0].dates[2], forecast.steps[0].q_m
    trace = forecast.trace(third)
    assert "RANK 3 OF" in trace
    assert f"ITS WEIGHT IS {1 / q_m[2] / np.sum(1 / q_m[:5]):.3f}" in trace
    library_bytes = forecast.computed.candidates * LAT.size * LON.size * 8
    assert len(pickle.dumps(forecast)) < library_bytes / 2


def test_a_planted_copy_has_no_q_and_carries_every_step(tmp_path):
    made = made_up()
    copy, base = made.index("2002-01-10T12"), made.index(BASE)
    made.z500[copy] = made.z500[base]
    forecast = dool.run(made.write(tmp_path / "a.nc"), BASE, at=PLACE, steps=2)
    assert (forecast.steps[0].dates[0], forecast.steps[0].q_m[0]) == (made.times[copy], 0)
    np.testing.assert_allclose(forecast.z500_m, made.z500[copy : copy + 3, 3:8, 4:9])


@pytest.mark.parametrize("place", ["46N,0E", "46N,180W"])
def test_both_longitude_conventions_give_the_same_analogues(oldcast, tmp_path, place):
    made = weather("2002-12-01T00", "2003-01-06T00", hours=12, lat=LAT, lon=np.arange(0.0, 360, 5))
    eastward = made.write(tmp_path / "east.nc")
    made.lon, made.z500 = made.lon - 180, np.roll(made.z500, 36, axis=2)
    one, other = (
        oldcast.printout("dool", "run", "--archive", path, "--at", place, "--date", BASE)
        for path in (eastward, made.write(tmp_path / "west.nc"))
    )
    assert one == other


def test_the_future_changes_nothing(oldcast, archive, tmp_path):
    made = made_up()
    cut = made.only(made.times <= at(BASE)).write(tmp_path / "cut.nc")
    one, other = (
        oldcast.text("dool", "run", "--archive", path, "--at", PLACE, "--date", BASE, "--steps", 2)
        for path in (archive, cut)
    )
    assert one == other
    assert "NEIGHBOUR IN TIME" in one


def test_each_row_of_the_list_means_its_own_date(archive):
    blocks = dool.run(archive, BASE, at=PLACE).lines()
    rows = next(block for block in blocks if isinstance(block, Table)).rows
    assert any("NEIGHBOUR IN TIME" in line_text(row) for row in rows)
    for row in rows:
        date, rms, *_ = (group for group in shown_groups(row) if group.meaning)
        meant = datetime.strptime(date.meaning, "%d %B %Y, %H:%M UTC")
        assert meant == datetime(*map(int, date.text.split()))
        assert f"by {rms.text} m" in rms.meaning or "BASE" in line_text(row)


def test_a_circle_that_leaves_the_archive_names_the_largest_that_fits(oldcast, archive):
    words = "dool", "run", "--archive", archive, "--date", BASE, "--at", "58N,0E", "--radius"
    assert "the largest radius that fits is 2.83" in oldcast.refusal(*words, 4)
    assert "RANK" in oldcast.printout(*words, 2.83, "--trace", "2002-01-10T12")
    assert "only 0 candidates" in oldcast.refusal(*words, 1, "--date", "2000-11-02")


def test_the_verification_has_its_tables_and_figures(oldcast, archive, tmp_path):
    words = (
        "dool",
        "verify",
        "--archive",
        archive,
        "--at",
        PLACE,
        "--months",
        2,
        "--set",
        "map_cases=3",
    )
    text = oldcast.printout(*words, "--out", tmp_path / "run", "--csv", tmp_path / "cases.csv")
    assert all(f"TABLE {number}" in text for number in (2, 4, 5, 6))
    assert sorted(path.stem[-1] for path in (tmp_path / "run").glob("*.png")) == list("35789")
    assert len((tmp_path / "cases.csv").read_text().splitlines()) == 1 + 3 * 56
    assert ANY_TABLE.is_ours(tmp_path / "cases.csv")


@pytest.mark.parametrize("words", [("dool", "run", "--at", PLACE), ("fnwc", "run")])
def test_tied_analogues_get_a_warning(oldcast, tmp_path, words):
    made = made_up()
    for copy in ("2001-01-10T00", "2002-01-10T00"):
        for field in (made.z500, made.slp):
            field[made.index(copy)] = field[made.index(BASE)]
    finished = oldcast(*words, "--archive", made.write(tmp_path / "a.nc"), "--date", BASE)
    assert "2001-01-10T00:00 and 2002-01-10T00:00 tie" in finished.err


def test_months_that_the_period_lacks_are_named_as_the_cause():
    with pytest.raises(InputError, match="is in the months 7; choose others with `months`"):
        dool.verify(first="2073-01-01", last="2073-01-09", months=[7])
