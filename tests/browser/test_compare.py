"""Compare in Chromium."""

import pytest
from playwright.sync_api import expect

from reputation_model import simulate
from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import button, expect_generation, step

pytestmark = pytest.mark.slow


def test_it_takes_the_labs_settings_stops_where_told_and_both_pages_wait(visit):
    page = visit("/?benefit=5&seed=3&size=20")
    step(page, 2)
    page.get_by_role("link", name="Compare").click()
    expect_generation(page, 0)
    page.get_by_label("Stop at generation").fill("30")
    page.get_by_role("slider", name="Speed").fill("5")
    button(page, "Play").click()
    expect_generation(page, 30)
    expect(button(page, "Play")).to_be_visible()
    page.get_by_role("link", name="Lab").click()
    expect_generation(page, 2)
    page.go_back()
    expect_generation(page, 30)
    page.reload()
    expect_generation(page, 30)
    for tile in page.locator(".tile").all():
        alone = simulate(30, rule=tile.locator("h2").inner_text(), benefit=5, seed=3, size=20)
        expect(tile.locator(".facts b").first).to_have_text(f"{alone.cooperation[30]:.0%}")
    assert page.locator(".tile").count() == 4
    expect(page.locator(".tile").first).to_contain_text("Free riders trusted none left")


def test_it_is_accessible_and_fits_every_screen(visit):
    page = visit("/compare?records=private&size=20")
    expect(page.locator(".chart svg")).to_have_count(4)
    expect_accessible(page)
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        expect_fit(page)
