"""BESK's panel in Chromium, as a visitor uses it."""

import threading

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from emulator.besk.commands import panel_job
from emulator.besk.panel.chart import chart_svg
from emulator.besk.panel.panel import Panel
from emulator.besk.panel.server import PanelServer
from oldcast import besk
from tests.besk.machine.test_program import FEW

MARKUP = "<I>C"
REPORTS = FEW.replace({"station": {"C": MARKUP}})  # the one whose height is far out
PATIENCE_MS = 30_000
# Axe is slow, so it is spared the chart's insides.
AXE = {"context": {"exclude": [".chart > *"]}}


@pytest.fixture(scope="module")
def job():
    return panel_job({"reports": REPORTS}, hours=1)


@pytest.fixture
def panel(job):
    return Panel(job)


@pytest.fixture
def served(panel):
    with PanelServer(panel, 0) as server:
        working = threading.Thread(target=server.run)
        working.start()
        yield server
        server.driver.switch_off()
        working.join()


@pytest.fixture
def visit(browser, served):
    pages, errors, asked = [], [], []

    def opened(width, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
        page.on("pageerror", errors.append)
        page.on("request", lambda request: asked.append(request.url))
        page.set_default_timeout(PATIENCE_MS)
        page.goto(served.address)
        page.wait_for_selector("#chart[aria-busy=false]")
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert not errors
    assert all(address.startswith(served.address) for address in asked)


def key(page, name):
    return page.get_by_role("button", name=name, exact=True)


def lit(page, register):
    lamps = page.locator(f"[data-lamps={register}] i")
    return lamps.evaluate_all("lamps => lamps.map(lamp => +lamp.matches('.lit')).join('')")


def drawn(page):
    page.wait_for_selector("#chart[aria-busy=false]")
    return page.inner_html("#chart")


def as_parsed(page, markup):
    parse = "innerHTML => Object.assign(document.createElement('div'), {innerHTML}).innerHTML"
    return page.evaluate(parse, markup)


def check_access(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    found = Axe().run(page, **AXE)
    assert not found.violations_count, found.generate_report()


def test_a_visitor_goes_from_start_to_the_forecast_that_the_commands_give(visit, panel):
    page = visit(1440)
    page.get_by_label("Flat out").check()
    key(page, "Start").click()
    page.wait_for_selector("#flag")
    expect(page.locator("#flag-station")).to_contain_text(f"Station {MARKUP}, at 55N 3W")
    expect(page.locator("#flag-reported")).to_have_text("height 6100 m, no wind")
    expect(page.locator("#batch")).to_contain_text(MARKUP)
    expect(page.locator("#typed")).to_contain_text("6100.0")
    assert f"{MARKUP} flagged" in page.text_content("#chart")

    phone = visit(375, has_touch=True)
    for same in ("#clock", "#flag", "#typed", "#doing", "#reader"):
        assert phone.text_content(same) == page.text_content(same)
    assert drawn(phone) == drawn(page)
    assert lit(phone, "MR") == f"{panel.analysis.machine.mr:040b}"
    expect(phone.locator("#clock")).to_be_in_viewport()
    expect(key(phone, "Keep")).to_be_in_viewport()
    check_access(phone)

    for _ in ("Keep", "Remove", "the correction"):
        page.keyboard.press("Tab")
    page.keyboard.type("high\n")
    expect(page.locator("#trouble")).to_contain_text("high")
    page.get_by_label("Height in metres").fill("5510")
    page.keyboard.press("Enter")
    key(phone, "Drop wind").tap()  # the next flag is E's wind
    page.wait_for_selector("body.finished")
    expect(page.locator("#trouble")).to_be_hidden()
    expect(phone.locator("#story")).to_contain_text(f"{MARKUP} reported 6100 m")

    analysis = besk.run(REPORTS, machine=True, answers=["5510", "nowind"])
    forecast = besk.forecast(start=analysis, hours=1, machine=True)
    np.testing.assert_array_equal(panel.analysis.run.height_m, analysis.z500_m)
    # The command has its start and its result on tape, each rounded by up to 0.05 m.
    on_drum = panel.picture()
    assert np.abs(on_drum.height_m - forecast.z500_m[-1]).max() < 0.1
    assert drawn(page) == as_parsed(page, chart_svg(on_drum))
    page.locator("summary").click()
    check_access(page)

    key(phone, "Next visitor").tap()
    expect(page.get_by_text("Press START.")).to_be_visible()
    expect(page.get_by_role("radio", checked=True).first).to_have_value("10")


NOTE_MOTION = """() => {
  const wait = setTimeout;
  window.noted = {slides: 0, pauses: 0};
  Element.prototype.animate = () => noted.slides++;
  window.setTimeout = (wake, ms) => (noted.pauses += ms === 1000, wait(wake, 20));
}"""


@pytest.mark.parametrize("is_reduced", [True, False])
def test_with_reduced_motion_the_tape_does_not_slide_and_frames_are_a_second_apart(
    visit, is_reduced
):
    page = visit(1440, reduced_motion="reduce" if is_reduced else "no-preference")
    page.evaluate(NOTE_MOTION)
    key(page, "Start").click()
    # The normals are one long tape, which takes seconds to pass the reader.
    place = page.locator("#tape-place")
    expect(place).to_contain_text("normals", timeout=PATIENCE_MS)
    expect(place).not_to_have_text(place.text_content(), timeout=PATIENCE_MS)
    noted = page.evaluate("noted")
    assert (noted["pauses"] > 0, noted["slides"] == 0) == (is_reduced, is_reduced)


def test_an_engineer_steps_and_sets_a_bit_and_is_told_when_the_machine_has_gone(visit, panel):
    page = visit(375, has_touch=True, reduced_motion="reduce")
    machine = panel.analysis.machine
    orders = machine.orders
    key(page, "Step").tap()
    expect(page.locator("#orders")).to_have_text(f"{orders + 1:,} orders")
    page.locator("summary").tap()
    key(page, "Clear registers").tap()
    expect(page.locator("[data-digits=AR]")).to_have_text("0000000000")
    key(page, "AR bit 1").tap()
    expect(page.locator("[data-digits=AR]")).to_have_text("4000000000")
    assert lit(page, "AR") == "01" + "0" * 38
    key(page, "AR to word").tap()
    expect(page.locator("#failure")).to_contain_text("changed by hand")

    page.route("**/state?*", lambda route: route.abort())
    with page.expect_request("**/state?*"):
        key(page, "Next visitor").tap()
    expect(page.locator("#trouble")).to_contain_text("does not answer")
    page.unroute("**/state?*")
    expect(page.locator("#trouble")).to_be_hidden()
    expect(page.get_by_text("Press START.")).to_be_visible()
