import numpy as np
import pytest

from emulator.core.reports import open_station_files
from formats.errors import InputError
from formats.modern.daily.reports import Daily, from_hourly
from formats.modern.hints import Hints
from formats.modern.soundings.reports import Soundings
from formats.modern.surface.reports import Surface
from tests.made_up import at


@pytest.fixture
def read(tmp_path):
    def read_text(record, text, near=None, listed=None, units=None):
        (tmp_path / "file").write_bytes(text if isinstance(text, bytes) else text.encode())
        if listed:
            (tmp_path / "list").write_text(listed)
        return open_station_files(tmp_path / "file", listed and tmp_path / "list", record).read(
            record, Hints(near, units=units)
        )

    return read_text


def test_igra_sentinels_flags_and_a_release_on_the_day_before(read):
    header = "#USM00072558 2021 01 {} 2303    1 ncdc-nws ncdc-nws  413200  -963669\n"
    level = "10  1500  50000B{:>5}B -181B  200    50 {:>5} {:>5} \n"
    rows = ("01 00", 5593, 213, 60), ("02 00", -8888, 270, 100), ("03 00", 5600, -9999, -9999)
    found = read(
        Soundings, "".join(header.format(when) + level.format(*values) for when, *values in rows)
    )
    assert (found.time[0], found.lon[0]) == (at("2021-01-01T00"), -96.3669)
    np.testing.assert_equal(found.height_m, [5593, np.nan, 5600])
    np.testing.assert_allclose(found.wind_speed_kt, [11.66, 19.44, np.nan], atol=0.01)


def dly_line(element, *slots):
    return f"USW00000001201807{element}" + "".join(slots) + "-9999   " * (31 - len(slots)) + "\n"


SAME_DAYS = {
    "dly": dly_line("TMAX", "  250  X", "  999 GX") + dly_line("PRCP", "   64  X", "    0T X"),
    "by value": "".join(
        f"USW00000001,2018070{row}\n"
        for row in ("1,TMAX,250,,,X,", "2,TMAX,999,,G,X,", "1,PRCP,64,,,X,", "2,PRCP,0,T,,X,")
    ),
    "standard": (
        "STATION,DATE,TMAX,PRCP\nUSW00000001,2018-07-01,77,0.25\nUSW00000001,2018-07-02,,T\n"
    ),
    "metric": "DATE,TMAX,TMIN,PRCP\n2018-07-01,25.0,12.2,6.4\n2018-07-02,,11.7,T\n",
    "tenths": (
        'DATE,TMAX,TMAX_ATTRIBUTES,PRCP,PRCP_ATTRIBUTES\n2018-07-01,250,",,X",64,",,X"\n'
        '2018-07-02,999,",G,X",0,"T,,X"\n'
    ),
    "named": "date,tmax_c,prcp_mm\n2018-07-01,25,6.4\n2018-07-02,,trace\n",
}


@pytest.mark.parametrize("form", SAME_DAYS)
def test_ghcn_in_any_units_less_what_failed_quality_control(read, form):
    found = read(Daily, SAME_DAYS[form])
    np.testing.assert_allclose(found.tmax_f, [77, np.nan])
    np.testing.assert_allclose(found.rain_in, [0.25, 0.0001], rtol=0.01)
    assert found.weather[:, 0].tolist() == [1, 0]


def test_daily_units_in_doubt_are_refused(read):
    with pytest.raises(InputError, match="units in doubt"):
        read(Daily, "date,tmax,tmin\n2018-01-01,25,12\n")


def test_specials_repeat_the_hours_rain_and_a_trace_is_dry(read):
    routine = [
        (f"{hour:02}:51", {3: "0.10", 4: "T", 5: "0.0001"}.get(hour, "0.00")) for hour in range(24)
    ]
    rows = [*routine, ("03:10", "0.02"), ("03:40", "0.08"), ("05:56", "0.00")]
    reports = read(
        Surface,
        "station,valid,lon,lat,p01i,drct,sknt\n"
        + "".join(f"X,2019-11-01 {clock},0,50,{rain},VRB,4\n" for clock, rain in rows),
    )
    day = from_hourly(reports)
    assert (day.rain_in[0], day.wind_speed_kt[0], reports.garbled) == (pytest.approx(0.10), 4, 0)
    assert np.isnan(day.wind_from_deg[0])


def test_local_times_are_refused(read):
    with pytest.raises(InputError, match="local, not UTC"):
        read(Surface, "station,valid,tmpf,metar\nJFK,2019-10-31 20:51,67,KJFK 010051Z 18022KT\n")


def test_airways_text_is_dated_placed_and_its_garble_counted(read):
    text = (
        "ZCZC\nSAUS KWBC 010000\nBOS SA 2356 M8 OVC 2R-F 142/74/72/2306/995/\n  PRESFR\nP#D SA "
        "23?6\nSACN CWAO 010000\nYUL SA 0000 CLR 15 988/20/10/0000/950\nNNNN\n"
    )
    with pytest.warns(UserWarning, match="line 5.*1 garbled report skipped"):
        found = read(
            Surface, text, at("1991-09-01T00"), "id,latitude,longitude\nKBOS,42.36,-71.03\n"
        )
    assert list(found.time) == [at("1991-08-31T23:56"), at("1991-09-01T00")]
    np.testing.assert_equal(
        [found.temperature_f, found.slp_hpa, found.lat],
        [[74, 68], [1014.2, 998.8], [42.36, np.nan]],
    )
    assert found.weather[0].tolist() == [1, 0, 0, 0, 0, 1]


def test_isd_history_places_an_isd_lite_file(data, tmp_path):
    (tmp_path / "list").write_text(
        '"USAF","WBAN","STATION NAME","ICAO","LAT","LON","ELEV(M)"\n'
        '"010010","99999","JAN MAYEN","ENJA","+70.933","-008.667","+0009.0"\n'
    )
    found = open_station_files(
        data / "layouts" / "010010-99999-2016", tmp_path / "list", Surface
    ).read(Surface)
    assert (found.lat[0], found.lon[0], found.elevation_m[0]) == (70.933, -8.667, 9)


TABLE = (
    "station,time,lat,lon,height_m\n02963,1991-08-19 12:00,60.81,23.5,5470\n72407,1991-08-19 "
    "12:00,39.75,-74.67,5880\n"
)


@pytest.mark.filterwarnings("error::formats.errors.InputWarning")
@pytest.mark.parametrize(
    "saved",
    [
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t").encode("utf-16"),
        TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
        TABLE.upper().replace(",", " , "),
        "Soundings for Hurricane Bob\n\n" + TABLE.replace("\n", "\n,,,,\n"),
        TABLE.replace("02963", "2963"),
        TABLE.replace("02963", '"2,963"').replace("72407", '"72,407"'),
        TABLE.replace("02963", "2.963").replace("72407", "72\xa0407"),
        f"```csv\n{TABLE}```\n",
        TABLE.replace("1991-08-19", "19/08/1991"),
        TABLE.replace("1991-08-19 12:00", "8/19/1991 12:00 PM"),
        TABLE.replace("1991-08-19", "19 Aug 1991"),
        TABLE.replace(" 12:00", "T14:00+02:00"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(read, saved):
    assert repr(read(Soundings, saved)) == repr(read(Soundings, TABLE))


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        (TABLE.replace("1991-08-19", "08/12/1991"), "line 2.*day and month could be either way"),
        (TABLE.replace("5880", "58B0"), "line 3: height_m '58B0' is not a number"),
        (TABLE.replace("39.75", "39,75"), "line 3: has 6 cells"),
        (TABLE.replace("height_m", "depth"), "no column is called height_m"),
    ],
)
def test_a_table_in_doubt_names_the_cause(read, saved, cause):
    with pytest.raises(InputError, match=cause):
        read(Soundings, saved)


@pytest.mark.parametrize(
    ("codes", "kinds"),
    [
        ("+TSRA BR", [1, 0, 1, 0, 0, 1]),
        ("-FZDZ VCSH BLSN", [0, 0, 0, 1, 0, 0]),
        ("showers", [np.nan] * 6),
    ],
)
def test_weather_codes(read, codes, kinds):
    np.testing.assert_equal(
        read(Surface, f"station,valid,wxcodes\nX,2019-11-01,{codes}\n").weather[0], kinds
    )


def test_the_callers_units_settle_a_doubt_and_an_inference_is_told(oldcast, tmp_path):
    (path := tmp_path / "d.csv").write_text("date,tmax,tmin\n2018-01-01,25,12\n")
    assert "--units" in oldcast.refusal("read", path)
    assert (
        oldcast.json("read", path, "--units", "c", "--time", "2018-01-01")["values"]["tmax_f"] == 77
    )
    path.write_text("date,tmax,tmin,prcp\n2018-01-01,85,62,0.31\n")
    assert "can only be in °F and inches" in oldcast("read", path).err


def test_a_code_is_missing_only_where_no_weather_has_its_value(read):
    rows = "2019-01-14,-99,-150,999\n2019-01-15,-999,-9999,9999\n"
    tenths = read(Daily, "date,tmax,tmin,prcp\n" + rows, units="tenths")
    np.testing.assert_allclose(
        [tenths.tmax_f, tenths.rain_in], [[14.18, np.nan], [3.933, np.nan]], atol=0.001
    )
    standard = read(Daily, "date,tmax_f,tmin_f,prcp_in\n2019-07-14,99.9,-99.9,99.99\n")
    np.testing.assert_equal(
        [standard.tmax_f, standard.tmin_f, standard.rain_in], [[99.9], [np.nan], [np.nan]]
    )


def test_half_a_hundredth_is_dry_and_a_maximum_below_its_minimum_is_told(read):
    with pytest.warns(
        UserWarning, match="maximum is below the minimum on 1 day, the first 2019-01-15"
    ):
        found = read(
            Daily, "date,tmax_f,tmin_f,prcp_in\n2019-01-14,40,30,0.005\n2019-01-15,30,40,0.01\n"
        )
    assert found.weather[:, 0].tolist() == [0, 1]
    np.testing.assert_equal([found.tmax_f, found.tmin_f], [[40, np.nan], [30, np.nan]])


def test_a_day_with_two_values_has_none(read):
    with pytest.warns(UserWarning, match="two values of tmax_f"):
        found = read(Daily, "date,tmax_f,tmin_f\n2019-01-14,40,30\n2019-01-14,60,30\n")
    np.testing.assert_equal([found.tmax_f, found.tmin_f], [[np.nan], [30]])


def test_undated_airways_reports_that_contradict_each_other_are_never_used(read):
    def day(degrees_f):
        return [f"BO{last} SA 0650 CLR 10 132/{degrees_f}/40/2710/992\n" for last in "ABCDEFGHIJKL"]

    near = at("1991-08-19T07")
    with pytest.warns(UserWarning, match="BOA reports twice at 0650"):
        found = read(Surface, "".join(day(50) + day(60)[:1]), near)
    assert found.temperature_f.tolist() == [50] * 11
    with pytest.raises(InputError, match="only one day"):
        read(Surface, "".join(day(50) + day(60)), near)


def test_files_of_one_element_each_make_one_record(tmp_path):
    for name, tenths in (("TX", 289), ("TN", 150)):
        (tmp_path / name).write_text(f"STAID,DATE,{name},Q_{name}\n9,20230715,{tenths},0\n")
    found = open_station_files(tmp_path, None, Daily).read(Daily)
    np.testing.assert_allclose([found.tmax_f, found.tmin_f], [[84.02], [59]])


@pytest.mark.parametrize(
    ("column", "cell", "rain"),
    [
        ("MW1", "61", 1),
        ("MW1", "RA:21", 0),
        ("AW1", "23", 0),
        ("AW1", "RA:62", 1),
        ("AU1", "-RA:02", 1),
    ],
)
def test_ghcn_hourly_weather_is_of_now_and_not_of_the_past_hour(read, column, cell, rain):
    text = f"Station_ID|DATE|dew_point_temperature|sea_level_pressure|pres_wx_{column}\n"
    assert read(Surface, f"{text}X|2005-06-10T17:50|6|1005|{cell}\n").precipitating[0] == rain


def test_metar_text_is_dated_unfolded_and_its_garble_counted(read):
    text = (
        "SAUS70 KWBC 010000\nMETAR\nKAAA 312356Z 10015G25KT 2SM -TSRA BR OVC010 M01/M02 A2967 RMK\n"
        "     SLP036 P0000=\nKBBB 0100Z 1O=\nKCCC 010000Z NIL=\n"
    )
    with pytest.warns(UserWarning, match="line 5.*1 garbled report skipped"):
        found = read(Surface, text, at("2015-06-01T00"))
    assert (found.time[0], found.slp_hpa[0], found.gust_kt[0]) == (
        at("2015-05-31T23:56"),
        1003.6,
        25,
    )
    assert (found.temperature_f[0], found.rain_1h_in[0]) == pytest.approx((30.2, 0.0001))
    assert found.weather[0].tolist() == [1, 0, 1, 0, 0, 1]


ISD_LINE = (
    "0118010230999992021010101004+69058+018544FM-12+007699999V0201141N0054199999999999999999"
    "+00061-00441099991ADDAA106002591MW1711REMSYN004BUFR"
)


def test_isd_gives_the_same_in_its_columns_and_as_csv(read):
    table = (
        "STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,REPORT_TYPE,WND,TMP,DEW,SLP,AA1,MW1\n1023099999,"
        '2021-01-01T01:00:00,69.058,18.544,76,FM-12,"114,1,N,0054,1","+0006,1","-0044,1","09999,1",'
        '"06,0025,9,1","71,1"\n'
    )
    found = read(Surface, ISD_LINE)
    assert repr(found) == repr(read(Surface, table))
    assert (found.station[0], found.slp_hpa[0], found.weather[0, 1]) == ("010230-99999", 999.9, 1)
    assert (found.temperature_f[0], found.rain_6h_in[0]) == pytest.approx((33.08, 2.5 / 25.4))


@pytest.mark.parametrize(
    ("groups", "height_and_wind"),
    [
        ("57001 72999 99977 22458 15007 00132 ///// ///// 50582 07599 27615", [5820, 275, 115]),
        ("07001 72999 99977 22458 15007 50502 07599 07020", [5020, 70, 38.877]),
        (
            "57008 72999 99977 22458 15007 85535 11834 17514 70148 06271 50582 07599",
            [5820, np.nan, np.nan],
        ),
    ],
)
def test_temp_in_knots_in_metres_a_second_and_with_no_wind_so_high(read, groups, height_and_wind):
    found = read(Soundings, f"TTAA {groups}=", at("2021-01-05T00"))
    assert found.time[0] == at("2021-01-07T00")
    np.testing.assert_allclose(
        [found.height_m[0], found.wind_from_deg[0], found.wind_speed_kt[0]],
        height_and_wind,
        atol=0.001,
    )


def test_a_sounding_table_owns_up_to_what_it_cannot_use(read):
    with pytest.raises(InputError, match=r"line 4: station '02963' has several rows"):
        read(Soundings, TABLE + "02963,1991-08-19 12:00,60.81,23.5,5900\n")
    with pytest.warns(UserWarning, match="u_wind and v_wind are not used"):
        read(Soundings, "station,time,height,u_wind,v_wind\nA,2000-01-01,5500,1,2\n")
    with pytest.warns(UserWarning, match="plevel_code is not used"):
        read(Soundings, "station,time,height,plevel_code\nA,2000-01-01,5500,4\n")


@pytest.mark.parametrize(
    ("record", "header", "words"),
    [
        (Daily, "name,date,tmax_f,tmin_f,rainfall", "rainfall is not used.* no column prcp_in"),
        (Daily, "name,date,high,tmin_f,prcp_in", "high is not used.* no column tmax_f"),
        (Surface, "station,valid,tmpf,dwpf,pres", "pres is not used.* no column mslp"),
        (Surface, "station,valid,tmpf,dewpt,drct", "dewpt is not used.* no column dwpf"),
        (Soundings, "station,time,height_dam,drct,windspd", "no column wind_speed_kt or [^,]*$"),
    ],
)
def test_a_misnamed_column_is_not_dropped_in_silence(read, record, header, words):
    first = 550 if record is Soundings else 50
    with pytest.warns(UserWarning, match=words):
        read(record, f"{header}\nA,2000-01-01 00:00,{first},40,10\n")


def test_a_column_beside_the_one_that_it_resembles_is_no_cause_for_a_note(read):
    assert not read(Daily, "date,tmax_f,prcp_in,rain_days\n2000-01-01,50,1,1\n").notes


def test_a_file_of_reports_is_no_list_of_stations(oldcast, tmp_path):
    (tmp_path / "a.csv").write_text("station,date,lat,lon,ozone\nA,2020-01-01,40,-90,31\n")
    assert "no layout" in oldcast.refusal("read", tmp_path / "a.csv")


@pytest.mark.parametrize("spelling", ["%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", '"%d %b %Y, %H:%M"'])
def test_a_large_table_keeps_only_the_period_that_is_needed(tmp_path, monkeypatch, spelling):
    times = np.arange(at("1991-08-01T00"), at("1991-08-20T00"), np.timedelta64(20, "m"))
    rows = (f"S{n},{time.item():{spelling}},{1000 + n}\n" for time in times for n in range(40))
    (tmp_path / "big.csv").write_text("station,valid,mslp\n" + "".join(rows))
    files, period = open_station_files(tmp_path / "big.csv", None, Surface), times[[500, 502]]
    whole = files.read(Surface)
    monkeypatch.setattr("formats.modern.tables.table_file._LARGE_CELLS", 1000)
    part = files.read(Surface, Hints(period=tuple(period)))
    assert repr(part.slp_hpa) == repr(
        whole[(whole.time >= period[0]) & (whole.time <= period[1])].slp_hpa
    )
    assert (len(part), len(part.passed_over)) == (3 * 40, len(times) - 3)
