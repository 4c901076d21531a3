"""The pages of `demo`, `day` and `operate` as one site, in Chromium. They are built once."""

import re
import shlex
from pathlib import Path
from urllib.parse import urldefrag, urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import oldcast as api
from emulator.commands import registry
from emulator.runs.target import Saving
from tests.besk.machine.test_forecast_command import ONE_STEP
from tests.charts.measuring import chart_faults, printed_sheets, squeezed, wider_than_the_sheet
from tests.tools.scoreboard.test_page import board_of

pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
PHONE, DESK = {"width": 375, "height": 700}, {"width": 1200, "height": 800}
PAGES = {
    "demo": ["ho", "besk", "sam", "sam-scores", "fnwc", "dool"],
    "day": ["besk", "besk-observed", "besk-forecast", "sam", "sam-scores"],
    "operation": ["2073-12-04T12", "2073-12-07T12"],
}
OTHER_KINDS = {
    "machine's forecast": lambda out: api.besk.forecast(machine=True, **ONE_STEP).save(
        out, charts="none"
    ),
    "scoreboard": lambda out: board_of().save(out),
}
# Axe is slow, so it is spared the insides of pictures, and all but the first of things that repeat.
ALIKE = (
    "svg > *, figure[hidden], .labels > :nth-of-type(n+2), .ticks > :nth-child(n+2), "
    ".typed > :nth-child(n+3), option:nth-child(n+3), .terms > :nth-child(n+2), "
    ".key > :nth-child(n+5), #paper :is(.stretch, .heading) > :nth-child(n+7)"
)


@pytest.fixture(scope="module")
def built(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OLDCAST_DATA", str(folder / "nothing"))
        patch.setattr(
            "emulator.tools.day.site.Saving", lambda: Saving(kinds=())
        )  # no page needs a PNG
        api.demo(out=folder / "demo")
        api.day("1974-04-03", sorted((data / "gempak").glob("1974*")), out=folder / "day")
    api.fnwc.operate(first="2073-12-01", last="2073-12-08", charts="none", out=folder / "operation")
    return folder


@pytest.fixture(scope="module")
def pages(browser, built):
    """Every page, open on a phone, by its path within the folder."""
    context, opened, errors = browser.new_context(viewport=PHONE), {}, []
    for path in sorted(built.rglob("*.html")):
        page = opened[path.relative_to(built).as_posix()] = context.new_page()
        page.on("pageerror", errors.append)
        page.goto(path.as_uri())
    yield opened
    context.close()
    assert not errors


@pytest.fixture
def visitor(browser):
    page = browser.new_page(viewport=PHONE)
    yield page
    page.close()


def links(page, within=""):
    return page.locator(f"{within} a").evaluate_all("all => all.map(link => link.href)")


def test_every_link_resolves(pages):
    by_address = {page.url: page for page in pages.values()}
    further = 4  # demo's machine, and its week's index and two turns
    assert len(pages) == 3 + sum(map(len, PAGES.values())) + further
    for page in pages.values():
        for address, anchor in map(urldefrag, links(page)):
            assert Path(url2pathname(urlsplit(address).path)).is_file()
            assert not anchor or by_address[address].locator(f'[id="{anchor}"]').count() == 1


@pytest.mark.parametrize("site", PAGES)
def test_no_page_is_a_dead_end_and_each_has_its_own_heading(pages, site):
    index, runs = (
        pages[f"{site}/index.html"],
        [pages[f"{site}/{n}/report.html"] for n in PAGES[site]],
    )
    assert len({page.inner_text("h1") for page in [index, *runs]}) == 1 + len(runs)
    for page in runs:
        assert page.url in links(index)
        assert page.inner_text('nav a[href="../index.html"]') == index.inner_text("h1")
        if site != "operation":
            assert page.locator("nav li").all_inner_texts() == [r.inner_text("h1") for r in runs]
            assert links(page, "nav li") == [run.url for run in runs if run is not page]


def test_a_turn_leads_to_its_neighbours(visitor, built):
    first, last = ((built / "operation" / n / "report.html").as_uri() for n in PAGES["operation"])
    visitor.goto(first)
    for words, address in (("The turn after", last), ("The turn before", first)):
        visitor.get_by_text(words).click()
        visitor.wait_for_url(address)
    visitor.get_by_text("The turn before").click()
    visitor.get_by_text("There is no earlier turn.").wait_for()
    assert not visitor.get_by_text("There is no later turn.").is_visible()


@pytest.mark.parametrize("site", ["demo", "day"])
def test_each_figure_on_an_index_is_on_the_page_that_it_leads_to(pages, site):
    articles = pages[f"{site}/index.html"].locator("article").all()
    for article, name in zip(articles, PAGES[site], strict=True):
        page = pages[f"{site}/{name}/report.html"]
        assert links(article, "h3") == [page.url]
        assert article.locator(".findings").inner_text() == page.inner_text(".findings")
        chart = urldefrag(links(article, "figure")[0]).fragment
        assert article.locator("figcaption b").text_content() == page.text_content(
            f"#{chart} figcaption b"
        )


def test_those_figures_are_the_runs_own(pages):
    def figures(name, pattern):
        return re.search(pattern, pages[f"{name}/report.html"].inner_text(".findings")).groups()

    def printout(name):
        return pages[f"{name}/report.html"].text_content("#paper")

    error, ratio = figures("day/besk-forecast", r"On the grid.* (\d+) m rms, or (\S+) of")
    assert re.search(rf"^ +12 +\S+ +{error} +{ratio}$", printout("day/besk-forecast"), re.M)
    ours, persistence = figures("day/sam-scores", r"by (\S+) mb rms, and persistence by (\S+)\.")
    for row, rmse in (("SAM", ours), ("PERSISTENCE", persistence)):
        assert re.search(rf"^  {row} +\d+ +{rmse} ", printout("day/sam-scores"), re.M)
    likenesses = re.findall(r"^\d{8} +(\.\d{4})", printout("demo/fnwc"), re.M)
    assert figures("demo/fnwc", r"is (\.\d{4}),") == (max(likenesses),)
    errors = figures("demo/fnwc", r"by (\d+ m) rms, and persistence by (\d+ m)")
    errors += figures("demo/fnwc", r"by (\d+ m) rms, against persistence's (\d+ m)")
    assert errors == tuple(pages["demo/fnwc/report.html"].locator("#errors p b").all_inner_texts())
    ours, persistence = figures("demo/dool", r"by (\S+) m rms, and persistence by (\S+) m")
    caption = pages["demo/dool/report.html"].text_content("#maps-012 figcaption")
    assert f"RMS ERROR {ours}, PERSISTENCE {persistence}." in caption


def test_a_picture_leads_to_the_chart_of_its_score(visitor, built):
    visitor.goto((built / "day" / "index.html").as_uri())
    article = visitor.locator("article", has_text="BESK's forecast")
    assert "At 12 hours it misses the soundings" in article.inner_text()
    article.locator("figure a").click()
    visitor.locator("#forecast-12").wait_for()
    expect(visitor.locator("output")).to_have_text(re.compile("^12 hours"))
    assert 0 <= visitor.locator("#forecast-12").bounding_box()["y"] < PHONE["height"]


def test_a_picture_lands_with_the_list_of_cities_in_view_and_a_way_back(visitor, built):
    index = (built / "day" / "index.html").as_uri()
    visitor.goto(index)
    visitor.click('figure a[href$="#rain-observed"]')
    visitor.wait_for_load_state()
    expect(visitor.get_by_label("Find a city")).to_be_in_viewport(ratio=1)
    expect(visitor.locator("#rain-observed .plot")).to_be_in_viewport()
    assert visitor.locator(".after-link:visible").count() == 1
    assert links(visitor, "#rain-observed ~ .after-link") == links(visitor, "footer") == [index]


@pytest.mark.parametrize("name", ["besk-forecast", "sam"])
def test_a_forecasts_command_works_as_its_page_says(pages, built, data, oldcast, monkeypatch, name):
    page = pages[f"day/{name}/report.html"]
    assert "Run it in the folder that holds this page." in page.inner_text("#how-to-run")
    monkeypatch.chdir(built / "day" / name)
    command = page.text_content("#command")
    for file in page.locator("#how-to-run code").all_inner_texts():
        command = re.sub(f"(?<=[ =]){file}", shlex.quote(str(data / "gempak" / file)), command)
    assert oldcast.text(*shlex.split(command)[1:]) == page.text_content("#paper")


def test_an_index_opens_with_verdicts_and_ends_with_what_did_not_run(pages):
    index = pages["day/index.html"]
    headings = index.locator("h2").all_inner_texts()
    assert (headings[0], headings[-1], len(headings)) == ("The verdicts", "Not run", 4)
    verdicts = index.inner_text(".verdicts")
    assert "whole map, it was worse than assuming that nothing changes" in verdicts
    assert "Barotropic" in index.locator(".terms dt").all_text_contents()
    assert not re.search("rms|persistence|threat", verdicts)
    for card in registry.programs().values():
        assert card.paper.citation in index.text_content("main")
    assert pages["demo/index.html"].inner_text(".verdicts").count("No outcome is known") == 0


@pytest.mark.parametrize("site", PAGES)
def test_an_index_explains_a_term_once_and_has_no_flag(pages, site):
    index = pages[f"{site}/index.html"]
    terms = index.locator(".terms dt").all_text_contents()
    assert len(terms) == len(set(terms))
    assert {"rms, RMSE", "Persistence", "Z, UTC"} <= set(terms)
    if site == "demo":
        assert {"BESK", "GPM", "Base B", "Verification V, verifying analysis"} <= set(terms)
    assert not re.search(r"--[a-zA-Z]", index.text_content("main"))


def test_no_page_has_a_path_of_this_machine_and_only_a_printout_has_advice(pages, built, data):
    for name in pages:
        text = (built / name).read_text()
        for folder in (built, data, Path(__file__).parents[2] / "emulator"):
            assert str(folder) not in text, name
        assert "with --normal" not in re.sub('(?s)<pre id="paper".*?</pre>', "", text).lower(), name
    assert "NORMAL: THE EMBEDDED ONE" in pages["demo/besk/report.html"].text_content("#paper")
    assert "besk run 19740403_upa.snd " in pages["day/besk/report.html"].text_content("#command")


def test_nothing_is_cut_on_a_phone(pages):
    for name, page in pages.items():
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name
    for site in ("demo", "day"):
        assert chart_faults(pages[f"{site}/index.html"]) == []
    excerpts = pages["demo/index.html"].locator(".excerpt")
    assert excerpts.evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)") == [0] * 5
    for excerpt, column in zip(
        excerpts.all_inner_texts(), ["28.3", "DIFF", "00Z", "YES", "RMS"], strict=True
    ):
        assert column in excerpt


@pytest.mark.parametrize(
    ("name", "row"), [("demo/ho", "BOSTON"), ("demo/sam", "CAR"), ("day/sam-scores", "PERSISTENCE")]
)
def test_a_wide_printout_says_so_and_keeps_its_first_column(pages, name, row):
    page = pages[f"{name}/report.html"]
    assert page.locator(".scrolls").first.is_visible()
    first = page.locator("#paper .first", has_text=row).first
    before = first.bounding_box()["x"]
    assert page.evaluate("paper.scrollLeft = 999, paper.scrollLeft") > 100
    assert first.bounding_box()["x"] == pytest.approx(before, abs=1)


@pytest.mark.parametrize("name", ["demo/index.html", "demo/dool/report.html"])
def test_in_print_a_chart_stays_with_its_introduction(pages, name):
    page = pages[name]
    sheets = printed_sheets(page)
    pairs = page.locator(".introduction:not(:has(+ .scrolls))").evaluate_all(
        "all => all.map(p => [p.innerText, p.parentNode.querySelector('figcaption b').textContent])"
    )
    assert pairs
    for introduction, caption in pairs:
        assert any(squeezed(introduction) in s and squeezed(caption) in s for s in sheets), caption
    for command in page.locator(".command").all_text_contents():
        assert squeezed(command) in "".join(sheets)


def test_in_print_no_page_of_a_site_is_wider_than_the_sheet(pages):
    found = {name: wider_than_the_sheet(page) for name, page in pages.items()}
    assert {name: parts for name, parts in found.items() if parts} == {}


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_in_print_no_other_kind_of_page_is_wider_than_the_sheet(visitor, tmp_path, kind):
    OTHER_KINDS[kind](tmp_path / "out")
    [path] = (tmp_path / "out").glob("*.html")
    visitor.goto(path.as_uri())
    assert wider_than_the_sheet(visitor) == []


def test_that_measure_sees_what_overhangs_and_what_is_cut(visitor):
    line = "8" * 200
    visitor.set_content(f'<main><pre>{line}</pre><pre style="overflow: auto">{line}</pre></main>')
    assert len(wider_than_the_sheet(visitor)) == 2


def test_in_print_each_map_keeps_its_title(visitor, built):
    visitor.goto((built / "day/sam-scores/report.html").as_uri())
    # A driving model that forecasts pressure adds a third map, which is alone in its row.
    visitor.locator("[id^=pressure-observed] .panel:last-child").evaluate_all(
        "all => all.forEach(map => map.after(map.cloneNode(true)))"
    )
    sheets = printed_sheets(visitor)
    figures = visitor.locator("[id^=pressure-observed]").all()
    assert figures
    for figure in figures:
        words = [
            *figure.locator(".panel > p").all_text_contents(),
            figure.locator("figcaption b").text_content(),
        ]
        assert any(squeezed("".join(words)) in sheet for sheet in sheets), words


def test_in_print_the_bars_keep_their_ink(pages):
    page = pages["demo/fnwc/report.html"]
    page.emulate_media(media="print")
    inks = page.locator(".funnel li").evaluate_all(
        "all => all.map(bar => getComputedStyle(bar).printColorAdjust)"
    )
    page.emulate_media(media="null")
    assert inks == ["exact"] * 4


@pytest.mark.parametrize(
    ("name", "screen"),
    [
        ("demo/index.html", PHONE),
        ("day/index.html", DESK),
        ("operation/index.html", PHONE),
        ("operation/2073-12-04T12/report.html", DESK),
        ("demo/ho/report.html", PHONE),
        ("demo/besk/report.html", DESK),
        ("day/sam-scores/report.html", PHONE),
    ],
)
def test_axe_finds_no_fault_of_contrast_or_labels(visitor, built, name, screen):
    visitor.set_viewport_size(screen)
    visitor.goto((built / name).as_uri())
    visitor.evaluate("alike => document.querySelectorAll(alike).forEach(e => e.remove())", ALIKE)
    if name != "demo/ho/report.html":  # every page's constants come from one template
        visitor.evaluate("document.getElementById('constants')?.remove()")
    found = Axe().run(visitor)
    assert not found.violations_count, found.generate_report()
