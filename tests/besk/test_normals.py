import numpy as np
import pandas as pd
import pytest
import xarray

from emulator import besk
from emulator.besk.running.inputs import EMBEDDED_REPORTS
from formats.errors import InputError
from formats.period.besk_tape import read_tapes


def level_charts(heights_m):
    """Return an archive with one level chart at each time."""
    lat, lon = np.arange(0.0, 91, 10), np.arange(0.0, 360, 10)
    values = np.multiply.outer(list(heights_m.values()), np.ones((len(lat), len(lon))))
    return xarray.Dataset(
        {"z500": (("time", "lat", "lon"), values, {"units": "m"})},
        {"time": np.array(list(heights_m), "M8[ns]"), "lat": lat, "lon": lon},
    )


def test_real_reports_start_from_a_real_normal(data):
    ours, reference = besk.run(), besk.run(normal=data / "normals" / "hgt500.nc")
    assert (round(ours.guess_rms_m), round(ours.fit_rms_m), len(ours.flagged)) == (99, 27, 153)
    assert np.abs(ours.z500_m - reference.z500_m).max() < 25
    assert ours.cautions == reference.cautions == []
    assert "NORMAL: THE EMBEDDED ONE" in ours.printout
    assert "NORMAL: THE READY-MADE ONE" in reference.printout


def test_simulated_reports_keep_the_simulated_normal():
    reports = pd.read_csv(EMBEDDED_REPORTS, dtype={"station": str}, comment="#")
    reports.attrs["simulated"] = "true"
    analysis = besk.run(reports)
    assert round(analysis.guess_rms_m) == 136
    assert "simulated archive" in analysis.summary["normal"]
    assert analysis.cautions[0] == "STAND-IN NORMAL, FROM SIMULATED DATA"
    assert "GIVE A REAL ONE" not in analysis.printout


@pytest.mark.parametrize("outcome_m", [5000.0, 5900.0])
def test_spoiling_the_outcome_does_not_change_the_normal(outcome_m):
    before = {"2007-12-08T12": 5400.0, "2008-12-08T00": 5500.0}
    outcome = dict.fromkeys(["2008-12-08T12", "2008-12-20T12", "2009-12-31T12"], outcome_m)
    analysis = besk.run(normal=level_charts(before | outcome))
    assert (analysis.computed.normals.height_m == 5450).all()
    assert analysis.summary["normal"] == "the given charts of 2007 to 2008"
    assert analysis.cautions == []


def test_later_years_are_used_and_named():
    charts = {"2007-12-08T12": 5400.0, "2009-12-08T12": 5000.0, "2010-12-08T12": 5600.0}
    analysis = besk.run(normal=level_charts(charts))
    assert (analysis.computed.normals.height_m == 5500).all()
    assert "2007 TO 2010, WITH LATER YEARS" in analysis.printout


def test_too_little_remains():
    with pytest.raises(InputError, match="to the end of 2009, it has DEC in 1 year"):
        besk.run(normal=level_charts({"2008-12-07T12": 5400.0, "2008-12-08T12": 5500.0}))


def test_the_main_table_is_of_the_stations():
    analysis = besk.run()
    table = analysis.to_dataframe().set_index("station")
    assert len(table) == 213
    assert tuple(table.loc["01001", ["lat", "lon", "height_m"]]) == (70.93, -8.67, 5070)
    misses_m = table.height_m - table.analysis_m
    assert np.sqrt((misses_m**2).mean()) == pytest.approx(analysis.fit_rms_m)


def test_a_saved_normals_tape_has_no_note_that_older_folders_lack():
    [(tape, _)] = read_tapes(besk.run().records()["normals.tape"], "normals.tape", "normals")
    assert tape.lineage.steps == ()
