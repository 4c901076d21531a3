import re
import runpy
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import emulator
from emulator.commands import registry
from emulator.commands.command_line import click_command
from emulator.commands.recording import run_command_called
from emulator.tools.download.samples import all_samples, sample_for

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


def commands(page):
    lines = (line for block in blocks(page, "sh") for line in block.splitlines())
    obeyed = (line for line in lines if line.startswith(("oldcast ", "cp -r ")))
    return [shlex.split(line.removeprefix("oldcast "), comments=True) for line in obeyed]


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.name)
def test_a_pages_commands_run_and_print_what_it_shows(
    oldcast, request, server, tmp_path, monkeypatch, no_charts, page
):
    """As for a reader who has fetched the samples. Every other service is the made-up one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("OLDCAST_DATA")
    printed = ""
    for words in commands(page):
        wanted = words[2] if words[:2] == ["fetch", "sample"] else None
        if words[0] == "day" and "--fetch" in words:
            wanted = sample_for("surface", np.datetime64(words[1]))
        if wanted:
            shutil.copytree(
                request.getfixturevalue("samples") / wanted,
                Path("oldcast-data", wanted),
                dirs_exist_ok=True,
            )
        if words[:2] == ["fetch", "sample"]:
            assert wanted in all_samples()
        elif words[0] == "cp":
            shutil.copytree(*words[2:])
        elif words[0] in ("fetch", "cases") or "--fetch" in words:
            finished = oldcast(*words, "--base-url", server.url)
            assert finished.status == (1 if "--check" in words else 0), finished.err
            printed += finished.out
        elif "--scheduler" in words:
            command = click_command(run_command_called(*words[:2]))
            assert command.make_context(words[1], words[2:]).params["scheduler"]
        elif ">" in words:
            Path(words[-1]).write_text(oldcast.text(*words[:-2]), encoding="utf-8")
        else:
            printed += oldcast.text(*words)
    shown = {line for block in blocks(page, "text") for line in block.splitlines()}
    assert shown <= set(printed.splitlines())


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_a_pages_python_runs(page, tmp_path, monkeypatch, no_charts):
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks(page, "python")), {})


def test_the_generated_parts_are_current():
    for page, text in runpy.run_path(str(ROOT / "docs" / "update.py"))["pages"]():
        assert page.read_text(encoding="utf-8") == text, "run python docs/update.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        if path.startswith("https://"):
            continue
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in target.read_text(encoding="utf-8").lower()


def test_the_citation_and_the_changelog_name_this_release():
    assert f"version: {emulator.__version__}\n" in (ROOT / "CITATION.cff").read_text(
        encoding="utf-8"
    )
    assert f"## {emulator.__version__}\n" in (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")


def test_every_numerical_stand_in_has_its_sensitivity():
    page = (ROOT / "docs" / "sensitivity.md").read_text(encoding="utf-8")
    for card in registry.programs().values():
        for entry in card.constants().entries():
            if entry.value is not None and entry.mark != "printed":
                row = f"| `{entry.name}` | {entry.value:g} |"
                idle = f"`{entry.name}` ({entry.value:g})"
                assert row in page or idle in page, "run benchmarks/sensitivity.py"
