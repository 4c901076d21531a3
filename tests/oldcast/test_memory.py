"""Data in memory pass through the same readers as files."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import oldcast
from emulator.besk.running.inputs import EMBEDDED_REPORTS as SOUNDINGS
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS as SURFACE
from emulator.tools.strategies.values import randoms
from tests.made_up import weather
from tests.strategies.inputs import axis_orders

pytestmark = pytest.mark.usefixtures("no_charts")
WHERE = {"date": "2003-01-15", "at": (46, 0)}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return weather().write(tmp_path_factory.mktemp("memory") / "a.nc")


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize("indexed", [False, True])
@settings(max_examples=2)
@given(randoms())
def test_a_frame_prints_what_its_file_does(tmp_path_factory, dated, indexed, random):
    frame = pd.read_csv(SOUNDINGS, comment="#").sample(60, random_state=random)
    frame.to_csv(path := tmp_path_factory.mktemp("frame") / "a.csv", index=False)
    if dated:
        frame["time"] = pd.to_datetime(frame["time"], utc=True)
    if indexed:
        frame = frame.set_index(["time", "station"])
    assert oldcast.besk.run(frame).printout == oldcast.besk.run(path).printout


@pytest.mark.parametrize("decoded", [False, True])
@pytest.mark.parametrize("alone", [False, True])
@settings(max_examples=2)
@given(axis_orders(), st.integers(1, 28))
def test_a_dataset_prints_what_its_file_does(archive, decoded, alone, order, day):
    where = WHERE | {"date": f"2003-02-{day}"}
    with xr.open_dataset(archive, decode_times=decoded) as opened:
        data = (opened.z500 if alone else opened).transpose(*order)
        assert (
            oldcast.dool.run(data, **where).printout == oldcast.dool.run(archive, **where).printout
        )


def test_a_lazy_dataset_stays_lazy(archive):
    with xr.open_dataset(archive) as opened:
        ours = oldcast.fnwc.run(opened, "2003-01-15")
        assert not opened.z500.variable._in_memory
    assert ours.printout == oldcast.fnwc.run(archive, "2003-01-15").printout


def test_input_from_memory_is_bundled_and_replays(archive, tmp_path):
    frame = pd.read_csv(SURFACE, comment="#", keep_default_na=False)
    results = [
        oldcast.sam.run(frame, SIMULATED_ARCHIVE, perfect_prog=True),
        oldcast.dool.run(xr.load_dataset(archive), **WHERE, area=(42, 50, -10, 10)),
        oldcast.besk.forecast(start=oldcast.besk.run(), hours=12),
    ]
    frame["mslp"] = 0  # a later change does not reach the result
    for number, result in enumerate(results):
        moved = result.save(tmp_path / "run").rename(tmp_path / str(number))
        assert any((moved / "inputs").rglob("*.*"))
        assert oldcast.replay(moved).identical


def test_siphons_units_are_honoured():
    frame = pd.read_csv(SOUNDINGS, comment="#")
    bare = frame.rename(columns={"wind_speed_ms": "speed"})
    bare.attrs["units"] = {"speed": "meter/second"}
    assert oldcast.besk.run(bare).printout == oldcast.besk.run().printout


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: oldcast.fnwc.run(np.zeros((3, 3))), "`archive` takes a path, an xarray Dataset"),
        (lambda: oldcast.besk.run(42), "`reports` takes a path.*not int"),
        (lambda: oldcast.besk.run([None]), "not list of NoneType"),
        (lambda: oldcast.sam.run(hours="six"), "`hours` takes a whole number"),
        (lambda: oldcast.dool.run(at=38), "'38' is not a place"),
        (lambda: oldcast.dool.run(at=(38, -80, 5)), "is not a place"),
        (lambda: oldcast.ho.run(settings=3), "`settings` takes a dictionary"),
        (lambda: oldcast.dool.run(pd.DataFrame({"a": [1]})), "`archive` .a DataFrame.: is a table"),
        (lambda: oldcast.besk.run(pd.DataFrame({"a": [1]})), "no column is called"),
        (lambda: oldcast.besk.run(oldcast.dool.run()), "earlier result.: holds gridded data"),
        (lambda: oldcast.dool.run(xr.DataArray(np.zeros((2, 2)))), "has no name"),
        (lambda: oldcast.decode(None), "`path` takes a path"),
    ],
)
def test_anything_else_is_refused_in_pythons_words(call, cause):
    with pytest.raises(oldcast.InputError, match=cause) as raised:
        call()
    assert "--" not in str(raised.value)
