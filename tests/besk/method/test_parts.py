import itertools
from unittest.mock import Mock

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from emulator.besk.constants import Constants
from emulator.besk.method.parts import Code, analysis_pass, passes
from emulator.besk.method.update import equation_14
from tests.besk.method.worked import CONSTANTS, POINT, PRELIMINARY, WITH_WIND, WITHOUT_WIND
from tests.reaching import reached, reaches
from tests.strategies import besk


@pytest.mark.parametrize("arithmetic", ["besk", "float"])
def test_two_passes_by_hand(arithmetic):
    # A height of 5437 stands on the grid point, where the guess is 5411. Its weight is 0.94 / 3,
    # so each pass leaves 0.37 / (0.37 + 0.31333) = 0.541463 of the miss: 26, 14.078, 7.623.
    # Part VI tests against the guess and part VII against the analysis, here at 13 m and 7 m.
    station = evolve(WITHOUT_WIND, x=np.array([3.0]), y=np.array([2.0]))
    code = Code(evolve(CONSTANTS, vi_height_m=13, vii_height_m=7), arithmetic, passes=2)
    first, second = passes(code, PRELIMINARY, lambda: [station])
    assert_allclose([first.height_m[POINT], second.height_m[POINT]], [5422.922, 5429.377])
    flagged = first.flagged + second.flagged
    assert [(flag.in_pass, flag.part, round(flag.difference, 3)) for flag in flagged] == [
        (1, "VI", 26),
        (1, "VII", 14.078),
        (2, "VI", 14.078),
        (2, "VII", 7.623),
    ]


@pytest.mark.parametrize("count", [1, 3])
def test_each_pass_reads_the_tape_twice_and_starts_from_the_last_analysis(count):
    read_tape = Mock(side_effect=lambda: iter([WITH_WIND]))
    done = passes(Code(CONSTANTS, passes=count), PRELIMINARY, read_tape)
    assert (len(done), read_tape.call_count) == (count, 2 * count)
    assert done[0].preliminary is PRELIMINARY
    for earlier, later in itertools.pairwise(done):
        assert_array_equal(later.preliminary.height_m, earlier.height_m)
        assert_array_equal(later.preliminary.weight, PRELIMINARY.weight)


def test_besks_own_arithmetic_is_the_default_and_only_it_overflows():
    narrow = evolve(CONSTANTS, height_scale_m=90)  # the guess goes down to 144 m below 5,500
    with pytest.raises(OverflowError):
        passes(Code(narrow), PRELIMINARY, lambda: [WITH_WIND])
    (done,) = passes(Code(narrow, "float"), PRELIMINARY, lambda: [WITH_WIND])
    assert done.height_m[POINT] == pytest.approx(5421.485, abs=1e-3)


@reaches("both batches flagged in VI", "both batches flagged in VII")
@given(besk.networks(), besk.preliminary_fields(), st.integers(1, 2))
def test_batches_change_neither_the_chart_nor_the_flags(stations, preliminary, cut):
    code = Code(Constants(vi_height_m=23, vii_height_m=11))
    whole = analysis_pass(code, preliminary, lambda: [stations], 1)
    batched = analysis_pass(code, preliminary, lambda: [stations[:cut], stations[cut:]], 1)
    for part in "VI", "VII":
        flagged = np.isin(stations.station, [f.station for f in whole.flagged if f.part == part])
        reached(f"both batches flagged in {part}", flagged[:cut].any() and flagged[cut:].any())
    assert batched.flagged == whole.flagged
    assert_array_equal(batched.height_m, whole.height_m)
    # A flag is only typed. The report is used all the same.
    assert_allclose(whole.height_m, equation_14(stations, preliminary, code.constants))


def test_the_store_after_each_batch_by_hand():
    # The guess, then equations 10 and 14 as test_update.py works them.
    done = analysis_pass(Code(CONSTANTS), PRELIMINARY, lambda: [WITH_WIND, WITHOUT_WIND], 1)
    found = done.heights_by_batch()
    assert [chart[POINT] for chart in found] == pytest.approx([5411, 5421.485, 5425.937], abs=1e-3)


def test_a_batch_keeps_its_stations_and_the_sums_of_weights_that_they_left():
    (batch,) = analysis_pass(Code(CONSTANTS), PRELIMINARY, lambda: [WITH_WIND], 1).batches
    at = batch.estimates.point == np.ravel_multi_index(POINT, PRELIMINARY.height_m.shape)
    assert batch.stations is WITH_WIND
    assert_allclose(batch.weight[at], [0.37 + 0.239384], atol=1e-6)
