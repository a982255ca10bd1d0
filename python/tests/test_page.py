"""The report, driven in Chromium."""

import json
import re
import shutil
from pathlib import Path

import blastoff
import pytest
from playwright.sync_api import expect, sync_playwright

HOSTILE = "</script><img src=x onerror=alert(1)><!--"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """A trade over a region, and alerts at places with hostile names."""
    folder = tmp_path_factory.mktemp("reports")
    trade = blastoff.Study(region="Spain", grid_km=50, swath_km=2000, cloud=0.3, days=2)
    trade.trade(within_min=240, share=0.4, max_satellites=8, samples=8000)
    trade.report().save(folder / "trade")
    places = blastoff.Study(
        targets={"name": [HOSTILE, "Quiet"], "lat": [-17, -25], "lon": [179.9, -170]},
        stations={"name": [HOSTILE + " station"], "lat": [-35], "lon": [172]},
        orbits={"name": HOSTILE, "altitude_km": 700, "inclination_deg": 60, "walker": "4/2/1"},
        days=2,
    )
    places.site(objective="alert", count=1)
    places.plan(collect_days=9, size=2, inclination_deg=90)
    report = places.report()
    report.save(folder / "places")
    (folder / "notebook").mkdir()
    (folder / "notebook/report.html").write_text(report._repr_html_(), encoding="utf-8")
    return folder


@pytest.fixture
def open_page(reports, lacks):
    """Opens a report. The test fails if the page errs, or asks for anything but itself."""
    chromium = shutil.which("chromium") or lacks("chromium is not on the path")
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)

        def open_page(name, **options):
            page = browser.new_page(**{"viewport": {"width": 1280, "height": 800}, **options})
            address = (reports / name / "report.html").as_uri()
            page.on("pageerror", faults.append)
            page.on("dialog", faults.append)
            page.on("console", lambda line: line.type == "error" and faults.append(line.text))
            page.on("request", lambda asked: asked.url == address or faults.append(asked.url))
            page.goto(address)
            return page

        yield open_page
    assert faults == []


def picture(page, layer):
    """A canvas as it is after the next frame."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator(f"#{layer}").evaluate("canvas => canvas.toDataURL()")


def map_data(page):
    return json.loads(page.locator("#map-data").text_content())


def test_the_first_screen_has_the_recommendation_a_few_figures_and_the_map(open_page):
    page = open_page("trade")
    expect(page.locator("#recommendation")).to_contain_text("Launch")
    assert 2 <= page.locator("#key-figures li").count() <= 5
    for part in ["#recommendation", "#key-figures", "#sky", "#time"]:
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_pointing_at_a_cell_shows_the_figures_of_the_exported_one(open_page, reports):
    page = open_page("trade")
    page.click("#zoom-in")
    box = page.locator("#sky").bounding_box()
    # The view is centred on Spain with its far islands, so the cells are to the north-east.
    for step in range(40):
        page.mouse.move(box["x"] + box["width"] / 2 + 5 * step, box["y"] + 90)
        if (said := page.locator("#pointed").inner_text()).startswith("Cell"):
            break
    target = "{}{} {}{}".format(*re.search(r"([\d.]+)°(.) ([\d.]+)°(.)", said).groups())
    cells = json.loads(Path(reports, "trade/coverage.geojson").read_text())["features"]
    (cell,) = [one["properties"] for one in cells if one["properties"]["target"] == target]
    late = float(page.locator("#pointed dd").first.inner_text())
    assert late == pytest.approx(100 * (1 - cell["alerted_within_share"]), abs=0.051)


def test_the_map_zooms_turns_and_changes_its_shading(open_page):
    page = open_page("trade")
    seen = [picture(page, "ground")]
    for act in [
        lambda: page.select_option("#shading", index=1),
        lambda: page.click("#zoom-out"),
        lambda: page.click("#globe"),
        lambda: page.drag_and_drop("#sky", "#sky", target_position={"x": 200, "y": 200}),
        lambda: page.press("#sky", "ArrowLeft"),
        lambda: page.mouse.wheel(0, -100),
    ]:
        act()
        seen.append(picture(page, "ground"))
    assert len(set(seen)) == len(seen)
    page.select_option("#shading", index=0)
    page.click("#globe")
    page.click("#home")
    assert picture(page, "ground") == seen[0]


def test_time_plays_and_pauses(open_page):
    page = open_page("trade")
    before = picture(page, "sky")
    page.fill("#time", "90")
    expect(page.locator("#now")).to_have_text("2016-07-01 01:30 UTC")
    page.click("#globe")
    assert picture(page, "sky") != before
    page.click("#play")
    expect(page.locator("#time")).not_to_have_value("90")
    page.click("#play")
    assert picture(page, "sky") == picture(page, "sky")


def test_a_fire_is_followed_by_keyboard_and_names_stay_text(open_page):
    page = open_page("places", reduced_motion="reduce")
    page.keyboard.press("Tab")
    expect(page.locator("#sky")).to_be_focused()
    page.keyboard.press("n")
    expect(page.locator("#pointed")).to_contain_text(f"Station {HOSTILE} station")
    page.keyboard.press("n")
    expect(page.locator("#pointed")).to_contain_text(f"Fire {HOSTILE}")
    expect(page.locator("#pointed")).to_contain_text("Mean alert")
    page.keyboard.press("Enter")
    events = map_data(page)["examples"][0]["events"]
    assert [events[k]["kind"] for k in (0, 1, -1)] == ["start", "detected", "alert"]
    assert page.locator("#events li").all_text_contents() == [one["text"] for one in events]
    assert page.locator("#events .to-come").count() == len(events) - 1
    page.locator("#events button").last.press("Enter")
    expect(page.locator("#events .to-come")).to_have_count(0)
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2


def test_pointing_at_a_design_shows_it_with_its_command(open_page):
    page = open_page("trade")
    shown = page.locator(".design:visible")
    expect(shown).to_contain_text("The answer")
    page.locator(".mark").last.hover()
    expect(shown).to_contain_text("8 satellites")
    expect(shown.locator("code")).to_contain_text("blastoff coverage --config designs/trade-8.toml")
    page.locator(".mark").first.focus()
    expect(shown).to_contain_text("1 satellite in")
    mark = page.locator(".mark[aria-label^='8 satellites']").bounding_box()
    dots = [dot.bounding_box() for dot in page.locator("#trade-frontier circle").all()]
    dot = max(dots, key=lambda box: box["x"])
    for start, size in [("x", "width"), ("y", "height")]:
        assert mark[start] + mark[size] / 2 == pytest.approx(dot[start] + dot[size] / 2, abs=1.5)


def test_a_long_table_folds_and_sorts_by_number(open_page):
    page = open_page("places")
    details = page.locator("details:has(.fold)").first
    details.evaluate("details => details.open = true")
    expect(details.locator("tbody tr:visible")).to_have_count(12)
    details.locator(".fold").click()
    assert details.locator("tbody tr:visible").count() > 14
    for is_falling in [False, True]:
        details.locator("th.number button").last.click()
        cells = details.locator("tbody tr").evaluate_all(
            "rows => rows.map(row => [...row.querySelectorAll('.number')].at(-1).textContent)"
        )
        numbers = [float(cell) for cell in cells]
        assert len(set(numbers)) > 3 and numbers == sorted(numbers, reverse=is_falling)


@pytest.mark.parametrize("name", ["trade", "places"])
@pytest.mark.parametrize("options", [{}, PHONE, {**PHONE, "java_script_enabled": False}])
def test_nothing_overflows_and_every_figure_is_drawn(open_page, name, options):
    page = open_page(name, **options)
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    heights = [one.bounding_box()["height"] for one in page.locator("section svg").all()]
    assert len(heights) >= 5 and min(heights) > 150


def test_without_scripts_and_in_print_the_still_map_stands_in(open_page):
    plain = open_page("trade", java_script_enabled=False)
    printed = open_page("trade")
    printed.emulate_media(media="print")
    for page in [plain, printed]:
        expect(page.locator("#map svg")).to_be_visible()
        expect(page.locator("button:visible:not(th *)")).to_have_count(0)
    assert plain.locator(".design code:visible").count() == plain.locator(".mark").count()


def test_dark_mode_darkens_the_page_and_the_map(open_page):
    page = open_page("trade")
    light = picture(page, "ground")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 18, 18)")
    assert picture(page, "ground") != light


def test_it_moves_in_a_notebooks_sandbox(open_page):
    frame = open_page("notebook").frame_locator("iframe")
    frame.locator("#time").fill("60")
    expect(frame.locator("#now")).to_have_text("2016-07-01 01:00 UTC")
