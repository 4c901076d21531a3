"""Each program's table from the paper to the code."""

import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

from emulator.commands import registry

DOCS = Path(__file__).parents[2] / "docs"
ROW = re.compile(r"^\| ([^|]+) \| [^|]+ \| `(\w+)\.(\w+)` \|$", re.M)
CITATION = re.compile(r"equations?\s+\d|rules?\s+\(", re.I)


def table(program):
    page = (DOCS / f"{program}.md").read_text(encoding="utf-8")
    return ROW.findall(page.split("## From the paper to the code")[1].split("\n## ")[0])


@pytest.mark.parametrize("program", registry.programs())
def test_each_row_names_a_function_that_cites_the_same_place(program):
    assert len(table(program)) >= 10
    for place, module_name, name in table(program):
        module = importlib.import_module(f"emulator.{program}.method.{module_name}")
        cited = getattr(module, name).__doc__ or ""
        if not place.startswith(("Equation", "Rule")):
            cited += module.__doc__
        assert place.lower() in cited.lower(), name


@pytest.mark.parametrize("program", registry.programs())
def test_each_equation_and_rule_in_the_code_has_a_row(program):
    method = importlib.import_module(f"emulator.{program}.method")
    citing = set()
    for found in pkgutil.iter_modules(method.__path__):
        assert re.search(rf"^{found.name} ", method.__doc__, re.M), "the package's list of files"
        module = importlib.import_module(f"{method.__name__}.{found.name}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and CITATION.search(function.__doc__ or ""):
                citing.add((found.name, name))
    rows = table(program)
    assert citing <= {(module, name) for _, module, name in rows}
    # So that a new wording of the docstrings cannot leave this test with nothing to check.
    assert citing >= {(module, name) for place, module, name in rows if CITATION.match(place)}
