"""What the tests of several pages check."""

from axe_playwright_python.sync_playwright import Axe

SCREENS = [(1280, 720), (1024, 768), (390, 844)]


def expect_accessible(page):
    """By axe-core, which must find nothing of any severity."""
    found = Axe().run(page).response["violations"]
    assert not [(each["id"], [node["html"] for node in each["nodes"]]) for each in found]


def expect_fit(page):
    """No screen scrolls sideways. A projector's is filled, with large text, and does not scroll."""
    screen = page.evaluate("({ width: innerWidth, height: innerHeight })")
    width, height, bottom, text = page.evaluate(
        """[document.body.scrollWidth, document.body.scrollHeight,
            Math.max(...[...document.querySelectorAll("main > *")]
                .map((each) => each.getBoundingClientRect().bottom)),
            parseFloat(getComputedStyle(document.querySelector("main")).fontSize)]"""
    )
    assert width <= screen["width"]
    if screen["width"] > 1000:
        assert height <= screen["height"] and bottom > 0.9 * screen["height"] and text > 17
