"""Any bytes give a result or the one-line error."""

import functools
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.core.embedded import FIXTURES
from oldcast import strategies
from tests.formats.test_station_files import ISD_LINE, SAME_DAYS, TABLE
from tests.loopback import igra_text
from tests.reaching import reached, reaches

RUNS, SAMPLES = FIXTURES / "runs", Path(__file__).parents[1] / "samples"
READ = {
    **SAME_DAYS,
    "soundings": TABLE,
    "igra": igra_text("XXM00000001", np.array(["1954-09-26T15", "1954-09-27T03"], "M8[m]")),
    "mesonet": "station,valid,lon,lat,tmpf,drct,p01i,wxcodes\n"
    + "JFK,2019-11-01 00:51,-73.8,40.6,67,180,T,-RA\n" * 2,
    "isd": "2016 01 01 00    27    13  9972   190    20     5 -9999     0\n" * 2,
    "ghcnh": (
        "Station_ID|Year|Month|Day|Hour|Minute|dew_point_temperature|sea_level_pressure|"
        "pres_wx_MW1\nUSW1|2025|01|05|21|53|-3.3|1025.0|SN:71\n"
    ),
    "airways": "SAUS KWBC 010000\nBOS SA 2356 M8 OVC 11/2R-F 142/74/72/2306/995/=\n",
    "full isd": ISD_LINE,
    "metar": "KAAA 312356Z 10015G25KT 2SM -TSRA BR OVC010 M01/M02 A2967 RMK SLP036 P0000=\n",
    "json": '{"profiles": [{"station": "A", "valid": "1999-05-04T00:00:00Z", "profile": '
    '[{"pres": 500.0, "hght": 5610.0, "drct": 190.0, "sknt": 39.0}]}]}',
    **{
        name: (SAMPLES / "inputs" / name).read_bytes()
        for name in (
            *("wyoming.txt", "temp-2021-01-07.txt", "sounding-levels.csv", "lcd-v2.csv"),
            *("gsod.csv", "knmi.txt", "dwd.txt", "ecad.txt", "meteostat-bulk.csv"),
        )
    },
    "list": "station,lat,lon\nBOS,42.4,-71\n",
    "bank": (SAMPLES / "version-1.bank").read_bytes(),
}
DECODED = [
    "fnwc/dates_message.txt",
    "besk/corrections.tape",
    "besk/data.tape",
    "sam/bulletin.txt",
    "sam/bulletin.tape",
]
SEEDS = {
    f"read {name}": seed if isinstance(seed, bytes) else seed.encode()
    for name, seed in READ.items()
}
SEEDS |= {f"decode {name}": (RUNS / name).read_bytes() for name in DECODED}
SEEDS |= {f"decode {name}": SEEDS[f"read {name}"] for name in ("airways", "bank")}
SEEDS |= {"decode weather": (SAMPLES / "daily_weather.txt").read_bytes()}
EXAMPLES = int(os.environ.get("OLDCAST_FUZZ_EXAMPLES", "40"))
damaged = functools.cache(strategies.damaged)  # building it costs as much as reading the file


@pytest.mark.parametrize("name", SEEDS)
@reaches("read", "refused")
@settings(max_examples=EXAMPLES)
@given(st.data())
def test_a_spoiled_file(oldcast, tmp_path, name, drawing):
    (tmp_path / "file").write_bytes(drawing.draw(damaged(SEEDS[name])))
    finished = oldcast(name.split()[0], tmp_path / "file", "--json")
    reached("refused" if finished.status else "read")
    assert finished.status == 0 or (finished.status, finished.err.count("\n")) == (2, 1)


@settings(max_examples=EXAMPLES)
@given(st.just(b"") | damaged(b""))
def test_a_few_stray_bytes_are_refused(oldcast, tmp_path, stray):
    (tmp_path / "file").write_bytes(stray)
    oldcast.refusal("read", tmp_path / "file", "--json")
