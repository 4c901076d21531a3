"""Rewrites the generated parts of the manual: python docs/update.py"""

import re
from collections import Counter, defaultdict
from pathlib import Path

from emulator.commands import registry
from emulator.pages.glossary import sections
from emulator.tools.check import check

PROGRAMS = ("ho", "besk", "sam", "fnwc", "dool")


def table(headings, rows):
    return [
        "| " + " | ".join(map(str, row)) + " |"
        for row in (headings, ["---"] * len(headings), *rows)
    ]


def constants():
    marks, rows = ("inferred", "ours"), []
    for program in PROGRAMS:
        entries = list(registry.programs()[program].constants().entries())
        names = [[f"`{each.name}`" for each in entries if each.mark == mark] for mark in marks]
        rows.append((program, *map(", ".join, names)))
    yield from (*table(("Program", "Inferred", "Ours"), rows), "")


def fidelity():
    numbers, statuses = check().numbers, ("agrees", "misprint", "differs")
    by_status = Counter((row.paper, row.status) for row in numbers)
    by_worker = Counter((row.paper, row.worked_by) for row in numbers)
    totals = [
        [
            name,
            by_worker[name, "emulator"],
            by_worker[name, "paper"],
            *(by_status[name, status] for status in statuses),
        ]
        for name in registry.programs()
    ]
    headings = (
        "Paper",
        "Computed by the emulator",
        "Computed from the paper alone",
        "Agree",
        "Misprints",
        "Differ",
    )
    yield from table(headings, totals)
    by_reason = defaultdict(list)
    for row in sorted(numbers, key=lambda row: PROGRAMS.index(row.paper)):
        if row.reason:
            by_reason[row.reason].append(row)
    yield from ("", "## Numbers that do not agree", "")
    for reason, (first, *others) in by_reason.items():
        more = f", and {len(others)} more like it" if others else ""
        figures = f"The paper prints {first.printed:g}, and we get {first.ours:g}"
        yield f"- **{first.paper}, {first.where}**{more}. {figures}. {reason}"
    yield ""


def glossary():
    yield from (*table(("Term", "Meaning"), sections()["terms"].items()), "")


def pages():
    """Each page's path, and its text as it should be."""
    for part in (constants, fidelity, glossary):
        path = Path(__file__).with_name(f"{part.__name__}.md")
        before, _, after = re.split(
            "<!-- (?:generated|end) -->\n", path.read_text(encoding="utf-8")
        )
        yield (
            path,
            "\n".join([f"{before}<!-- generated -->", "", *part(), f"<!-- end -->\n{after}"]),
        )


if __name__ == "__main__":
    for page, text in pages():
        page.write_text(text, encoding="utf-8")
