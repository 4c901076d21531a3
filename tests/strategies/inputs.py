"""Generators of today's input: tables and grids, in the many ways that they are written.

Each draws the input together with the truth, so that a test can see whether a reader found it.
"""

import copy

import numpy as np
from attrs import frozen
from hypothesis import strategies as st

from emulator.tools.strategies.values import anywhere, randoms

# A column's name, and how many of its unit make a millibar, a metre or a knot.
LEVEL_COLUMNS = {"pressure": 1, "PRES": 1, "level": 1, "plev": 100, "pressure (Pa)": 100}
HEIGHT_COLUMNS = {"height": 1, "HGHT": 1, "geopotential height_m": 1, "height_ft": 1 / 0.3048}
SPEED_COLUMNS = {"speed": 1, "sknt": 1, "wind speed_m/s": 1852 / 3600, "wind_speed_kmh": 1.852}

HOURLY_LAYOUTS = ("mesonet", "mesonet metric", "ghcnh", "lcd metric", "lcd")
# These three have the same columns, so a reader must tell their units from their values.
DAILY_LAYOUTS_WITHOUT_UNITS = ("bare metric", "bare tenths", "bare standard")
DAILY_LAYOUTS_WITH_UNITS = ("spreadsheet", "knmi", "dwd", "ecad", "meteostat", "gsod")


@frozen(eq=False)
class Table:
    """A file's text, and what it says."""

    text: str
    columns: tuple[str, ...]
    truth: dict[str, np.ndarray]  # by the names, and in the units, of oldcast's records


def _table(columns, truth, random):
    """With its rows and columns shuffled, and any separator. Semicolons bring decimal commas."""
    separator = random.choice(list(",;\t|"))
    names = tuple(random.permutation(list(columns)).tolist())
    rows = list(zip(*(columns[name] for name in names), strict=True))
    lines = [names, *(rows[row] for row in random.permutation(len(rows)))]
    text = "\n".join(separator.join(map(str, line)) for line in lines)
    return Table(text.replace(".", ",") if separator == ";" else text, names, truth)


@st.composite
def sounding_tables(draw):
    """Draw a `Table` of three soundings of four levels. Its truth is their values at 500 mb."""
    random = draw(randoms())
    level, height, speed = (
        str(random.choice(list(names))) for names in (LEVEL_COLUMNS, HEIGHT_COLUMNS, SPEED_COLUMNS)
    )
    levels_mb = np.tile([700, 560, 500, 480], 3)
    heights_m = np.tile([3000, 4800, 5600, 5900], 3) + random.randint(-90, 90, 12)
    knots = random.randint(5, 150, 12)
    columns = {
        "station": np.repeat(["AAA", "BBB", "CCC"], 4),
        "time": ["2011-05-22 12:00"] * 12,
        level: levels_mb * LEVEL_COLUMNS[level],
        height: (heights_m * HEIGHT_COLUMNS[height]).round(2),
        "direction": [260] * 12,
        # Not three places: a column like 257,428 might be in thousands, and is refused.
        speed: (knots * SPEED_COLUMNS[speed]).round(2),
    }
    truth = {"height_m": heights_m[levels_mb == 500], "wind_speed_kt": knots[levels_mb == 500]}
    return _table(columns, truth, random)


@st.composite
def hourly_tables(draw, layouts=HOURLY_LAYOUTS):
    """Draw a `Table` of one station's eight hourly reports, one of them a calm."""
    layout, random = draw(st.sampled_from(layouts)), draw(randoms())
    times = np.datetime64("2020-01-01T00:54") + np.arange(8) * np.timedelta64(1, "h")
    celsius, hpa = random.uniform(-30, 40, 8).round(1), random.uniform(960, 1050, 8).round(1)
    speed_ms = np.append(0, random.uniform(0, 30, 7).round(1))
    fahrenheit = (celsius * 1.8 + 32).round(2)
    knots, mph = (speed_ms * 1.94384).round(4), (speed_ms * 2.23694).round(4)

    station, stamps = ["X"] * 8, [str(time).replace("T", " ") for time in times]
    mesonet = {"station": station, "valid": stamps, "mslp": hpa}
    local = {"STATION": station, "DATE": times - np.timedelta64(6, "h"), "LONGITUDE": [-90] * 8}
    columns = {
        "mesonet": mesonet | {"tmpf": fahrenheit, "sknt": knots},
        "mesonet metric": mesonet | {"tmpc": celsius, "sped": mph},
        "ghcnh": {
            "Station_ID": station,
            "DATE": stamps,
            "temperature": celsius,
            "dew_point_temperature": celsius,
            "sea_level_pressure": hpa,
            "wind_speed": speed_ms,
        },
        "lcd metric": {
            **local,
            "HourlyDryBulbTemperature": celsius,
            "HourlySeaLevelPressure": hpa,
            "HourlyWindSpeed": speed_ms,
        },
        "lcd": {
            **local,
            "HourlyDryBulbTemperature": fahrenheit,
            "HourlySeaLevelPressure": (hpa / 33.8639).round(4),
            "HourlyWindSpeed": mph,
        },
    }
    truth = {"time": times, "temperature_f": fahrenheit, "slp_hpa": hpa, "wind_speed_kt": knots}
    return _table(columns[layout], truth, random)


@st.composite
def daily_tables(draw, layouts=DAILY_LAYOUTS_WITHOUT_UNITS + DAILY_LAYOUTS_WITH_UNITS):
    """Draw a `Table` of one station's days, in any climate: one day, a few, or two months.

    Layouts in °F and inches round to a degree and to a hundredth, and the truth is unrounded.
    """
    layout, random = draw(st.sampled_from(layouts)), draw(randoms())
    count = random.choice([1, random.randint(2, 20), 60])
    days = np.datetime64("2019-01-14") + np.arange(count).astype("m8[D]")
    mean_c, range_c = random.uniform(-25, 32), random.uniform(4, 22)
    tmin_c = (mean_c - range_c / 2 + random.normal(0, 3, count)).round(1)
    tmax_c = np.minimum(tmin_c + range_c * random.uniform(0.7, 1.3, count), 51).round(1)
    rain_mm = np.where(random.rand(count) < 0.3, random.exponential(6, count), 0).round(1)
    truth = {"time": days, "tmax_f": tmax_c * 1.8 + 32, "rain_in": rain_mm / 25.4}

    metric = tmax_c, tmin_c, rain_mm
    tenths = [(10 * values).round().astype(int) for values in metric]
    standard = truth["tmax_f"].round(), (tmin_c * 1.8 + 32).round(), truth["rain_in"].round(2)
    ones, compact = ["1"] * count, [str(day).replace("-", "") for day in days]
    serial = (days - np.datetime64("1899-12-30")).astype(int)
    others, names, values = {
        "bare metric": ({"date": days}, "tmax tmin prcp", metric),
        "bare tenths": ({"date": days}, "tmax tmin prcp", tenths),
        "bare standard": ({"date": days}, "tmax tmin prcp", standard),
        "spreadsheet": ({"date": serial}, "tmax_f tmin_f prcp_in", standard),
        "knmi": ({"STN": ones, "YYYYMMDD": compact}, "TX TN RH", tenths),
        "dwd": ({"STATIONS_ID": ones, "MESS_DATUM": compact}, "TXK TNK RSK", metric),
        "ecad": ({"STAID": ones, "DATE": compact, "Q_TX": [0] * count}, "TX TN RR", tenths),
        "meteostat": ({"date": days, "wspd": ones, "tsun": ones}, "tmax tmin prcp", metric),
        "gsod": ({"STATION": ones, "DATE": days, "WDSP": ones}, "MAX MIN PRCP", standard),
    }[layout]
    return _table(others | dict(zip(names.split(), values, strict=True)), truth, random)


@frozen(eq=False)
class GlobalGrid:
    """A field of the northern hemisphere, every 5°, as a file might store it."""

    lat: np.ndarray
    lon: np.ndarray
    values: np.ndarray
    truth: np.ndarray  # the same field, northward from the equator and eastward from Greenwich


@st.composite
def global_grids(draw):
    """Draw a `GlobalGrid` that runs north or south, and east from 0°, 180°W or 35°E."""
    random = draw(randoms())
    lat, lon = np.arange(0.0, 91, 5), np.arange(0.0, 360, 5)
    truth = random.normal(size=(len(lat), len(lon)))
    first_lon, rows = random.choice([0, -180, 35]), slice(None, None, random.choice([1, -1]))
    stored = np.roll(truth, -first_lon // 5, axis=1)[rows]
    return GlobalGrid(lat[rows], lon + first_lon, stored, truth)


@st.composite
def places_on(draw, grid):
    """Draw a latitude and longitude on a `GlobalGrid`.

    They are often at its edge, on one of its lines, just west of Greenwich, or in the seam between
    its last column and its first.
    """
    random = draw(randoms())
    lat = random.choice([0, 90, *random.uniform(0, 90, 2)])
    west_of = random.choice([0, grid.lon[0], random.choice(grid.lon)])
    lon = west_of - random.choice([0, *random.uniform(0, 5, 3)])
    return lat, (lon + 180) % 360 - 180


def axis_orders():
    """Draw an order for a Dataset's time, lat and lon. The simplest is the usual one reversed."""
    return st.permutations(["lon", "lat", "time"])


@st.composite
def spoiled_summaries(draw, summary):
    """Draw a copy of what `decode --json` gave, with junk for one of its values or a record's."""
    spoiled = copy.deepcopy(summary)
    part = draw(st.just(spoiled) | anywhere(spoiled["records"]))
    junk = [None, True, -1, 1e300, "x", "é\n", [], [1], {}]
    part[draw(anywhere(list(part)))] = draw(st.sampled_from(junk))
    return spoiled
