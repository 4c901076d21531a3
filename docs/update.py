"""Rewrites the generated parts of the manual: python docs/update.py"""

import inspect
import re
from collections import Counter
from pathlib import Path

import oldcast
from emulator.fidelity import CheckRequest
from emulator.kit import registry
from emulator.runs.glossary import sections

PROGRAMS = ("ho", "besk", "sam", "fnwc", "dool")


def table(headings, rows):
    return [
        "| " + " | ".join(map(str, row)) + " |"
        for row in (headings, ["---"] * len(headings), *rows)
    ]


def constants():
    for program, card in registry.programs().items():
        rows = []
        for entry in card.constants().entries():
            value = "" if entry.value is None else f"{entry.value:g}"
            allowed = "{:g} to {:g}".format(*entry.within) if entry.within else ""
            rows.append(
                (f"`{entry.name}`", value, allowed, entry.mark, entry.meaning, entry.source)
            )
        headings = "Name", "Value", "Range", "Mark", "Meaning", "Source"
        yield from (f"## {program}", "", *table(headings, rows), "")


def fidelity():
    numbers, statuses = CheckRequest().perform().numbers, ("agrees", "misprint", "differs")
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
        "Worked by the emulator",
        "By the paper's arithmetic",
        "Agree",
        "Misprints",
        "Differ",
    )
    yield from table(headings, totals)
    rows, given = [], set()
    explained = [row for row in numbers if row.reason]
    for row in sorted(explained, key=lambda row: (PROGRAMS.index(row.paper), row.reason)):
        reason = "The same." if row.reason in given else row.reason
        given.add(row.reason)
        rows.append((row.paper, row.where, f"{row.printed:g}", f"{row.ours:g}", row.status, reason))
    yield from ("", *table(("Paper", "Where", "Printed", "Ours", "Verdict", "Reason"), rows), "")


def glossary():
    yield from (*table(("Term", "Meaning"), sections()["terms"].items()), "")
    for name, card in registry.programs().items():
        yield from (f"## The tables of `{card.name}`", "")
        rows = [(f"`{heading}`", meaning) for heading, meaning in sections()[name].items()]
        yield from (*table(("Heading", "Meaning"), rows), "")


def python():
    rows = []
    programs = [(f"oldcast.{name}", getattr(oldcast, name)) for name in PROGRAMS]
    for owner, module in [*programs, ("oldcast", oldcast)]:
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)):
                parameters = inspect.signature(function).parameters.values()
                bare = inspect.Signature(
                    [each.replace(annotation=each.empty) for each in parameters]
                )
                rows.append((f"`{owner}.{name}{bare}`", function.__doc__.splitlines()[0]))
    yield from (*table(("Function", "What it does"), rows), "")


def pages():
    """Each page's path, and its text as it should be."""
    for part in (constants, fidelity, glossary, python):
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
