"""The engineer's page, done as its reader would do it."""

import ast
import functools
import importlib.util
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, settings

import oldcast.formats
import oldcast.strategies
from emulator.core import scores
from oldcast import fnwc, sam
from tests.made_up import weather

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "your-tests.md").read_text(encoding="utf-8")
*BLOCKS, CHECK, PROPERTY, S1 = re.findall("```python\n(.*?)```", PAGE, re.S)


def module_of(blocks, folder):
    (folder / "test_rain.py").write_text("\n\n".join(blocks), encoding="utf-8")
    spec = importlib.util.spec_from_file_location("test_rain", folder / "test_rain.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def unexplained():
    """Hypothesis shrinks a failure, but does not go on to its slow search for the cause."""
    settings.register_profile("unexplained", settings(), phases=[Phase.generate, Phase.shrink])
    settings.load_profile("unexplained")
    yield
    settings.load_profile("seeded")


def test_the_example_misses_the_bug_and_the_property_finds_it(tmp_path, unexplained):
    unmended = module_of(BLOCKS[:3], tmp_path)
    unmended.test_a_wet_evening()
    with pytest.raises(AssertionError) as failure:
        unmended.test_rain_is_read_as_it_was_sent()
    row = re.search("POP 12 6 6\n(.*)\nNNNN", "\n".join(failure.value.__notes__))[1]
    shown = re.search("```console\n(.*)\n", PAGE)[1]
    assert sorted(row.split()[1:]) == sorted(shown.split()[1:])


def test_the_mended_decoder_passes(tmp_path):
    mended = module_of(BLOCKS, tmp_path)
    mended.test_a_wet_evening()
    mended.test_rain_is_read_as_it_was_sent()


def test_the_pinned_run_holds_until_a_constant_changes(oldcast, tmp_path, monkeypatch, no_charts):
    monkeypatch.chdir(tmp_path)
    oldcast.text(*re.search("```sh\noldcast (.*)", PAGE)[1].split())
    test = module_of(BLOCKS, tmp_path).test_the_forecast_has_not_moved
    test()
    monkeypatch.setattr(sam, "run", functools.partial(sam.run, settings={"coupling": 0.6}))
    with pytest.raises(AssertionError, match=r"(?s)coupling: 0.55 -> 0.6.*slp: rms.*group CAR"):
        test()


def test_the_property_shrinks_the_history_checks_bug_to_one_date(tmp_path, unexplained):
    unmended = module_of([CHECK, PROPERTY], tmp_path)
    with pytest.raises(AssertionError) as failure:
        unmended.test_my_history_check_is_fnwcs()
    found = re.search(r"dates=(\[.*\]),", "".join(failure.value.__notes__), re.S)[1]
    assert len(ast.literal_eval(found)) == 1
    shown = np.transpose(ast.literal_eval(re.search("dates=(.*)", PAGE)[1]))
    assert unmended.my_history_check(shown) == [False]
    assert fnwc.method.history_check(shown).limits == (1.5, 3)


def test_the_mended_history_check_passes_and_makes_the_usual_forecast(tmp_path):
    mended = module_of([CHECK.replace("steps + 1", "steps"), PROPERTY], tmp_path)
    mended.test_my_history_check_is_fnwcs()
    case = weather().write(tmp_path / "a.nc"), "2004-01-10"
    own = fnwc.run(*case, stages={"history_check": mended.my_history_check})
    assert own.summary["analogs"] == fnwc.run(*case).summary["analogs"]


def test_the_pages_measure_is_minus_s1(tmp_path, monkeypatch):
    archive, given = weather().write(tmp_path / "a.nc"), {}
    monkeypatch.setattr(fnwc, "hindcast", lambda *_, stages=(), days: given.update(stages))
    monkeypatch.setattr(oldcast, "score", lambda *_: None)
    module_of([S1], tmp_path).s1_beside_the_paper(archive, "2004-01-10", "2004-01-10")
    forecast = fnwc.run(archive, "2004-01-10", days=1)
    mask = forecast.matched_points
    today, past = np.where(mask, forecast.z500_m, np.nan)
    assert given["correlation"](today[mask], past[None, mask]) == pytest.approx(
        [-scores.s1(today, past)]
    )


def test_the_pages_hindcasts_are_scored_with_no_file(tmp_path, monkeypatch):
    archive = weather(first="2002-12-01T12").write(tmp_path / "a.nc")
    compare = module_of([S1], tmp_path).s1_beside_the_paper
    (empty := tmp_path / "empty").mkdir()
    monkeypatch.chdir(empty)
    board = compare(archive, "2004-01-10", "2004-01-24")
    errors = board.to_dataframe().groupby("forecast").rmse_m.mean()
    assert errors["paper"] != errors["s1"]
    assert "REPLACED BY MINUS_S1" in board.printout
    assert not list(empty.iterdir())


def test_s1_scores_as_the_page_says(tmp_path, samples):
    first, last = re.search(r'2010", "(.*)", "(.*)"\)`', PAGE).groups()
    board = module_of([S1], tmp_path).s1_beside_the_paper(samples / "europe-2000-2010", first, last)
    errors = board.to_dataframe().groupby("forecast").rmse_m
    for name in ("paper", "s1", "persistence", "climatology"):
        row = " | ".join(f"{error:.1f}" for error in errors.get_group(name))
        assert f"| `{name}` | {row} |" in PAGE


def test_the_page_on_python_lists_every_codec_record_and_strategy():
    listed = set(re.findall(r"`(\w+)", (DOCS / "python.md").read_text(encoding="utf-8")))
    codecs = [getattr(oldcast.formats, name) for name in oldcast.formats.__all__]
    records = [name for codec in codecs for name in dir(codec) if name[0].isupper()]
    assert {*oldcast.formats.__all__, *records, *oldcast.strategies.__all__} <= listed
