"""Written against release 1.1.0, and never to be changed: every later release must run it.

It uses each public function, argument, member, flag and JSON key of that release, and prints what
they give. Run it in a copy of this folder, with the address of a server that imitates the services.
"""

import contextlib
import inspect
import io
import json
import os
import re
import runpy
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from oldcast.besk import run as analyse

import emulator.fnwc
import formats.errors
import oldcast
from oldcast import InputError, InputWarning, besk, dool, fnwc, ho, sam

SERVER = sys.argv[1]
EUROPE, WAVES, HOURLY = "inputs/europe.nc", "inputs/waves.nc", "inputs/hourly.csv.gz"
SOUNDINGS, STATION, DAILY = "inputs/soundings.csv", "inputs/station.dly.gz", "inputs/daily"
LIST = "inputs/daily/stations.csv"
RULES = {"settings": {}, "stand_ins": "1.1"}
warnings.simplefilter("ignore", InputWarning)


def brief(value):
    """A value on one line, to three places."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "fi":
        return f"{value.shape} mean {np.nanmean(value):.3f}"
    if isinstance(value, float | np.floating):
        return f"{value:.3f}"
    if isinstance(value, str | int | np.integer | np.datetime64 | Path):
        return str(value)
    return f"{len(value)} items" if hasattr(value, "__len__") else "present"


def keys(value, path=""):
    """Every key, but for those that are the names of stations."""
    if isinstance(value, list):
        return {key for item in value[:1] for key in keys(item, path)}
    if not isinstance(value, dict):
        return {path}
    named = {name: item for name, item in value.items() if name == name.lower()}
    return {path} | {key for name, item in named.items() for key in keys(item, f"{path}/{name}")}


def use(function, members, /, **arguments):
    """Call it with every argument that it had, and print its signature and its result's members."""
    name = f"{function.__name__}({members[:8]})"
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name in arguments:
            position = "by name" if parameter.kind is parameter.KEYWORD_ONLY else place
            print(name, parameter.name, position, parameter.default)
    result = function(**arguments)
    for member in members.split():
        value = getattr(result, member.removesuffix("()"))
        print(name, member, brief(value() if member.endswith("()") else value))
    for key in sorted(keys(result.summary)):
        print(name, "summary", key)
    print(name, type(result.printout))
    if hasattr(result, "to_xarray"):
        print(name, result.printout.splitlines()[0])
        for variable in result.to_xarray().variables:
            print(name, "field", variable)
        print(name, result.constants is not None, result.earlier_steps, type(result.cautions))
    return result


fitting = {"principal": "Omaha", "fit": (1930, 1932), "normals": "1930:1932", "daily": DAILY}
fitting |= {"stations": LIST, "units": "F", **RULES}
use(ho.tables, "weeks frequencies deviates", trace="Boston", **fitting)
week = use(ho.run, "category evidence", week="1933-01-16", trace="Boston", **fitting)
use(ho.verify, "heidke persistence_heidke", test=(1933, 1933), **fitting)

network = {"reports": pd.read_csv(SOUNDINGS), "area": "north-america", "normal": WAVES}
network |= {"forecast": None, "stations": LIST, "arithmetic": "float", "against": WAVES, **RULES}
mending = {"corrections": "inputs/corrections.csv", "correct": ["K021=5500"], "passes": 2}
period = {"first": "1980-05-05T00", "last": np.datetime64("1980-05-05T12")}
analysis = use(
    analyse,
    "z500_m flagged guess_rms_m fit_rms_m by_batch()",
    time=pd.Timestamp("1980-05-05"),
    withhold=False,
    operator=lambda flag: "remove" if flag.station == "K021" and flag.part == "VI" else None,
    trace=(20, 14),
    **network,
    **mending,
)
options = {"archive": WAVES, "date": None, "hours": 12, "area": None, **RULES}
upper = use(besk.forecast, "z500_m scores", start=analysis, **options)
options = {"withhold": False, "hours": 12, "statistics_after": 20}
cycle = use(besk.cycle, "turns", **network, **mending, **period, **options)
trial = use(
    besk.verify, "planted", time="1980-05-05", first=None, last=None, station="K021", **network
)
options = {"time": "1980-05-05T12", "area": "north-america", "stations": None}
use(besk.punch, "count", reports=SOUNDINGS, tape="data.tape", **options)
print(cycle.turns[0].stations, trial.planted.added_m)

storm = {"surface": HOURLY, "upper": xr.load_dataset(WAVES), "time": "1980-05-05T07"}
storm |= {"perfect_prog": True, "stations": None, **RULES}
bulletin = use(sam.run, "slp_hpa deficit_m", hours=5, trace="BOS", **storm)
rain = use(sam.verify, "pressure table()", first=None, last=None, every=1, hours=17, **storm)
print(rain.table(period="both", appendix_a=True, persistence=True).tolist())

search = {"archive": [EUROPE], "history": "none", "composite": 5, "bank_hour": 12, **RULES}
base = {"date": "2003-01-15", "research": True, **search}
winter = {"first": "2003-01-10", "last": "2003-01-20", "every": 10, "scheduler": None}
place = {"sectors": [4], "call": None, "stations": None, "units": None}
options = {"days": 2, "initial_match": True, "trace": "2002-01-15"}
analogs = use(fnwc.run, "analogs z500_m slp_hpa funnel()", **base, **options)
options = {"research": False, "initial_match": False, "station": None}
scored = use(fnwc.verify, "", **search, **winter, **place, **options)
print(brief(scored.percent_of_perfect(forecast="composite", season="annual")["1-5"]))
options = {"station_file": STATION, "date": "1971-12-20", "dates": ["1950-01-11"], "message": None}
options |= {"archive": None, "sectors": None, "days": 18}
print(use(fnwc.weather, "dates days", **(base | place | options)).days[0].mean_f)
use(fnwc.sea, "height_pct direction_pct", at=(47, -10), sectors=[4], days=3, **base)
use(fnwc.bank, "records first last", file="a.bank", archive=WAVES, scheduler=None)

circle = {"archive": Path(EUROPE), "at": (46, 0), "radius": 1, "research": True, **RULES}
circle |= {"antilogues": True, "gradients": False}
options = {"date": "2003-01-15", "steps": 2, "area": (42, 50, -5, 5), "trace": "2002-01-15"}
circled = use(dool.run, "steps base_m z500_m point_forecasts()", **circle, **options)
options = {"first": "2003-01-10", "last": "2003-01-12", "months": [1], "scheduler": None}
use(dool.verify, "table_2()", **circle, **options)

options = {"days": 1, "grid": EUROPE, **winter}
ours = use(fnwc.hindcast, "file starts", file="f.nc", members=True, **search, **options)
use(dool.hindcast, "starts file", file="d.nc", archive=EUROPE, radius=1, **options, **RULES)
options |= {"archive": WAVES, "area": "atlantic", "first": "1980-05-05T12", "last": "1980-05-05"}
use(besk.hindcast, "file", file="b.nc", **options, **RULES)
board = use(oldcast.score, "forecasts left_out plot()", forecasts=[ours, "d.nc"], archive=EUROPE)
board.save("board")
print(len(board.to_dataframe()), brief(board.forecasts["f"][24]["rmse_m"]))

options = {"time": "1980-05-05", "at": (40, 15), "station": None, "stations": None, "units": None}
use(oldcast.read, "kind first last programs values", paths=WAVES, **options)
use(oldcast.decode, "format records to_dataframe()", path="data.tape", code=None)
upper.save(Path("up"), charts="none")
saved = week.save("saved", bundle=True, charts=["none"], dpi=50)
use(oldcast.replay, "identical differences", folder=saved)

print(sorted(circled.point_forecasts(step=1)), list(analysis.by_batch(in_pass=2).data_vars))
print(bulletin.trace("BOS").splitlines()[0], bulletin.to_dataframe("stations").shape[0])
print(bulletin.to_dataframe(table="stations").shape[0], "facsimile" in bulletin.chart_names)
print(len(upper.plot()), type(upper.plot(chart="forecast-12")).__mro__.count(Figure))
print(isinstance(analysis.plot("analysis", ax=Figure().subplots()), Figure))
print("<pre" in week._repr_html_(), isinstance(oldcast.__version__, str))
print(emulator.fnwc.run is fnwc.run, formats.errors.InputError is InputError)
print(formats.errors.InputWarning is InputWarning, issubclass(InputWarning, Warning))
try:
    sam.run(hours=99)
except InputError:
    print("refused")


def command(words):
    sys.argv = ["oldcast", *words.split()]
    output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    try:
        with contextlib.redirect_stdout(output):
            runpy.run_module("oldcast", run_name="__main__")
    except SystemExit as ending:
        print(words.replace(SERVER, "SERVER"), "exits", ending.code)
    return output.buffer.getvalue().decode(errors="replace")


SHARED = "--stand-ins 1.1 --charts none --dpi 60"
HO = f"{DAILY} --principal Omaha --fit 1930:1932 --normals 1930:1932 --stations {LIST} --units F"
BESK = f"{SOUNDINGS} --area north-america --normal {WAVES} --against {WAVES} --arithmetic float"
MENDED = "--corrections inputs/corrections.csv --correct K021=remove --passes 2"
SAM = f"{HOURLY} --upper {WAVES} --perfect-prog --stations {LIST}"
FNWC = f"--archive {EUROPE} --history none --composite 5 --bank-hour 12"
DOOL = f"--archive {EUROPE} --at 46N,0E --radius 1 --research --antilogues --gradients"
WINTER = "--from 2003-01-10 --to 2003-01-12"
FETCH = f"--base-url {SERVER} --into fetched"
sys.stdin = io.StringIO("all\n")
for words in [
    f"ho tables {HO} --trace Boston {SHARED} --set harmonics=2 --out tables --bundle",
    f"ho run {HO} --week 1933-01-16 --trace Boston",
    f"ho verify {HO} --test 1933 --csv rows.csv",
    f"besk run {BESK} {MENDED} --time 1980-05-05T12 --forecast up --withhold --ask --trace 20,14",
    f"besk forecast runs/besk-run --archive {WAVES} --date 1980-05-05T12 --hours 12",
    f"besk cycle {BESK} {MENDED} --from 1980-05-05 --to 1980-05-05 --hours 12 --statistics-after 5",
    f"besk verify {BESK} --time 1980-05-05T12 --station K021",
    f"besk punch {SOUNDINGS} copy.tape --time 1980-05-05T12 --area north-america",
    f"besk hindcast b.nc --archive {WAVES} --from 1980-05-05T12 --days 1 --area atlantic",
    f"sam run {SAM} --time 1980-05-05T07 --hours 11 --trace BOS",
    f"sam verify {SAM} --time 1980-05-05T07",
    f"sam verify {SAM} --from 1980-05-05T07 --to 1980-05-05T07 --every 1",
    f"fnwc run {FNWC} --date 2003-01-15 --days 1 --research --initial-match --trace 2002-01-15",
    f"fnwc verify {FNWC} {WINTER} --every 2 --initial-match --sectors 4",
    f"fnwc weather {STATION} --date 1971-12-20 --dates 1950-01-11 --call USW00023234",
    f"fnwc sea {FNWC} --at 47N,10W --date 2003-01-15 --days 2 --sectors 4",
    f"fnwc hindcast f.nc {FNWC} {WINTER} --every 2 --days 1 --grid {EUROPE} --members",
    f"fnwc bank b.bank --archive {WAVES}",
    f"dool run {DOOL} --date 2003-01-15 --steps 2 --area block --trace 2002-01-15",
    f"dool verify {DOOL} {WINTER} --months 1,2",
    f"dool hindcast d.nc --archive {EUROPE} {WINTER} --every 2 --days 1 --radius 1",
    "sam explain",
    f"score f.nc d.nc --archive {EUROPE} --csv board.csv",
    f"read {HOURLY} --time 1980-05-05T07 --station BOS --stations {LIST}",
    f"read {STATION} --time 1950-01-11 --units tenths",
    f"read {WAVES} --time 1980-05-05 --at 40,15",
    "decode runs/sam-run/bulletin.tape --code weather",
    "decode runs/sam-run/bulletin.txt",
    "decode runs/sam-run/airways.txt",
    "decode runs/fnwc-run/dates_message.txt",
    "decode runs/besk-run/result.tape",
    "decode runs/besk-run/corrections.tape",
    "decode b.bank",
    "encode runs/ho-run/printout.txt ho.tape --code ita2",
    "replay tables",
    "check",
    "cases",
    "cases fnwc-1971-06-14 --needs --into fetched",
    f"fetch raob --from 1980-05-05 --to 1980-05-05 {FETCH}",
    f"fetch ghcn --station USW00023234 {FETCH}",
    f"day 1980-05-05 {SOUNDINGS} --into nothing --yes",
    "demo",
]:
    for key in sorted(keys(json.loads(command(f"{words} --json") or "{}"))):
        print(words.replace(SERVER, "SERVER")[:24], key)

print(repr(command("ho run --crcrlf").splitlines(keepends=True)[0]))
print(command("ho run --code ita2")[:20].encode().hex(), command(f"ho run --device {os.devnull}"))

COMMANDS = {
    "": "demo day read fetch cases score replay decode encode check",
    "ho": "explain run tables verify",
    "besk": "cycle explain forecast hindcast punch run verify",
    "sam": "explain run verify",
    "fnwc": "bank explain hindcast run sea verify weather",
    "dool": "explain hindcast run verify",
}
for program, names in COMMANDS.items():
    for name in names.split():
        for flag in re.findall(
            r"^  (?:-h, )?(--[a-z-]+)", command(f"{program} {name} --help"), re.M
        ):
            print(program, name, "takes", flag)
