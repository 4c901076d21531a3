"""Reports that are each possible, and wrong taken together. The embedded case stands for any."""

import re

import numpy as np
import pandas as pd
import pytest

from emulator import sam
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.core.reports import open_station_files
from emulator.sam.constants import Constants
from emulator.sam.running.inputs import EMBEDDED_REPORTS, read_surface
from emulator.sam.running.plausibility import believable_pressures
from formats.arrays import HOUR
from formats.errors import InputError, InputWarning
from formats.modern.surface.reports import Surface


@pytest.fixture
def reports():
    return pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)


@pytest.fixture
def run(tmp_path):
    def forecast(table):
        table.to_csv(tmp_path / "reports.csv", index=False)
        return sam.run(tmp_path / "reports.csv", SIMULATED_ARCHIVE, hours=8)

    return forecast


def test_a_station_far_from_every_report_prints_solidi(run, reports):
    with pytest.warns(UserWarning, match="no reports near .* stations of the bulletin"):
        forecast = run(reports[(reports.lat > 38) & (reports.lon > -80)])
    assert re.search(r"^ATL( /// ////){4} /// // //$", forecast.printout, re.M)
    assert re.search(r"^BOS [-\d]{3} \d{4} ", forecast.printout, re.M)


@pytest.mark.parametrize(("column", "error"), [("mslp", 25), ("mslp", -20), ("dwpf", -90)])
def test_one_false_value_is_left_out(run, reports, column, error):
    at_pittsburgh, false = reports.station == "PIT", reports.copy()
    false.loc[at_pittsburgh, column] += error
    with pytest.warns(UserWarning, match="station PIT.*is left out"):
        forecast = run(false)
    reports[column] = reports[column].mask(at_pittsburgh)
    assert forecast.printout == run(reports).printout


def test_a_deep_low_with_a_storms_wind_is_kept(run, reports):
    reports["sknt"] = np.where(reports.station == "HAT", 55, 15)
    reports.loc[reports.station == "HAT", "mslp"] -= 35
    assert run(reports).hourly.initial.pressures == len(reports)


def test_station_pressure_and_pascals_are_refused_by_name(run, reports):
    elevation = np.random.RandomState(0).uniform(0, 400, len(reports))
    with pytest.raises(InputError, match="as station pressure does"):
        run(reports.assign(elevation=elevation, mslp=reports.mslp - 0.117 * elevation))
    with pytest.raises(InputError, match="pressures are in Pa"):
        run(reports.assign(mslp=100 * reports.mslp))


def test_a_refusal_keeps_the_warning_that_explains_it(oldcast, reports, tmp_path):
    reports.assign(mslp=reports.mslp - 700).to_csv(tmp_path / "r.csv")
    line = oldcast.refusal("sam", "run", tmp_path / "r.csv", "--upper", SIMULATED_ARCHIVE)
    assert re.search("too few reports.*impossible values of slp_hpa", line)


@pytest.fixture
def bob(data):
    return pd.read_csv(data / "1991-08-19" / "surface.csv", na_values="M")


def test_celsius_in_a_column_of_fahrenheit_is_refused(data, bob, tmp_path):
    bob.assign(tmpf=(bob.tmpf - 32) / 1.8).to_csv(tmp_path / "r.csv")
    with pytest.raises(InputError, match=r"\(tmpf\) seem to be Celsius"):
        sam.run(tmp_path / "r.csv", data / "1991-08-19" / "forecast.nc", "1991-08-19T07")


@pytest.mark.filterwarnings("error::formats.errors.InputWarning")
def test_the_hurricanes_own_reports_are_kept(data):
    files = open_station_files(data / "1991-08-19" / "surface.csv", None, Surface)
    surface, _ = read_surface(files, "1991-08-19T07", 17)
    with pytest.warns(InputWarning) as caught:  # noqa: PT031
        for hour in np.arange(7, 25) * HOUR + np.datetime64("1991-08-19T00:00"):
            reports = surface.on_grid.at_hour(hour)
            kept = believable_pressures(reports, Constants())
            assert np.nanmin(kept) == np.nanmin(reports.slp_hpa)
    # Each is 8 to 10 mb above all its neighbours; BLF and NIP also above their own next reports.
    assert [str(warning.message).split()[1] for warning in caught] == ["BLF:", "NIP:", "EEN:"]
