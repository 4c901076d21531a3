"""From the trace's text alone to the height that part VIII types."""

import re
from math import cos, hypot, radians, sin

import pandas as pd
import pytest

from emulator import besk
from emulator.besk.running.inputs import EMBEDDED_REPORTS
from tests.calculator import after, figures, page_and_trace, rows_under

REPORTS = pd.read_csv(EMBEDDED_REPORTS)


def by_station(lines):
    return {line[:11]: figures(line[11:]) for line in lines}


def wind_slopes(trace):
    if "NO WIND IS REPORTED" in trace:
        return {}
    factor, (turn,), slopes = after("K = ", trace)[0], after("FROM - LON", trace), {}
    for name, row in by_station(rows_under("SLOPE I  SLOPE J", trace, "$")).items():
        lat, lon, direction, knots, *printed = row
        k = factor / (sin(radians(lat)) * (1 + sin(radians(lat))))
        a = radians(direction - lon - turn)
        slopes[name] = -knots * cos(a) / k, knots * sin(a) / k
        assert printed == pytest.approx([k, *slopes[name]], abs=0.001)
    return slopes


def one_pass(text, z_pg, winds):
    printed_z_pg, slope_i, slope_j = after("ZPG", text)
    assert z_pg == pytest.approx(printed_z_pg, abs=0.005)
    if "NO STATION" in text:
        return z_pg
    start, *lines = rows_under("Z1,ZH", text, "$|RESULT")
    z_g, total, printed = z_pg, figures(start)[0], by_station(lines)
    for name, (z_os, z_ps, li, lj, _, rho) in by_station(rows_under("RHO", text, "$")).items():
        r, z = hypot(li, lj), [z_pg + z_os - z_ps]
        mu = [2.25 / (r**8 + 5) + 10 / (r**4 + 20) - 0.01]
        if name in winds:
            z += [z_os + li * i + lj * j for i, j in (winds[name], (slope_i, slope_j))]
            mu = [30 / (r**4 + 150) - 0.04, 27 / (r**8 + 70), 27 / (r**8 + 70)]
        above = total * z_g + sum(m * each for m, each in zip(mu, z, strict=True)) / rho
        total += sum(mu) / rho
        z_g = above / total
        assert printed[name][: len(z)] == pytest.approx(z, abs=0.011)
        assert printed[name][len(z) : -1] == pytest.approx([*mu[:2], total], abs=5e-5)
        assert printed[name][-1] == pytest.approx(z_g, abs=0.005)
    return z_g


def typed_height(page, i, j):
    strip = page.split("J/I")[1 + i // 11]
    return next(row for row in map(figures, strip.splitlines()[1:]) if row[0] == j)[1 + i % 11]


@pytest.mark.parametrize("with_forecast", [False, True])
def test_a_calculator_reaches_the_typed_height(with_forecast):
    options = {}
    if with_forecast:
        guess = besk.forecast(besk.run(REPORTS.assign(time="2008-12-08T00:00")), hours=12)
        options = {"forecast": guess, "passes": 2, "correct": ["1415=remove", "12425=5600,270/50"]}
    analysis = besk.run(REPORTS, **options)
    assert re.search(r"\d {5}2$", analysis.trace((27, 14)), re.M), "a density above 1"
    for point in (27, 14), (24, 17), (31, 11), (0, 0):
        page, trace = page_and_trace(analysis.printout + analysis.trace(point))
        z_g, *mu_n = after("NORMAL   ZN", trace)
        if with_forecast:
            z_f, mu_f = after("FORECAST ZF", trace)
            z_g = (mu_f * z_f + mu_n[0] * z_g) / (mu_f + mu_n[0])
        for text in re.split("^PASS", trace, flags=re.M)[1:]:
            z_g = one_pass(text, z_g, wind_slopes(trace))
        assert round(z_g) == typed_height(page, *point) == after("TYPED AS", trace)[0]
