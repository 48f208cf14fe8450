"""The Lab in Chromium."""

import gzip
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from reputation_model import Run
from reputation_model.charts.population import Canvas
from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import button, expect_generation, generation, step

pytestmark = pytest.mark.slow


def expect_lattice(page, run):
    """Pixel by pixel."""
    pixels = np.asarray(Canvas(run.parameters).image(run.state.strategies).convert("RGBA"))
    page.wait_for_function(
        """(pixels) => {
            const canvas = document.querySelector(".stage canvas");
            const drawn = canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            return String(drawn?.data) === String(pixels);
        }""",
        arg=pixels.ravel().tolist(),
    )


def download(page, kind):
    with page.expect_download() as started:
        button(page, kind).click()
    return started.value.path()


def test_a_link_is_a_run_through_sliders_turbo_reloading_and_rewinding(visit):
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
    expect(page).to_have_url(re.compile("seed=7&change=2:intolerance=0.4&engine=compiled&at=5"))
    page.reload()
    expect_lattice(page, run)
    expect(page.locator(".strip img")).to_have_count(4)
    expect(page.locator(".chart svg")).to_contain_text("H0 = 0.4")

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
    expect_generation(one, 0)
    run = Run(seed=2, size=20)
    run.advance(3)
    expect_lattice(other, run)


def test_inspecting_painting_and_saving_by_keyboard(visit):
    page = visit("/?seed=1&size=10&shares=1,0,0")
    button(page, "Step").press("Enter")
    expect_generation(page, 1)
    lattice = page.get_by_role("group", name="Lattice")
    lattice.press("ArrowRight")
    expect(page.get_by_role("heading", name="Player 56: always gives")).to_be_visible()
    expect(page.locator(".memory .good")).to_have_count(5)
    button(page, "Paint").press("Enter")
    lattice.press("Enter")
    expect(page.locator(".key")).to_contain_text("free rider 1%")
    lattice.click(position={"x": 20, "y": 20})
    expect(page.locator(".key")).to_contain_text("free rider 2%")

    button(page, "Save").press("Enter")
    expect(page.get_by_label("A link")).to_have_value(re.compile("paint=1:alld:0,56&at=1"))
    expect(page.get_by_label("The Python")).to_have_value(re.compile(r"paint\(\[0, 56\], 'alld'\)"))
    assert pd.read_csv(download(page, "CSV")).changed_after[1] == "paint"
    with Image.open(download(page, "PNG")) as png, Image.open(download(page, "GIF")) as gif:
        assert png.width > png.height > 700 and gif.n_frames == 2  # with a legend beside


def test_slow_motion_follows_the_chosen_player_into_the_next_generation(visit):
    page = visit("/?seed=1&size=10&periods=2")
    page.get_by_role("group", name="Lattice").click(position={"x": 20, "y": 20})
    button(page, "Slow motion").click()
    dialog = page.get_by_role("dialog", name="Slow motion")
    expect(dialog).to_contain_text("Following #0")
    expect_accessible(page)
    dialog.get_by_role("slider").press("End")
    dialog.get_by_role("button", name="Next generation").click()
    expect(dialog).to_contain_text("Following #0")
    button(dialog, "Close").click()
    expect_generation(page, 1)


def test_a_rival_is_designed_by_clicking_and_painted_with(visit):
    page = visit("/?seed=1&size=10")
    button(page, "Rivals").click()
    page.get_by_role("switch", name="Good: refused someone who gave").click()
    page.get_by_role("slider", name="Threshold").fill("0.7")
    button(page, "Add GGBG @ 0.7").click()
    page.get_by_label("Starting share of Gives above 0.7").fill("0")
    page.keyboard.press("Enter")
    button(page, "Remove Always gives").click()
    expect(page).to_have_url(re.compile("shares=0.5,0.5,0&strategies=alld,disc,GGBG@0.7"))
    button(page, "Paint").click()
    page.get_by_role("radio", name="Gives above 0.7").check()
    page.get_by_role("group", name="Lattice").click(position={"x": 20, "y": 20})
    expect(page.locator(".key")).to_contain_text("GGBG @ 0.7 1%")
    step(page, 2)
    run = Run(strategies="alld,disc,GGBG@0.7", shares=(0.5, 0.5, 0), size=10, seed=1)
    run.paint([0], "GGBG@0.7")
    run.advance(2)
    expect_lattice(page, run)
    button(page, "Simplex").click()
    expect(page.get_by_text("needs exactly the paper's three")).to_be_visible()


def test_typed_shares_stay_and_a_fast_stroke_paints_a_whole_line(visit):
    page = visit("/?seed=1&size=20")
    button(page, "Rivals").click()
    for percents, shares in [((10, 60, 30), "0.1,0.6,0.3"), ((100, 0, 0), "1,0,0")]:
        for place, percent in enumerate(percents):
            page.get_by_label("Starting share").nth(place).fill(str(percent))
            page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile(f"shares={shares}&"))
    button(page, "Paint").click()
    page.get_by_label("Brush size").fill("0")
    box = page.get_by_role("group", name="Lattice").bounding_box()
    page.mouse.move(box["x"] + 3, box["y"] + 3)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 3, box["y"] + 3)
    page.mouse.up()
    expect(page).to_have_url(re.compile("paint=0:alld:0-19$"))


def test_on_a_phone_a_tapped_player_shows_its_neighbours_opinions_in_sight(visit):
    page = visit("/?seed=1&size=10", (390, 844))
    page.get_by_label("Records are").select_option("private")
    page.get_by_label("Bystanders see").fill("0.5")
    page.get_by_label("Judge recipient by").select_option("reputation")
    expect(page).to_have_url(re.compile("context=reputation&records=private&witnessing=0.5"))
    page.get_by_label("Colour by").select_option("disagreement")
    expect(page.locator(".ramp")).to_contain_text("All agree")
    page.get_by_role("group", name="Lattice").click()
    expect(page.get_by_text("neighbours trust it")).to_be_in_viewport(ratio=1)
    expect(page.locator(".pointer")).to_be_in_viewport()
    page.get_by_text("Above left").click()
    expect(page.locator("details[open] .memory li")).to_have_count(5)
    expect_accessible(page)
    button(page, "Close").click()
    button(page, "Paint").click()
    expect(page.get_by_role("group", name="Lattice")).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_text("Drag on the lattice")).to_be_in_viewport()


def test_a_network_is_read_by_its_columns_and_travels_as_a_file(visit):
    page = visit("/?seed=1")
    button(page, "More").click()
    content = gzip.compress(b"a,x,b\nb,y,c\nc,z,a\nc,z,b\n")
    file = {"name": "<b>.csv.gz", "mimeType": "application/gzip", "buffer": content}
    page.get_by_label("Choose a network file").set_input_files(file)
    button(page, "Curves").click()
    button(page, "More").click()
    page.get_by_label("First column").fill("1")
    page.get_by_label("Second column").fill("3")
    button(page, "Read again").click()
    expect(page.locator(".upload")).to_contain_text("<b>.csv.gz: 3 players, 3 edges")
    step(page, 2)
    button(page, "Save").click()
    expect(page.get_by_text("A link cannot hold this run, with its network")).to_be_visible()
    page.reload()
    expect_generation(page, 2)

    other = visit("/")
    button(other, "Save").click()
    other.get_by_label("Open a run").set_input_files(download(page, "Save the run"))
    expect_generation(other, 2)
    button(other, "Player").click()
    other.get_by_role("group", name="Lattice").click()
    expect(other.get_by_role("heading", name=re.compile("Player [abc]:"))).to_be_visible()


def test_bad_input_is_shown_as_text_on_a_working_page(visit):
    page = visit("/?rule=<img src=x onerror=alert(1)>{{1/0}}&size=15&topology=well-mixed&seed=1")
    expect(page.get_by_role("alert")).to_contain_text("rule cannot be '<img src=x")
    step(page, 1)
    page.get_by_role("textbox", name="Seed").fill("abc")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("seed cannot be 'abc'")
    expect(page.get_by_role("textbox", name="Seed")).to_have_value("1")
    page.get_by_label("Records are").select_option("private")
    expect(page.get_by_role("alert")).to_contain_text("records cannot be private")
    expect(page.get_by_label("Records are")).to_have_value("public")
    expect_generation(page, 1)


def test_every_panel_is_accessible_and_the_page_fits_every_screen(visit):
    page = visit("/?seed=1&size=20&at=3")
    expect_generation(page, 3)
    page.get_by_role("group", name="Lattice").click()
    for panel, mark in {
        "Player": ".score",
        "Rivals": ".designer",
        "Paint": ".choice",
        "Save": "textarea",
        "More": ".upload",
        "Simplex": ".triangle svg",
        "Curves": ".main svg",
    }.items():
        button(page, panel).click()
        expect(page.locator(mark).first).to_be_visible()
        expect_accessible(page)
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        expect_fit(page)
