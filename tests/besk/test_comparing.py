"""Tables I and III, the densities of part II, the inflow, and a cycle's own weights."""

import numpy as np
import pandas as pd
import pytest

from emulator import besk
from emulator.besk.constants import GRIDS
from emulator.core.archive import open_archive
from emulator.core.embedded import SIMULATED_ARCHIVE
from tests.made_up import days

GRID = GRIDS["atlantic"]
START = "2073-12-01T12"


@pytest.fixture(scope="module")
def soundings(tmp_path_factory):
    """Exact heights of the simulated hemisphere, at 300 places, every 12 hours for three days."""
    random = np.random.RandomState(0)
    lat, lon = GRID.to_lat_lon(random.uniform(4, 36, 300), random.uniform(4, 27, 300))
    times = days(START, "2073-12-04T00", 12)
    heights = open_archive(None).read("z500", times, lat.round(2), lon.round(2))
    tables = [
        pd.DataFrame({"time": time, "lat": lat.round(2), "lon": lon.round(2), "height_m": row})
        for time, row in zip(times, heights, strict=True)
    ]
    path = tmp_path_factory.mktemp("soundings") / "reports.csv"
    pd.concat(tables).to_csv(path, index_label="station")
    return path


def test_table_1_by_hand_and_table_3_as_forecast_gives_it(soundings):
    analysis = besk.run(soundings, START, against=SIMULATED_ARCHIVE, arithmetic="float")
    found = analysis.comparison
    truth = open_archive(None).read("z500", np.array([analysis.computed.time]), *GRID.lat_lon)[0]
    assert found.rms_m == pytest.approx(np.sqrt(np.nanmean((analysis.z500_m - truth) ** 2)))
    assert found.small_region_rms_m < found.rms_m
    alone = {score.hours: score.error_m for score in besk.forecast(date=START).scores}
    assert [score.hours for score in found.from_ours] == [24, 48, 72]
    for score in found.from_theirs:
        assert score.error_m == pytest.approx(alone[score.hours], abs=1)


def test_the_tables_are_printed_and_a_wrong_date_is_refused(oldcast, soundings):
    words = "--against", SIMULATED_ARCHIVE
    printed = oldcast.printout("besk", "verify", soundings, "--time", START, *words)
    assert "TABLE I -" in printed
    assert "TABLE III - FORECASTS FROM BOTH" in printed
    assert "has no analysis on the grid for 2008" in oldcast.refusal("besk", "run", *words)


def test_a_disregarded_report_still_counts_in_part_2():
    whole = besk.run(arithmetic="float").computed.stations
    crowded = whole.station[whole.density.argmax()]
    kept = whole.density[whole.station != crowded]
    without = besk.run(correct=[f"{crowded}=remove"], arithmetic="float")
    np.testing.assert_array_equal(without.computed.stations.density, kept)


def test_a_cycle_takes_its_weights_from_its_own_earlier_errors(soundings):
    cycle = besk.cycle(soundings, statistics_after=2, arithmetic="float")
    assert [turn.weights_from_statistics for turn in cycle.turns] == [False] * 3 + [True] * 3
    earlier = cycle.turns[1:3]  # which have the same stations
    sigma_f = np.sqrt(np.mean([turn.forecast_rms_m**2 for turn in earlier]))
    sigma_n = np.sqrt(np.mean([turn.normal_rms_m**2 for turn in earlier]))
    normals = cycle.analyses[3].normals
    ratio = (normals.forecast_weight / normals.normal_weight)[8:24, 8:32]
    assert np.median(ratio) == pytest.approx(sigma_n / sigma_f, rel=0.3)


def test_a_cycle_of_24_hours(soundings):
    cycle = besk.cycle(soundings, hours=24, arithmetic="float")
    assert [str(turn.time)[8:13] for turn in cycle.turns] == ["01T12", "02T12", "03T12"]


def test_the_four_era5_forecasts(data):
    """An independent trial with no relative vorticity at inflow gave 73, 80, 82 and 100 m."""
    errors = [
        besk.forecast(data / "layouts" / "era5-levels-members.grib", time, hours=24, area=area)
        .scores[-1]
        .error_m
        for area in GRIDS
        for time in ("2017-01-01T00", "2017-01-01T12")
    ]
    assert errors == pytest.approx([73, 80, 82, 100], abs=1)
