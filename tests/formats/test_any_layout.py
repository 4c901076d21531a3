"""The same reports in any layout, unit and order read to the same values, or are refused."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.core.reports import open_station_files
from formats.errors import InputError
from formats.modern.daily.reports import Daily
from formats.modern.hints import NO_HINTS
from formats.modern.soundings.reports import Soundings
from formats.modern.surface.reports import Surface
from tests.reaching import reached, reaches
from tests.strategies import inputs

pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
TOLERANCES = {"tmax_f": 0.51, "rain_in": 0.006}  # for tables in whole degrees and hundredths


@pytest.fixture(scope="module")
def check_reading(tmp_path_factory):
    path = tmp_path_factory.mktemp("layouts") / "table.csv"

    def check(record, table):
        path.write_text(table.text)
        found = open_station_files(path, None, record).read(record, NO_HINTS)
        for name, truth in table.truth.items():
            if name == "time":
                assert list(found.time) == list(truth)
            else:
                tolerance = TOLERANCES.get(name, 0.01)
                np.testing.assert_allclose(getattr(found, name), truth, atol=tolerance)

    return check


@reaches(*inputs.LEVEL_COLUMNS, *inputs.HEIGHT_COLUMNS, *inputs.SPEED_COLUMNS, "decimal commas")
@given(inputs.sounding_tables())
def test_soundings(check_reading, table):
    for name in table.columns:
        reached(name)
    reached("decimal commas", ";" in table.text and "," in table.text)
    check_reading(Soundings, table)


@pytest.mark.parametrize("layout", inputs.HOURLY_LAYOUTS)
@settings(max_examples=8)
@given(st.data())
def test_hourly_reports(check_reading, layout, drawing):
    check_reading(Surface, drawing.draw(inputs.hourly_tables([layout])))


@pytest.mark.parametrize("layout", inputs.DAILY_LAYOUTS_WITH_UNITS)
@settings(max_examples=8)
@given(st.data())
def test_daily_weather_in_known_units_is_never_refused(check_reading, layout, drawing):
    check_reading(Daily, drawing.draw(inputs.daily_tables([layout])))


@reaches(*inputs.DAILY_LAYOUTS_WITHOUT_UNITS, "refused", "one day")
@settings(max_examples=100)
@given(st.sampled_from(inputs.DAILY_LAYOUTS_WITHOUT_UNITS), st.data())
def test_daily_weather_with_no_units_is_read_right_or_refused(check_reading, layout, drawing):
    table = drawing.draw(inputs.daily_tables([layout]))
    reached("one day", len(table.truth["time"]) == 1)
    try:
        check_reading(Daily, table)
        reached(layout)
    except InputError as error:
        if "units in doubt" not in str(error):
            raise
        reached("refused")


@pytest.mark.parametrize(
    "row",
    [
        "2021-02-01,-4.0,-6.0,-2.4,0.0,120,300,10.8,,1012.5,",
        "01.02.2021;-4,0;-6,0;-2,4;0,0;120;300;10,8;;1012,5;",
        '"2021-02-01"\t"-4"\t"-6"\t"-2.4"\t"0"\t"120"\t"300"\t"10.8"\t""\t"1012.5"\t""',
    ],
)
def test_a_table_with_no_header_survives_a_spreadsheet(oldcast, tmp_path, row):
    (tmp_path / "10637.csv").write_text(row + "\n")
    found = oldcast.json("read", tmp_path / "10637.csv", "--time", "2021-02-01")
    assert found["values"]["tmax_f"] == pytest.approx(27.68)
