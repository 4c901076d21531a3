"""A result only presents the record of its run."""

import pickle

import numpy as np
import pandas as pd
import pytest

import oldcast
from emulator import besk
from emulator.besk.method.update import STORES
from emulator.besk.running.inputs import EMBEDDED_REPORTS

FEW = pd.read_csv(EMBEDDED_REPORTS).query("45 < lat < 65 and 0 < lon < 30")


@pytest.mark.parametrize("arithmetic", STORES)
def test_part_6_is_not_run_again_to_show_it(arithmetic, monkeypatch):
    analysis = besk.run(FEW, arithmetic=arithmetic, passes=2)
    for store in STORES.values():
        monkeypatch.delattr(store, "modify")
    np.testing.assert_array_equal(analysis.by_batch(2).z500[-1], analysis.z500_m)
    *_, last_station, result = analysis.trace((27, 14)).splitlines()
    assert result.startswith(f"RESULT {last_station.split()[-1]},")
    assert len(analysis.exhibit()["moments"]) == analysis.computed.batches + 2


def test_the_trace_is_in_the_arithmetic_of_the_run():
    # A word's last bit is then 2**20 / 2**39 m, and a weight of 0.3 magnifies it 13,000 times.
    coarse = {"height_scale_m": 2**20, "weight_scale": 2**12}
    in_words = besk.run(FEW, settings=coarse)
    in_floats = besk.run(FEW, settings=coarse, arithmetic="float")
    points = [(i, j) for i in range(24, 30) for j in range(10, 16)]
    traces = [in_words.trace(point).splitlines() for point in points]
    assert traces != [in_floats.trace(point).splitlines() for point in points]
    for *_, last_station, result in traces:
        assert result.startswith(f"RESULT {last_station.split()[-1]},")


@pytest.mark.parametrize(
    "make",
    [
        lambda: besk.run(FEW, trace=(27, 14), operator=lambda flag: None),
        lambda: besk.forecast(hours=12),
        lambda: besk.cycle(FEW),
        lambda: besk.verify(FEW),
    ],
    ids=["run", "forecast", "cycle", "verify"],
)
def test_a_result_can_be_pickled_and_then_saved(make, tmp_path):
    result = make()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.printout, copy.summary) == (result.printout, result.summary)
    assert oldcast.replay(copy.save(tmp_path / "run", charts="none")).identical


def test_what_punch_and_hindcast_return_can_be_pickled(tmp_path):
    punched = besk.punch(FEW, tmp_path / "data.tape")
    written = besk.hindcast(tmp_path / "b.nc", first="2073-01-01", last="2073-01-01", days=1)
    for result in punched, written:
        assert pickle.loads(pickle.dumps(result)).summary == result.summary
