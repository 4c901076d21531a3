"""What FNWC's service sends, and how an operation's pages lead to it."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from attrs import evolve

from formats.period import circuit, dates_message
from oldcast import InputError, fnwc, play, replay

SAMPLES = Path(__file__).parents[2] / "samples"
EUROPE = SAMPLES / "release-1.1.0" / "inputs" / "europe.nc"
MONDAY = {"first": "2003-01-13", "last": "2003-01-13", "days": 1, "charts": "none"}
OLD_MESSAGE = (SAMPLES / "operation-2" / "2003-01-13T12" / "dates_message.txt").read_bytes()


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def station(name, first="2000", last="2003-01-12", warmer_f=0):
    dates = pd.date_range(first, last)
    tmax_f = 50 + np.arange(len(dates)) % 17 + warmer_f
    table = pd.DataFrame({"station": name, "date": dates, "tmax_f": tmax_f, "tmin_f": 30})
    table.to_csv(f"{name}.csv", index=False)
    return f"{name}.csv"


def test_a_turn_sends_the_headed_message_and_each_stations_forecast():
    files = [station("OSLO"), station("OLD", "1950", "1951"), station("BERN", warmer_f=9)]
    log = fnwc.operate(EUROPE, **MONDAY, station=files, out="out").printout
    assert "NO 15-DAY FORECAST FOR OLD" in log
    assert "ADDED TO THE BANK" not in log
    message, bern, oslo = play("out").products
    alone = fnwc.run(EUROPE, "2003-01-13", days=1).printout
    assert message.text() == "ABXN KNWC NR01 131800\n" + alone
    assert oslo.text() == fnwc.weather("OSLO.csv", EUROPE, "2003-01-13", days=1).printout
    assert (bern.after_s, "FOR BERN" in bern.text()) == (600, True)
    assert replay("out/2003-01-13T12").identical

    index, page = (Path("out", n).read_text() for n in ("index.html", "2003-01-13T12/report.html"))
    links = re.findall(r'href="2003-01-13T12/report.html#(.+?)">(.+?), ', index)
    names = ["Dates message", "Daily weather for BERN", "Daily weather for OSLO"]
    assert [name for _, name in links] == names
    assert all(f'id="{anchor}"' in page for anchor, _ in links)
    assert "not a historical record" in index
    assert re.search(r"<td>[\d.]+&nbsp;m</td>", index)

    station("OSLO", last="2003-02-01")  # later rows change no turn
    oslo.file.write_text(oslo.text().replace("OSLO", "ROME"))
    (difference,) = replay("out").differences
    assert "daily_weather_for_OSLO.txt" in difference.name
    station("OSLO", warmer_f=1)
    with pytest.raises(InputError, match="has changed, in the record of OSLO"):
        fnwc.operate(EUROPE, **MONDAY, station=files, out="out")


def test_the_single_analog_has_its_own_selection_and_no_station_forecast():
    done = fnwc.operate(EUROPE, **MONDAY, station=station("OSLO"), as_of="1969-06-01", out="out")
    assert list(done.summary["turns"][0]["sent"]) == ["dates_message.txt"]
    alone = fnwc.run(EUROPE, "2003-01-13", days=1, as_of="1969-06-01").printout
    assert "SUCCESSIVE SCREENS" in alone
    assert play("out").products[0].text().endswith(alone)
    log = " ".join(done.printout.split())
    logged = re.search(r"SCREENS LEFT (\d+), THEN (\d+), THEN (\d+)", log)
    assert list(logged.groups()) == re.findall(r"LEFT (\d+)", alone)
    assert "IT BEGAN WITH THE COMPOSITE" in done.printout
    assert replay("out/2003-01-13T12").identical


def test_stations_that_cannot_be_served_are_refused():
    with pytest.raises(InputError, match="repeats OSLO"):
        fnwc.operate(EUROPE, **MONDAY, station=[station("OSLO")] * 2)
    with pytest.raises(InputError, match="needs real analogs"):
        fnwc.operate(station="OSLO.csv")


def test_the_heading_is_read_and_stays_with_its_message():
    headed = b"ABXN KNWC NR01 131800\n" + OLD_MESSAGE
    assert dates_message.parse(headed) == evolve(dates_message.parse(OLD_MESSAGE), sent="131800")
    messages = [headed, OLD_MESSAGE, headed]
    assert circuit.typed_messages(b"".join(messages)) == messages
    with pytest.raises(InputError, match="line 1"):
        dates_message.parse(headed.replace(b"131800", b"132500", 1))


def test_a_stored_operation_plays_as_it_was_sent():
    shutil.copytree(SAMPLES / "operation-2", "out")
    assert play("out").products[0].text().encode() == OLD_MESSAGE
