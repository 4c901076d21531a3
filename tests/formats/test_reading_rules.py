"""Rules that hold for every reader of station files."""

import datetime as dt
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.running.inputs import open_reports
from emulator.core.reports import open_station_files
from formats.errors import InputError, InputWarning
from formats.memory import held
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.soundings.reports import Soundings
from formats.modern.surface.reports import Surface
from oldcast import ho
from oldcast import read as inventory
from tests.made_up import at

LAYOUTS = Path(__file__).parents[1] / "samples" / "layouts"
pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
TIMES = st.datetimes(dt.datetime(1950, 1, 1), dt.datetime(2030, 1, 1))
HOURS = TIMES.map(lambda time: time.replace(minute=0, second=0, microsecond=0))
few = settings(max_examples=12)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")

    def read_data(record, data, near=None, name="file"):
        if isinstance(data, str):
            (folder / name).write_text(data)
            data = folder / name
        return open_station_files(held(data, "data"), None, record).read(record, Hints(near))

    return read_data


def test_the_samples(oldcast, read):
    def values(name, time):
        return oldcast.json("read", LAYOUTS / name, "--time", time)["values"]

    assert values("daily-local-midnight.csv", "2018-07-11")["tmax_f"] == pytest.approx(77)
    assert values("metar-dated-lines.txt", "2022-01-14T06:53")["slp_hpa"] == pytest.approx(1030.5)
    assert oldcast.json("read", LAYOUTS / "metar-dated-lines.txt")["last"].startswith("2022-02-14")
    assert "rain_1h_in" not in values("mesonet-zero-rain.csv", "2021-10-04T15")
    found = read(Surface, LAYOUTS / "isd-positions.txt")
    assert (found.lat[0], found.lon[0]) == (41.317, -84.733)


@pytest.mark.parametrize(
    "columns",
    [
        {"tmax_c": 25},
        {"station": "A", "element": "TMAX", "value": 250},
        {"station": "A", "max": 77, "min": 60, "wdsp": 3},
        {"tmax": 25, "wspd": 3, "pres": 1010},
    ],
)
@few
@given(TIMES, st.integers(-48, 56))
def test_a_calendar_day_is_the_one_written(read, columns, time, quarters):
    zone = dt.timezone(dt.timedelta(minutes=15 * quarters))
    last_second = time.replace(hour=23, minute=59, second=59) + dt.timedelta(days=1)
    written = [moment.replace(tzinfo=zone) for moment in (time, last_second)]
    frame = pd.DataFrame({"date": written, **columns})
    for data in (frame, frame.to_csv(index=False)):
        assert read(Daily, data).time.astype("M8[D]").tolist() == [day.date() for day in written]


@pytest.mark.parametrize("zone", ["Etc/GMT-9", "Etc/GMT+9"])
@pytest.mark.parametrize("hour", [0, 23])
def test_the_day_asked_for_is_a_calendar_day(zone, hour):
    time = pd.Timestamp(2018, 7, 11, hour, tz=zone)
    assert inventory(LAYOUTS / "daily-local-midnight.csv", time).values["tmax_f"] == 77


def test_the_hour_asked_for_is_converted_to_utc():
    time = pd.Timestamp("2022-01-14T01:53-05:00")
    assert inventory(LAYOUTS / "metar-dated-lines.txt", time).values["slp_hpa"] == 1030.5


def test_full_width_letters_name_the_same_station(read):
    frame = pd.DataFrame({"station": ["JFK", "\uff2a\uff26\uff2b"], "tmax_f": [40, 42]})
    frame["date"] = ["2001-01-01", "2001-01-02"]
    assert read(Daily, frame).station.tolist() == ["JFK"] * 2


def test_hos_week_is_a_calendar_day():
    monday = pd.Timestamp("1930-01-13", tz="Etc/GMT-9")  # still Sunday in UTC
    assert ho.run(week=monday).printout == ho.run(week="1930-01-13").printout


CODES = {
    "METAR": (Surface, "KXAA {0:%d%H%M}Z 31015KT 10SM CLR M12/M18 A3041 RMK SLP305"),
    "airways": (Surface, "BOS SA {0:%H%M} CLR 10 132/70/60/2710/992"),
    "TEMP": (Soundings, "TTAA {0:%d%H}1 72558 50570 15160 27020"),
}


@pytest.mark.parametrize("code", CODES)
@few
@given(
    st.lists(HOURS, min_size=1, max_size=4, unique=True),
    st.sampled_from(["{0:%Y/%m/%d %H:%M}\n", "{0:%Y-%m-%d}\n", "{0:%Y%m%d%H%M} "]),
    st.sampled_from(["\n", "=\n"]),
    st.sampled_from([None, at("1999-09-09T09")]),
)
def test_an_archives_date_beats_the_name_and_the_caller(read, code, times, stamp, end, near):
    record, report = CODES[code]
    text = "".join((stamp + report + end).format(time) for time in times)
    found = read(record, text, near, "saved-20010203.txt")
    assert (found.time.tolist(), found.garbled) == (sorted(times), 0)


@pytest.mark.parametrize("code", CODES)
@few
@given(HOURS, st.integers(1, 400))
def test_the_date_in_a_name_beats_one_that_was_not_typed(read, code, time, days_later):
    record, report = CODES[code]
    near = np.datetime64(time + dt.timedelta(days_later), "m")
    assert read(record, report.format(time), near, f"{time:%Y%m%d}.txt").time.tolist() == [time]


@pytest.mark.parametrize("code", CODES)
def test_a_typed_time_beats_the_name_of_one_file_but_not_of_several(tmp_path, code):
    january, february = dt.datetime(2022, 1, 14, 12), dt.datetime(2022, 2, 14, 12)
    for time in (january, february):
        (tmp_path / f"{time:%Y%m%d}.txt").write_text(CODES[code][1].format(time))
    with pytest.warns(InputWarning, match="its name gives another date"):
        assert inventory(tmp_path / "20220214.txt", january).first == np.datetime64(january)
    both = inventory(tmp_path, january)
    assert (both.first, both.last) == (np.datetime64(january), np.datetime64(february))


def test_a_typed_time_beats_a_date_that_all_the_names_share(tmp_path):
    noon = dt.datetime(2022, 1, 14, 12)
    for hours in (0, 1):
        report = CODES["METAR"][1].format(noon + dt.timedelta(hours=hours))
        (tmp_path / f"saved-20240314-{hours}.txt").write_text(report)
    with pytest.warns(InputWarning, match="its name gives another date"):
        both = inventory(tmp_path, noon)
    assert (both.first, both.last) == (at("2022-01-14T12"), at("2022-01-14T13"))


@pytest.mark.parametrize(
    ("rows", "stations"),
    [
        (["M,1960-01-01,66,2", "M,1960-01-02,66.2,2"], ["M", "M"]),  # a weather ship
        (["NAN,1960-01-01,-17.8,177.4", "NaN,1960-01-02,40,-30"], ["NAN", ""]),
        (["M,1960-01-01,50,-20", "M,1960-01-01,40,-30"], ["", ""]),  # in two places at once
    ],
)
def test_a_station_may_be_named_like_a_missing_value(read, rows, stations):
    text = "station,time,lat,lon,height_m\n" + "".join(f"{row},5500\n" for row in rows)
    assert read(Soundings, text).station.tolist() == stations


def test_a_repeated_column_may_differ_only_in_a_garbled_row(read):
    text = "station,valid,mslp,mslp\nA,2000-01-01,1010,1010\nB,2000-01-01,1012,{}\n"
    assert read(Surface, text.format("1013,7")).slp_hpa.tolist() == [1010]
    with pytest.raises(InputError, match="two columns are mslp"):
        read(Surface, text.format(1013))


def test_an_lcd_row_that_is_cut_short_spoils_only_itself(read):
    """LCD gives the report's type twice, and its last column is never blank."""
    header = "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,REM,REPORT_TYPE,WindEquipment\n"
    row = "72219013874,2020-01-01T00:52:00,FM-15,40,METAR KATL 010552Z 28008KT,FM-15,2007"
    later = row.replace("T00", "T01").replace("0552", "0652")
    for end in range(later.index("FM-15") + 1, later.rindex("FM-15") + 5):
        found = read(Surface, f"{header}{row}\n{later[:end]}")
        assert (found.temperature_f.tolist(), found.garbled) == ([40], 1)


def test_ghcns_presumed_zero_is_a_dry_day(read):
    """GHCN's readme lists P among the flags of measurement, and not among the failed checks."""
    days = [(0, "P", ""), (0, "T", ""), (254, "", "G")]
    dly = "USC00000001195001PRCP" + "".join(f"{mm:5}{m:1}{q:1}0" for mm, m, q in days)
    by_value, by_day = "", "STATION,DATE,PRCP_MM,PRCP_MM_ATTRIBUTES\n"
    for day, (mm, m, q) in enumerate(days, 1):
        by_value += f"USC00000001,1950010{day},PRCP,{mm},{m},{q},0,\n"
        by_day += f'USC00000001,1950-01-0{day},{mm / 10},"{m},{q},0"\n'
    for text in (dly + "-9999   " * 28, by_value, by_day):
        np.testing.assert_equal(read(Daily, text).rain_in, [0, 0.0001, np.nan])


def test_besk_dates_temp_reports_by_its_time(oldcast, tmp_path):
    reports, listed = tmp_path / "temp.txt", tmp_path / "stations.csv"
    reports.write_text("TTAA 14121 72558 50570 15160 27020")
    listed.write_text("station,lat,lon\n72558,41.3,-96.4\n")
    files = open_reports(reports, "north-america", listed, Constants(), "2022-01-14")
    assert files.tape("2022-01-14").time == at("2022-01-14T12")
    refusal = oldcast.refusal("besk", "run", reports, "--time", "2022-01-14")
    assert "no report of 2022-01-14T12:00 can be used" in refusal  # it has no position


@pytest.mark.parametrize("columns", ["station valid metar", "metar valid", "valid lat lon metar"])
@few
@given(HOURS, st.integers(-12, 12))
def test_a_table_dates_its_metars(read, columns, time, zone):
    row = {"station": "KXAA", "valid": time + dt.timedelta(hours=zone), "lat": 40.125, "lon": -90}
    frame = pd.DataFrame([row | {"metar": text} for text in ("M", CODES["METAR"][1].format(time))])
    for data in (frame[columns.split()], frame[columns.split()].to_csv(index=False)):
        found = read(Surface, data, at("1999-09-09T09"))
        assert (found.station.tolist(), found.time.tolist(), found.garbled) == (["KXAA"], [time], 1)
        assert found.slp_hpa[0] == pytest.approx(1030.5)


@few
@given(st.integers(-89_999, 89_999), st.integers(-179_999, 179_999))
def test_a_published_layout_has_decimal_points_whatever_its_other_cells(read, lat, lon):
    line = (LAYOUTS / "isd-positions.txt").read_text().splitlines()[0]
    place = {"station": "A", "date": "2020-01-01", "lat": f"{lat / 1000:.3f}"}
    place["lon"] = f"{lon / 1000:.3f}"
    isd = pd.DataFrame([place | {"wnd": "250,1,N,0041,1", "tmp": "+0210,1", "slp": "10097,1"}])
    hourly = pd.DataFrame([place | {"sea_level_pressure": 1010, "dew_point_temperature": 5}])
    for data in (
        f"{line[:28]}{lat:+06}{lon:+07}{line[41:]}",
        isd,
        isd.to_csv(index=False),
        isd.to_csv(index=False, sep=";"),
        hourly.assign(remarks="1,5").to_csv(index=False, sep="|"),
    ):
        found = read(Surface, data)
        assert (found.lat[0], found.lon[0]) == (lat / 1000, lon / 1000)


US = ("BOS", "KJFK", "PANC", "PFYU", "PHNL", "PGUM", "TJSJ", "TIST", "NSTU", "72503")
ABROAD = ("CYYZ", "EGLL", "VOHY", "NSFA", "TNCM", "MMMX")


@given(
    st.dictionaries(
        st.sampled_from(US + ABROAD),
        st.lists(st.sampled_from([0, 0, 0.0001, 0.2]), min_size=1, max_size=3),
        min_size=1,
    )
)
def test_the_mesonets_zeros_abroad_are_not_measurements(read, amounts):
    rows = [
        f"{station},2021-10-04 0{hour}:00,{inches}\n"
        for station in amounts
        for hour, inches in enumerate(amounts[station])
    ]
    found = read(Surface, "station,valid,p01i\n" + "".join(rows))
    for station, given_in in amounts.items():
        measured = station in US or any(given_in)
        right = given_in if measured else [np.nan] * len(given_in)
        np.testing.assert_equal(found.rain_1h_in[found.station == station], right)


def test_isds_impossible_measurement_is_missing(read):
    line = (LAYOUTS / "isd-positions.txt").read_text().splitlines()[0]
    amounts = [read(Surface, f"{line}ADDAA1010000{code}1").rain_1h_in[0] for code in "91"]
    np.testing.assert_equal(amounts, [0, np.nan])


@given(st.lists(st.sampled_from(["-", "--", "---", "–", "[-]", ""]), min_size=3, max_size=3))
def test_a_dash_is_no_unit(read, dashes):
    for unit, height in (("m", 5500), ("dam", 550), ("-", 5500)):
        text = "station,time,drct,height\n{},{},{},{}\nA,2000-01-01,270,{}\n"
        assert read(Soundings, text.format(*dashes, unit, height)).height_m.tolist() == [5500]
    frame = pd.DataFrame([{"station": "A", "valid": "2000-01-01", "drct": 270, "tmpf": 50}])
    frame.attrs["units"] = {"drct": dashes[0].strip("[]")}
    assert read(Surface, frame).wind_from_deg.tolist() == [270]


def test_other_names_for_a_days_weather(read):
    found = read(Daily, "date,precipitation,temp_max,temp_min\n-,mm,C,C\n2012-01-02,25.4,10,5\n")
    assert [found.tmax_f[0], found.tmin_f[0], found.rain_in[0]] == pytest.approx([50, 41, 1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("   PRES   HGHT   TEMP\n    hPa      m      C\n  500.0   5890   -8.0\n", "no title"),
        ("date,warmest\n2012-01-02,10\n", "a column such as tmax"),
        ("date,tmax_c\n", "no rows"),
        ("station,valid,metar\n", "no rows"),
    ],
)
def test_a_refusal_names_what_is_missing(oldcast, tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    assert cause in oldcast.refusal("read", tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("record", "header"),
    [(Soundings, "station,time,height"), (Surface, "station,valid,mslp"), (Daily, "date,tmax")],
)
def test_a_header_alone_has_no_rows(read, record, header):
    for data in (header + "\n", pd.DataFrame(columns=header.split(","))):
        with pytest.raises(InputError, match="no rows"):
            read(record, data)
