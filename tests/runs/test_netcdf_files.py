"""Our netCDF files follow CF-1.8, and one that cannot be written says why."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr
from compliance_checker.base import BaseCheck
from compliance_checker.cf.cf_1_8 import CF1_8Check
from compliance_checker.suite import CheckSuite

from emulator.commands import registry
from formats.netcdf_writing import writing_netcdf
from oldcast import besk, compare, dool, fnwc, ho, sam
from tests.made_up import weather

pytestmark = pytest.mark.usefixtures("no_charts")

SAMPLES = Path(__file__).parents[1] / "samples"
INPUTS = SAMPLES / "release-1.1.0" / "inputs"
DAILY = {"daily": INPUTS / "daily", "stations": INPUTS / "daily/stations.csv", "units": "F"}
DAILY |= {"principal": "Omaha", "fit": (1930, 1932), "normals": (1930, 1932)}
NETWORK = {"reports": INPUTS / "soundings.csv", "area": "north-america"}
STORM = {"surface": INPUTS / "hourly.csv.gz", "upper": INPUTS / "waves.nc", "perfect_prog": True}
WINTER = {"archive": INPUTS / "europe.nc", "first": "2003-01-10", "last": "2003-01-20"}
RUNS = {
    "ho tables": lambda: ho.tables(**DAILY),
    "ho run": ho.run,
    "ho verify": lambda: ho.verify(test=(1933, 1933), **DAILY),
    "besk run": lambda: besk.run(time="1980-05-05", correct="K021=5500", **NETWORK),
    "besk forecast": lambda: besk.forecast(
        archive=INPUTS / "waves.nc", date="1980-05-05", hours=12
    ),
    "besk cycle": lambda: besk.cycle(first="1980-05-05T00", last="1980-05-05T12", **NETWORK),
    "besk verify": lambda: besk.verify(time="1980-05-05", station="K021", **NETWORK),
    "sam run": lambda: sam.run(hours=1),
    "sam verify": lambda: sam.verify(time="1980-05-05T07", **STORM),
    "sam verify for a period": lambda: sam.verify(first="1980-05-05", last="1980-05-05", **STORM),
    "fnwc run": lambda: fnwc.run(days=1),
    "fnwc verify": lambda: fnwc.verify(every=10, history="none", **WINTER),
    "fnwc weather": lambda: fnwc.weather(
        INPUTS / "station.dly.gz", date="1971-12-20", dates=["1950-01-11"]
    ),
    "fnwc sea": lambda: fnwc.sea(at=(47, -10), days=2),
    "dool run": lambda: dool.run(steps=1),
    "dool run across 180": lambda: dool.run(steps=1, at=(46, 180), area=(42, 50, 170, -170)),
    "dool verify": lambda: dool.verify(at=(46, 0), radius=1, antilogues=True, **WINTER),
}


def cf_errors(path):
    """Return what the IOOS checker lists as errors, and any of its checks that could not run."""
    suite = CheckSuite()
    suite.checkers = {"cf": CF1_8Check}
    with netCDF4.Dataset(path) as dataset:
        # Without this attribute the checker uses its packaged table, and downloads none.
        assert "standard_name_vocabulary" not in dataset.ncattrs()
        results, crashes = suite.run_all(dataset, ["cf"])["cf"]
        assert dataset.Conventions == "CF-1.8"
    failed = [each for each in results if each.value[0] < each.value[1]]
    return [(each.name, each.msgs) for each in failed if each.weight == BaseCheck.HIGH] + [*crashes]


def test_the_checker_finds_the_faults_of_an_earlier_release():
    errors = dict(cf_errors(SAMPLES / "release-1.2.0/runs/besk/fields.nc"))
    assert "int64" in errors["§2.2 Data Types"][0]


def test_every_command_that_writes_fields_is_checked():
    commands = {
        f"{name} {command}"
        for name, card in registry.programs().items()
        for command in card.command_names()
    }
    others = {
        "explain",
        "console",
        "panel",
        "punch",
        "bank",
        "hindcast",
        "operate",
    }  # a turn is a run
    checked = {" ".join(name.split()[:2]) for name in RUNS}
    assert checked == {name for name in commands if name.split()[1] not in others}


@pytest.mark.parametrize("command", RUNS)
def test_each_commands_fields_follow_cf(command, tmp_path):
    assert cf_errors(RUNS[command]().save(tmp_path / "run") / "fields.nc") == []


@pytest.mark.parametrize(
    ("program", "options"), [(besk, {}), (dool, {}), (fnwc, {}), (fnwc, {"members": True})]
)
def test_each_hindcast_follows_cf(program, options, tmp_path):
    period = {"first": "2073-01-01", "last": "2073-01-02", "every": 1, "days": 1}
    assert cf_errors(program.hindcast(tmp_path / "a.nc", **period, **options).file) == []


def test_a_hindcasts_longitudes_do_not_jump(tmp_path):
    fields = []
    for name, lon in ("jumps", [350.0, 355, 0, 5]), ("rises", [-10.0, -5, 0, 5]):
        grid = weather(last="2000-01-02T12", lon=np.array(lon)).write(tmp_path / f"{name}.nc")
        besk.hindcast(tmp_path / "a.nc", first="2073-01-01", last="2073-01-01", days=1, grid=grid)
        fields.append(xr.load_dataset(tmp_path / "a.nc", decode_timedelta=True))
    assert fields[0].longitude.values.tolist() == [-10, -5, 0, 5]
    xr.testing.assert_allclose(*fields)


def test_stations_are_still_chosen_by_name(tmp_path):
    fields = ho.run().to_xarray()
    names = ["Zürich", "東京", *fields.station.values[2:]]
    fields["station"] = fields.station.copy(data=names)
    fields.to_netcdf(tmp_path / "a.nc")
    assert cf_errors(tmp_path / "a.nc") == []
    assert xr.load_dataset(tmp_path / "a.nc").sel(station="東京").lat == fields.lat[1]


def test_stations_compare_with_those_of_an_earlier_release(tmp_path):
    comparison = compare(SAMPLES / "runs-1.0.0/ho", ho.run().save(tmp_path / "run"))
    assert "category" in comparison.fields
    assert [change for change in comparison.changes if "station" in change.name] == []


FILLING = """
import resource, sys, xarray, oldcast
from emulator.runs.folder import RunFolder

RunFolder.charts = ()
grids = xarray.load_dataset(sys.argv[1])
day = {"first": "2003-01-13", "last": "2003-01-13", "days": 1}
composite = oldcast.fnwc.run(days=1)
small = oldcast.dool.run(grids, "2003-01-15", at=(46, 0), radius=1, steps=1)
for size, write in [
    (50_000, lambda: composite.save("run")),
    (50_000, lambda: small.save("bundle")),
    (50_000, lambda: oldcast.fnwc.operate(archive=grids, out="service", **day)),
    (8_000, lambda: oldcast.fnwc.hindcast("a.nc", grids, **day)),
    (0, lambda: oldcast.fnwc.hindcast("b.nc", grids, **day)),
]:
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    try:
        write()
    except oldcast.InputError as error:
        print(error)
"""


def test_a_file_that_has_no_room_names_the_cause_and_leaves_nothing(tmp_path):
    archive = weather().write(tmp_path / "archive.nc")
    (work := tmp_path / "work").mkdir()
    words = [sys.executable, "-c", FILLING, archive]
    child = subprocess.run(words, cwd=work, capture_output=True, text=True)
    assert child.returncode == 0, child.stderr
    causes = [line.split(": ", 1)[1] for line in child.stdout.splitlines()]
    assert causes == [f"cannot be written: {os.strerror(errno.EFBIG)}"] * 5
    assert [*work.rglob("*.nc"), *work.rglob("*.part")] == []


def test_another_failure_of_the_library_keeps_its_own_words(tmp_path):
    path = tmp_path / "a.nc"
    with netCDF4.Dataset(path, "w") as dataset:
        dataset.createDimension("time")
        with pytest.raises(OSError, match="name in use"), writing_netcdf(path):
            dataset.createDimension("time")
    assert list(tmp_path.iterdir()) == [path]
