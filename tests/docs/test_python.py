"""The page on Python, the docstrings and the lessons."""

import doctest
import inspect
import re
import typing
from pathlib import Path

import attrs
import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

import oldcast
from emulator.besk.output.result import Analysis
from emulator.commands import registry
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.fnwc.output.result import Forecast
from emulator.runs.result import Result
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from tests.made_up import weather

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
# A column of each main table, by the function or by its verb.
MAIN_COLUMNS = {
    "ho.tables": "near normal",
    "ho.run": "evidence",
    "ho.verify": "observed",
    "besk.run": "analysis_m",
    "besk.forecast": "hours",  # its example has no outcome
    "besk.cycle": "fit_rms_m",
    "besk.verify": "fit_rms_m",
    "besk.assemble": None,  # its example defines no name
    "besk.punch": "stations",
    "sam.run": "by_15z_deficit_m",
    "sam.verify": "forecast_first",
    "fnwc.run": "accepted",
    "fnwc.verify": "composite_1-5",
    "fnwc.weather": "mean_f",
    "fnwc.sea": "direction_pct.N",
    "fnwc.bank": "records",
    "dool.run": "q_m",
    "dool.verify": "ana5_m",
    "hindcast": "starts",
    "operate": "folder",
    "explain": "mark",
    "cases": "title",
    "check": "printed",
    "compare": "largest",
    "day": None,  # its example has no data to run on
    "decode": "station",
    "demo": "program",
    "encode": "bytes",
    "fetch": "files",
    "play": "after_s",
    "read": "kind",
    "replay": None,  # its example has no differences
    "score": "rmse_m",
}
METHODS = [
    Result.plot,
    Result.save,
    Result.trace,
    Result.to_xarray,
    Result.to_dataframe,
    Analysis.by_batch,
    Analysis.estimates,
    Forecast.funnel,
]


def check_docstring(function):
    text = inspect.getdoc(function)
    assert set(inspect.signature(function).parameters) - {"self"} <= set(text.splitlines())
    example = doctest.DocTestParser().get_doctest(text, {"oldcast": oldcast}, "", None, 0)
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.__name__)
def test_a_method_has_its_parameters_and_an_example(method, tmp_path, monkeypatch, no_charts):
    monkeypatch.chdir(tmp_path)
    check_docstring(method)


def stand_in_for_example(name, server):
    """Return a result of a function whose own example needs a download."""
    if name == "fetch":
        return oldcast.fetch("ghcn", station="USW00023234", into=".", base_url=server.url)
    if name == "fnwc.bank":
        return oldcast.fnwc.bank("a.bank", weather(last="2000-01-03T12").write(Path("a.nc")))
    if name == "sam.verify":
        start = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
        reports = pd.concat([start, start.assign(valid="2073-03-27 12:00")], ignore_index=True)
        return oldcast.sam.verify(reports, SIMULATED_ARCHIVE, "2073-03-27T07")
    assert name == "ho.verify"
    dates, random = pd.date_range("2000", "2005"), np.random.RandomState(5)
    days = pd.concat(
        pd.DataFrame({"station": station, "date": dates, "lat": 40, "lon": lon, "tmin_f": 0})
        for station, lon in zip("ABC", (-80, -100, -115), strict=True)
    )
    days["tmax_f"] = random.uniform(10, 90, len(days)).round()
    return oldcast.ho.verify(days, "2004", principal="A", fit="2000:2003", normals="2000:2003")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_its_parameters_an_example_and_a_main_table(
    name, tmp_path, monkeypatch, no_charts, server
):
    function, results = FUNCTIONS[name], []

    def recorded(*arguments, **keywords):
        results.append(function(*arguments, **keywords))
        return results[-1]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(f"oldcast.{name}", recorded)
    check_docstring(function)
    table = (results[0] if results else stand_in_for_example(name, server)).to_dataframe()
    column = MAIN_COLUMNS[name if name in MAIN_COLUMNS else name.partition(".")[2]]
    assert table.empty if column is None else table[column].notna().any()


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


def test_each_result_has_a_public_name_which_the_page_lists():
    section = PAGE.split("## Types")[1].split("\n## ")[0]
    public = set()
    for name in ("results", *registry.programs()):
        module = getattr(oldcast, name)
        classes = {each for each in module.__all__ if inspect.isclass(getattr(module, each))}
        row = re.search(rf"^\| `oldcast.{name}` .*", section, re.M)[0]
        assert set(re.findall(r"`([A-Z]\w+)`", row)) == classes
        public |= {getattr(module, each) for each in classes}
    assert {typing.get_type_hints(function)["return"] for function in FUNCTIONS.values()} <= public


@pytest.mark.parametrize("path", sorted(DOCS.glob("lessons/*.ipynb")), ids=lambda path: path.stem)
def test_a_lesson_runs_and_is_stored_bare(path, tmp_path):
    lesson = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in lesson.cells)
    NotebookClient(lesson, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in lesson.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
