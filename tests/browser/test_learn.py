"""The app's Learn page. What it shares with the lesson's file is in test_lesson_file.py."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.checks import SCREENS, expect_accessible
from tests.browser.driving import ROOT, button, expect_generation, serving, solara_run
from tests.browser.lesson import COLLISIONS, heading, play_whole_lesson, rewind

pytestmark = pytest.mark.slow


def test_the_whole_lesson_can_be_played_while_its_file_is_made(visit):
    page = visit("/learn", SCREENS[1])
    page.emulate_media(reduced_motion="reduce")
    with page.expect_download(timeout=300_000) as download:
        button(page, "Download").click()
        expect(page.locator(".learn-tools progress")).to_be_visible()
        expect_accessible(page)
        play_whole_lesson(page, with_axe=False)
    assert download.value.suggested_filename == "lesson.html"
    offline = page.context.browser.new_page(offline=True)
    offline.set_content(download.value.path().read_text("utf-8"))
    button(offline, "14: Explore recorded runs").click()
    expect(offline.locator(".sandbox")).to_be_visible()
    offline.close()


def test_by_keyboard_alone_and_the_coins_move(visit):
    page = visit("/learn")
    button(page, "Give").focus()
    page.keyboard.press("Enter")
    expect(button(page, "Who comes next?")).to_be_focused()
    assert (
        page.locator(".encounter-gift").evaluate("(c) => getComputedStyle(c).animationName")
        == "fly"
    )
    page.keyboard.press("Enter")
    expect(page.locator(".score-sum")).to_contain_text("0.666, above 0.5: trusted")
    expect(page.locator(".purse").first).to_have_text("3")

    button(page, "6: Enter the choosy").press("Enter")
    expect(heading(page, "Enter the choosy")).to_be_focused()
    page.locator(".experiment").wait_for()
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    page.get_by_label("Speed").select_option("Fast")
    expect(page.locator(".experiment-why")).to_contain_text("You were right!")
    button(page, "Generation 5").press("Enter")
    expect_generation(page, 5)
    one, other = page.locator("mark").all_inner_texts()
    expect(page.locator(".experiment-clue")).to_contain_text(
        f"{one} of the grey are trusted, and {other}"
    )
    button(page, "Step").press("Enter")
    expect_generation(page, 6)
    page.get_by_label("Rewind").press("Home")
    expect_generation(page, 0)


def test_a_numbered_link_and_the_answers_survive_reload_back_and_another_link(visit):
    page = visit("/learn?step=4")
    button(page, "Hardly any").click()
    button(page, "Pause").wait_for()
    rewind(page, 20)
    expect(page.locator(".experiment-why")).to_contain_text(
        "You were right! At generation 20, cooperation is 0%"
    )
    button(page, "Try 0.2").click()
    expect_generation(page, 0)
    expect(page.locator(".experiment-choices .right, .experiment-reason")).to_have_count(0)
    rewind(page, 20)
    expect(page.locator(".experiment-choices .right")).to_contain_text("Nearly all")

    button(page, "2: A village in slow motion").click()
    button(page, "See the first turn").click()
    button(page, "Next turn").click()
    page.wait_for_url("**topic=village")
    page.reload()
    expect(page.locator(".slow-notes")).to_contain_text("turn 2 of 18")
    button(page, "13: What keeps giving alive?").click()
    page.get_by_role("link", name="Go to the Lab").click()
    page.locator("main.lab").wait_for()
    page.go_back()
    expect(page.locator(".summary-tally")).to_contain_text("Right predictions: 1 of 1.")
    page.get_by_role("button", name="Too strict").click()
    expect(page.locator(".experiment-choices .right")).to_contain_text("Nearly all")
    expect(visit("/learn?topic=summary").locator(".summary-tally")).to_contain_text("1 of 1")


def test_the_lesson_outlasts_its_server_and_follows_an_edit_of_the_model(open_tab, tmp_path):
    hidden = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(
        ROOT / "reputation_model", tmp_path / "reputation_model", ignore=hidden
    )
    command, agents = solara_run(shutil.copy(ROOT / "app.py", tmp_path)), package / "agents.py"
    with serving(command, tmp_path / "first", PYTHONPATH=str(tmp_path)) as first:
        page = open_tab(f"{first.url}/learn?topic=crowd")
        button(page, "Never gives").click()
        button(page, "Pause").wait_for()
        rewind(page, 15)
        expect(page.locator(".experiment-why")).to_contain_text("You were right!")
    expect(page.get_by_text("Reconnecting")).to_be_visible()
    with serving(command, tmp_path / "second", first.port, PYTHONPATH=str(tmp_path)):
        expect(page.get_by_text("Reconnecting")).to_be_hidden()
        expect(page.locator(".experiment-why")).to_contain_text("You were right!")
        agents.write_text(agents.read_text().replace("self.payoff - other", "-self.payoff + other"))
        expect(page.locator(".experiment-why")).to_contain_text(
            "Surprise! At generation 15, “Always gives” has"
        )
        expect(page.locator(".caveat")).to_contain_text("agents.py was edited")
        expect(page.locator(".experiment-reason")).to_have_count(0)
        assert not page.evaluate(COLLISIONS)
        page.close()
