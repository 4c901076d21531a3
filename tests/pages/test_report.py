"""The report page, in Chromium and in Firefox."""

import base64
import html
import io
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import time
from xml.etree import ElementTree

import pandas as pd
import pytest
from PIL import Image

import oldcast as api
from emulator.besk.running.inputs import EMBEDDED_REPORTS as SOUNDINGS
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from tests.charts.measuring import chart_faults, printed_sheets, sheets_of, squeezed

HOSTILE = "<img src=x onerror=document.title='taken'>$x^{"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    reports = folder / f"{HOSTILE}.csv"
    shutil.copy(EMBEDDED_REPORTS, reports)
    soundings = pd.read_csv(SOUNDINGS, dtype={"station": str}).replace(
        {"01001": "</svg><script>$_"}
    )
    results = {
        "sam": api.sam.run(reports, SIMULATED_ARCHIVE, settings={"steering": 0.5}),
        "besk": api.besk.run(soundings),
        "fnwc": api.fnwc.run(),
        "ho": api.ho.run(),
        "dool": api.dool.run(),
    }
    for name, result in results.items():
        result.save(folder / name, charts="none", bundle=name == "sam")
    return folder


@pytest.fixture
def opened(browser, runs):
    context, errors = (
        browser.new_context(viewport={"width": 375, "height": 700}, has_touch=True),
        [],
    )

    def open_page(name, clock=False):
        page = context.new_page()
        page.asked, page.printout = [], (runs / name / "printout.txt").read_text()
        page.on("request", lambda request: page.asked.append(request.url))
        page.on("pageerror", errors.append)
        if clock:
            page.clock.install()
        page.goto((runs / name / "report.html").as_uri())
        return page

    yield open_page
    context.close()
    assert not errors


def pdf_text(pdf):
    return "".join(sheets_of(pdf))


@pytest.mark.parametrize("name", ["ho", "besk", "sam", "fnwc", "dool"])
def test_it_needs_nothing_else_fits_a_phone_and_has_a_key(opened, runs, name):
    page = opened(name)
    assert page.asked == [page.url]
    assert (runs / name / "report.html").stat().st_size < 2_500_000
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert chart_faults(page) == []
    assert page.text_content("#paper") == page.printout
    assert page.locator(".key dt").count() > 3
    assert page.locator("#paper [title]").count() > 60
    page.evaluate("document.documentElement.style.fontSize = '32px'")  # the reader's own size
    for part, least in (("#paper", 28), ("figcaption", 25)):
        assert (
            page.locator(part).first.evaluate("part => parseFloat(getComputedStyle(part).fontSize)")
            >= least
        )


def test_it_introduces_the_program_the_date_and_the_inputs(opened):
    page = opened("fnwc")
    assert (
        page.title()
        == "Fleet Numerical Weather Central's analog model: run, 1 December 2073, 12:00 UTC"
    )
    for words in (
        "Monterey",
        "March 1969",
        "McConathy, D. R. and Thormeyer, C. D., 1974",
        "simulated\nEmbedded",
    ):
        assert words in page.text_content("header")
    assert re.findall(r"\d+", page.inner_text(".funnel"))[:4] == ["1647", "40", "36", "10"]
    assert page.locator("h2").all_text_contents().count("Charts") == 1
    forecast, verifying = (panel.bounding_box() for panel in page.locator("#sl5al-00 .panel").all())
    assert verifying["y"] >= forecast["y"] + forecast["height"]  # they stack
    assert "real\nEmbedded" in opened("ho").text_content("header")


def test_users_text_stays_text_and_a_bundle_shows_no_path(opened, runs):
    page = opened("sam")
    assert "<img src=x onerror=" in page.text_content("#command")
    assert str(runs) not in page.content()
    assert str(SIMULATED_ARCHIVE.parent) not in page.content()
    assert r"\$x\textasciicircum{}\textbraceleft{}.csv (SHA-256 " in page.text_content("#bibtex")
    assert (
        page.locator("dt", has_text="steering = 0.5").inner_text()
        == "steering = 0.5 changed from 0.55"
    )
    besk = opened("besk")
    assert (
        besk.locator("script").count(),
        "</SVG><SCRIPT>$_" in besk.text_content("#analysis").upper(),
    ) == (1, True)


def test_a_group_gives_its_meaning_to_the_keyboard_and_to_a_tap(opened):
    page = opened("sam")
    page.focus("#paper")
    for _ in range(7):
        page.keyboard.press("Tab")
    assert re.match(
        r"\d{4}: Caribou.*27 March 2073, 15:00 UTC: geostrophic wind from \d+° at \d+ knots",
        page.inner_text("#meaning"),
    )
    last = page.locator("#paper [title]", has_text=page.printout.splitlines()[82][:3])
    last.tap()
    assert page.inner_text("#meaning").startswith(last.inner_text())
    heading, paper = page.locator(".heading").bounding_box(), page.locator("#paper").bounding_box()
    assert 0 <= heading["y"] - paper["y"] < 30  # still in view


def test_play_types_and_lets_the_reader_scroll_back(opened):
    page = opened("sam", clock=True)
    page.keyboard.press("Tab")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.keyboard.press("Enter")
    page.clock.run_for(3020)
    assert page.text_content("#typing") == page.printout[:30]
    page.clock.fast_forward(250_000)
    assert page.evaluate("typing.scrollTop") > 0
    page.evaluate("typing.scrollTop = 0")
    page.clock.run_for(9000)
    assert page.evaluate("typing.scrollTop") == 0
    page.keyboard.press("Enter")
    assert page.locator("#paper").is_visible()


def test_the_slider_reads_the_valid_time_and_agrees_with_its_chart_after_back(opened, runs):
    page = opened("sam", clock=True)
    page.focus("input")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("output") == "5 hours, valid 27 March 2073, 12:00 UTC"
    page.goto((runs / "ho" / "report.html").as_uri())
    page.go_back()
    page.clock.run_for(50)
    shown = page.locator(".series figure").evaluate_all("all => all.map(each => !each.hidden)")
    assert shown.index(True) == int(page.input_value("input"))


def test_sams_page_finds_a_city_and_gives_the_hours_of_each_probability(opened):
    page = opened("sam")
    hours = "from 12Z to 00Z", "from 12Z to 18Z", "from 18Z to 00Z"
    assert "first figure is {}, the second {}, and the third {}.".format(*hours) in page.inner_text(
        ".key"
    )
    page.get_by_text("Find a city by its name").click()
    page.get_by_label("Find a city").select_option(index=1)
    page.get_by_label("Find a city").press_sequentially("Bost")
    words, row = page.inner_text(".finder p"), re.search("^BOS.*", page.printout, re.M)[0]
    assert re.match(rf"Boston.* \(BOS\): {'rain' if '-' in row else 'dry'}", words)
    for pop, span in zip(row.split()[-3:], hours, strict=True):
        assert f" {int(pop)} per cent {span}" in words
    assert page.locator("#facsimile .found").count() == 1


def test_an_enlarged_chart_stays_so_and_on_its_place_at_the_next_step(opened):
    page = opened("sam")
    page.click("#hour-00 .enlarge")
    page.locator("#hour-00 .panel").evaluate("panel => panel.scrollLeft = 200")
    page.locator(".series input").press("ArrowRight")
    assert page.locator("#hour-05.enlarged .panel").evaluate("panel => panel.scrollLeft") == 200
    assert page.locator("#facsimile.enlarged").count() == 0
    page.click("#hour-05 .enlarge")
    assert page.locator(".enlarged").count() == 0


def test_a_command_with_a_copied_input_and_a_typed_one_runs_where_its_page_says(
    oldcast, tmp_path, monkeypatch, no_charts
):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SIMULATED_ARCHIVE, "upper.nc")
    reports = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
    result = api.sam.run(reports, "upper.nc", hours=1)
    page = (result.save("runs/one") / "report.html").read_text()
    assert "Run it in the folder that holds this page." in page
    monkeypatch.chdir("runs/one")
    command = html.unescape(re.search('id="command"[^>]*>(.*?)<', page)[1])
    assert oldcast.text(*shlex.split(command)[1:]) == result.printout


def test_besks_analysis_plays(opened):
    page = opened("besk", clock=True)
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    contours = page.locator(".moment:visible .panel").inner_html()
    page.click(".playing button")
    page.clock.run_for(950)
    assert page.inner_text(".playing output") == "Batch 1 of 43"
    assert page.locator(".moment:visible .strips p").all_inner_texts()[0].startswith("01028, 74.5")
    assert page.locator(".moment:visible .strips .drawing").count() == 5
    assert page.locator(".moment:visible .panel").inner_html() != contours
    typed = page.inner_text(".typed").splitlines()[2:]
    assert set(typed) < set(page.printout.splitlines())
    rings = page.locator(".moment:visible g[fill=none] title")
    assert rings.all_text_contents() == [line[:5] for line in typed]


@pytest.mark.parametrize("name", ["ho", "besk", "sam"])
def test_all_of_it_prints_and_no_control_does(opened, name):
    page = opened(name)
    printed = "".join(printed_sheets(page))
    for line in [*page.printout.splitlines(), *page.locator("figcaption b").all_text_contents()]:
        assert squeezed(line) in printed
    assert "Playat" not in printed


def test_the_command_repeats_a_run_that_asked(oldcast, tmp_path, monkeypatch, no_charts):
    monkeypatch.setattr("sys.stdin", io.StringIO("remove\nall\n"))
    printed = oldcast.text("besk", "run", "--ask", "--out", tmp_path / "run")
    command = re.search('id="command"[^>]*>(.*?)<', (tmp_path / "run" / "report.html").read_text())[
        1
    ]
    assert "01001=remove" in command
    assert oldcast.text(*shlex.split(html.unescape(command))[1:]) == printed


def test_figures_for_print(oldcast, tmp_path):
    oldcast.text("dool", "run", "--out", tmp_path / "a", "--charts", "png,svg,pdf", "--dpi", 220)
    oldcast.text("dool", "run", "--out", tmp_path / "b")
    caption = "12 HOUR ANALOGUE FORECAST OF 500 MB HEIGHT, VALID 12Z 30 JAN 2073"
    assert caption in "".join(
        ElementTree.parse(tmp_path / "a" / "maps-012.svg").getroot().itertext()
    )
    assert caption.replace(" ", "") in pdf_text((tmp_path / "a" / "maps-012.pdf").read_bytes())
    fine, usual = (Image.open(tmp_path / name / "maps-012.png").width for name in "ab")
    assert fine == pytest.approx(2 * usual, abs=2)
    assert "png, svg, pdf" in oldcast.refusal(
        "dool", "run", "--out", tmp_path / "c", "--charts", "gif"
    )


@pytest.fixture
def firefox(tmp_path):
    """A function that sends one command by Marionette, Firefox's own protocol."""
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("Firefox is not on the PATH")
    preferences = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}
    (tmp_path / "user.js").write_text(
        "".join(f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items())
    )
    words = [program, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with subprocess.Popen(
        words,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"HOME": str(tmp_path)},
    ) as running:
        try:
            port, deadline = tmp_path / "MarionetteActivePort", time.monotonic() + 90
            while not (port.exists() and port.read_text()) and time.monotonic() < deadline:
                time.sleep(0.1)
            with (
                socket.create_connection(("127.0.0.1", int(port.read_text())), 90) as line,
                line.makefile("rb") as replies,
            ):

                def reply():
                    return json.loads(
                        replies.read(int(b"".join(iter(lambda: replies.read(1), b":"))))
                    )

                def send(command, **parameters):
                    message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
                    line.sendall(b"%d:%s" % (len(message), message))
                    _, _, error, answer = reply()
                    assert error is None
                    return answer.get("value")

                reply()
                send("NewSession")
                yield send
        finally:
            running.terminate()


def test_in_firefox(runs, firefox):
    def value(script):
        return firefox("ExecuteScript", script=f"return {script}", args=[])

    def press(key):
        strokes = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        firefox("PerformActions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    firefox("Navigate", url=(runs / "sam" / "report.html").as_uri())
    value("document.querySelector('main').style.width = '375px'")  # its window cannot be so narrow
    assert value("document.querySelector('main').scrollWidth") <= 375
    value("document.getElementById('paper').focus()")
    press("\ue004")  # Tab
    assert value("document.getElementById('meaning').textContent").startswith("ZCZC: The start")
    value("document.querySelector('input').focus()")
    press("\ue014")  # the right arrow
    assert value("document.querySelector('output').textContent").startswith("5 hours")
    value("document.querySelectorAll('.drawing, #constants').forEach(slow => slow.remove())")
    printed = pdf_text(base64.b64decode(firefox("Print")))
    assert ("NNNN" in printed, "SAMAT17HOURS" in printed, "Playat" in printed) == (
        True,
        True,
        False,
    )


def test_an_experiments_page_offers_no_command_to_repeat_it(tmp_path):
    def even_weight(r2):
        return 0 * r2 + 1

    api.besk.run(stages={"mu_h": even_weight}).save(tmp_path / "run", charts="none")
    page = (tmp_path / "run" / "report.html").read_text(encoding="utf-8")
    assert "neither a command nor" in page
    assert "EVEN" in page
    assert "gives the same printout" not in page
    assert 'id="command"' not in page
