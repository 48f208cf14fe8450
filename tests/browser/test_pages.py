"""The real pages in Chromium."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from reputation_model import Run, simulate
from reputation_model.charts.population import Canvas
from reputation_model.web.phase_map.session import shipped_runs
from tests.browser.driving import GUARD, REPUTATION_APP, button, generation, serving


def reach(page, number):
    expect(page.get_by_role("heading", name=f"Generation {number}", exact=True)).to_be_visible()


def step(page, times):
    start = generation(page)
    for _ in range(times):
        button(page, "Step").click()
    reach(page, start + times)


def expect_lattice(page, run):
    """Pixel by pixel."""
    pixels = np.asarray(Canvas(run.parameters).image(run.state.strategies).convert("RGBA"))
    page.wait_for_function(
        """(pixels) => {
            const canvas = document.querySelector(".stage canvas");
            const drawn = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            return String(drawn.data) === String(pixels);
        }""",
        arg=pixels.ravel().tolist(),
    )


def download(page, kind):
    with page.expect_download() as started:
        button(page, kind).click()
    return started.value.path()


def test_a_link_is_a_run_through_sliders_turbo_and_rewinding(visit):
    page = visit("/?rule=image-scoring&benefit=4&intolerance=0.9&seed=7")
    run = Run(rule="image-scoring", benefit=4, intolerance=0.9, seed=7)
    expect(page.get_by_role("switch", name="Turbo")).not_to_be_checked()
    step(page, 2)
    run.advance(2)
    expect_lattice(page, run)
    second = run.state

    page.get_by_role("slider", name="Intolerance H0").fill("0.4")
    page.get_by_role("switch", name="Turbo").click()
    expect(page.get_by_role("switch", name="Turbo")).to_be_checked()
    step(page, 3)
    run.change(intolerance=0.4)
    run.advance(3)
    expect_lattice(page, run)
    expect(page).to_have_url(re.compile("intolerance=0.4&seed=7"))
    expect(page.locator(".strip img")).to_have_count(4)
    expect(page.locator(".chart svg")).to_be_visible()

    page.get_by_role("slider", name="Rewind").fill("2")
    run.rewind(second)
    expect_lattice(page, run)
    button(page, "Fig. 3").click()
    expect_lattice(page, Run(seed=7))


def test_two_tabs_have_their_own_runs_and_pause_holds(visit):
    one, other = visit("/?seed=1&size=20"), visit("/?seed=2&size=20")
    one.get_by_role("slider", name="Speed").fill("4")
    button(one, "Play").click()
    expect(one.get_by_alt_text("Snapshot at generation 20", exact=True)).to_be_visible()
    button(one, "Pause").click()
    one.get_by_label("Colour by").select_option("payoff")  # answered after any frame under way
    expect(one.locator(".ramp")).to_be_visible()
    paused = generation(one)
    step(other, 3)
    assert generation(one) == paused
    button(one, "Reset").click()
    reach(one, 0)
    run = Run(seed=2, size=20)
    run.advance(3)
    expect_lattice(other, run)


def test_inspecting_painting_and_saving_by_keyboard(visit):
    page = visit("/?seed=1&size=10&shares=1,0,0")
    button(page, "Step").press("Enter")
    reach(page, 1)
    lattice = page.get_by_role("group", name="Lattice")
    lattice.press("ArrowRight")
    expect(page.get_by_role("heading", name="Player 56: always gives")).to_be_visible()
    expect(page.locator(".memory .good")).to_have_count(5)
    button(page, "Paint").press("Enter")
    lattice.press("Enter")
    expect(page.locator(".key")).to_contain_text("ALLD 1%")
    lattice.click(position={"x": 20, "y": 20})
    expect(page.locator(".key")).to_contain_text("ALLD 2%")
    button(page, "Simplex").click()
    expect(page.locator(".triangle svg")).to_be_visible()

    button(page, "Save").press("Enter")
    expect(page.get_by_label("The Python")).to_have_value(re.compile(r"paint\(\[0, 56\], 'alld'\)"))
    assert pd.read_csv(download(page, "CSV")).changed_after[1] == "paint"
    with Image.open(download(page, "PNG")) as png, Image.open(download(page, "GIF")) as gif:
        assert (png.width, gif.n_frames) == (1000, 2)


def test_bad_input_is_shown_as_text_on_a_working_page(visit):
    page = visit("/?rule=<img src=x onerror=alert(1)>{{1/0}}&size=9&seed=1")
    expect(page.get_by_role("alert")).to_contain_text("rule cannot be '<img src=x")
    step(page, 1)
    page.get_by_role("textbox", name="Seed").fill("abc")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("seed cannot be 'abc'")
    expect(page.get_by_role("textbox", name="Seed")).to_have_value("1")
    reach(page, 1)

    button(page, "More").click()
    edges = {"name": "<b>.csv", "mimeType": "text/csv", "buffer": b"a,b\nb,c\nc,b\n"}
    page.get_by_label("Your own network").set_input_files(edges)
    expect(page.locator(".message")).to_contain_text("<b>.csv: duplicate edges dropped")
    reach(page, 0)


def test_the_lesson(visit):
    page = visit("/learn")
    button(page, "Those who always give").click()
    expect(page.get_by_text("Not this time.")).to_be_visible()
    reach(page, 40)
    button(page, "Next").click()
    button(page, "Shunning").click()
    expect(page.locator(".score").first).to_contain_text("refused")
    page.locator(".record button").nth(3).click()  # DD becomes CC
    expect(page.locator(".score").first).to_contain_text("0.666 > 0.5: helped")


def test_compare_takes_the_labs_settings_and_the_lab_waits(visit):
    page = visit("/?benefit=5&seed=3&size=20")
    step(page, 2)
    page.get_by_role("link", name="Compare").click()
    reach(page, 0)
    step(page, 4)
    for tile in page.locator(".tile").all():
        alone = simulate(4, rule=tile.locator("h2").inner_text(), benefit=5, seed=3, size=20)
        expect(tile.locator(".facts b").first).to_have_text(f"{alone.cooperation[4]:.0%}")
    page.get_by_role("link", name="Lab").click()
    reach(page, 2)


def test_a_cell_of_the_phase_map_replays_one_of_its_runs(visit):
    page = visit("/phase-map")
    expect(page.get_by_text("Shipped result")).to_be_visible()
    expect(page.get_by_label("Theory", exact=True)).to_be_visible()
    chart = page.get_by_role("img", name="Simulated map for Simple standing").locator("svg")
    chart.click(position={"x": chart.bounding_box()["width"] - 38, "y": 35})
    expect(page).to_have_url(re.compile("simple-standing&benefit=9&intolerance=0.9&seed=1"))
    cell = "rule == 'simple-standing' and benefit == 9 and intolerance == 0.9 and seed == 1"
    value = shipped_runs().query(cell).cooperation.item()
    expect(page.locator(".message")).to_contain_text(f"last 200 generations was {value:.1%}")
    reach(page, 2000)


def test_computing_and_cancelling_a_map(visit):
    page = visit("/phase-map?size=100")
    button(page, "Compute my map").click()
    button(page, "Cancel").click()
    button(page, "Settings").click()
    page.get_by_label("Size L").fill("8")
    page.keyboard.press("Enter")
    button(page, "Compute my map").click()
    expect(page.get_by_text("Computed here")).to_be_visible()


@pytest.mark.parametrize("size", [(1280, 720), (390, 844)])
def test_every_page_fits(visit, size):
    page = visit("/", size)
    for name, mark in [
        ("Lab", ".lab"),
        ("Learn", ".learn"),
        ("Compare", ".compare"),
        ("Phase map", ".phases"),
    ]:
        page.get_by_role("link", name=name, exact=True).click()
        expect(page.locator(f"{mark} .chart svg").first).to_be_visible()
        width, height = page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]")
        assert width <= size[0] and (height <= 720 or size[0] == 390), name


def test_reputation_app_serves_a_class_from_any_folder(visit, tmp_path):
    with serving([*REPUTATION_APP, "--host", "127.0.0.1"], tmp_path / "log") as server:
        page = visit("/?seed=1", url=server.url)
        expect(page.get_by_role("switch", name="Turbo")).to_be_checked()
        step(page, 1)
        page.close()
    log = (tmp_path / "log").read_text()
    assert f"class: {server.url}" in log and "OUTSIDE REQUEST" not in log


def test_the_guard_reports_an_outside_request(tmp_path):
    """The audit event alone is raised, so nothing is looked up or sent."""
    (tmp_path / "probe.py").write_text(
        "import sys; sys.audit('socket.getaddrinfo', 'x.invalid', 80)"
    )
    done = subprocess.run([sys.executable, "-c", GUARD, "probe"], cwd=tmp_path, capture_output=True)
    assert b"OUTSIDE REQUEST x.invalid" in done.stdout
