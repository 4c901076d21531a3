"""Arguments are checked, and their files are resolved and stamped, before the run."""

import inspect
import json
import os
import pickle
import re
import shutil
import typing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import oldcast
from emulator.besk.running.inputs import EMBEDDED_REPORTS
from emulator.commands.command_line import run_as_typed
from oldcast import InputError, besk, dool, fnwc, ho, sam
from tests.made_up import weather

pytestmark = pytest.mark.usefixtures("no_charts")

MODULES = [oldcast, ho, besk, sam, fnwc, dool]
FUNCTIONS = [
    getattr(module, name)
    for module in MODULES
    for name in module.__all__
    if inspect.isfunction(getattr(module, name))
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda f: f"{f.__module__}.{f.__name__}")
def test_help_shows_a_readable_signature_and_each_parameter(function):
    signature = inspect.signature(function)
    assert not re.search(r"Annotated|Option\(|emulator\.|typing\.|\*\*", str(signature))
    for name in signature.parameters:
        assert f"\n{name}\n    " in inspect.getdoc(function)


def test_a_choice_is_a_literal():
    area = typing.get_type_hints(besk.run)["area"]
    assert area == typing.Literal["atlantic", "north-america"] | None
    assert "area: Literal['atlantic', 'north-america'] | None" in str(inspect.signature(besk.run))


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda f: f"{f.__module__}.{f.__name__}")
def test_an_unknown_keyword_names_the_function(function):
    with pytest.raises(TypeError, match=rf"^{function.__name__}\(\) .* keyword argument 'nope'"):
        function(nope=1)


def test_help_gives_a_whole_default_without_a_point(oldcast):
    assert "[default: 110]" in " ".join(oldcast.text("besk", "run", "--help").split())


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (sam.run, {"hours": 6.5}, "`hours` takes a whole number, not 6.5"),
        (sam.run, {"hours": True}, "`hours` takes a whole number, not bool"),
        (sam.run, {"hours": float("nan")}, "`hours` takes a whole number, not nan"),
        (sam.run, {"hours": 10**400}, "`hours` must be from 1 to 17, not so large a number"),
        (sam.run, {"settings": {"steering": 10**400}}, "steering must be a number"),
        (sam.run, {"settings": ["steering=1"]}, "`settings` takes a dictionary"),
        (dool.run, {"antilogues": "no"}, "`antilogues` takes True or False, not 'no'"),
        (dool.run, {"radius": "2"}, "`radius` takes a number"),
        (dool.verify, {"months": [1, 2.5]}, "`months` takes a whole number, not 2.5"),
        (dool.verify, {"months": "winter"}, "`months` takes whole numbers with commas"),
        (besk.run, {"reports": pd.Series([5500.0])}, "`reports` takes a path.*not Series"),
        (besk.run, {"operator": "me"}, "`operator` takes a function"),
        (fnwc.run, {"date": ["2073-12-01"]}, "`date` takes one time"),
        (fnwc.run, {"history": None}, "`history` takes operational.*not NoneType"),
        (fnwc.sea, {"at": None}, "`at` takes LAT,LON, not NoneType"),
        (sam.run, {"hours": None}, "`hours` takes a whole number, not NoneType"),
        (ho.verify, {"daily": None}, "`daily` takes a path"),
        (oldcast.replay, {"folder": None}, "`folder` takes a path"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_refused_by_name(function, arguments, cause):
    with pytest.raises(InputError, match=cause):
        function(**arguments)


@pytest.mark.parametrize(
    ("function", "given", "meant"),
    [
        (fnwc.run, {"days": 2.0}, {"days": 2}),
        (sam.run, {"hours": np.float32(2), "perfect_prog": 1}, {"hours": 2, "perfect_prog": True}),
        (besk.run, {"correct": "01001=remove"}, {"correct": ["01001=remove"]}),
        (besk.run, {"correct": "", "operator": False, "settings": []}, {"correct": []}),
        (dool.run, {"at": np.array([38, 1e-5])}, {"at": "38,0.00001"}),
        (dool.run, {"date": np.datetime64("2073-01-30T12", "ns")}, {"date": "2073-01-30T12:00"}),
    ],
)
@pytest.mark.filterwarnings("ignore::oldcast.InputWarning")
def test_another_spelling_gives_the_same_run_and_replays(function, given, meant, tmp_path):
    result = function(**given)
    assert {
        key.replace("-", "_"): value for key, value in result.record.options.items()
    }.items() >= meant.items()
    assert oldcast.replay(result.save(tmp_path / "run")).identical


def test_a_whole_radius_gives_the_json_that_the_command_prints():
    typed = run_as_typed(["dool", "run", "--radius", "0"])
    assert json.dumps(dool.run(radius=0).summary) == json.dumps(typed.summary)


@pytest.mark.parametrize("function", [ho.run, besk.run, sam.run, fnwc.run, dool.run])
def test_a_pickled_result_prints_the_same(function):
    result = function()
    assert pickle.loads(pickle.dumps(result)).printout == result.printout
    assert len(pickle.dumps(result.record)) < 1_000_000  # the archive's arrays take 7 MB


@pytest.mark.parametrize(
    "call",
    [
        lambda: dool.run(at={38, -80}),
        lambda: fnwc.sea(at=frozenset(["45", "-40"])),
        lambda: besk.run(trace={3, 20}),
        lambda: besk.run().trace({3, 20}),
    ],
)
def test_a_set_is_refused_where_order_matters(call):
    with pytest.raises(InputError, match="cannot be a set"):
        call()


def test_a_set_will_do_where_order_does_not_matter(tmp_path):
    assert ho.run().save(tmp_path / "run", charts={"png", "svg"}).is_dir()


@pytest.fixture
def work(tmp_path, monkeypatch):
    (folder := tmp_path / "work").mkdir()
    monkeypatch.chdir(folder)
    shutil.copy(EMBEDDED_REPORTS, "reports.csv")
    weather("2002-12-01T12", "2004-01-31T12").write("grids.nc")
    return folder


@pytest.mark.parametrize("bundle", [False, True])
def test_a_file_that_changed_after_the_run_is_not_recorded(work, bundle):
    result, reports = besk.run("reports.csv"), Path("reports.csv")
    before = reports.stat()
    reports.write_text(reports.read_text().replace("-78.08,4990", "-78.08,5090"))
    os.utime(reports, ns=(before.st_atime_ns, before.st_mtime_ns))  # as some editors do
    with pytest.raises(InputError, match=r"reports\.csv: has changed since the run read it"):
        result.save("run", bundle=bundle)
    assert not Path("run").exists()


def test_a_dataset_that_changed_after_the_run_is_not_recorded(work):
    grids = xr.load_dataset("grids.nc")
    result = dool.run(grids, "2004-01-15", at=(46, 0), radius=1)
    assert oldcast.replay(result.save("before")).identical
    grids["z500"].values += 10
    with pytest.raises(InputError, match="has changed since the run read it"):
        result.save("after")


@pytest.mark.parametrize("bundle", [False, True])
def test_a_run_is_saved_from_another_working_folder(work, monkeypatch, bundle):
    results = [besk.run("reports.csv"), dool.run("*.nc", "2004-01-15", at=(46, 0), radius=1)]
    monkeypatch.chdir(work.parent)
    Path("reports.csv").write_text("another file of the same name")
    for result in results:
        assert oldcast.replay(result.save("run", bundle=bundle)).identical


def test_save_names_an_argument_that_it_cannot_use():
    with pytest.raises(InputError, match="`folder` takes a path, not NoneType"):
        ho.run().save(None)
