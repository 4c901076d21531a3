"""The engineer's page, done as its reader would do it."""

import functools
import importlib.util
import re
from pathlib import Path

import pytest
from hypothesis import Phase, settings

import oldcast.formats
import oldcast.strategies
from oldcast import sam

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "your-tests.md").read_text(encoding="utf-8")
BLOCKS = re.findall("```python\n(.*?)```", PAGE, re.S)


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


def test_the_page_on_python_lists_every_codec_record_and_strategy():
    listed = set(re.findall(r"`(\w+)", (DOCS / "python.md").read_text(encoding="utf-8")))
    codecs = [getattr(oldcast.formats, name) for name in oldcast.formats.__all__]
    records = [name for codec in codecs for name in dir(codec) if name[0].isupper()]
    assert {*oldcast.formats.__all__, *records, *oldcast.strategies.__all__} <= listed
