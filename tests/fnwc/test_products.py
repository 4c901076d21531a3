import json

import numpy as np
import pandas as pd
import pytest
from attrs import evolve
from hypothesis import given

from emulator import fnwc
from emulator.fnwc.constants import Constants
from emulator.fnwc.running.inputs import open_analyses
from emulator.fnwc.running.regional import CHANCES, member_seas
from emulator.pages.printout import Table, shown_groups
from formats.period import daily_weather
from oldcast.strategies import daily_weather_messages
from tests.made_up import at, days, weather
from tests.reaching import reached, reaches


@reaches("a gap", "a frost", "100 knots", "no weather", "a run-on line", "no days")
@given(daily_weather_messages())
def test_the_daily_message_survives_a_round_trip_within_its_line(sent):
    typed = daily_weather.build(sent)
    assert daily_weather.parse(typed) == sent
    assert max(map(len, typed.splitlines())) <= 69
    reached("a run-on line", b"\n" + b" " * 36 in typed)
    reached("no days", not sent.days)
    for day in sent.days:
        reached("a gap", day.maximum_f is None)
        reached("a frost", day.minimum_f and day.minimum_f[0] < -9)
        reached("100 knots", day.maximum_wind and day.maximum_wind[1] >= 100)
        reached("no weather", set(day.weather_pct) == {0})


def meanings_in_table(result):
    """Return the (text, meaning) of each explained group, for each row of the table."""
    (table,) = (block for block in result.lines() if isinstance(block, Table))
    return [[group for group in shown_groups(row) if group.meaning] for row in table.rows]


def test_weather_that_runs_on_to_a_second_line_keeps_its_meanings():
    days_kept = pd.date_range("2000-01-01", "2000-01-15")
    record = pd.DataFrame({"tmax_f": 60, "tmin_f": 40}, days_kept)
    forecast = fnwc.weather(record, date="2001-01-01", dates=["2000-01-01"])
    chance = dict.fromkeys(CHANCES.values(), 100)
    stormy = evolve(forecast, days=(evolve(forecast.days[0], **chance), *forecast.days[1:]))
    first, run_on, second, *_ = meanings_in_table(stormy)
    assert [group.text for group in (first[0], *run_on, second[0])] == [
        "1 JAN",
        "F",
        "100",
        "2 JAN",
    ]
    assert run_on[-1].meaning.endswith("1 January 2001: fog, a chance of 100 per cent")
    assert second[5].meaning.startswith(f"{forecast.station}, 2 January 2001: the mean temp")


def test_a_folder_that_stored_its_dates_message_as_message_still_replays(oldcast, tmp_path):
    record = pd.DataFrame({"tmax_f": 60, "tmin_f": 40}, pd.date_range("2046", "2074"))
    message = tmp_path / "message.txt"
    message.write_text(fnwc.run(days=0).printout)
    folder = fnwc.weather(record, dates=message).save(tmp_path / "run", charts="none")
    stored = json.loads((folder / "run.json").read_text())
    (entry,) = (entry for entry in stored["inputs"] if entry["option"] == "dates")
    entry["option"], stored["options"]["dates"], stored["version"] = "message", None, 1
    (folder / "run.json").write_text(json.dumps(stored))
    assert oldcast.json("replay", folder)["identical"]


def test_hourly_reports_give_winds(oldcast, tmp_path):
    rows = [
        f"X,{time},0,50,{40 + hour % 24},{270 if hour < 48 else 90},"
        f"{10 + 20 * (hour == 30)},{'FG' if hour == 5 else 'M'}"
        for hour, time in enumerate(days("2000-01-01T00", "2000-01-03T23", hours=1))
    ]
    (tmp_path / "x.csv").write_text(
        "\n".join(["station,valid,lon,lat,tmpf,drct,sknt,wxcodes", *rows])
    )
    text = oldcast.printout(
        "fnwc",
        "weather",
        tmp_path / "x.csv",
        "--date",
        "2001-01-01",
        "--dates",
        "2000-01-01,2000-01-02,2000-01-03",
    )
    assert " 1 JAN W 10 2730   63/63  52   40/40 F 33\n" in text
    assert " 4 JAN / // ////   /////  //   ///// T // R // S // ZR // L // F //\n" in text


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """An archive, and a station at which it rains on every seventh day."""
    folder, made = tmp_path_factory.mktemp("town"), weather()
    rows = (
        f"{str(time)[:10]},60,40,{0.25 * (number % 7 == 0)}\n"
        for number, time in enumerate(made.times)
    )
    (folder / "town.csv").write_text("date,tmax,tmin,prcp\n" + "".join(rows))
    return made.write(folder / "a.nc"), folder / "town.csv"


def test_the_dates_are_the_survivors_that_match_the_sector_best(oldcast, town):
    archive, station = town
    survivors = [each for each in fnwc.run(archive, "2004-01-10").analogs if each.passed]
    best = sorted(each.date for each in sorted(survivors, key=lambda each: -each.areas[4])[:10])
    forecast = fnwc.weather(station, archive, "2004-01-10", sectors=[4])
    assert list(forecast.dates) == best
    wet = [(date - at("2000-01-01T12")) // np.timedelta64(1, "D") % 7 == 0 for date in best]
    assert forecast.days[0].rain_pct == pytest.approx(10 * sum(wet))
    words = "fnwc", "weather", station, "--archive", archive, "--date", "2004-01-10"
    assert "does not reach sector 2" in oldcast.refusal(*words, "--sectors", "2")
    assert "from 1 to 4" in oldcast.refusal(*words, "--sectors", "1,5")
    assert "has none of the analog dates" in oldcast.refusal(
        *words[:3], "--date", "2004-01-10", "--dates", "1950-01-01"
    )


def test_table_4(oldcast, town):
    words = (
        "fnwc",
        "verify",
        "--archive",
        town[0],
        "--from",
        "2004-01-01",
        "--to",
        "2004-02-01",
        "--station",
        town[1],
    )
    correct = oldcast.json(*words)["rain"]["percent_correct"]
    assert correct["persistence"] == [100, 100]
    assert correct["climatology"] == pytest.approx([600 / 7] * 2)
    assert "TABLE 4 - DAILY RAIN AT TOWN, 70 DAYS" in oldcast.printout(*words)


def test_a_steady_westerly_raises_the_sea_worked_by_hand(tmp_path):
    made = weather(last="2000-01-03T12")
    made.slp = 1012 - (made.lat[:, None] - 45) + 0 * made.slp
    seas = member_seas(
        open_analyses(made.write(tmp_path / "a.nc")), made.times[:1], 1, (47, 0), Constants()
    )
    geostrophic_ms = 9.80665 / 1.0666e-4 * 8.3 / 111_198
    np.testing.assert_allclose(
        seas.height_ft, 0.21 * (0.7 * geostrophic_ms) ** 2 / 9.80665 / 0.3048, rtol=0.02
    )
    np.testing.assert_allclose(seas.from_deg, 255, atol=0.5)


def test_sea_probabilities_add_up(oldcast, town):
    words = "fnwc", "sea", "--archive", town[0], "--date", "2004-01-10", "--at"
    listed = oldcast.json(*words, "47N,10W")["days"]
    assert [
        sum(day[name].values()) for day in listed for name in ("height_ft_pct", "direction_pct")
    ] == [100] * 32
    assert "METHOD OURS" in oldcast.printout(*words, "47N,10W")
    assert "no geostrophic wind at 40N 150W" in oldcast.refusal(*words, "40N,150W")
