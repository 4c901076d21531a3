"""One hour's run, from large station files and from a large DataFrame."""

import sys

import numpy as np
import pandas as pd
from timing import CHECKOUT, OLDCAST, process, row, seconds, sized

import oldcast
from emulator.core.embedded import EMBEDDED
from formats.period import airways

SIZE = sized(200, 1) * 2**20


def _beside_pandas(work, ours, reading):
    peer = process(sys.executable, "-c", f"import glob, pandas; {reading}; print()", repeats=2)
    row(
        work,
        f"`pandas.read_csv` ({peer.seconds:.1f} s, {peer.megabytes:.0f} MB)",
        f"{ours.seconds / peer.seconds:.1f} times as long, {ours.megabytes:.0f} MB",
    )


def sam_on_a_large_table(data, scratch):
    """Hurricane Bob's reports, and the same again for each of many other years."""
    case, large = data / "1991-08-19", scratch / "large.csv"
    header, body = (case / "surface.csv").read_text().split("\n", 1)
    with large.open("w") as stream:
        stream.write(header + "\n")
        first = sized(1900, 1991)
        for year in range(first, first + SIZE // len(body)):
            stream.write(body.replace(",1991-", f",{year}-"))
    options = "--upper", case / "forecast.nc", "--time", "1991-08-19T07"
    ours = process(*OLDCAST, "sam", "run", large, *options, repeats=2)
    assert ours.output == process(*OLDCAST, "sam", "run", case / "surface.csv", *options).output
    _beside_pandas("`sam run` on a table of 200 MB", ours, f"pandas.read_csv({str(large)!r})")
    large.unlink()


def sam_on_a_dataframe(data, scratch):
    """Hurricane Bob's reports for enough years to make 200,000 rows, in memory and as a file."""
    case, path = data / "1991-08-19", scratch / "frame.csv"
    day = pd.read_csv(case / "surface.csv", na_values="M")
    years = range(1991, 1992 + sized(200_000, 0) // len(day))
    frame = pd.concat(day.assign(valid=str(year) + day.valid.str[4:]) for year in years)
    frame.to_csv(path, index=False)
    bulletins = set()

    def run(surface):
        bulletins.add(oldcast.sam.run(surface, case / "forecast.nc", "1991-08-19T07").printout)

    from_file, from_frame = seconds(lambda: run(path)), seconds(lambda: run(frame))
    assert len(bulletins) == 1
    row(
        "`sam.run` on a DataFrame of 200,000 rows",
        f"the same table as a file ({from_file:.2f} s)",
        f"{from_file / from_frame:.1f} times as fast",
    )


def _igra_record(station, times):
    """Twice-daily soundings of 40 levels, in IGRA's columns."""
    wind = f"{station.wind_dir_deg:5.0f} {10 * station.wind_speed_ms:5.0f}"
    levels = "".join(
        f"10 -9999 {2500 * level:6} {station.height_m:5.0f}  -200 -9999 -9999 {wind} \n"
        for level in range(40, 0, -1)
    )
    place = f"{station.lat * 1e4:7.0f} {station.lon * 1e4:8.0f}"
    return "".join(
        f"#XXM{station.Index:08} {time} 9999   40 ncdc-gts ncdc-gts {place}\n{levels}"
        for time in times
    )


def besk_on_long_records(data, scratch):
    folder = scratch / "igra"
    folder.mkdir()
    stations = pd.read_csv(EMBEDDED / "soundings-2008-12-08.csv").query(
        "lat > 45 and -20 < lon < 30 and height_m > 0 and wind_speed_ms > 0"
    )[:40]
    count = SIZE // len(stations) // len(_igra_record(next(stations.itertuples()), ["x" * 13]))
    times = np.datetime64("2008-12-08T12") - np.arange(count)[::-1] * np.timedelta64(12, "h")
    stamps = pd.DatetimeIndex(times).strftime("%Y %m %d %H")
    for station in stations.itertuples():
        (folder / f"{station.Index}-data.txt").write_text(_igra_record(station, stamps))
    options = "--time", "2008-12-08T12", "--normal", data / "normals"
    ours = process(*OLDCAST, "besk", "run", folder, *options, repeats=2)
    reading = (
        "[pandas.read_csv(name, sep=r'\\s+', comment='#', header=None) "
        f"for name in glob.glob({str(folder / '*')!r})]"
    )
    _beside_pandas("`besk run` on IGRA records of 200 MB", ours, reading)


def airways_decoding(_data, scratch):
    """Beside the same layout's own parser in construct, which `parse_tokens` stands in for."""
    lines = (CHECKOUT / "fixtures" / "runs" / "sam" / "airways.txt").read_text().splitlines()[2:]
    lines *= sized(3_500_000, 30_000) // len("\n".join(lines))
    (path := scratch / "airways.txt").write_text("\n".join(lines))
    ours = process(*OLDCAST, "decode", path, "--json")
    peer = seconds(lambda: [airways.LAYOUT.parse(line[:-1].encode()) for line in lines], 1)
    row(
        "`decode --json`, 3.5 MB of airways text",
        f"construct's parsing alone ({peer:.0f} s)",
        f"{peer / ours.seconds:.1f} times as fast",
    )
