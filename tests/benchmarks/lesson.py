"""The lesson's file: `python -m tests.benchmarks.lesson [file] [class]`."""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from tests.browser.driving import REPUTATION_APP, find_chromium, serving
from tests.processes import REPUTATION
from tests.web.sockets import SocketTab

# From opening the file until a press of Give has been answered on the screen.
TIME_FIRST_STEP = """window.usable = (async () => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(".encounter.asked")) await frame();
    document.querySelector(".encounter-buttons button").click();
    while (!document.querySelector(".encounter.acted")) await frame();
    await frame();
    return performance.now();
})()"""

# Play one run, and count the browser's frames that show another generation than the one before.
COUNT_FRAMES = """async () => {
    const clock = document.querySelector(".learn-clock"), start = performance.now();
    const play = document.querySelector(".timeline .primary");
    let frames = 0, shown = clock.textContent;
    play.click();
    do {
        await new Promise(requestAnimationFrame);
        frames += shown !== (shown = clock.textContent);
    } while (play.textContent === "Pause");
    return (1000 * frames) / (performance.now() - start);
}"""


def measure_file(folder):
    path, start = folder / "lesson.html", time.perf_counter()
    subprocess.run([*REPUTATION, "lesson", "--out", path], check=True, capture_output=True)
    seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"Export: {seconds:.0f} s ({used.ru_utime + used.ru_stime:.0f} s of processor)")
    print(f"Size: {path.stat().st_size / 1e6:.2f} MB")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        for slowdown in (1, 4):
            starts, rates = zip(*(visit(browser, path, slowdown) for _ in range(5)), strict=True)
            print(
                f"Processor slowed {slowdown}×, median of 5: first step usable after "
                f"{statistics.median(starts):.2f} s (at most {max(starts):.2f}), "
                f"{statistics.median(rates):.0f} frames a second in the sandbox"
            )


def visit(browser, path, slowdown):
    page = browser.new_page(offline=True)
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    page.add_init_script(TIME_FIRST_STEP)
    page.goto(path.as_uri())
    seconds = page.evaluate("usable") / 1000
    page.get_by_role("button", name="Explore recorded runs").click()
    page.get_by_label("Speed").select_option("Fast")
    rate = page.evaluate(COUNT_FRAMES)
    page.close()
    return seconds, rate


def measure_class(folder):
    """How long one tab waits for a frame of the Lab and for a job, alone and beside an export."""
    with (
        serving([*REPUTATION_APP, "--host", "127.0.0.1"], folder / "log") as server,
        SocketTab(server.url, "", "seed=1") as lab,
        SocketTab(server.url, "learn") as teacher,
    ):
        while psutil.Process(server.pid).cpu_percent(1) > 10:  # until any compiling is over
            pass

        def replay():
            lab.send("open_page", path="", query="seed=1&at=500", kept={}, stored={})
            while lab.state["job"]:
                time.sleep(0.02)
                lab.send("poll")

        def timed(act):
            start = time.perf_counter()
            act()
            return time.perf_counter() - start

        def report(label, goes_on):
            frames, jobs = [], []
            while goes_on(len(jobs)):
                frames += [timed(lambda: lab.send("step")) for _ in range(10)]
                jobs.append(timed(replay))
            for name, waits in (("a frame", frames), ("a replay of 500 generations", jobs)):
                middle, most = statistics.median(waits), max(waits)
                print(f"{label}, {name}: median {middle:.3f} s, longest {most:.3f} s")

        report("Alone", lambda rounds: rounds < 10)
        teacher.send("download")
        report("Beside Download", lambda _: "download" not in teacher.send("poll"))


if __name__ == "__main__":
    parts = {"file": measure_file, "class": measure_class}
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            parts[name](Path(folder))
