"""A user's file, which `mypy --strict` checks in CI. It is never run.

Strict mode reports a `type: ignore` that silences nothing, so each such line must be refused.
"""

from typing import assert_type

import numpy as np
import xarray as xr
from numpy.typing import NDArray

import oldcast
from oldcast import besk, dool, fnwc, ho, results, sam
from oldcast.formats.sam_bulletin import Bulletin, Row, parse

Floats = NDArray[np.float64]


def refused() -> None:
    oldcast.besk.run(area="europe")  # type: ignore[arg-type]
    oldcast.besk.operate(area="europe")  # type: ignore[arg-type]
    oldcast.sam.run(hour=3)  # type: ignore[call-arg]
    print(oldcast.ho.run().categry)  # type: ignore[attr-defined]
    print(oldcast.fnwc.method.corelation)  # type: ignore[attr-defined]
    print(oldcast.compair)  # type: ignore[attr-defined]


def with_ho() -> None:
    tables = assert_type(ho.tables(), ho.Tables)
    assert_type(ho.method.normal_deviates(tables.counts), Floats)
    assert_type(ho.run(), ho.Forecast)
    assert_type(ho.verify("daily"), ho.Verification)


def keep(flag: besk.Flag) -> str | None:
    return None


def even_weight(r2: Floats) -> Floats:
    return np.ones_like(r2)


def with_besk() -> None:
    analysis = besk.run(area="north-america", operator=keep, stages={"mu_h": even_weight})
    assert_type(analysis, besk.Analysis)
    assert_type(analysis.flagged[0], besk.Flag)
    assert_type(besk.method.mu_h([1, 4]), Floats)
    assert_type(besk.forecast(start=analysis), besk.Forecast)
    assert_type(besk.cycle(), besk.Cycle)
    assert_type(besk.verify(), besk.Verification)
    assert_type(besk.punch("soundings.csv", "data.tape"), besk.Punched)


def with_sam() -> None:
    run = assert_type(sam.run(), sam.Forecast)
    heights, constants = run.z500_m[:2], sam.Constants(coupling=0.5)
    step = sam.method.pressure_step(run.z1000_m[0], heights, heights, run.terrain_m, constants)
    assert_type(step, sam.AdvectionStep)
    assert_type(sam.method.three_hourly([-15, -10, -5]), float)
    assert_type(sam.verify("hourly.csv", "upper.nc"), sam.Verification)
    bulletin = assert_type(parse(b""), Bulletin)
    assert_type(bulletin.rows[0], Row)


def with_fnwc() -> None:
    forecast = assert_type(fnwc.run(stages={"correlation": fnwc.method.correlation}), fnwc.Forecast)
    assert_type(forecast.analogs[0], fnwc.Analog)
    assert_type(forecast.funnel(), fnwc.Funnel)
    assert_type(fnwc.method.history_check(forecast.history_n), fnwc.method.Survivors)
    assert_type(fnwc.verify(), fnwc.Verification)
    assert_type(fnwc.weather("station.dly"), fnwc.WeatherForecast)
    assert_type(fnwc.sea(at=(47, -10)), fnwc.SeaForecast)
    assert_type(fnwc.bank("data.bank", "archive.nc"), fnwc.Packed)


def with_dool() -> None:
    forecast = assert_type(dool.run(), dool.Forecast)
    assert_type(forecast.search, dool.FirstSearch)
    assert_type(dool.method.quality([1, 2], [[1, 3]]), Floats)
    assert_type(dool.verify(), dool.Verification)


def with_the_tools(mine: xr.Dataset) -> list[results.Output]:
    run: results.Result = besk.run()
    made = assert_type(dool.hindcast(None, "archive.nc", "2001", "2002"), results.Hindcast)
    return [
        assert_type(oldcast.score(made, "archive.nc"), results.Board),
        assert_type(oldcast.compare(run, mine), results.Comparison),
        assert_type(oldcast.replay("run"), results.Replay),
        assert_type(oldcast.read("archive.nc"), results.Inventory),
        assert_type(oldcast.decode("data.tape"), results.Decoded),
        assert_type(oldcast.encode("tape.json"), results.Encoded),
        assert_type(oldcast.play("turns"), results.Schedule),
        assert_type(oldcast.demo(), results.Day),
        assert_type(oldcast.check(), results.Check),
        assert_type(sam.operate(), results.Operation),
        assert_type(sam.explain(), oldcast.results.Listing),
    ]
