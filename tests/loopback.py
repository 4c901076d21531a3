"""Made-up replies for the loopback server, in the real services' layouts, gaps included."""

import datetime as dt
import functools
import io
import itertools
import json
import re
import zipfile
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import netCDF4
import numpy as np

from emulator.sam.running.inputs import EMBEDDED_REPORTS
from tests.made_up import at, days

_WAVES = np.random.RandomState(0).uniform(size=(4, 14))
_REPLIES = itertools.count()


def time_of_reply():
    """The stamp that a service puts on a reply, which is never the same twice."""
    return f"{np.datetime64('2026-10-01T00:00:00') + np.timedelta64(next(_REPLIES), 's')}Z"


def height(times, lat, lon, level=500):
    """Travelling waves: the same weather, whichever service is asked."""
    day = ((np.asarray(times, "M8[m]") - at("1950-01-01")) / np.timedelta64(1, "D"))[:, None]
    lat, lon = np.radians(np.ravel(lat)), np.radians(np.ravel(lon))
    speed, phase, tilt, swell = _WAVES
    places = np.outer(lon, 1 + np.arange(len(speed)) % 5) + 6 * np.outer(lat, tilt) + 6 * phase
    turns, sizes = (speed - 0.3) * day, np.sin(6 * swell + swell * day / 9)
    # The sum of size * sin(place - turn), as two products, which is quick on the real grids.
    waves = (sizes * np.cos(turns)) @ np.sin(places).T - (sizes * np.sin(turns)) @ np.cos(places).T
    waves *= np.sin(2 * lat) ** 2
    return 100 + 25 * waves if level == 1000 else 5880 - 700 * np.sin(lat) ** 2 + 35 * waves


COARSE_GRID = np.arange(90.0, -1, -10), np.arange(0.0, 360, 15)  # for files that tests write
NCEP_GRID = np.linspace(90, -90, 73), np.arange(0, 360, 2.5)


def reanalysis(times, levels, grid=COARSE_GRID, **attributes):
    lat, lon = grid
    dataset = netCDF4.Dataset("subset", "w", format="NETCDF3_CLASSIC", memory=1)
    dataset.setncatts(attributes)
    axes = {
        "time": (
            (times - at("1800-01-01")) / np.timedelta64(1, "h"),
            "hours since 1800-01-01 00:00:0.0",
        ),
        "level": (levels, "millibar"),
        "lat": (lat, "degrees_north"),
        "lon": (lon, "degrees_east"),
    }
    for name, (values, units) in axes.items():
        dataset.createDimension(name, len(values))
        dataset.createVariable(name, "f8", (name,))[:] = values
        dataset[name].units = units
    charts = [height(times, *np.meshgrid(lat, lon, indexing="ij"), level) for level in levels]
    dataset.createVariable("hgt", "f4", tuple(axes))[:] = np.stack(charts, 1).reshape(
        len(times), len(levels), len(lat), -1
    )
    dataset["hgt"].units = "m"
    return bytes(dataset.close())


def ncep(query):
    times = days(
        query["time_start"][:16], query["time_end"][:16], 6 * int(query.get("timeStride", 1))
    )
    lat, lon = NCEP_GRID
    lat = lat[(lat >= float(query["south"])) & (lat <= float(query["north"]))]
    lon = lon[(lon >= float(query["west"])) & (lon <= float(query["east"]))]
    history = f"Translated to CF-1.0 Conventions; Translation Date = {time_of_reply()}"
    return reanalysis(times, [int(query["vertCoord"])], (lat, lon), History=history)


# Eighteen in Europe; then one whose file is gone, one with a gap, one too new, one too far south.
IGRA = {
    f"XXM000{number:05}": (45.0 + 7 * (number % 3), 6.0 * (number // 3) - 10, 1950)
    for number in range(1, 19)
}
IGRA |= {
    "XXM00000404": (50, 1, 1950),
    "XXM00000999": (52, 3, 1950),
    "FIM00002935": (62, 25, 1990),
    "ASM00094672": (-34.9, 138.5, 1950),
}


def igra_list():
    rows = [
        f"{name} {lat:8.4f} {lon:9.4f}  104.0    {'A PLACE':30} {year} 2025  50000"
        for name, (lat, lon, year) in IGRA.items()
    ]
    return "\n".join([*rows, " " * 72 + "1946 2025  70410", ""]).encode()


def igra_text(name, times):
    lat, lon, _ = IGRA[name]
    level = "10 -9999 {:6} {:5.0f}B-9999 -9999 -9999   270   100 \n".format
    return "".join(
        f"#{name} {time.item():%Y %m %d %H} 9999    2 ncdc-gts          {lat * 1e4:7.0f} "
        f"{lon * 1e4:8.0f}\n" + level(85000, 1400) + level(50000, metres)
        for time, (metres,) in zip(times, height(times, lat, lon), strict=True)
    )


def zipped(name, text):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as bundle:
        bundle.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)  # the same at any time
    return packed.getvalue()


def igra(name):
    times = days("1954-09-01T03", "1954-09-10T03" if name.endswith("999") else "1955-06-30T15", 12)
    return None if name.endswith("404") else zipped(f"{name}-data.txt", igra_text(name, times))


RAOB = {
    f"K{number:03}": (28.0 + 4 * (number % 6), 6.0 * (number // 6) - 118) for number in range(54)
}


def raob(query):
    time = query["ts"][:16]
    profiles = [
        {
            "station": name,
            "valid": query["ts"],
            "profile": [
                {
                    "pres": 500.0,
                    "hght": round(height([time], *place)[0, 0]),
                    "drct": None,
                    "sknt": None,
                }
            ],
        }
        for name, place in RAOB.items()
    ]
    profiles = [] if time.endswith("01-01T12:00") else profiles
    return json.dumps({"profiles": profiles, "generated_at": time_of_reply()}).encode()


def network(query):
    stations = RAOB if query["network"] in ("RAOB", "GB__ASOS") else {}
    features = [
        {"id": name, "properties": {}, "geometry": {"coordinates": place[::-1]}}
        for name, place in stations.items()
    ]
    reply = {"type": "FeatureCollection", "features": features, "generation_time": time_of_reply()}
    return json.dumps(reply).encode()


def asos(query):
    """The embedded storm's reports, repeated. Before 1973 they come only every third hour."""
    _, header, *rows = EMBEDDED_REPORTS.read_text().splitlines()
    hours = days(query["sts"][:16], query["ets"][:16], 1)[:-1]
    hours = [
        hour.item()
        for hour in hours
        if hour > at("1973") or (hour.item().hour % 3 == 0 and hour > at("1930"))
    ]
    if "station" in query:
        rows = [query["station"] + rows[0][3:]]
    lines = [
        row.replace("2073-03-27T07:00", f"{hour:%Y-%m-%d %H:%M}") for hour in hours for row in rows
    ]
    return "\n".join([header, *lines, ""]).encode()


def ghcn(name):
    values = {"TMAX": 150, "TMIN": 70, "PRCP": 20}
    return "".join(
        f"{name}{year}{month:02}{element}" + f"{value + year % 5:5}  X" * 31 + "\n"
        for year in range(1948, 1973)
        for month in (1, 11, 12)
        for element, value in values.items()
    ).encode()


@functools.cache
def gfs(start, lead, step=1.0):
    """The file, and its index. Of its four messages, the first is one that nobody wants."""
    import eccodes

    lat, lon = np.meshgrid(np.arange(90, -90.1, -step), np.arange(0, 360, step), indexing="ij")
    valid = [np.datetime64(start + dt.timedelta(hours=lead))]
    fields = {
        "TMP:500 mb": ("isobaricInhPa", 500, "t", 250 + 0 * lat),
        "PRMSL:mean sea level": ("meanSea", 0, "prmsl", 1e5 + 12 * height(valid, lat, lon, 1000)),
        "HGT:500 mb": ("isobaricInhPa", 500, "gh", height(valid, lat, lon)),
        "HGT:surface": ("surface", 0, "orog", 10 * abs(lat)),
    }
    file, index = b"", ""
    for number, (words, (kind, level, name, values)) in enumerate(fields.items(), 1):
        message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
        keys = {
            "centre": 7,
            "Ni": lat.shape[1],
            "Nj": lat.shape[0],
            "dataDate": int(f"{start:%Y%m%d}"),
            "dataTime": 100 * start.hour,
            "step": lead,
        }
        keys |= {"latitudeOfFirstGridPointInDegrees": 90, "latitudeOfLastGridPointInDegrees": -90}
        keys |= {
            "longitudeOfFirstGridPointInDegrees": 0,
            "longitudeOfLastGridPointInDegrees": 360 - step,
        }
        keys |= {"iDirectionIncrementInDegrees": step, "jDirectionIncrementInDegrees": step}
        for key, value in (keys | {"shortName": name, "typeOfLevel": kind, "level": level}).items():
            eccodes.codes_set(message, key, value)
        eccodes.codes_set_values(message, np.ravel(values))
        when = f"{lead} hour fcst" if lead else "anl"
        index += f"{number}:{len(file)}:d={start:%Y%m%d%H}:{words}:{when}:\n"
        file += eccodes.codes_get_message(message)
        eccodes.codes_release(message)
    return file, index.encode()


def services(address):
    """What each service would answer; None is a 404."""
    path, query = (
        urlsplit(address).path,
        {name: values[0] for name, values in parse_qs(urlsplit(address).query).items()},
    )
    name = Path(path).name
    if run := re.search(r"gfs\.(\d{8})/(\d\d)/atmos/.*\.f(\d{3})(\.idx)?$", path):
        return gfs(dt.datetime.strptime(run[1] + run[2], "%Y%m%d%H"), int(run[3]))[bool(run[4])]
    replies = {
        "/thredds/ncss/": lambda: ncep(query),
        "/Monthlies/": lambda: reanalysis(
            np.arange("2000-01", "2001-01", dtype="M8[M]").astype("M8[m]"), [1000, 500], NCEP_GRID
        ),
        "igra2-station-list.txt": igra_list,
        "ghcnd-stations.txt": igra_list,  # the two agree as far as the name
        "/data-por/": lambda: igra(name[:11]) if name[:11] in IGRA else None,
        "/json/raob.py": lambda: raob(query),
        "/geojson/network.py": lambda: network(query),
        "/request/asos.py": lambda: asos(query),
        "/ghcn/daily/all/": lambda: ghcn(name[:11]),
    }
    return next((reply() for part, reply in replies.items() if part in path), None)
