"""The Lab in Chromium: `python -m tests.benchmarks.page [start] [play]`."""

import sys
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from tests.browser.driving import SOLARA_RUN, button, find_chromium, generation, serving

COUNT_FRAMES = """async (seconds) => {
    const pen = CanvasRenderingContext2D.prototype, paint = pen.drawImage;
    let frames = 0;
    pen.drawImage = function (...rest) { frames++; paint.apply(this, rest); };
    await new Promise((done) => setTimeout(done, 1000 * seconds));
    pen.drawImage = paint;
    return frames / seconds;
}"""

# From moving the slider until the server's account of the new value is on the page.
TIME_SLIDER = """async (value) => {
    const slider = document.querySelector("#intolerance");
    const words = slider.parentNode.querySelector("small");
    const before = words.textContent, start = performance.now();
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
    while (words.textContent === before) await new Promise((next) => setTimeout(next, 2));
    return performance.now() - start;
}"""

# From pressing Pause until the last change of the generation shown.
TIME_PAUSE = """async () => {
    const start = performance.now();
    let last = start;
    const watch = new MutationObserver(() => (last = performance.now()));
    const heading = document.querySelector(".lab h1");
    watch.observe(heading, { characterData: true, childList: true, subtree: true });
    document.querySelector(".transport .primary").click();
    await new Promise((done) => setTimeout(done, 600));
    watch.disconnect();
    return last - start;
}"""


def measure_response(page, engine):
    button(page, "Play").click()
    frames = page.evaluate(COUNT_FRAMES, 8)
    sliders, pauses = [], []
    for turn in range(10):
        page.wait_for_timeout(200 + 17 * turn)
        sliders.append(page.evaluate(TIME_SLIDER, [0.8, 0.2][turn % 2]))
        page.wait_for_timeout(200 + 17 * turn)
        pauses.append(page.evaluate(TIME_PAUSE))
        button(page, "Play").click()
    button(page, "Pause").click()
    print(
        f"{engine}: {frames:.1f} frames a second; "
        f"slowest of 10: slider {max(sliders):.0f} ms, Pause {max(pauses):.0f} ms"
    )


def measure_memory(page, server):
    """One generation a frame, which is the most frames that 5,000 generations can make."""
    tools = page.context.new_cdp_session(page)
    page.get_by_role("slider", name="Speed").fill("4")
    button(page, "Reset").click()
    for end in (500, 2500, 5000):
        button(page, "Play").click()
        while generation(page) < end:
            page.wait_for_timeout(1000)
        button(page, "Pause").click()
        tools.send("HeapProfiler.collectGarbage")
        heap = tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6
        renderers = [
            p for p in psutil.Process().children(True) if "--type=renderer" in " ".join(p.cmdline())
        ]
        browser = sum(each.memory_info().rss for each in renderers) / 1e6
        print(
            f"Generation {end}: script heap {heap:.0f} MB, "
            f"renderers {browser:.0f} MB, server {server.memory_info().rss / 1e6:.0f} MB"
        )


def measure_start():
    """From the command to the first lattice. The first start may have to compile."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        for number in (1, 2, 3):
            page, start = browser.new_page(), time.perf_counter()
            with serving(SOLARA_RUN, Path(folder, "log")) as process:
                page.goto(process.url)
                page.locator(".population canvas").wait_for(timeout=120_000)
                print(f"Start {number}: a lattice after {time.perf_counter() - start:.1f} s")
                page.close()
                while psutil.Process(process.pid).cpu_percent(1) > 10:
                    pass


def measure_play():
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(SOLARA_RUN, Path(folder, "log")) as process,
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=find_chromium(playwright)).new_page()
        page.goto(f"{process.url}/?seed=1")
        page.get_by_role("slider", name="Speed").fill("5")  # fastest
        server = psutil.Process(process.pid)
        while server.cpu_percent(1) > 10:  # until any compiling is over
            pass
        measure_response(page, "Agents")
        page.get_by_role("switch", name="Turbo").click()
        measure_response(page, "Turbo")
        measure_memory(page, server)
        button(page, "Play").click()
        playing = server.cpu_percent(2)
        page.close()
        time.sleep(1)
        print(
            f"Server: {playing:.0f}% of a core while playing, "
            f"{server.cpu_percent(2):.0f}% after the tab closed"
        )


if __name__ == "__main__":
    parts = {"start": measure_start, "play": measure_play}
    for name in sys.argv[1:] or parts:
        parts[name]()
