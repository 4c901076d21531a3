"""The tapes that a run leaves behind."""

from attrs import evolve

from emulator.besk.method.preliminary import Normals
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.data_tape import DataTape, tape_version
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.besk.running.given_charts import HeightChart
from emulator.core.calendar import as_datetime
from emulator.core.stand_ins import StandIns
from emulator.runs.marks import as_printed
from formats.arrays import Floats
from formats.lineage import Lineage
from formats.period.besk_tape import Label, Tape, field_names, punch
from formats.period.besk_words import COLUMNS, ROWS


def analysis_tapes(analysis: MapAnalysis, lineage: Lineage, earlier: Lineage) -> dict[str, bytes]:
    """Return the tapes by file name. The result's carries `lineage`, the forecast's `earlier`."""
    version = tape_version(analysis.constants.stand_ins)
    area, time = analysis.label.area, analysis.label.time
    label = Label("result", area, time, ROWS * COLUMNS, analysis.simulated, analysis.stand_in)

    def field_tape(kind: str, notes: Lineage, **fields: Floats) -> bytes:
        notes = _as_punched(notes, analysis.constants.stand_ins)
        return punch(Tape(evolve(label, kind=kind), version, fields=fields, lineage=notes))

    normals, corrections = analysis.normals, analysis.tape.corrections
    tapes = {
        "data.tape": analysis.tape.rows,
        "normals.tape": field_tape(
            "normals",
            Lineage(latest_observation=normals.observed),
            height_m=normals.height_m,
            forecast_weight=normals.forecast_weight,
            normal_weight=normals.normal_weight,
        ),
        "result.tape": field_tape("result", lineage, height_m=analysis.z500_m),
    }
    if (guess := analysis.forecast) is not None:
        earlier = evolve(earlier, latest_observation=guess.observed)
        tapes["forecast.tape"] = field_tape("forecast", earlier, height_m=guess.height_m)
    if corrections:
        listed = evolve(label, kind="corrections", count=len(corrections))
        tapes["corrections.tape"] = punch(Tape(listed, version, corrections))
    return tapes


def tapes_handed_on(
    data: DataTape, normals: Normals, guess: tuple[HeightChart, Lineage] | None, stand_ins: StandIns
) -> dict[str, bytes]:
    """Return by kind the tapes from which a turn of an operation starts."""
    version = tape_version(stand_ins)
    label = Label(
        "normals", data.label.area, data.label.time, ROWS * COLUMNS, False, normals.stand_in
    )
    fields = {name: getattr(normals, name) for name in field_names("normals")}
    lineage = Lineage(latest_observation=normals.observed)
    tapes = {"data": data.rows, "normals": punch(Tape(label, version, (), fields, {}, lineage))}
    if guess is not None:
        chart, lineage = guess
        label = evolve(label, kind="forecast", simulated=chart.simulated, stand_in=chart.stand_in)
        lineage = evolve(lineage, latest_observation=chart.observed)
        fields = {"height_m": chart.height_m}
        tapes["forecast"] = punch(Tape(label, version, (), fields, {}, lineage))
    return tapes


def forecast_tape(forecast: BarotropicForecast, lineage: Lineage) -> bytes:
    """Return a tape of the last chart, followed by the earlier ones so that it can drive SAM."""
    *earlier, valid = map(as_datetime, forecast.times)
    label = Label(
        "forecast", forecast.area, valid, ROWS * COLUMNS, forecast.simulated, forecast.stand_in
    )
    tape = Tape(
        label,
        tape_version(forecast.constants.stand_ins),
        fields={"height_m": forecast.z500_m[-1]},
        earlier_m=dict(zip(earlier, forecast.z500_m, strict=False)),
        lineage=_as_punched(lineage, forecast.constants.stand_ins),
    )
    return punch(tape)


def _as_punched(lineage: Lineage, stand_ins: StandIns) -> Lineage:
    """Return the lineage with only those notes that the tapes of that release had."""
    observed = lineage.latest_observation if stand_ins.hindsight_marked else None
    return Lineage(lineage.steps, tuple(as_printed(lineage.cautions, stand_ins)), observed)
