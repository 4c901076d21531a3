"""Rewrites the tables of docs/sensitivity.md: python benchmarks/sensitivity.py

Each constant that is not printed is halved and doubled, within its range. It takes some minutes.
"""

import re
import warnings
from pathlib import Path

from timing import test_data

from emulator import besk, dool, fnwc, ho, sam
from emulator.commands import registry
from formats.errors import InputError

PAGE = Path(__file__).parents[1] / "docs" / "sensitivity.md"


def ho_scores(data, settings):
    return {"Skill score": (ho.verify(data / "us-daily", settings=settings).heidke, 2)}


def besk_scores(data, settings):
    analysis = besk.run(settings=settings)
    era5 = data / "layouts" / "era5-levels-members.grib"
    errors = [
        besk.forecast(era5, f"2017-01-01T{hour}", hours=24, area=area, settings=settings)
        .scores[-1]
        .error_m
        for area in ("atlantic", "north-america")
        for hour in ("00", "12")
    ]
    soundings = data / "1991-08-19" / "soundings.csv"
    cycle = besk.cycle(soundings, area="north-america", settings=settings)
    guesses = [turn.guess_rms_m for turn in cycle.turns[1:]]
    return {
        "Fit, m": (analysis.fit_rms_m, 0),
        "First guess in a cycle, m": (sum(guesses) / len(guesses), 0),
        "Forecast error, m": (sum(errors) / len(errors), 0),
    }


def sam_scores(data, settings):
    case = data / "1991-08-19"
    found = sam.verify(case / "surface.csv", case / "forecast.nc", "1991-08-19", settings=settings)
    return {
        "Threat score": (found.summary["precipitation"]["threat"], 2),
        "Pressure error at 17 hours, mb": (found.pressure[17].rmse, 1),
        "Brier score": (found.summary["precipitation"]["brier"], 2),
    }


def fnwc_scores(data, settings):
    found = fnwc.verify(data / "simulated" / "years", "2073-01-01", settings=settings)
    return {"Per cent of perfect, days 1-5": (found.percent_of_perfect("composite")["1-5"], 1)}


def dool_scores(data, settings):
    found = dool.verify(data / "europe-2000-2010", at="46N,5W", research=True, settings=settings)
    return {"Error of ana5, m": (found.table_2()["ana5"].forecast_rms_m, 1)}


SCORES = {
    "ho": ho_scores,
    "besk": besk_scores,
    "sam": sam_scores,
    "fnwc": fnwc_scores,
    "dool": dool_scores,
}


def trials(entry):
    """Half and twice its value, each brought within its range."""
    low, high = entry.within
    kind = type(entry.value)
    return [kind(min(max(entry.value * factor, low), high)) for factor in (0.5, 2)]


def typed(scores, names):
    return [f"{scores[name][0]:.{scores[name][1]}f}" if scores else "refused" for name in names]


def tried(program, data, settings):
    try:
        return SCORES[program](data, settings)
    except InputError:
        return None


def table(program, data):
    usual = SCORES[program](data, {})
    yield f"## {program}\n"
    yield f"| Constant | Default | Tried | {' | '.join(usual)} |"
    yield "| --- " * (3 + len(usual)) + "|"
    yield f"| All defaults | | | {' | '.join(typed(usual, usual))} |"
    idle = []
    for entry in registry.programs()[program].constants().entries():
        if entry.value is None or entry.mark == "printed":
            continue
        values = trials(entry)
        low, high = (typed(tried(program, data, {entry.name: value}), usual) for value in values)
        if low == high == typed(usual, usual):
            idle.append(f"`{entry.name}` ({entry.value:g})")
            continue
        cells = " | ".join(f"{one}, {other}" for one, other in zip(low, high, strict=True))
        yield f"| `{entry.name}` | {entry.value:g} | {values[0]:g}, {values[1]:g} | {cells} |"
    if idle:
        yield f"\nNo score changes for {', '.join(idle)}."
    yield ""


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    tables = "\n".join(line for program in SCORES for line in table(program, test_data()))
    before, _, after = re.split("<!-- (?:generated|end) -->\n", PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(
        f"{before}<!-- generated -->\n\n{tables}\n<!-- end -->\n{after}", encoding="utf-8"
    )
