"""`compare` with the user's own Dataset, DataArray or netCDF file."""

import numpy as np
import pytest
import xarray as xr

from oldcast import InputError, besk, compare, dool, fnwc, ho, sam

pytestmark = pytest.mark.usefixtures("no_charts")
BACKWARDS = slice(None, None, -1)
HOUR = np.timedelta64(1, "h")


@pytest.fixture(scope="module")
def analysis():
    return besk.run()


@pytest.fixture
def planted(analysis):
    """The analysis, with one point 4 m too low."""
    z500 = analysis.to_xarray().z500.copy()
    z500[0, 3, 4] -= 4
    return z500


def bare(z500):
    return xr.DataArray(z500.values[0], dims=("y", "x"), name="z500")


def in_km(z500):
    axes = {axis: (axis, z500[axis].values / 1000, {"units": "km"}) for axis in "xy"}
    return bare(z500).assign_coords(axes).isel(y=BACKWARDS).T


FORMS = {
    "as it is": lambda z: z,
    "turned": lambda z: z.transpose("x", "time", "y").isel(y=BACKWARDS, x=BACKWARDS),
    "other names": lambda z: z.rename(x="i", y="j", lat="latitude", lon="LON", time="date"),
    "east to 360": lambda z: z.assign_coords(lon=z.lon.round(2) % 360),
    "positions as variables": lambda z: z.isel(y=BACKWARDS).reset_coords(["lat", "lon"]),
    "one time": lambda z: z.isel(time=0),
    "time as text": lambda z: bare(z).assign_coords(time="2008-12-08T13:00+01:00"),
    "a level": lambda z: z.expand_dims(level=[500]),
    "points": lambda z: z.stack(point=["x", "y"]),
    "bare": bare,
    "x and y alone": in_km,
    "decametres": lambda z: (z / 10).assign_attrs(units="dam"),
    "geopotential": lambda z: (z * 9.80665).assign_attrs(units="m**2 s**-2"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_planted_difference_is_found_in_any_form(analysis, planted, form):
    comparison = compare(analysis, FORMS[form](planted))
    z500 = comparison.fields["z500"]
    assert (z500.rms, z500.b - z500.a) == pytest.approx((4 / np.sqrt(32 * 41), -4), abs=1e-9)
    assert (z500.where["index"], z500.units, comparison.changes) == ([0, 3, 4], "m", [])
    assert (comparison.within(4.001), comparison.within(3.999)) == (True, False)


@pytest.mark.parametrize("program", [ho, sam, fnwc, dool], ids=lambda program: program.__name__)
def test_each_programs_fields_match_with_every_axis_reversed(program):
    run = program.run()
    fields = run.to_xarray()
    mine = fields.transpose().isel(dict.fromkeys(fields.dims, BACKWARDS))
    comparison = compare(mine, run)
    assert (comparison.fields.keys(), comparison.within(0)) == (fields.keys(), True)
    assert len(compare(run, mine.isel(time=0)).plot().axes) == 1


def test_only_your_fields_and_times_count():
    run = sam.run(hours=6)
    slp = run.to_xarray().slp.isel(time=[4, 2]).drop_vars("valid_time")
    later = slp.isel(time=[0]).assign_coords(time=slp.time[:1] + 24 * HOUR)
    pascals = (100 * xr.concat([slp, later], "time") + 50).assign_attrs(units="Pa")
    mine = xr.Dataset({"slp": pascals, "vorticity": pascals})
    for comparison in compare(run, mine), compare(mine, run):
        assert list(comparison.fields) == ["slp"]
        assert (comparison.within(0.501), comparison.within({"slp": 0.499})) == (True, False)
        assert [change.what for change in comparison.changes] == ["field", "time"]
        assert comparison.summary["simulated"]
    assert "Not compared:\n  field vorticity: held -> none" in comparison.printout
    with pytest.raises(InputError, match="no field is called 'z500'; both have slp"):
        comparison.within({"z500": 1})
    with pytest.raises(InputError, match="needs a coordinate 'time'"):
        compare(run, slp.isel(time=0, drop=True))


def test_stations_are_matched_by_name():
    run = ho.run()
    mine = run.to_xarray().drop_vars(["lat", "lon"]).drop_sel(station="Boston")
    comparison = compare(run, mine)
    assert (comparison.fields["category"].missing, comparison.within(5)) == (2, False)
    with pytest.raises(InputError, match="the run has no station 'Paris'"):
        compare(run, mine.isel(station=[0]).assign_coords(station=["Paris"]))


def test_files_at_the_command_line(oldcast, analysis, planted, tmp_path):
    folder, mine = analysis.save(tmp_path / "run"), tmp_path / "mine.nc"
    FORMS["turned"](planted).to_netcdf(mine)
    printed = oldcast.text("compare", mine, folder, "--out", tmp_path / "out")
    assert "z500: rms 0.11 m, largest 4 m at" in printed
    assert not any(word in printed for word in ("written", "request", "preliminary"))
    assert (tmp_path / "out" / "difference.png").read_bytes().startswith(b"\x89PNG")
    assert compare(folder / "fields.nc", mine).fields["z500"].largest == pytest.approx(4, abs=1e-3)
    assert compare(folder, analysis.to_xarray()).within(0)
    assert compare(analysis, folder / "fields.nc").within(0)
    assert "is not netCDF" in oldcast.refusal("compare", folder, folder / "printout.txt")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda z: z.rename("height"), "yours has 'height', and the run 'z500', 'preliminary'"),
        (lambda z: z.rename(None), "has no name"),
        (lambda z: z.assign_coords(time=z.time + HOUR), "no time in common.*2008-12-08T13"),
        (lambda z: z.assign_coords(time=[0]), "'time' must hold dates"),
        (lambda z: z.isel(time=[0, 0]), "a time is given twice"),
        (lambda z: z.isel(x=slice(40)), "yours is 32 y by 40 x, and the run's 32 y by 41 x"),
        (lambda z: z.expand_dims(member=2), "yours is 2 member by"),
        (lambda z: z.assign_coords(lat=z.lat - 0.1), "lat and lon are 0.1 degrees"),
        (lambda z: z.assign_coords(lat=z.lat * np.nan), "a number for every point"),
        (lambda z: bare(z).assign_coords(x=np.arange(41)), "your x runs from 0 to 40"),
        (lambda z: bare(z).rename(x="i"), "with no lat and lon"),
        (lambda z: z.assign_attrs(units="hPa"), "'hPa', which cannot be converted to m"),
        (lambda z: z.astype(str), "does not hold numbers"),
    ],
)
def test_what_does_not_match_is_refused_with_what_differs(analysis, planted, spoil, words):
    with pytest.raises(InputError, match=words):
        compare(analysis, spoil(planted))


def test_a_record_that_only_one_run_wrote_is_not_printed(analysis):
    comparison = compare(analysis, besk.forecast(start=analysis, hours=1))
    assert "written" in {change.a for change in comparison.changes if change.what == "record"}
    assert "written" not in comparison.printout


def test_a_replaced_stage_is_named_from_a_result_or_its_folder(analysis, tmp_path):
    def level_weight(r2):
        return np.full_like(r2, 0.1)

    experiment = besk.run(stages={"mu_h": level_weight})
    for other in experiment, experiment.save(tmp_path / "run"):
        comparison = compare(analysis, other)
        assert "from A to B:\n  stage mu_h: none -> level_weight\n\n" in comparison.printout
        assert not comparison.within(1)
    assert "LEVEL" in compare(experiment, analysis.to_xarray()).cautions[0]
