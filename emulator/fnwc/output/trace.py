"""The working for one candidate, from its correlations to its line in the message."""

from emulator.core.calendar import period_date
from emulator.fnwc.method.history import history_means, widening_limits
from emulator.fnwc.method.screens import other_limits
from emulator.fnwc.method.selection import normalized, spread
from emulator.fnwc.method.separation import LARGE_SCALE, SEARCH_PARAMETERS
from emulator.fnwc.running.forecasting import Analog, AnalogForecast
from emulator.pages.printing import columns, number, numbers, paragraph
from formats.arrays import Floats, Time
from formats.period.dates_message import AREAS


def trace(forecast: AnalogForecast, date: Time) -> list[str]:
    candidates, constants = forecast.candidates, forecast.constants
    heading = ["", f"TRACE OF {period_date(date)}"]
    if date in candidates.skipped:
        return [*heading, "SKIPPED: ITS HISTORY OR ITS SEQUEL HAS A HOLE."]
    if date not in candidates.dates:
        years = "ANOTHER" if forecast.choices.research else "AN EARLIER"
        return heading + paragraph(
            f"NOT A CANDIDATE: THOSE ARE THE ARCHIVE'S CHARTS OF THE BANK'S HOUR WITHIN "
            f"{constants.window_days} DAYS OF THE DATE IN {years} YEAR."
        )
    index = candidates.dates.tolist().index(date.item())
    place = forecast.ranking.tolist().index(index)
    if forecast.passes:
        return heading + _pass_lines(forecast, index, place)
    verdict = paragraph(_verdict(forecast, place))
    lines = heading + paragraph(
        f"R CORRELATES THE DATE'S CHART WITH THE CURRENT ONE OVER {forecast.points} GRID POINTS. "
        f"ITS MEAN AND SIGMA ARE THOSE OF ALL {len(candidates.dates)} CANDIDATES, AND "
        "N = (R - MEAN)/SIGMA. THE AVERAGE OF THE FOUR N IS THE INITIAL MATCH."
    )
    lines += [*_selection_lines(forecast, index, place), ""]
    lines += [*_history_lines(forecast.n[:, index]), ""]
    if place >= len(forecast.analogs):
        return lines + verdict
    lines += _screen_lines(forecast, forecast.analogs[place])
    return [*lines, *verdict, "", *_message_lines(forecast, place)]


def _pass_lines(forecast: AnalogForecast, index: int, place: int) -> list[str]:
    """Return the working of the model of 1969, as far as the pass that dropped the date."""
    lines = paragraph(
        f"R (EQUATION 1) CORRELATES THE DATE'S CHART WITH THE CURRENT ONE OVER {forecast.points} "
        "GRID POINTS. EACH PASS KEEPS A SHARE OF THE DATES, BY THEIR R. TDF IS THE CHART LESS SV."
    )
    lines.append(" " * 28 + columns(("R", "RANK", "OF", "KEPT", "LEAST R"), 8))
    for count, screen in enumerate(forecast.passes, 1):
        rank = screen.entered.tolist().index(index)
        lines.append(
            f"PASS {count} {screen.name}".ljust(28)
            + number(screen.r[rank], 8, 4, bare=True)
            + f"{rank + 1:8}{len(screen.entered):8}{screen.kept:8}"
            + number(screen.r[screen.kept - 1], 8, 4, bare=True)
        )
        if rank >= screen.kept:
            return [*lines, f"DROPPED AT PASS {count}."]
    analog = forecast.analogs[place]
    if forecast.choices.history_screen == "none":
        fate = "KEPT" if analog.accepted else "DROPPED"
        verdict = (
            f"{fate}: STANDS NUMBER {place + 1} AFTER THE LAST PASS, AND THE FORECAST TAKES THE "
            f"BEST {forecast.choices.members}."
        )
    else:
        lines += ["", *_history_lines(forecast.n[:, index]), "", *_screen_lines(forecast, analog)]
        verdict = _verdict(forecast, place)
    return [*lines, *paragraph(verdict), "", *_message_lines(forecast, place)]


def _selection_lines(forecast: AnalogForecast, index: int, place: int) -> list[str]:
    r, of_all = forecast.candidates.r[:, 0, index], spread(forecast.candidates.r)[:, 0, 0]
    rank = f"RANK {place + 1} OF {len(forecast.candidates.dates)}"
    source = "REPLACED" if forecast.constants.replacement("correlation") else "EQUATION 1"
    places = 6 if abs(forecast.candidates.r).max() < 10 else 2  # a user's measure may be large
    return [
        " " * 16 + columns(SEARCH_PARAMETERS, 10),
        f"R ({source})".ljust(16) + numbers(r, 10, places, bare=True),
        "MEAN OF ALL R".ljust(16) + numbers(of_all.mean, 10, places, bare=True),
        "SIGMA".ljust(16) + numbers(of_all.sigma, 10, places, bare=True),
        "N (EQUATION 2)".ljust(16) + numbers(normalized(r, of_all), 10, 4),
        f"AVERAGE N {number(forecast.n[0, index], 0, 4)}, {rank}",
    ]


def _history_lines(n: Floats) -> list[str]:
    recent, earlier = history_means(n)
    return [
        "HISTORY: THE AVERAGE N, FOUND IN THE SAME WAY FOR THE DAYS BEFORE",
        f"DAYS -1 TO -5 {numbers(n[1:6], 8, 4)}  MEAN{number(float(recent), 8, 4)}",
        f"DAYS -6 TO -10{numbers(n[6:], 8, 4)}  MEAN{number(float(earlier), 8, 4)}",
    ]


def _screen_lines(forecast: AnalogForecast, analog: Analog) -> list[str]:
    if forecast.constants.replacement("history_check"):
        return ["THE HISTORY CHECK WAS REPLACED, SO ITS WORKING IS NOT KNOWN."]
    if forecast.limits is None:
        return paragraph(_screen_without_limits(forecast, analog))
    screen = other_limits(forecast.choices.history, forecast.constants)
    steps = next(k for k, pair in enumerate(widening_limits(screen)) if pair == forecast.limits)
    rows = {
        "FIRST LIMIT": (screen.recent_limit, screen.earlier_limit),
        "STEP": (screen.recent_step, screen.earlier_step),
        f"LIMIT, AFTER {steps} OF THOSE STEPS": forecast.limits,
        "INITIAL MATCH LESS THE LIMIT": [analog.n - limit for limit in forecast.limits],
        "MEAN OF THE HISTORY": analog.history,
    }
    return [
        *paragraph(
            "NEITHER MEAN MAY FALL BELOW THE INITIAL MATCH BY MORE THAN ITS LIMIT. THE LIMITS "
            f"WIDEN BY STEPS UNTIL {screen.survivors} OF THE BEST {len(forecast.analogs)} PASS."
        ),
        " " * 32 + columns(("DAYS -1 TO -5", "DAYS -6 TO -10"), 16),
        *(name.ljust(32) + numbers(pair, 16, 4) for name, pair in rows.items()),
    ]


def _screen_without_limits(forecast: AnalogForecast, analog: Analog) -> str:
    if forecast.choices.history == "none":
        return "NO HISTORY SCREEN IS USED, SO EVERY DATE PASSES."
    days = 5 if forecast.choices.history == "five-day" else 10

    def mean(of: Analog) -> float:
        return of.history[0] if days == 5 else sum(of.history) / 2

    passed = [mean(other) for other in forecast.analogs if other.passed]
    return (
        f"THE {len(passed)} DATES WITH THE HIGHEST MEAN OVER DAYS -1 TO -{days} PASS. THIS ONE HAS "
        f"{number(mean(analog), 0, 4)}, AND THE LAST TO PASS HAS {number(min(passed), 0, 4)}."
    )


def _message_lines(forecast: AnalogForecast, place: int) -> list[str]:
    by_parameter = zip(LARGE_SCALE, forecast.large_scale_r[:, place], strict=True)
    return [
        "THE MESSAGE GIVES THE AVERAGE OF TWO CORRELATIONS IN EACH AREA",
        " " * 16 + columns(AREAS, 10),
        *(f"R OF {name}".ljust(16) + numbers(r, 10, 6, bare=True) for name, r in by_parameter),
        "AVERAGE".ljust(16) + numbers(forecast.analogs[place].areas, 10, 4, bare=True),
    ]


def _verdict(forecast: AnalogForecast, place: int) -> str:
    if place >= len(forecast.analogs):
        last = forecast.analogs[-1]
        return (
            f"DROPPED: NOT AMONG THE BEST {len(forecast.analogs)}, WHICH END AT N = {last.n:.4f}."
        )
    analog, needed = forecast.analogs[place], ""
    if forecast.limits and not forecast.constants.replacement("history_check"):
        recent, earlier = (number(analog.n - limit, 0, 3) for limit in forecast.limits)
        needed = f", WHICH ASKED FOR MEANS OF AT LEAST {recent} AND {earlier}"
    if not analog.passed:
        return f"DROPPED: FAILED THE HISTORY CHECK{needed}."
    standing = sum(better.passed for better in forecast.analogs[: place + 1])
    fate = "KEPT" if analog.accepted else "DROPPED"
    weight = f" ITS WEIGHT IS {analog.weight:.3f}." if analog.accepted else ""
    return (
        f"{fate}: PASSED THE HISTORY CHECK{needed}, AND STANDS NUMBER {standing} AMONG THE "
        f"SURVIVORS. THE COMPOSITE TAKES THE BEST {forecast.choices.members}.{weight}"
    )
