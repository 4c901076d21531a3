"""From the trace's text alone to Table 1's rms, and to the forecasts at the target."""

import itertools
from math import sqrt
from statistics import mean

import pytest

from emulator import dool
from tests.calculator import after, figures, page_and_trace, rows_under
from tests.dool.test_dool import BASE, PLACE, made_up


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return made_up().write(tmp_path_factory.mktemp("traced") / "a.nc")


def quality(points, trace, antilogues, gradients):
    d = {
        name: 2 * row[1] - row[0] - row[3] if antilogues else row[0] - row[1]
        for name, row in points.items()
    }
    terms = d.values()
    if gradients:
        pairs = rows_under("CHANGE IN D", trace, "SUM")
        terms = [d[line[10:20].strip()] - d[line[:10].strip()] for line in pairs]
    return sqrt(mean(term**2 for term in terms))


@pytest.mark.parametrize("antilogues", [False, True])
@pytest.mark.parametrize("gradients", [False, True])
def test_a_calculator_reaches_the_rms_and_the_forecasts(archive, antilogues, gradients):
    forecast = dool.run(
        archive, BASE, at=PLACE, steps=2, antilogues=antilogues, gradients=gradients
    )
    third = forecast.steps[0].dates[2]
    page, trace = page_and_trace(forecast.printout + forecast.trace(third))
    lines = rows_under("\nPOINT", trace, "SUM|FROM")
    points = {line[:10].strip(): figures(line[10:]) for line in lines}
    listed = after("{:6}{:6}{:6}{:6}".format(*third.item().timetuple()), page)
    assert [round(quality(points, trace, antilogues, gradients), 1)] == listed

    b, climate = points["46N 0E"][:2]
    steps = trace.split("MATCHED WITH")[1:]
    for text, printed in zip(steps, rows_under("SPREAD", page, "$"), strict=True):
        q, f = [], []
        for line in rows_under("ANALOGUE", text, "MEAN"):
            its_q, a, sequel, its_f, *_ = figures(line[15:])
            if antilogues:
                a, sequel = 2 * climate - a, 2 * climate - sequel
            q.append(its_q)
            f.append(b + sequel - a if gradients else sequel)
            assert f[-1] == pytest.approx(its_f, abs=0.005)
        b = sum(f[i] / q[i] for i in range(5)) / sum(1 / q[i] for i in range(5))
        spread = sqrt(mean((x - y) ** 2 for x, y in itertools.combinations(f, 2)))
        assert [round(value, 1) for value in (f[0], b, spread)] == figures(printed[15:])
