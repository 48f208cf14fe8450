"""Play the whole lesson as a student does, on the app's page or in the lesson's file."""

import numpy as np
from PIL import ImageColor
from playwright.sync_api import expect

from reputation_model import Run
from reputation_model.charts.style import colour_of
from reputation_model.web.learn.lattice_steps import EXPERIMENTS
from reputation_model.web.parts.words import percent
from tests.browser.checks import expect_accessible, expect_fit
from tests.browser.driving import button, expect_generation

# Lines of text that run into each other, or out of the screen's side.
COLLISIONS = """() => {
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const lines = [], found = [];
  const apart = innerWidth > 1000 ? ".slow-stage" : ".slow-stage, .learn-steps";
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


PIXELS = """(canvas) =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.join(" ")"""


def heading(page, name):
    return page.get_by_role("heading", name=name, level=1)


def rewind(page, moment):
    page.get_by_role("slider", name="Rewind").fill(str(moment))


def expect_in_sight(page, part):
    """Whole, and not beneath the bar of steps."""
    expect(part).to_be_in_viewport(ratio=0.99)
    box, bar = part.bounding_box(), page.get_by_label("Steps").bounding_box()
    assert box["y"] + box["height"] <= bar["y"] + 1


def expect_run(world, run, has_strategies=True):
    """The numbers and every square of a world on the screen are those of the run."""
    row = run.table().iloc[-1]
    expect(world.locator(".world-curve b")).to_have_text(percent(row.cooperation))
    if has_strategies:
        names = run.parameters.names
        shares = [percent(row[name]) for name in names if run.table()[name].any()]
        expect(world.locator("td:nth-child(2)")).to_have_text(shares)
        colours = np.array([ImageColor.getcolor(each, "RGBA") for each in colour_of([*names])])
        pixels = np.array(world.locator("canvas").evaluate(PIXELS).split(), int)
        assert np.array_equal(pixels, colours[run.state.strategies].ravel())


def play_whole_lesson(page, with_axe):
    """Check each step's layout and runs, with animations off. End on the student's results."""

    def check(*in_sight, is_new=True):
        for selector in in_sight:
            expect_in_sight(page, page.locator(selector))
        expect_fit(page)
        assert not (collisions := page.evaluate(COLLISIONS)), collisions
        moving = page.evaluate("document.getAnimations().map((it) => it.effect.target.outerHTML)")
        assert not moving, moving
        if with_axe and is_new:
            expect_accessible(page)

    def go_on(title, view):
        button(page, "Next").click()
        expect(heading(page, title)).to_be_focused()
        page.locator(view).wait_for()

    expect(page.locator(".encounter-goal")).to_contain_text("Your goal: end 4 rounds with")
    check(".encounter-goal", ".encounter-buttons")
    for round_, onward in enumerate([*["Your turn again"] * 3, "How did I do?"]):
        button(page, "Refuse" if round_ % 2 else "Give").click()
        button(page, "Who comes next?").click()
        check(".score-sum", ".encounter-talk", is_new=not round_)
        button(page, onward).click()
    check(".encounter-ways")

    go_on("A village in slow motion", ".slow")
    for scene in (0, 3, 21, 28):
        rewind(page, scene)
        check(".slow-stage", ".slow-notes", ".slow-buttons", is_new=scene in (3, 21))

    for each in EXPERIMENTS:
        go_on(each.title, ".experiment")
        is_first = each is EXPERIMENTS[0]
        check(".experiment-choices", is_new=is_first)
        page.locator(".experiment-choices button").first.click()
        rewind(page, each.generations)
        expect_generation(page, each.generations)
        is_new = is_first or each.shows_opinions
        check(".experiment-reason", ".experiment-clue", ".experiment-worlds", is_new=is_new)
        worlds = page.locator(".world").all()
        for world, differences in zip(worlds, each.worlds.values(), strict=True):
            run = Run(benefit=4, seed=1, **each.settings | differences)
            run.advance(each.generations)
            expect_run(world, run, not each.shows_opinions)
        if is_first:
            go_on("You be the judge", ".own-rule")
            check(".own-rule-cases", is_new=False)
            for choice in button(page, "✓ Good").all():
                choice.click()
            check(".own-rule-table")
            go_on("Four judges", ".four-judges")
            check(".judges-record")
            page.get_by_role("button", name="Shunning").click()
            check(".learn-verdict")

    go_on("What keeps giving alive?", ".summary")
    expect(page.locator(".summary-cards li")).to_have_count(len(EXPERIMENTS))
    check()
    go_on("Explore recorded runs", ".sandbox")
    check(".world-picture", ".timeline")
    button(page, "Back").click()
    page.get_by_role("button", name="My results").click()
    expect(page.locator(".printout")).to_contain_text("Give, refuse, give, refuse")
    expect(page.locator(".printout")).to_contain_text("Right predictions: 3 of 9.")
    if with_axe:
        expect_accessible(page)
