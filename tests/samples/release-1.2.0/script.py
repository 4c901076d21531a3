"""What the manual of release 1.2.0 shows, which every later release must run unchanged.

It prints each public function's arguments, members and JSON keys, and each command's flags.
script.txt is what 1.2.0 printed. Run it in an empty folder. Its arguments are the folder of the
samples, and the address of a server that imitates the services.
"""

import contextlib
import inspect
import io
import json
import operator
import os
import re
import runpy
import shutil
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from hypothesis.strategies import SearchStrategy
from matplotlib.figure import Figure

import emulator.fnwc
import formats.errors
import oldcast
import oldcast.formats
import oldcast.strategies
from oldcast import InputError, InputWarning, besk, fnwc, sam
from oldcast.besk import run as analyse
from oldcast.formats import besk_order, sam_bulletin, teletype_tape

SAMPLES, SERVER = Path(sys.argv[1]), sys.argv[2]
shutil.copytree(SAMPLES / "release-1.1.0" / "inputs", "inputs")
NORMAL = SAMPLES / "release-1.1.0" / "runs" / "besk-run" / "normals.tape"
EUROPE, WAVES, HOURLY = "inputs/europe.nc", "inputs/waves.nc", "inputs/hourly.csv.gz"
SOUNDINGS, STATION, DAILY = "inputs/soundings.csv", "inputs/station.dly.gz", "inputs/daily"
LIST = "inputs/daily/stations.csv"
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
        return {path} | {key for item in value[:1] for key in keys(item, path)}
    if not isinstance(value, dict):
        return {path}
    named = {name: item for name, item in value.items() if name == name.lower()}
    return {path} | {key for name, item in named.items() for key in keys(item, f"{path}/{name}")}


def print_arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        # The first was withdrawn, and the manual never showed the second.
        if parameter.name not in ("stand_ins", "message"):
            print(name, "takes", parameter.name)
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                print(name, "takes", parameter.name, "at", place)


def use(name, members, /, **arguments):
    """Call a function of oldcast, and print its arguments, its result's members and its keys."""
    function = operator.attrgetter(name)(oldcast)
    print_arguments(name, function)
    result = function(**arguments)
    for member in members.split():
        value = getattr(result, member.removesuffix("()"))
        print(name, member, brief(value() if member.endswith("()") else value))
    for key in sorted(keys(result.summary)):
        if "stand_ins" not in key:
            print(name, "key", key)
    if name != "play":  # which had no printout
        print(name, type(result.printout))
    if hasattr(result, "earlier_steps"):  # a run, which can be saved
        print(name, result.printout.splitlines()[0])
        for variable in result.to_xarray().variables:
            print(name, "field", variable)
        print(name, result.constants is not None, result.earlier_steps, type(result.cautions))
    return result


fitting = {"principal": "Omaha", "fit": (1930, 1932), "normals": "1930:1932", "daily": DAILY}
fitting |= {"stations": LIST, "units": "F"}
use("ho.tables", "weeks frequencies deviates", trace="Boston", **fitting)
week = use("ho.run", "category evidence", week="1933-01-16", trace="Boston", **fitting)
use("ho.verify", "heidke persistence_heidke", test=(1933, 1933), **fitting)

network = {"reports": pd.read_csv(SOUNDINGS), "area": "north-america", "normal": NORMAL}
network |= {"forecast": None, "stations": LIST, "arithmetic": "float", "against": WAVES}
mending = {"corrections": "inputs/corrections.csv", "correct": ["K021=5500"], "passes": 2}
period = {"first": "1980-05-05T00", "last": np.datetime64("1980-05-05T12")}
analysis = use(
    "besk.run",
    "z500_m flagged guess_rms_m fit_rms_m by_batch()",
    time=pd.Timestamp("1980-05-05"),
    withhold=False,
    operator=lambda flag: "remove" if flag.station == "K021" and flag.part == "VI" else None,
    trace=(20, 14),
    **network,
    **mending,
)
options = {"archive": WAVES, "date": None, "hours": 12, "area": None}
upper = use("besk.forecast", "z500_m scores", start=analysis, **options)
options = {"withhold": False, "hours": 12, "statistics_after": 20}
mending["correct"] = ["K021@1980-05-05T00=5500", "K021@1980-05-05T12=5500"]
cycle = use("besk.cycle", "turns", **network, **mending, **period, **options)
trial = use(
    "besk.verify", "planted", time="1980-05-05", first=None, last=None, station="K021", **network
)
options = {"time": "1980-05-05T12", "area": "north-america", "stations": None}
use("besk.punch", "count", reports=SOUNDINGS, tape="data.tape", **options)
print(cycle.turns[0].stations, trial.planted.added_m)
few = {"reports": pd.read_csv(SOUNDINGS).head(9), "area": "north-america", "normal": NORMAL}
use("besk.run", "z500_m", machine=True, **few)
computer = besk.Machine()
MEMBERS = "ar mr spill kr store drum seconds typed punched step run attach start_from_tape"
for member in MEMBERS.split():
    print("Machine", member, hasattr(computer, member))

storm = {"surface": HOURLY, "upper": xr.load_dataset(WAVES), "time": "1980-05-05T07"}
storm |= {"perfect_prog": True, "stations": None}
bulletin = use("sam.run", "slp_hpa deficit_m", hours=5, trace="BOS", **storm)
rain = use("sam.verify", "pressure table()", first=None, last=None, every=1, hours=17, **storm)
print(rain.table(period="both", appendix_a=True, persistence=True).tolist())

search = {"archive": [EUROPE], "history": "none", "composite": 5, "bank_hour": 12}
base = {"date": "2003-01-15", "research": True, **search}
winter = {"first": "2003-01-10", "last": "2003-01-20", "every": 10, "scheduler": None}
place = {"sectors": [4], "call": None, "stations": None, "units": None}
options = {"days": 2, "initial_match": True, "trace": "2002-01-15"}
analogs = use("fnwc.run", "analogs z500_m slp_hpa funnel()", **base, **options)
options = {"research": False, "initial_match": False, "station": None}
scored = use("fnwc.verify", "", **search, **winter, **place, **options)
print(brief(scored.percent_of_perfect(forecast="composite", season="annual")["1-5"]))
options = {
    "station_file": STATION,
    "date": "1971-12-20",
    "dates": ["1950-01-11"],
}
options |= {"archive": None, "sectors": None, "days": 18}
print(use("fnwc.weather", "dates days", **(base | place | options)).days[0].mean_f)
use("fnwc.sea", "height_pct direction_pct", at=(47, -10), sectors=[4], days=3, **base)
use("fnwc.bank", "records first last", file="a.bank", archive=WAVES, scheduler=None)

circle = {"archive": Path(EUROPE), "at": (46, 0), "radius": 1, "research": True}
circle |= {"antilogues": True, "gradients": False}
options = {"date": "2003-01-15", "steps": 2, "area": (42, 50, -5, 5), "trace": "2002-01-15"}
circled = use("dool.run", "steps base_m z500_m point_forecasts()", **circle, **options)
options = {"first": "2003-01-10", "last": "2003-01-12", "months": [1], "scheduler": None}
use("dool.verify", "table_2()", **circle, **options)

options = {"days": 1, "grid": EUROPE, **winter}
ours = use("fnwc.hindcast", "file starts", file="f.nc", members=True, **search, **options)
use("dool.hindcast", "starts file", file="d.nc", archive=EUROPE, radius=1, **options)
options |= {"archive": WAVES, "area": "atlantic", "first": "1980-05-05T12", "last": "1980-05-05"}
use("besk.hindcast", "file", file="b.nc", **options)
board = use("score", "plot()", forecasts=[ours, "d.nc"], archive=EUROPE)
board.save("board")
print(
    type(board.left_out),
    type(board.to_dataframe()).__name__,
    brief(board.forecasts["f"][24]["rmse_m"]),
)

options = {"time": "1980-05-05", "at": (40, 15), "station": None, "stations": None, "units": None}
use("read", "kind first last programs values", paths=WAVES, **options)
use("decode", "format records", path="data.tape", code=None)
upper.save(Path("up"), charts="none")
saved = week.save("saved", bundle=True, charts=["none"], dpi=50)
use("replay", "identical differences changes", folder=saved)
mended = analyse(SOUNDINGS, "1980-05-05", area="north-america", normal=NORMAL, correct="K020=5700")
compared = use("compare", "fields cautions plot()", a=analysis, b=mended)
print(compared.within(0.1), compared.save("compared"))
print([(each.name, each.a, each.b) for each in compared.changes if each.what == "correction"])
for member in ["rms", "largest", "units", "where", "a", "b", "missing"]:
    print("z500", member, brief(getattr(compared.fields["z500"], member)))
Path(saved, "printout.txt").write_text("ANOTHER PRINTOUT\n")
difference = use("replay", "identical", folder=saved).differences[0]
print(difference.what, difference.where, difference.stored, difference.now, difference.size)
use("encode", "format data", file=saved / "printout.txt", code="ita2")

options = {"area": "north-america", "normal": NORMAL, "charts": "none", **period}
use("besk.operate", "turns skipped", reports=SOUNDINGS, out="service", **options)
options = {"first": "1980-05-05T07", "last": "1980-05-05T07", "perfect_prog": True, "hours": 5}
use("sam.operate", "turns skipped", surface=HOURLY, upper=WAVES, **options)
use("fnwc.operate", "turns skipped", archive=EUROPE, first="2003-01-13", last="2003-01-13", days=1)
use("play", "products", folder="service", speed=1000)

download = {"into": "fetched", "base_url": SERVER}
use("fetch", "", source="ghcn", station="USW00023234", **download)
use("cases", "", name="fnwc-1971-06-14", needs=True, **download)
use("day", "results skipped short", date="1980-05-05", paths=SOUNDINGS, **download)
use("demo", "results")
print(len(use("check", "").numbers) >= 329)
for program in ["ho", "besk", "sam", "fnwc", "dool"]:
    use(f"{program}.explain", "")

RECORDS = {
    "sam_bulletin": ("sam_bulletins", "Bulletin Row Period"),
    "airways": ("airways_collectives", "Collective Report Layer Wind"),
    "dates_message": ("dates_messages", "DatesMessage DateRow"),
    "daily_weather": ("daily_weather_messages", "DailyWeather Day"),
    "teletype_tape": ("teletype_tapes", "Message"),
    "besk_tape": ("besk_tapes", "Tape Label Report Correction Lineage"),
    "besk_machine_tape": ("besk_machine_tapes", "MachineTape"),
    "besk_program": ("besk_programs", "Program Block"),
    "besk_order": ("besk_orders", "Order"),
    "besk_rows": ("besk_rows", "Row"),
    "data_bank": ("data_banks", "DataBank Entry"),
    "packed_field": ("packed_fields", "Field Label"),
}
for name, (strategy, parts) in RECORDS.items():
    codec = getattr(oldcast.formats, name)
    print(name, [callable(getattr(codec, part)) for part in ("parse", "build", *parts.split())])
    print(strategy, isinstance(getattr(oldcast.strategies, strategy)(), SearchStrategy))
for name in ["soundings", "surface_reports", "daily_records", "archives", "misread", "damaged"]:
    print_arguments(name, getattr(oldcast.strategies, name))
wet = sam_bulletin.Period(deficit_m=-20, wind=(200, 25))
rows = (sam_bulletin.Row("BOS", (wet,) * 4),)
sent = sam_bulletin.build(sam_bulletin.Bulletin(sent="030800", hours=(15, 18, 21, 0), rows=rows))
print(sent, sam_bulletin.parse(sent).rows[0].periods[0].rain)
print(besk_order.parse(bytes.fromhex("010270")).address)
tape = (SAMPLES / "release-1.2.0" / "runs" / "sam" / "bulletin.tape").read_bytes()
print(teletype_tape.build(teletype_tape.parse(tape, "weather")) == tape)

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
        print(words, "exits", ending.code)
    return output.buffer.getvalue().decode(errors="replace")


for words in [
    f"ho run {DAILY} --fit 1930:1932 --normals 1930:1932 --week 1933-01-16 --set harmonics=2",
    f"dool run --archive {EUROPE} --at 46N,0E --radius 1 --date 2003-01-15 --charts none --out run",
    f"read {HOURLY} --time 1980-05-05T07 --station BOS",
    "decode service/1980-05-05T00/result.tape",
    "replay service",
    "compare service/1980-05-05T00 service/1980-05-05T12",
]:
    for key in sorted(keys(json.loads(command(f"{words} --json")))):
        if "stand_ins" not in key:
            print(*words.split()[:2], "key", key)

print(repr(command("ho run --crcrlf").splitlines(keepends=True)[0]))
print(command("ho run --code ita2")[:20].encode().hex(), command(f"ho run --device {os.devnull}"))

COMMANDS = {
    "": "demo day read fetch cases score replay compare play decode encode check",
    "ho": "explain run tables verify",
    "besk": "console cycle explain forecast hindcast operate punch run verify",
    "sam": "explain operate run verify",
    "fnwc": "bank explain hindcast operate run sea verify weather",
    "dool": "explain hindcast run verify",
}
for program, names in COMMANDS.items():
    for name in names.split():
        for flag in re.findall(
            r"^  (?:-h, )?(--[a-z-]+)", command(f"{program} {name} --help"), re.M
        ):
            if flag != "--stand-ins":
                print(program, name, "takes", flag)
