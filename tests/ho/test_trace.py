"""From the trace's text alone to a station's row in the forecast, and to the evidence."""

import re
from math import sqrt

import pytest

from emulator import ho
from tests.calculator import after, figures, page_and_trace, rows_under
from tests.test_promises import RELEASE_1_1

SIGNS = "++", "+", "N", "-", "--"


def deviates(trace, before):
    table = [figures(line[5:]) for line in rows_under("--  ALL", trace, "ALL")]
    j, n = SIGNS.index(before), sum(sum(row[:5]) for row in table)
    b = sum(row[j] for row in table)
    for row in table:
        a = sum(row[:5])
        sigma = sqrt(a * (n - a) * b * (n - b) / (n - 1)) / n
        yield (row[j] - a * b / n) / sigma if sigma else 0


def weight(trace, before):
    """By the rules as the manual states them, from the facts that the trace gives."""
    size, needed, _ = after("IN ITS AREA", trace)
    west = after("RULE (H): AT", trace)[0] > 100
    return (size >= needed) * (2 if west else 1) * (0.5 if before == "N" else 1)


@pytest.mark.parametrize("negative", [1, 0.5])
def test_a_calculator_reaches_each_row_and_the_evidence(negative):
    forecast, evidence = ho.run(settings={"negative_weight": negative}), [0] * 5
    for station in forecast.computed.tables.stations:
        page, trace = page_and_trace(forecast.printout + forecast.trace(station.name))
        before = re.search(r"SO\sBEFORE\sIS\s\((.+)\)", trace)[1]
        (factor,), w = after("NEGATIVE DEVIATE BY", trace), weight(trace, before)
        votes = [w * (d * factor if d < 0 else d) for d in deviates(trace, before)]
        name = trace.splitlines()[0].strip()
        assert [round(value, 1) for value in (w, *votes)] == after(f"\n{name:17}", page)
        assert [w] == after("PRODUCT OF THE THREE", trace)
        assert votes == pytest.approx(after("TIMES THE WEIGHT", trace), abs=1e-4)
        evidence = [total + vote for total, vote in zip(evidence, votes, strict=True)]
    assert [round(value, 1) for value in evidence] == after("\nEVIDENCE", page)
    others = [total - vote for total, vote in zip(evidence, votes, strict=True)]
    assert others == pytest.approx(after("THE OTHER STATIONS", trace), abs=1e-4)


def test_a_calculator_reaches_the_tables_deviates():
    page, trace = page_and_trace(ho.tables(trace="Bismarck").printout)
    assert "ACROSS IS BEFORE: THE CLASS AT BISMARCK" in trace
    rows = rows_under("BISMARCK" + " " * 32, page, "ALL")[1:]
    for j, before in enumerate(SIGNS):
        printed = [figures(line[38:])[j] for line in rows]
        assert [round(value, 2) for value in deviates(trace, before)] == printed


def test_the_class_follows_from_the_anomaly():
    years = {"fit": "1930:1932", "normals": "1930:1932"}
    forecast = ho.run(RELEASE_1_1 / "inputs" / "daily", "1931-01-12", **years)
    for station in forecast.computed.tables.stations:
        page, trace = page_and_trace(forecast.printout + forecast.trace(station.name))
        anomaly, near, far, *_ = after("ANOMALY IS", " ".join(trace.split()))
        expected = SIGNS[sum(anomaly < edge for edge in (far, near, -near, -far))]
        assert page.split(f"\n{station.name.upper():17}")[1].split()[0] == expected
