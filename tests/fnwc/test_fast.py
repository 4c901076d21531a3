"""Each quick form against the plain one in `method`."""

import numpy as np
import pytest
from hypothesis import given

from emulator import fnwc
from emulator.fnwc.constants import Constants
from emulator.fnwc.method import selection, separation
from emulator.fnwc.method.composite import composite
from emulator.fnwc.running import fast
from emulator.fnwc.running.inputs import open_analyses
from emulator.tools.strategies.values import randoms
from tests.fnwc.in_memory import analog_forecast
from tests.made_up import at, weather
from tests.reaching import reached, reaches
from tests.strategies.fnwc import (
    anomalies,
    coverages,
    heights,
    smoothing_constants,
)

NAMES = ("SL 500", "SL 1000", "D 500", "D 1000", "SR 1000", "TDF 500")


@reaches("a ring", "a region")
@given(heights(2, 2, 63, 63), coverages(), smoothing_constants())
def test_the_separator(charts, covered, constants):
    charts, separator = np.where(covered, charts, np.nan), fast.Separator(covered, constants)
    np.testing.assert_allclose(
        separator.parameters(charts, NAMES),
        selection.less_mean(separation.parameters(charts, covered, constants, NAMES)),
        atol=1e-8,
    )
    reached("a ring" if separator.is_zonal else "a region")


@given(anomalies(2, 4, 6, 30), randoms())
def test_correlations_of_every_pair_and_of_a_composite(charts, random):
    current, historical = charts
    norms = fast.norms(historical)
    r = fast.correlations(current, fast.norms(current), historical, norms)
    np.testing.assert_allclose(r, selection.correlation(current[:, :, None], historical[:, None]))
    weights = random.rand(6)
    np.testing.assert_allclose(
        fast.composite_correlations(r, norms[:, None], weights, (weights @ historical)[:, None]),
        selection.correlation(current, composite(historical.swapaxes(0, 1), weights)[:, None]),
    )


@reaches("one batch", "several batches")
@given(randoms())
def test_the_spread_of_many_cases(random):
    cases = random.randint(1, 71)
    reached("one batch" if cases <= fast._CASES_AT_ONCE else "several batches")
    band, firsts = random.uniform(0.8, 1, (4, 220, 30)), np.sort(random.choice(200, cases, False))
    allowed = (random.rand(cases, 30) < 0.6) | (np.arange(30) < 2)
    quick = fast.spreads(band, firsts, 11, allowed)
    for case, first in enumerate(firsts):
        plain = selection.spread(band[:, first : first + 11, allowed[case]])
        np.testing.assert_allclose([quick.mean[case], quick.sigma[case]], [plain.mean, plain.sigma])


@pytest.mark.parametrize(
    ("seed", "changed", "widened"),
    [(0, {}, False), (1, {"recent_limit": 0.3}, True)],
)
def test_a_run_is_the_plain_operational_model(tmp_path, seed, changed, widened):
    made, constants = weather("2002-11-01T12", "2004-01-12T12", seed=seed), Constants(**changed)
    path = made.write(tmp_path / "a.nc")
    candidates = np.flatnonzero(np.abs(made.times - at("2003-01-10T12")) <= np.timedelta64(30, "D"))
    dates, composite_m = analog_forecast(
        open_analyses(path).heights(made.times),
        made.index("2004-01-10T12"),
        candidates,
        3,
        constants,
    )
    forecast = fnwc.run(path, "2004-01-10", days=3, settings=changed)
    assert (forecast.computed.limits[0] > constants.recent_limit) == widened
    assert [analog.date for analog in forecast.analogs if analog.accepted] == list(
        made.times[dates]
    )
    np.testing.assert_allclose(forecast.z500_m, composite_m[0])
