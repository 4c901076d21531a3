"""The tapes that a run leaves behind."""

from attrs import evolve

from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.core.calendar import as_datetime
from formats.lineage import Lineage
from formats.period.besk_tape import Label, Tape, field_names, punch
from formats.period.besk_words import COLUMNS, ROWS


def _label(analysis: MapAnalysis, kind: str, simulated: bool, stand_in: bool) -> Label:
    area, time = analysis.label.area, analysis.label.time
    return Label(kind, area, time, ROWS * COLUMNS, simulated, stand_in)


def starting_tapes(analysis: MapAnalysis, earlier: Lineage, as_given: bool) -> dict[str, bytes]:
    """Return by file name the tapes from which an analysis starts. `earlier` is its first guess's.

    A label bears the marks of the whole analysis, or with `as_given` those of its own contents.
    """

    def label(kind: str, simulated: bool, stand_in: bool) -> Label:
        if as_given:
            return _label(analysis, kind, simulated, stand_in)
        return _label(analysis, kind, analysis.simulated, analysis.stand_in)

    normals = analysis.normals
    # A turn is replayed from its tapes, and must name the same normal.
    source = (normals.source,) if as_given else ()
    tapes = {
        "normals.tape": Tape(
            label("normals", False, normals.stand_in),
            fields={name: getattr(normals, name) for name in field_names("normals")},
            lineage=Lineage(steps=source, latest_observation=normals.observed),
        )
    }
    if guess := analysis.forecast:
        tapes["forecast.tape"] = Tape(
            label("forecast", guess.simulated, guess.stand_in),
            fields={"height_m": guess.height_m},
            lineage=evolve(earlier, latest_observation=guess.observed),
        )
    return {"data.tape": analysis.tape.rows} | {name: punch(tape) for name, tape in tapes.items()}


def analysis_tapes(analysis: MapAnalysis, lineage: Lineage, earlier: Lineage) -> dict[str, bytes]:
    """Return the tapes by file name. The result's carries `lineage`, the forecast's `earlier`."""
    tapes = starting_tapes(analysis, earlier, as_given=False)
    label = _label(analysis, "result", analysis.simulated, analysis.stand_in)
    tapes["result.tape"] = punch(Tape(label, fields={"height_m": analysis.z500_m}, lineage=lineage))
    if late := analysis.tape.late:
        tapes["late.tape"] = punch(late)
    if corrections := analysis.tape.corrections:
        label = evolve(label, kind="corrections", count=len(corrections))
        tapes["corrections.tape"] = punch(Tape(label, items=corrections))
    return tapes


def forecast_tape(forecast: BarotropicForecast, simulated: bool, lineage: Lineage) -> bytes:
    """Return a tape of the last chart, followed by the earlier ones so that it can drive SAM."""
    *earlier, valid = map(as_datetime, forecast.times)
    start = forecast.start
    tape = Tape(
        Label("forecast", start.area, valid, ROWS * COLUMNS, simulated, start.stand_in),
        fields={"height_m": forecast.z500_m[-1]},
        earlier_m=dict(zip(earlier, forecast.z500_m, strict=False)),
        lineage=lineage,
    )
    return punch(tape)
