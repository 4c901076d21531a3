import numpy as np
import pandas as pd
import pytest
import xarray as xr

from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS as SURFACE
from formats.lineage import STAND_IN_NORMAL
from oldcast import InputError, besk, dool, fnwc, replay, sam

pytestmark = pytest.mark.usefixtures("no_charts")
FORMS = [".", "fields.nc"]


@pytest.fixture(scope="module")
def chain():
    """The embedded soundings' analysis, and the simulated storm's reports moved to its day."""
    analysis = besk.run(area="north-america", normal=SIMULATED_ARCHIVE, settings={"batch": 6})
    upper = besk.forecast(start=analysis, hours=36)
    reports = pd.read_csv(SURFACE, comment="#", keep_default_na=False).assign(
        valid="2008-12-08 19:00"
    )
    return analysis, upper, reports, sam.run(reports, upper)


def test_cautions_and_steps_travel_to_the_end(chain, tmp_path, oldcast):
    rain = chain[-1]
    assert rain.earlier_steps == ["besk run 2008-12-08T12", "besk forecast 2008-12-08T12"]
    assert rain.cautions == [STAND_IN_NORMAL, "CONSTANT CHANGED IN BESK: BATCH = 6, NOT 5"]
    assert STAND_IN_NORMAL in rain.to_xarray().attrs["cautions"]
    assert all(STAND_IN_NORMAL in chart.captions for chart in rain.captioned_charts())
    remarks = oldcast.json("decode", rain.save(tmp_path / "run") / "bulletin.tape")["remarks"]
    assert remarks[1:-2] == [
        "CONSTANT CHANGED IN BESK BATCH IS 6 NOT 5",
        "EARLIER STEP - BESK RUN 2008-12-08T12",
        "EARLIER STEP - BESK FORECAST 2008-12-08T12",
    ]
    assert replay(tmp_path / "run").identical


@pytest.mark.parametrize("form", [*FORMS, "result.tape"])
def test_a_folder_its_fields_and_its_tape_all_start_a_forecast(chain, oldcast, tmp_path, form):
    start = chain[0].save(tmp_path / "analysis") / form
    assert oldcast.printout("besk", "forecast", start, "--hours", 36) == chain[1].printout


@pytest.mark.parametrize("form", [*FORMS, "forecast.tape"])
def test_and_all_drive_sam_or_give_a_first_guess(chain, oldcast, tmp_path, form):
    _, upper, reports, rain = chain
    given = upper.save(tmp_path / "upper") / form
    again = sam.run(reports, given)
    assert (again.cautions, again.earlier_steps) == (rain.cautions, rain.earlier_steps)
    np.testing.assert_allclose(again.slp_hpa, rain.slp_hpa, atol=0.02)  # a tape holds tenths
    later = pd.DataFrame({"lat": [40], "lon": [-90], "time": "2008-12-09", "height_m": 5500})
    guessed = besk.run(later, area="north-america", forecast=given)
    np.testing.assert_array_equal(guessed.computed.forecast_m, upper.z500_m[1].round(1))
    assert guessed.earlier_steps == rain.earlier_steps


def test_the_analog_programs_drive_sam_too():
    for upper in (
        fnwc.run(date="2073-03-26", days=3),
        dool.run(date="2073-03-27", area="hemisphere", steps=3),
    ):
        rain = sam.run(SURFACE, upper)
        assert rain.earlier_steps == [upper.handed_on().steps[-1]]
        assert np.abs(rain.slp_hpa - sam.run().slp_hpa).mean() < 4


def test_a_forecast_that_does_not_cover_the_grid_is_refused():
    with pytest.raises(InputError, match="of SAM's grid, and all are needed"):
        sam.run(SURFACE, dool.run(date="2073-03-27", steps=3))


def test_hurricane_bob_from_soundings_to_a_bulletin(data):
    """The example of the manual. A rough trial of the same chain gave about 1.5 and 4.0 mb."""
    bob = data / "1991-08-19"
    normal = xr.open_dataset(next((data / "normals").glob("*.nc")))
    soundings = pd.read_csv(next(bob.glob("sound*.csv")))
    analysis = besk.run(soundings, "1991-08-19T00", area="north-america", normal=normal, passes=2)
    upper = besk.forecast(start=analysis, hours=36)
    scores = sam.verify(pd.read_csv(bob / "surface.csv"), upper, "1991-08-19T07")
    assert scores.cautions == []
    assert scores.to_dataframe("pressure").rmse.tolist() == pytest.approx([1.5, 4.0], abs=0.3)
