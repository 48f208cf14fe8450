"""The lesson in a real browser."""

import shutil

import pytest
from playwright.sync_api import expect

from reputation_model.web.learn.lattice_steps import EXPERIMENTS
from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import ROOT, button, expect_generation, serving, solara_run

pytestmark = pytest.mark.slow

# Lines of text that run into each other, or out of the screen's side.
COLLISIONS = """() => {
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const lines = [], found = [], apart = innerWidth > 1000 ? ".green" : ".green, .learn-steps";
  while (walker.nextNode()) {
    const node = walker.currentNode, range = new Range(), text = node.data.trim();
    range.selectNode(node);
    if (!text || node.parentElement.closest(apart)) continue;
    for (const box of range.getClientRects()) if (box.height) lines.push({ text, box });
  }
  lines.forEach(({ text, box: a }, place) => {
    if (a.right > innerWidth) found.push(text);
    for (const { text: other, box: b } of lines.slice(0, place)) {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > 2 && down > 0.4 * Math.min(a.height, b.height)) found.push([text, other]);
    }
  });
  return found;
}"""


def heading(page, name):
    return page.get_by_role("heading", name=name)


def go_on(page, title):
    button(page, "Next").click()
    expect(heading(page, title)).to_be_focused()


def expect_in_sight(page, part):
    """Whole, and not beneath the bar of steps."""
    expect(part).to_be_in_viewport(ratio=0.99)
    box, bar = part.bounding_box(), page.get_by_label("Steps").bounding_box()
    assert box["y"] + box["height"] <= bar["y"] + 1


@pytest.mark.parametrize("size", SCREENS, ids=str)
def test_every_step_fits_and_is_accessible(visit, size):
    page, is_wide = visit("/learn", size), size == SCREENS[0]
    page.emulate_media(reduced_motion="reduce")

    def check(*in_sight, with_axe=True):
        for selector in in_sight:
            expect_in_sight(page, page.locator(selector))
        expect_fit(page)
        assert not page.evaluate(COLLISIONS) and not page.evaluate("document.getAnimations()")
        if with_axe and size != SCREENS[1]:  # which has the same elements as the other projector
            expect_accessible(page)

    check(".meeting-buttons")
    for round_, onward in enumerate([*["Your turn again"] * 3, "How did I do?"]):
        button(page, "Refuse" if round_ else "Give").click()
        button(page, "Who comes next?").click()
        check(".tally", ".meeting-talk", with_axe=not round_)
        button(page, onward).click()
    check(".meeting-ways")

    go_on(page, "A village in slow motion")
    for scene in (0, 3, 21, 28):
        page.get_by_label("Rewind").fill(str(scene))
        check(".green", ".slow-notes", ".slow-buttons")

    for kind in EXPERIMENTS:
        go_on(page, kind.title)
        check(".trial-choices", with_axe=kind is EXPERIMENTS[0])
        page.locator(".trial-choices button").first.click()
        button(page, "Pause").wait_for()
        page.get_by_label("Rewind").fill(str(kind.generations))
        check(
            ".trial-moral", ".trial-clue", ".trial-worlds", with_axe=is_wide or kind.shows_opinions
        )
        if kind is EXPERIMENTS[0]:
            go_on(page, "You be the judge")
            check(".court-cases")
            for choice in button(page, "✓ Good").all():
                choice.click()
            check(".court-rules")
            go_on(page, "Four judges")
            check(".bench-record")
            page.get_by_role("button", name="Shunning").click()
            check(".learn-verdict")

    go_on(page, "What keeps giving alive?")
    expect(page.locator(".recap-cards li")).to_have_count(len(EXPERIMENTS))
    check()


def test_by_keyboard_alone_and_the_coins_move(visit):
    page = visit("/learn")
    button(page, "Give").focus()
    page.keyboard.press("Enter")
    expect(button(page, "Who comes next?")).to_be_focused()
    assert (
        page.locator(".meeting-gift").evaluate("(c) => getComputedStyle(c).animationName") == "fly"
    )
    page.keyboard.press("Enter")
    expect(page.locator(".tally")).to_contain_text("0.666, above 0.5: trusted")
    expect(page.locator(".purse").first).to_have_text("3")

    button(page, "6: Enter the choosy").press("Enter")
    expect(heading(page, "Enter the choosy")).to_be_focused()
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    page.get_by_label("Speed").select_option("Fast")
    expect(page.locator(".trial-why")).to_contain_text("You were right!")
    button(page, "Generation 5").press("Enter")
    expect_generation(page, 5)
    one, other = page.locator("mark").all_inner_texts()
    expect(page.locator(".trial-clue")).to_contain_text(
        f"{one} of the grey are trusted, and {other}"
    )
    button(page, "Step").press("Enter")
    expect_generation(page, 6)
    page.get_by_label("Rewind").press("Home")
    expect_generation(page, 0)


def test_a_numbered_link_and_the_answers_survive_reload_and_back(visit):
    page = visit("/learn?step=4")
    button(page, "Hardly any").click()
    button(page, "Pause").wait_for()
    page.get_by_label("Rewind").fill("20")
    expect(page.locator(".trial-why")).to_contain_text("You were right! Cooperation ends at 0%")
    button(page, "Try 0.2").click()
    expect_generation(page, 0)
    expect(page.locator(".trial-choices .right, .trial-moral")).to_have_count(0)
    page.get_by_label("Rewind").fill("20")
    expect(page.locator(".trial-choices .right")).to_contain_text("Nearly all")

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
    expect(page.locator(".recap-tally")).to_contain_text("You predicted 1 of 1.")
    page.get_by_role("button", name="Too strict").click()
    expect(page.locator(".trial-choices .right")).to_contain_text("Nearly all")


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
        page.get_by_label("Rewind").fill("15")
        expect(page.locator(".trial-why")).to_contain_text("You were right!")
    expect(page.get_by_text("Reconnecting")).to_be_visible()
    with serving(command, tmp_path / "second", first.port, PYTHONPATH=str(tmp_path)):
        expect(page.get_by_text("Reconnecting")).to_be_hidden()
        expect(page.locator(".trial-why")).to_contain_text("You were right!")
        agents.write_text(agents.read_text().replace("self.payoff - other", "-self.payoff + other"))
        expect(page.locator(".trial-why")).to_contain_text("Surprise! “Always gives” ends with")
        expect(page.locator(".caveat")).to_contain_text("agents.py was edited")
        expect(page.locator(".trial-moral")).to_have_count(0)
        assert not page.evaluate(COLLISIONS)
        page.close()
