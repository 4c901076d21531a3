"""Units that the data declare are obeyed or refused, whatever a column is called."""

import numpy as np
import pandas as pd
import pytest

import oldcast

SOUNDING = {"station": "AAA", "time": "2026-08-09 12:00", "height": 5700.0, "direction": 270}
HOURLY = {"station": "AAA", "time": "2026-08-09 12:00"}
DAILY = {"date": "2026-08-09"}


def values(row, declared, data=lambda frame: frame, **options):
    frame = pd.DataFrame([row])
    frame.attrs["units"] = declared
    when = row.get("time") or row["date"]
    return oldcast.read(data(frame), time=when, **options).summary["values"]


@pytest.mark.parametrize("column", ["speed", "wind_speed", "wind_speed_kt", "wind_speed_ms"])
@pytest.mark.parametrize(
    ("unit", "knots"),
    [("meter / second", 19.44), ("m s**-1", 19.44), ("km/h", 5.4), ("mph", 8.69), ("kts", 10)],
)
def test_a_wind(column, unit, knots):
    found = values(SOUNDING | {column: 10}, {column: unit})
    assert found["wind_speed_kt"] == pytest.approx(knots, abs=0.01)


def test_heights_and_levels():
    row = SOUNDING | {"height": 570, "pressure": 50, "speed": 10}
    assert values(row, {"height": "dam", "pressure": "kPa", "speed": "kt"})["z500_m"] == 5700


@pytest.mark.parametrize("options", [{}, {"units": "F"}])
def test_a_day(options):
    row = DAILY | {"tmax": 298.15, "tmin_f": 10, "prcp": 2.54}
    found = values(row, {"tmax": "K", "tmin_f": "degC", "prcp": "cm"}, **options)
    assert [found[name] for name in ("tmax_f", "tmin_f", "rain_in")] == pytest.approx([77, 50, 1])


def test_an_hour_in_the_mesonets_columns_and_in_metpys():
    units = {"tmpf": "°C", "mslp": "Pa", "p01i": "cm", "wind_speed": "m/s"}
    found = values(HOURLY | {"tmpf": 25, "mslp": 101320, "p01i": 2.54}, units)
    assert (found["temperature_f"], found["slp_hpa"], found["rain_1h_in"]) == (77, 1013.2, 1)
    row = HOURLY | {"air_temperature": 25, "wind_speed": 10, "air_pressure_at_sea_level": 1013.2}
    with pytest.warns(UserWarning, match="no unit for air_temperature, so MetPy's"):
        found = values(row, units)
    np.testing.assert_allclose(
        [found["temperature_f"], found["wind_speed_kt"], found["slp_hpa"]],
        [77, 19.44, 1013.2],
        1e-3,
    )


@pytest.mark.parametrize("quantified", [False, True])
def test_a_datasets_variables(quantified):
    units = pytest.importorskip("metpy.units").units

    def dataset(frame):
        data = frame.to_xarray()
        if quantified:
            return data.assign(speed=("index", units.Quantity(data.speed.values, "km/h")))
        data.speed.attrs["units"] = units("km/h").units
        return data

    assert values(SOUNDING | {"speed": 18.52}, {}, dataset)["wind_speed_kt"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("row", "units", "cause"),
    [
        (SOUNDING | {"speed": 4}, {"speed": "beaufort"}, "speed is in 'beaufort', an unknown"),
        (DAILY | {"tmax": 4}, {"tmax": "mm"}, "tmax is in 'mm', an unknown"),
        (SOUNDING | {"speed": 4}, "m/s", "must be given by column"),
        (SOUNDING | {"time": "4000"}, {"time": "hours since 2026-01-01"}, "time is in 'hours"),
    ],
)
def test_other_units_are_refused(row, units, cause):
    frame = pd.DataFrame([row])
    frame.attrs["units"] = units
    with pytest.raises(oldcast.InputError, match=cause):
        oldcast.read(frame)


def test_a_row_of_units_under_the_header(tmp_path):
    text = "station,valid,elevation,tmpf,sknt\n,UTC,m,degC,m s-1\nAAA,2026-08-09 12:00,5,25,10\n"
    (tmp_path / "a.csv").write_text(text)
    found = oldcast.read(tmp_path / "a.csv", time="2026-08-09T12").summary["values"]
    assert (found["temperature_f"], found["wind_speed_kt"]) == pytest.approx((77, 19.44), abs=0.01)
