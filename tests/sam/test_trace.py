"""A pocket calculator's way through the trace: it knows only the trace's text."""

import math
import re

import pytest

from emulator import sam
from emulator.pages.printing import LINE_LENGTH

NUMBER = r"(-?\d+(?:\.\d+)?)"


def stated(text, words):
    """Return the numbers that stand where the words have a #."""
    return map(float, re.search(re.escape(words).replace(r"\#", NUMBER), text).groups())


def table(text, heading):
    """Return the numbers in each row under a heading, without the hour or a place's letters."""
    lines = re.sub(" +", " ", text).split(heading + "\n")[1].split("\n\n")[0].splitlines()
    return [[float(word) for word in line.split() if re.fullmatch(NUMBER, word)] for line in lines]


def near(expected, within=0.004):
    return pytest.approx(expected, abs=within)


def nearest(value):
    return math.floor(value + 0.5)


def follow_the_wind(text, heading, first, second):
    x, y, meshes = *stated(text, "X IS # AND Y IS #"), *stated(text, "WHERE S IS #")
    for u1, v1, u2, v2, *printed in table(text, heading + " U V X UP Y UP"):
        u, v = first * u1 + second * u2, first * v1 + second * v2
        assert printed == near([u, v, x - meshes * u, y - meshes * v], 0.02)


def heights_1000(text):
    """Return Z5 and Z0 at each hour's end, by equation 1."""
    pressure, metres_a_mb = stated(text, "P IS # MB. Z0 = # (P - 1000)")
    assert [*stated(text, "Z0 IS # M")] == near([metres_a_mb * (pressure - 1000)])
    follow_the_wind(text, "U5 V5 UM VM", *stated(text, "U = # U5 - UM"), -1)
    (coupling,) = stated(text, "Z0 IU + # (Z5 FD - Z5 IU) + (G D - G U) - (M D - M U)")
    g, lat = *stated(text, "G = # SIN"), *stated(text, ", #N")
    ends, heights = table(text, "Z5 IU Z5 FD G U G D M U M D"), []
    for (z5_iu, z5_fd, g_u, g_d, m_u, m_d), (z0_iu, *printed) in zip(
        ends, table(text, "M TERM Z0 FD"), strict=True
    ):
        assert g_d == near(g * math.sin(math.radians(lat)) ** 2, 0.03)
        terms = [coupling * (z5_fd - z5_iu), g_d - g_u, -(m_d - m_u)]
        assert printed == near([*terms, z0_iu + sum(terms)])
        heights.append((z5_fd, z0_iu + sum(terms)))
    return heights


def deficits(text):
    """Return the deficit at each hour's end, by equation 2."""
    follow_the_wind(text, "U5 V5 U0 V0", *stated(text, "U = # U5 + # U0"))
    (factor,) = stated(text, "SD IU - # (H5 IU - H5 FD) + (PMA U - PMA D)")
    ends, hourly = table(text, "H5 IU H5 FD PMA U PMA D"), []
    for (z5, z0), (h5_iu, h5_fd, pma_u, pma_d), (sd_iu, *printed) in zip(
        heights_1000(text), ends, table(text, "PMA TERM SD FD"), strict=True
    ):
        terms = [-factor * (h5_iu - h5_fd), pma_u - pma_d]
        assert [h5_fd, *printed] == near([z5 - z0, *terms, sd_iu + sum(terms)], 0.005)
        hourly.append(printed[-1])
    return hourly


def deficit_groups(text):
    hourly = deficits(text)
    for period, row in enumerate(table(text, "TOGETHER SENT")):
        hours = hourly[5 + 3 * period : 8 + 3 * period]
        rain = [hour for hour in hours if hour < 0]
        together = sum(rain) if rain else sum(hours) / 3
        assert row[:4] == near([*hours, together])
        yield f"-{min(nearest(-together), 99):02}" if rain else f"{nearest(together):03}"


def wind_groups(text):
    points = {(x, y): (weight, k) for x, y, weight, k in table(text, "WEIGHT K")}
    here_x, here_y = stated(text, "X IS # AND Y IS #")
    knot, turn = *stated(text, "A KNOT IS #"), *stated(text, "TURN T IS #")
    heights = table(text, "WEST EAST SOUTH NORTH U V")
    for period, printed in enumerate(table(text, "KNOTS FROM SENT")):
        u = v = 0
        for x, y, west, east, south, north, *wind in heights[4 * period : 4 * period + 4]:
            weight, k = points[x, y]
            assert weight == near((1 - abs(here_x - x)) * (1 - abs(here_y - y)))
            at_point = k * (south - north) / 2, k * (east - west) / 2
            assert wind == near(at_point)
            u, v = u + weight * at_point[0], v + weight * at_point[1]
        knots, degrees = math.hypot(u, v) / knot, (math.degrees(math.atan2(-u, -v)) + turn) % 360
        assert (printed[:3], printed[3]) == (near([u, v, knots]), near(degrees, 0.2))
        hundreds, knots = divmod(nearest(knots), 100)
        yield f"{(nearest(degrees / 10) or 36) + 50 * hundreds:02}{knots:02}"


def probabilities(text, groups):
    metres = [int(group) for group in groups]
    means = sum(metres) / 4, sum(metres[:2]) / 2, sum(metres) / 4
    pops = []
    for name, x in zip(("12 HOURS", "FIRST 6", "SECOND 6"), means, strict=True):
        printed_x, a, b, printed = stated(re.sub(" +", " ", text), f"\n{name} # # # #")
        pop = 100 / (1 + math.exp(a + b * x / 100))
        assert (printed_x, printed) == near((x, pop))
        pops.append(min(nearest(pop), 99))
    both, first, second = pops
    return [f"{min(max(both, first, second), first + second):03}", f"{first:02}", f"{second:02}"]


def follow_each_row(forecast, every):
    for line in forecast.printout.splitlines()[4:83:every]:
        call, *sent = line.split()
        text = forecast.trace(call)
        groups = list(deficit_groups(text))
        assert (groups, list(wind_groups(text))) == (sent[0:8:2], sent[1:8:2]), call
        assert probabilities(text, groups) == sent[8:], call
        assert max(map(len, text.splitlines())) <= LINE_LENGTH


def test_the_trace_alone_leads_to_every_digit_of_a_row():
    follow_each_row(sam.run(), every=4)


def test_so_it_does_over_mountains_and_with_other_constants(data):
    case = data / "1991-08-19"
    settings = {"coupling": 0.7, "steering": 0.4, "thickness_factor": 3, "moisture_500": 0.25}
    forecast = sam.run(
        case / "surface.csv", case / "forecast.nc", "1991-08-19T07", settings=settings
    )
    follow_each_row(forecast, every=1)


def test_a_short_run_traces_only_the_groups_that_it_sends():
    forecast = sam.run(hours=9)
    text, sent = forecast.trace("CAR"), forecast.printout.splitlines()[4].split()
    assert [*deficit_groups(text), *wind_groups(text), "///"] == sent[1:4]
    assert sam.run(hours=7).trace("CAR").endswith("SOLIDI ARE SENT\n")
