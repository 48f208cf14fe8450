"""The phase map in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from reputation_model.web.phase_map.maps import shipped_runs
from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import button, expect_generation

pytestmark = pytest.mark.slow


def test_a_cell_replays_one_of_its_runs(visit):
    page = visit("/phase-map")
    expect(page.get_by_text("With the paper’s settings")).to_be_visible()
    expect(page.get_by_label("Theory", exact=True)).to_be_visible()
    chart = page.get_by_role("img", name="Simulated map for Simple standing").locator("svg")
    chart.click(position={"x": chart.bounding_box()["width"] - 38, "y": 35})
    expect(page).to_have_url(re.compile("simple-standing&benefit=9&intolerance=0.9&seed=1"))
    cell = "rule == 'simple-standing' and benefit == 9 and intolerance == 0.9 and seed == 1"
    value = shipped_runs().query(cell).cooperation.item()
    expect(page.locator(".message")).to_contain_text(f"last 200 generations was {value:.1%}")
    expect_generation(page, 2000)


def test_a_map_is_cancelled_computed_and_kept_through_a_replay_and_a_reload(visit):
    page = visit("/phase-map?size=100")
    button(page, "Compute my map").click()
    button(page, "Cancel").click()
    button(page, "More").click()
    page.get_by_label("Size L").fill("8")
    page.keyboard.press("Enter")
    button(page, "Compute my map").click()
    expect(page.get_by_text("With your settings")).to_be_visible()
    expect_accessible(page)
    page.get_by_label("benefit", exact=True).select_option("2")
    looked_up = page.locator(".lookup span").inner_text()

    page.get_by_role("link", name="Replay in the Lab").click()
    expect_generation(page, 300)
    page.get_by_role("link", name="Phase map", exact=True).click()
    expect(page.get_by_text("With your settings")).to_be_visible()
    page.reload()
    expect(page.get_by_text("With your settings")).to_be_visible()
    expect(page.locator(".lookup span")).to_have_text(looked_up)


def test_it_fits_every_screen(visit):
    page = visit("/phase-map")
    expect(page.get_by_label("Theory", exact=True)).to_be_visible()
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        expect_fit(page)
