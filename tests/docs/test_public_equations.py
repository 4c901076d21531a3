"""What `oldcast.PROGRAM.method` offers."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import oldcast
from emulator.commands import registry

DOCS = Path(__file__).parents[2] / "docs"
OFFERED = [
    (program, name)
    for program in registry.programs()
    for name in getattr(getattr(oldcast, program).method, "__all__", [])
]


@pytest.mark.parametrize(("program", "name"), OFFERED)
def test_a_name_is_the_methods_own_and_its_example_runs(program, name):
    offered = getattr(getattr(oldcast, program).method, name)
    assert offered.__module__.startswith(f"emulator.{program}.")
    text = inspect.getdoc(offered)
    example = doctest.DocTestParser().get_doctest(text, {"oldcast": oldcast}, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0
    if inspect.isfunction(offered):
        assert offered.__module__.startswith(f"emulator.{program}.method.")
        assert any(step.want for step in example.examples)
        assert "_typing" not in str(inspect.signature(offered))  # as `help` shows it
        assert set(inspect.signature(offered).parameters) <= set(re.findall(r"\w+", text))


@pytest.mark.parametrize(("program", "name"), OFFERED)
def test_the_programs_page_lists_it(program, name):
    assert re.search(rf"[`.]{name}[`(]", (DOCS / f"{program}.md").read_text(encoding="utf-8"))
