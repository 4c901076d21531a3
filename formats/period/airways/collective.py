"""Airways reports under one heading, or under none."""

import re

from attrs import frozen

from formats import charsets
from formats.errors import InputError, invocation
from formats.period import collectives
from formats.period.airways.report import OPENING, Report, build, has_symbols, parse
from formats.period.text import tidied

SIMULATED_MARK = "# SIMULATED"


@frozen
class Collective:
    reports: tuple[Report, ...]
    heading: str = ""  # as SAUS KWBC 270700
    symbols: bool = False  # for the sky, in place of words
    simulated: bool = False


def build_collective(collective: Collective) -> bytes:
    opening = [SIMULATED_MARK if collective.simulated else "", collective.heading]
    lines = [line.encode() for line in opening if line]
    lines += [build(report, collective.symbols) + b"=" for report in collective.reports]
    return b"".join(line + b"\n" for line in lines)


def parse_collective(data: bytes, name: str) -> Collective:
    """Return the reports under one heading, each as it was sent. None may be garbled."""
    text = charsets.decode(data)
    lines, reports = re.split(r"\r?\r?\n|\r", text), []
    headings = collectives.headings(lines)
    for entry in collectives.entries(lines, OPENING):
        if (report := parse(entry.text)) is None:
            raise InputError(entry.fault("an airways report"), file=name)
        if headings and not entry.heading:
            headings.insert(0, (entry.line, ""))
        reports.append(report)
    if len(headings) > 1:
        raise InputError(
            f"line {headings[1][0]}: a second collective begins",
            file=name,
            advice=f"{invocation('decode')} reads them all",
        )
    if not reports and not headings:
        raise InputError("holds no airways report", file=name)
    heading = headings[0][1] if headings else ""
    return Collective(tuple(reports), heading, has_symbols(text), text.startswith(SIMULATED_MARK))


def is_canadian(heading: str, report: Report) -> bool:
    """Return whether the heading is Canada's, or the station is of its numbered AUTO kind."""
    return heading[2:4] == "CN" or bool(re.fullmatch(r"AUTO\d", report.equipment))


def is_text(head: bytes) -> bool:
    lines = tidied(head).decode(errors="replace").split("\n")
    return any(OPENING.match(line.strip()) for line in lines)
