"""How this folder was made: run by release 1.1.0 (commit 4a77e3b), in an empty folder.

It is a record, and is not to be run again. Every input is made up or embedded.
One folder of each kind is kept.
"""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from emulator.cli.main import main

import oldcast
from tests import loopback
from tests.made_up import days, weather

Path("inputs/daily").mkdir(parents=True)
random = np.random.RandomState(1)

made = weather("2000-12-01T12", "2003-02-28T12", lon=np.arange(-20.0, 21, 5))
made = made.only(np.isin(pd.DatetimeIndex(made.times).month, [12, 1, 2]))
made.write("whole.nc")
packing = {"dtype": "i2", "zlib": True, "_FillValue": -1}
xr.load_dataset("whole.nc").to_netcdf(
    "inputs/europe.nc", encoding={"z500": packing, "slp": packing | {"scale_factor": 0.5}}
)
Path("whole.nc").unlink()

times = days("1980-05-05", "1980-05-07", 12)
Path("inputs/waves.nc").write_bytes(loopback.reanalysis(times, [500, 1000]))

hourly = loopback.asos({"sts": "1980-05-05T06:00", "ets": "1980-05-06T02:00"})
Path("inputs/hourly.csv.gz").write_bytes(gzip.compress(hourly))
Path("inputs/station.dly.gz").write_bytes(gzip.compress(loopback.ghcn("USW00023234")))

lat, lon = np.array(list(loopback.RAOB.values())).T
place = {"station": list(loopback.RAOB), "lat": lat, "lon": lon}
soundings = [
    pd.DataFrame(place | {"time": time, "height_m": loopback.height([time], lat, lon)[0].round()})
    for time in times[:3]
]
pd.concat(soundings).to_csv("inputs/soundings.csv", index=False)
Path("inputs/corrections.csv").write_text("station,action\nK020,remove\n")

cities = {"Nashville": (36, -87), "Omaha": (41, -96), "Boston": (42, -71), "Denver": (40, -105)}
dates = pd.date_range("1930-01-01", "1933-03-31")
spells = np.convolve(random.normal(size=len(dates) + 9), np.ones(10), "valid")
for lag, city in enumerate(cities):
    mean = 55 - 20 * np.cos(dates.day_of_year / 58.1) + 2 * np.roll(spells, -3 * lag)
    record = pd.DataFrame({"date": dates, "tmax_f": mean + 8, "tmin_f": mean - 8})
    record.round({"tmax_f": 0, "tmin_f": 0}).to_csv(f"inputs/daily/{city}.csv.gz", index=False)
listed = [f"{city},{city},{lat},{lon}\n" for city, (lat, lon) in cities.items()]
Path("inputs/daily/stations.csv").write_text("station,name,lat,lon\n" + "".join(listed))

HO = "inputs/daily --fit 1930:1932 --normals 1930:1932"
BESK = "inputs/soundings.csv --area north-america --normal inputs/waves.nc"
SAM = "inputs/hourly.csv.gz --upper inputs/waves.nc --perfect-prog --time 1980-05-05T07"
EUROPE = "--archive inputs/europe.nc"
RUNS = [
    f"ho tables {HO} --trace Omaha",
    f"ho run {HO} --week 1933-01-16 --trace Denver",
    f"ho verify {HO} --test 1933",
    f"besk run {BESK} --time 1980-05-05T12 --corrections inputs/corrections.csv "
    "--correct K021=5500 --passes 2 --trace 20,14 --set batch=7",
    "besk forecast --archive inputs/waves.nc --date 1980-05-05 --hours 12",
    f"besk cycle {BESK} --correct K021=5500",
    f"besk verify {BESK} --to 1980-05-05T12 --station K021",
    f"sam run {SAM} --hours 11 --trace BOS",
    f"sam verify {SAM}",
    f"fnwc run {EUROPE} --date 2003-01-15 --days 1 --trace 2002-01-15",
    f"fnwc verify {EUROPE} --from 2003-01-10 --to 2003-01-20 --every 10",
    "fnwc weather inputs/station.dly.gz --date 1971-12-20 --dates 1950-01-11,1961-12-05",
    f"fnwc sea {EUROPE} --date 2003-01-15 --at 47N,10W --days 3",
    f"dool run {EUROPE} --date 2003-01-15 --at 46,0 --radius 1 --steps 2 --trace 2002-01-15",
    f"dool verify {EUROPE} --at 46,0 --radius 1 --from 2003-01-10 --to 2003-01-14",
]
for words in map(str.split, RUNS):
    folder = f"runs/{words[0]}-{words[1]}"
    assert main([*words, "--charts", "none", "--out", folder]) == 0
    assert main([*words, "--charts", "none", "--out", f"{folder}-bundled", "--bundle"]) == 0

analysis = oldcast.besk.run(soundings[0], area="north-america")
analysis.save("runs/besk-run-from-memory", charts="none")
oldcast.besk.forecast(start=analysis, hours=12).save("runs/besk-forecast-chained", charts="none")
message = "runs/fnwc-run/dates_message.txt"
record = pd.DataFrame({"tmax_f": 60, "tmin_f": 40}, pd.date_range("2000-12", "2003-03"))
oldcast.fnwc.weather(record, dates=message).save("runs/fnwc-weather-by-message", charts="none")
oldcast.fnwc.hindcast("hindcast.nc", "inputs/europe.nc", "2003-01-10", "2003-01-20", days=2)

for page in Path("runs").glob("*/report.html"):
    page.unlink()  # a replay does not compare them
