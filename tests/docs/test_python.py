"""The page on Python, the docstrings and the lessons."""

import doctest
import inspect
import re
import typing
from pathlib import Path

import attrs
import nbformat
import pytest
from nbclient import NotebookClient

import oldcast
from emulator.besk.output.result import Analysis
from emulator.fnwc.output.result import Forecast
from emulator.runs.result import Result

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "python.md").read_text(encoding="utf-8")


def public_functions():
    for name in oldcast.__all__:
        member = getattr(oldcast, name)
        if inspect.ismodule(member):
            offered = {f"{name}.{each}": getattr(member, each) for each in member.__all__}
            yield from (pair for pair in offered.items() if inspect.isfunction(pair[1]))
        elif inspect.isfunction(member):
            yield name, member


FUNCTIONS = dict(public_functions())
METHODS = [
    Result.plot,
    Result.save,
    Result.trace,
    Result.to_xarray,
    Result.to_dataframe,
    Analysis.by_batch,
    Forecast.funnel,
]


@pytest.mark.parametrize(
    "function",
    [*FUNCTIONS.values(), *METHODS],
    ids=lambda each: f"{each.__module__}.{each.__name__}",
)
def test_a_docstring_has_its_parameters_and_an_example_that_runs(
    function, tmp_path, monkeypatch, no_charts
):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(function)
    assert set(inspect.signature(function).parameters) - {"self"} <= set(text.splitlines())
    example = doctest.DocTestParser().get_doctest(text, {"oldcast": oldcast}, "", None, 0)
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_page_lists_each_function_and_writes_methods_as_methods():
    section = PAGE.split("## Functions")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (`.*`) \| (`.*) \|$", section, re.M)
    listed = {name.strip("`"): members for names, members in rows for name in names.split(", ")}
    assert listed.keys() == FUNCTIONS.keys()
    for name, members in listed.items():
        result = typing.get_type_hints(FUNCTIONS[name])["return"]
        for member, brackets in re.findall(r"`(\w+)(\(\))?`", members):
            is_field = attrs.has(result) and member in attrs.fields_dict(result)
            is_method = not is_field and inspect.isfunction(inspect.getattr_static(result, member))
            assert is_method == bool(brackets), (name, member)


@pytest.mark.parametrize("path", sorted(DOCS.glob("lessons/*.ipynb")), ids=lambda path: path.stem)
def test_a_lesson_runs_and_is_stored_bare(path, tmp_path):
    lesson = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in lesson.cells)
    NotebookClient(lesson, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in lesson.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
