"""Finding a city on SAM's rain map, and the scoreboard's page, in Chromium at a phone's width."""

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe

from emulator import sam
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from tests.tools.scoreboard.test_page import board_of


@pytest.fixture
def phone(browser):
    page, errors = browser.new_page(viewport={"width": 375, "height": 700}, has_touch=True), []
    page.on("pageerror", errors.append)
    yield page
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert not errors
    page.close()


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_city_is_found_by_name_by_keyboard_and_by_tap(phone, tmp_path):
    start = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
    start = start[start.station != "CAR"].assign(p06i=0.1 * (start.station == "BOS"))
    times = [pd.Timestamp("2073-03-27") + pd.Timedelta(hours=hour) for hour in (7, 12, 18, 24)]
    pd.concat([start.assign(valid=time) for time in times]).to_csv(tmp_path / "a.csv", index=False)
    scores = sam.verify(tmp_path / "a.csv", SIMULATED_ARCHIVE, "2073-03-27T07")
    cities = {city["id"]: city for city in scores.summary["cities"]}
    phone.goto((scores.save(tmp_path / "run", charts="none") / "report.html").as_uri())
    status, ring = phone.locator(".finder p"), phone.locator(".found")

    def mark(call):
        return phone.locator(f"#rain-observed path:has(title:text('{call}: '))")

    def check(call, fell):
        city, words = cities[call], status.inner_text()
        assert words.startswith(f"{city['name']} ({call}): {'rain' if city['forecast'] else 'dry'}")
        assert f"of {city['pop']} per cent. {fell}" in words
        assert centre(ring) == pytest.approx(centre(mark(call)), abs=1)

    assert phone.locator(".finder option[data-mark]").count() == 79
    phone.get_by_label("Find a city").focus()
    phone.keyboard.type("Bost")
    check("BOS", "Rain fell")
    phone.keyboard.press("ArrowDown")
    check("BWG", "No rain fell")
    mark("CAR").scroll_into_view_if_needed()
    across, down = centre(mark("CAR"))
    phone.touchscreen.tap(across + 5, down - 5)
    check("CAR", "What fell is not known.")
    assert phone.locator(".enlarged").count() == 0
    phone.locator("#rain-observed .plot").tap(position={"x": 345, "y": 250})  # out at sea
    assert phone.locator(".enlarged").count() == 1
    check("CAR", "What fell is not known.")


def test_the_scoreboard_fits_a_phone_and_has_its_contrast_and_labels(phone, tmp_path):
    phone.goto((board_of().save(tmp_path / "board") / "index.html").as_uri())
    assert phone.locator("#board .plot:visible").count() == 4
    assert phone.locator("#board .legend").first.inner_text().split()[0] == "FNWC"
    found = Axe().run(phone)
    assert not found.violations_count, found.generate_report()
