"""From the trace's text alone to a date's line in the message."""

from statistics import mean

import pytest

from emulator import fnwc
from tests.calculator import after, figures, page_and_trace
from tests.made_up import weather


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return weather().write(tmp_path_factory.mktemp("traced") / "a.nc")


def initial_match(trace):
    rows = (after(label, trace) for label in ("R (EQUATION 1)", "MEAN OF ALL R", "\nSIGMA  "))
    return mean((r - of_all) / sigma for r, of_all, sigma in zip(*rows, strict=True))


def history(trace):
    return [mean(after(days, trace)[:5]) for days in ("\nDAYS -1 TO -5", "\nDAYS -6 TO -10")]


def each_analog(forecast):
    for analog in forecast.analogs:
        page, trace = page_and_trace(forecast.printout + forecast.trace(analog.date))
        yield page, trace, " ".join(trace.split())


@pytest.mark.parametrize("screen", ["operational", "tighter"])
def test_a_calculator_reaches_each_line_of_the_message(archive, screen):
    forecast, passes = fnwc.run(archive, "2004-01-10T12", days=1, history=screen), []
    for analog, (page, trace, _) in zip(forecast.analogs, each_analog(forecast), strict=True):
        n, steps = initial_match(trace), after("LIMIT, AFTER", trace)[0]
        assert n == pytest.approx(after("\nAVERAGE N", trace)[0], abs=1e-4)
        pairs = zip(after("FIRST LIMIT", trace), after("\nSTEP  ", trace), strict=True)
        limits = [first + steps * step for first, step in pairs]
        assert "AT {:.3f}/{:.3f}".format(*limits) in " ".join(page.split())
        passes.append(all(h >= n - limit for h, limit in zip(history(trace), limits, strict=True)))

        *printed, accepted = page.split(analog.date.item().strftime("\n%y%m%d%H"))[1].split()[:6]
        pairs = zip(after("R OF SL 500", trace), after("R OF SR 1000", trace), strict=True)
        assert [mean(pair) for pair in pairs] == pytest.approx(
            figures(" ".join(printed)), abs=5.1e-5
        )
        assert (accepted == "YES") == (passes[-1] and sum(passes) <= 10)
    assert f"{sum(passes)} PASSED THE HISTORY" in " ".join(page.split())
    assert sum(passes) < 40
    assert (steps > 0) == (screen == "tighter")


@pytest.mark.parametrize(("screen", "halves"), [("five-day", 1), ("ten-day", 2)])
def test_a_screen_with_no_limits_shows_the_last_mean_to_pass(archive, screen, halves):
    forecast = fnwc.run(archive, "2004-01-10T12", days=1, history=screen)
    for _, trace, words in each_analog(forecast):
        own, last = mean(history(trace)[:halves]), after("LAST TO PASS HAS", words)[0]
        assert own == pytest.approx(after("THIS ONE HAS", words)[0], abs=1e-4)
        assert (own > last - 1e-4) == ("PASSED THE HISTORY" in words)
