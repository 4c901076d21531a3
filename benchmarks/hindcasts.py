"""Hindcasts beside loops over `run`, and `score` beside plain xarray, on the simulated years."""

import numpy as np
import xarray as xr
from timing import OLDCAST, peer_seconds, process, row, seconds, sized

import oldcast

YEAR = {"first": "2072-12-01T12", "last": sized("2073-11-30T12", "2072-12-02T12"), "every": 1}
_LOOPED = ["2073-01-15T12", "2073-04-15T12", "2073-07-15T12", "2073-10-15T12"][: sized(4, 1)]


def _a_start(name, data, scratch, days, **as_a_run):
    program, years = getattr(oldcast, name), data / "simulated" / "years"
    ours = (
        seconds(lambda: program.hindcast(scratch / f"{name}.nc", years, days=days, **YEAR), 2) / 365
    )
    loop = seconds(lambda: [program.run(years, date, **as_a_run) for date in _LOOPED], 2) / len(
        _LOOPED
    )
    row(
        f"`{name} hindcast`, daily for a year, to {days} days",
        f"a loop over `{name}.run` ({loop:.2f} s a start)",
        f"{loop / ours:.0f} times as fast",
    )


def _plain_scores(files, years):
    """RMSE, anomaly correlation and S1, as one would write them."""
    truth = xr.concat([xr.open_dataset(path).z500 for path in sorted(years.glob("*.nc"))], "time")
    truth = truth.rename(lat="latitude", lon="longitude").sortby("latitude")
    forecasts = {
        path.stem: xr.open_dataset(path).geopotential.sel(level=500) / 9.80665 for path in files
    }
    starts = next(iter(forecasts.values())).time
    climate = truth.sel(time=truth.time.dt.year < 2072).groupby("time.month").mean()
    shared = np.logical_and.reduce([each[0, -1].notnull() for each in forecasts.values()])
    weights, space, found = np.cos(np.radians(truth.latitude)), ["latitude", "longitude"], {}
    leads = np.unique(np.concatenate([each.prediction_timedelta for each in forecasts.values()]))
    valid = starts + xr.DataArray(leads, {"prediction_timedelta": leads})
    observed = truth.rename(time="valid").sel(valid=valid).where(shared)
    normal = climate.sel(month=valid.dt.month).where(shared)
    for name, forecast in {
        **forecasts,
        "persistence": truth.sel(time=starts),
        "climatology": normal,
    }.items():
        forecast, actual, usual = xr.align(forecast.where(shared), observed, normal)
        ours, theirs = forecast - usual, actual - usual
        mse, product, first, second = (
            field.weighted(weights).mean(space)
            for field in ((forecast - actual) ** 2, ours * theirs, ours**2, theirs**2)
        )
        steps = [(forecast.diff(axis), actual.diff(axis)) for axis in space]
        error = sum(abs(a - b).sum(["time", *space]) for a, b in steps)
        larger = sum(np.maximum(abs(a), abs(b)).sum(["time", *space]) for a, b in steps)
        found[name] = (
            np.sqrt(mse.mean("time")),
            (product / np.sqrt(first * second)).mean("time"),
            100 * error / larger,
        )
    return found


def hindcasts_and_score(data, scratch):
    _a_start("fnwc", data, scratch, sized(10, 1))
    _a_start("dool", data, scratch, sized(5, 1), area="hemisphere", steps=sized(10, 2))
    files, years = [scratch / "fnwc.nc", scratch / "dool.nc"], data / "simulated" / "years"
    rmse, _, s1 = (float(each[1]) for each in _plain_scores(files, years)["fnwc"])
    board = oldcast.score(files, years).summary["forecasts"]["fnwc"]["24"]
    assert np.allclose([board["rmse_m"], board["s1"]], [rmse, s1], atol=0.01), "the scores differ"
    peer = peer_seconds(lambda: _plain_scores(files, years), 2)
    ours = seconds(lambda: oldcast.score(files, years).summary)
    row(
        "`score` of those two files",
        f"plain xarray ({peer:.1f} s)",
        f"{peer / ours:.1f} times as fast",
    )


def hindcasts_at_ten_times(data, scratch):
    for name, days in (("fnwc", 10), ("dool", 1)):
        words = (
            name,
            "hindcast",
            scratch / f"{name}-long.nc",
            "--archive",
            data / "simulated" / "years",
            "--days",
            days,
        )
        run = process(
            *OLDCAST, *words, "--from", sized("2064-01-01", "2073-12-30"), "--every", 1, repeats=1
        )
        row(
            f"`{name} hindcast`, daily for ten years, to day {days}",
            "",
            f"{run.megabytes:.0f} MB ({run.seconds:.0f} s)",
        )
