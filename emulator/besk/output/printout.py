"""What the typewriter typed. The paper shows none of it, so the layout is ours."""

from emulator.besk.method.tolerances import Flag
from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.output.machine_result import clock_lines
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.besk.verification.scored import ScoredAnalysis
from emulator.core.calendar import period_time
from emulator.core.embedded import paper
from emulator.pages.printing import columns, number, numbers, paragraph, typeable
from formats.arrays import Floats
from formats.period.besk_tape import Correction, Label
from formats.period.besk_words import DROP_CAUSES

FLAG_HEADING = "STATION         I     J ELEMENT     OBSERVED  INTERPOLATED     DIFF"
_WIND_NOTE = "     A WIND IS TYPED AS ITS GRADIENT ALONG I AND J, IN M PER MESH"
_COLUMNS_TO_A_STRIP = 11


def station_name(station: str) -> str:
    return typeable(station)[:11].ljust(11)


def tape_lines(label: Label) -> list[str]:
    dropped = ", ".join(
        f"{count} {cause}" for count, cause in zip(label.dropped, DROP_CAUSES, strict=True)
    )
    return paragraph(f"{label.count} REPORTS ON THE DATA TAPE. LEFT OFF: {dropped}.")


def flag_line(flag: Flag) -> str:
    width, unit = (13, " M") if flag.element == "height" else (6, " KT")
    values = (numbers(side, width).rjust(13) for side in (flag.observed, flag.interpolated))
    return (
        f"{station_name(flag.station)}{number(flag.x, 6, 1)}{number(flag.y, 6, 1)} "
        f"{flag.element.upper():7}{' '.join(values)}{number(flag.difference, 6)}{unit}"
    )


def correction_line(correction: Correction) -> str:
    height = f" HEIGHT {correction.height_m:g} M" if correction.height_m else ""
    wind = " WIND {:03.0f}/{:.0f} KT".format(*correction.wind) if correction.wind else ""
    return f"CORRECTION TAPE: {station_name(correction.station)}{height + wind or ' REMOVED'}"


def grid_lines(height_m: Floats) -> list[str]:
    """Return the chart in strips, to be pasted side by side. North is toward the top."""
    lines = []
    for start in range(0, height_m.shape[1], _COLUMNS_TO_A_STRIP):
        strip = height_m[:, start : start + _COLUMNS_TO_A_STRIP]
        lines += ["", "J/I" + numbers(range(start, start + strip.shape[1]), 6)]
        lines += [f"{row:3}{numbers(strip[row], 6)}" for row in reversed(range(len(strip)))]
    return lines


def analysis_lines(analysis: ScoredAnalysis, cautions: list[str]) -> list[str]:
    code, constants = analysis.code, analysis.code.constants
    arithmetic = ["I    CODE STORED. FLOATING POINT"]
    if analysis.machine:
        arithmetic = [
            "I    CODE STORED. OUR ORDER CODE, ON A RECONSTRUCTED BESK",
            "     ITS FLAGS AND ITS CHART ARE SET OUT HERE FROM WHAT IT TYPED",
        ]
    elif code.arithmetic == "besk":
        scales = f"(Z - 5500)/{constants.height_scale_m} AND MU/{constants.weight_scale}"
        arithmetic = [
            f"I    CODE STORED. 40-BIT FRACTIONS OF {scales}",
            "     IN EQUATION 15 ONLY. THE REST IS IN FLOATING POINT",
        ]
    counted = analysis.label.count if constants.stand_ins.densities_kept else len(analysis.stations)
    densest = number(analysis.stations.density.max(initial=0), 0)
    lines = [
        f"BESK 500 MB ANALYSIS  {period_time(analysis.time)}  {analysis.label.area.upper()}",
        *cautions,
        *tape_lines(analysis.label),
        *map(correction_line, analysis.tape.corrections),
        "",
        *arithmetic,
        f"II   DENSITIES OF {counted} STATIONS COUNTED. THE GREATEST IS {densest}",
        f"III  {'NO FORECAST TAPE' if analysis.forecast_m is None else 'FORECAST TAPE READ'}",
        "IV   NORMALS AND WEIGHTS READ. PRELIMINARY FIELD STORED",
    ]
    for in_pass in range(1, code.passes + 1):
        if in_pass > 1:
            lines += ["", f"PASS {in_pass}, ON THE RESULT OF PASS {in_pass - 1}"]
        lines.append(
            f"V    DATA TAPE READ IN {analysis.batches} BATCHES OF UP TO {constants.batch}"
        )
        for part, field in (("VI", "PRELIMINARY FIELD"), ("VII", "ANALYSIS")):
            height, wind = constants.tolerances(part)
            flagged = [
                flag for flag in analysis.flagged if (flag.part, flag.in_pass) == (part, in_pass)
            ]
            lines += ["", f"{part:5}AGAINST THE {field}, TOLERANCES {height:g} M AND {wind:g} KT"]
            lines += [_WIND_NOTE, FLAG_HEADING] if flagged else ["     NONE EXCEEDED"]
            lines += map(flag_line, flagged)
    lines += ["", "VIII RESULT, IN METRES", *grid_lines(analysis.z500_m), ""]
    lines.append(
        f"RMS AT THE STATIONS: PRELIMINARY {number(analysis.guess_rms_m, 0, 1)} M, "
        f"ANALYSIS {number(analysis.fit_rms_m, 0, 1)} M"
    )
    if analysis.withheld_rms_m is not None:
        lines.append(f"RMS AT STATIONS WITHHELD IN TURN: {number(analysis.withheld_rms_m, 0, 1)} M")
    if analysis.machine:
        lines += clock_lines(analysis.machine, constants)
    else:
        minutes, seconds = divmod(round(analysis.machine_seconds), 60)
        lines.append(f"MACHINE TIME FOR THE STATIONS: {minutes} MIN {seconds} SEC")
    return lines + comparison_lines([analysis.comparison] if analysis.comparison else [])


def forecast_lines(forecast: BarotropicForecast, cautions: list[str]) -> list[str]:
    lines = [
        f"BESK BAROTROPIC FORECAST FROM {period_time(forecast.start)}  {forecast.area.upper()}",
        *cautions,
        "",
        f"{forecast.hours[-1]} HOURS, VALID {period_time(forecast.times[-1])}, IN METRES",
        *grid_lines(forecast.z500_m[-1]),
        "",
    ]
    if not forecast.scores:
        return [*lines, "NO VERIFYING CHART IS AT HAND"]
    printed = dict(zip((24, 48, 72), paper("besk")["table_3"]["mean"][::2], strict=True))
    lines.append("TABLE III - FORECAST AGAINST OBSERVED CHANGES")
    lines.append(columns(("HOURS", "R", "ERROR M", "RATIO"), 8) + "   PAPER: R ERROR M   RATIO")
    for score in forecast.scores:
        line = f"{score.hours:8}{number(score.r, 8, 2)}{number(score.error_m, 8)}"
        line += number(score.ratio, 8, 2)
        if score.hours in printed:
            line += "{:11.2f}{:8}{:8.2f}".format(*printed[score.hours])
        lines.append(line)
    return lines
