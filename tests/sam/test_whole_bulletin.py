"""The probabilities in each product, and the verification of what was sent."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path

from emulator import besk, sam
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.core.polar import at_points
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from emulator.sam.running.network import bulletin_stations, station_xy
from formats.errors import InputWarning
from formats.period import baudot, sam_bulletin

SHAPES = {"hit": "dot", "miss": "square", "false alarm": "cross", "dry": "ring"}


def chart_called(result, name):
    return next(chart for chart in result.charts() if chart.name == name)


def test_every_product_has_the_same_probabilities():
    forecast = sam.run()
    pops = np.array([station["pop"] for station in forecast.summary["stations"]])
    tape = baudot.parse(forecast.records()["bulletin.tape"])
    assert [list(row.pop_pct) for row in sam_bulletin.parse(tape.encode()).rows] == pops.tolist()
    assert (pops[:, 1:].max(axis=1) <= pops[:, 0]).all()
    assert (pops[:, 0] <= pops[:, 1:].sum(axis=1)).all()
    assert all(words in tape for words in ("INFERRED", "ONLY 36 PER", "EXTRAPOLATED"))
    fields = forecast.to_xarray()[["pop_both", "pop_first", "pop_second"]].to_array().values[:, 0]
    assert np.nanmean(np.abs(at_points(fields, *station_xy()).T - pops)) < 1
    left = chart_called(forecast, "facsimile").draw()[0]
    solid = {lines.level for lines in left.lines if lines.pen.dash == "solid"}
    assert {10, 20, 30, 40} <= solid <= set(range(10, 100, 10))


def test_the_probabilities_have_the_dimensions_of_the_other_fields():
    assert {field.dims for field in sam.run(hours=11).to_xarray().values()} == {("time", "y", "x")}


def test_a_steep_edge_of_the_rain_draws_no_line_of_0_or_100_per_cent():
    forecast = sam.run(settings={"pop_both_b": 20, "pop_first_b": 20, "pop_second_b": 20})
    left = chart_called(forecast, "facsimile").draw()[0]
    solid = {lines.level for lines in left.lines if lines.pen.dash == "solid"}
    assert solid == set(range(10, 100, 10))


@pytest.mark.parametrize(
    ("given", "sent"),
    [
        ({"hours": 10}, [False, False, False]),
        ({"hours": 11}, [False, True, False]),
        ({"hours": 16}, [False, True, False]),
    ],
)
def test_a_period_that_is_not_forecast_keeps_its_solidi(given, sent):
    forecast = sam.run(**given)
    assert [pop is not None for pop in forecast.summary["stations"][0]["pop"]] == sent
    assert ("INFERRED" in forecast.printout) == any(sent)


def test_a_certainty_still_fits_its_column():
    forecast = sam.run(settings={"pop_first_a": -10, "pop_first_b": 0})
    assert {tuple(station["pop"][:2]) for station in forecast.summary["stations"]} == {(99, 99)}


def held_to_one_answer(given):
    """Hold the table, the counts and the map to the bulletin, and return the table by city."""
    scores, stations = sam.verify(*given), sam.run(*given).summary["stations"]
    cities, rows = scores.summary["cities"], {row["station"]: row for row in scores.rows()}
    (panel,) = chart_called(scores, "rain-observed").draw()
    marks = {
        name: (dots.shape, place)
        for dots in panel.dots
        for name, place in zip(dots.names, dots.places, strict=True)
    }
    rings = [Path(ring) for area in panel.areas if area.fill == "grey" for ring in area.rings]
    printed = scores.printout.splitlines()[-79:]
    for city, sent, line, *place in zip(cities, stations, printed, *station_xy(), strict=True):
        is_wet = any(group.startswith("-") for group in sent["deficit"])
        assert (city["id"], city["pop"], city["wind"]) == (sent["id"], sent["pop"][0], sent["wind"])
        assert city["forecast"] == (None if "///" in sent["deficit"] else is_wet)
        assert line.startswith(city["id"])
        assert city["outcome"].upper() in line[26:]
        named = f"{city['id']}: {city['name']}"
        if city["outcome"] == "not known":
            assert None in (city["forecast"], city["observed"])
            assert city["report"] not in marks
            assert list(marks.pop(named)[1]) == pytest.approx(place)
            continue
        row, (shape, marked_at) = rows[city["report"]], marks[named]
        assert (row["forecast_both"], row["observed_both"]) == (is_wet, city["observed"])
        assert (row["pop_both"], shape) == (city["pop"], SHAPES[city["outcome"]])
        assert list(marked_at) == pytest.approx(place)
        assert sum(ring.contains_point(place) for ring in rings) % 2 == is_wet, city["id"]
    shapes = Counter(shape for shape, _ in marks.values())
    assert scores.table().ravel().tolist() == [shapes[shape] for shape in SHAPES.values()]
    listed = Counter(
        city["outcome"] for city in cities if city["report"] and rows[city["report"]]["appendix_a"]
    )
    assert scores.table(appendix_a=True).ravel().tolist() == [listed[name] for name in SHAPES]
    return {city["id"]: city for city in cities}, scores.summary


@pytest.fixture
def storm(tmp_path):
    """The embedded reports, which stay as they are all day, with rain at every other station."""

    def written(changed=lambda table: table):
        start = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
        rain = 0.1 * (start.index % 2)
        times = [pd.Timestamp("2073-03-27") + pd.Timedelta(hours=hour) for hour in (7, 12, 18, 24)]
        table = pd.concat([start.assign(valid=time, p06i=rain) for time in times])
        changed(table).to_csv(tmp_path / "reports.csv", index=False)
        return tmp_path / "reports.csv", SIMULATED_ARCHIVE, "2073-03-27T07"

    return written


def test_a_city_is_scored_as_sent_wherever_and_whenever_it_reports(storm):
    def changed(table):
        is_city = table.station.isin([station.call for station in bulletin_stations()])
        table = table.assign(lon=table.lon + 0.6 * is_city)
        return table[(table.station != "CAR") | (table.valid.dt.hour != 7)]

    given = storm(changed)
    cities, summary = held_to_one_answer(given)
    assert {city["outcome"] for city in cities.values()} == set(SHAPES)
    assert cities["CAR"]["report"] == "CAR"
    assert summary["precipitation"]["stations"] == summary["reports"] + 1
    # The pressures never change, so persistence misses only by Caribou's missing report.
    assert summary["wind"]["persistence_rmse_kt"] < 2 < summary["wind"]["rmse_kt"]
    assert list(summary["wind"]["by_lead"]) == ["11", "17"]


def test_a_city_that_was_sent_solidi_is_not_scored(storm):
    def changed(table):
        return table[(table.valid.dt.hour != 7) | ((table.lat > 38) & (table.lon > -80))]

    with pytest.warns(InputWarning, match="no reports near"):
        cities, _ = held_to_one_answer(storm(changed))
    assert (cities["ATL"]["pop"], cities["ATL"]["outcome"]) == (None, "not known")
    assert cities["ATL"]["observed"] is not None
    with pytest.warns(InputWarning, match="no reports near"):
        assert sam.run(*storm(changed), hours=8).trace("ATL").endswith("SO IS SENT SOLIDI\n")


def test_hurricane_bob(data):
    """A separate trial gave Brier's scores of .19 and .24."""
    case = data / "1991-08-19"
    cities, summary = held_to_one_answer(
        (case / "surface.csv", case / "forecast.nc", "1991-08-19T07")
    )
    rain = summary["precipitation"]
    assert (rain["brier"], rain["climatology_brier"]) == pytest.approx((0.19, 0.24), abs=0.01)
    assert [call for call in cities if cities[call]["observed"] is None] == ["PSB", "ARG", "RAN"]
    assert int(cities["IND"]["wind"][3][2:]) > 60 > 26 > int(cities["IND"]["analysed_wind"][3][2:])


def test_st_louis_on_3_april_1974(data):
    """A separate trial gave Brier's scores of .27 and .24, which is a loss."""
    analysis = besk.run(
        data / "gempak" / "19740403_upa.snd",
        time="1974-04-03T00",
        area="north-america",
        passes=2,
        normal=data / "normals" / "hgt500.nc",
    )
    upper = besk.forecast(start=analysis, hours=36)
    cities, summary = held_to_one_answer(
        (data / "gempak" / "19740403_sao.sfc", upper, "1974-04-03T07")
    )
    rain = summary["precipitation"]
    assert (cities["STL"]["outcome"], round(rain["appendix_a"]["threat"], 2)) == ("miss", 0.31)
    assert (rain["brier"], rain["climatology_brier"]) == pytest.approx((0.27, 0.24), abs=0.01)


def test_heights_on_nmcs_mesh_differ_only_in_their_detail():
    fine, coarse = sam.run(hours=1), sam.run(hours=1, settings={"fine_heights": 0})
    difference_m = np.abs(fine.hourly.upper.z500_m - coarse.hourly.upper.z500_m)
    assert difference_m[:, 3::4, ::4].max() < 1e-3 < difference_m.max() < 15  # NMC's own points
