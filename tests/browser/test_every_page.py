"""A short visit to each page. CI also runs it with the oldest Solara, for which it stays quick."""

import pytest
from playwright.sync_api import expect

from reputation_model.web.server.vue import vue_script
from reputation_model.web.shell.page_list import PAGES

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("path", PAGES)
def test_the_page_opens_from_its_address_and_from_the_menu(visit, path):
    page, title = visit(f"/{path}"), PAGES[path].title
    for each in ("Learn" if title == "Lab" else "Lab", title):
        expect(
            page.locator("main:not(.page-error) :is(button, .button):visible").first
        ).to_be_visible()
        expect(page.locator(".message.error")).to_have_count(0)
        page.get_by_label("Pages").get_by_role("link", name=each, exact=True).click()
        expect(page).to_have_title(f"{each} · Reputation and cooperation")


def test_vue_works_inline_and_carries_its_licence(browser):
    page, script = browser.new_page(), vue_script()
    mount = "Vue.createApp({ template: '<p>{{ 6 * 7 }}</p>' }).mount('div')"
    page.set_content(f"<div></div><script>{script}</script><script>{mount}</script>")
    expect(page.locator("p")).to_have_text("42")
    licences = script.partition("*/")[0]
    assert all(words in licences for words in ("Evan", "lodash:", "Permission is hereby granted"))
    page.close()
