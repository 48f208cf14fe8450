"""The lesson as one file, opened from the disk with no network."""

import json
import random
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from reputation_model import Run, simulate
from reputation_model.cli import main
from reputation_model.norms import RULES
from reputation_model.web.learn import lesson
from reputation_model.web.learn.sandbox import GENERATIONS
from reputation_model.web.parts.words import percent
from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import button, expect_generation
from tests.browser.lesson import COLLISIONS, expect_run, heading, play_whole_lesson, rewind
from tests.web.visitor import Visitor

pytestmark = pytest.mark.slow
LAPTOP, _, PHONE = SCREENS
NAME = '<img src=x> "Zoë" {{ 6 * 7 }}'


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("lesson") / "our lesson.html"
    assert main(["lesson", "--out", str(path)]) == 0
    return path


@pytest.fixture
def open_file(browser, file):
    """The test fails on a JavaScript error, or a request for anything but a page on the disk."""
    context, problems = browser.new_context(offline=True, reduced_motion="reduce"), []
    context.set_default_timeout(60_000)

    def note_request(request):
        if not (request.url.startswith("file:") and request.resource_type == "document"):
            problems.append(request.url)

    context.on("request", note_request)
    context.on("weberror", lambda error: problems.append(error.error))
    context.on("console", lambda note: note.type == "error" and problems.append(note.text))

    def open_file(ending="", size=LAPTOP, path=file):
        page = context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(path.as_uri() + ending)
        return page

    yield open_file
    context.close()
    assert not problems


def test_the_file_has_every_part_and_its_licences_in_at_most_ten_megabytes(file):
    text = file.read_text("utf-8")
    assert text.count('id="part-') == sum(step.places for step in lesson.LOADABLE.values())
    assert "MIT License" in text.partition("<style>")[0] and "Yuxi (Evan) You" in text
    assert file.stat().st_size <= 10e6


def test_the_whole_lesson_on_a_phone_and_handing_in(open_file, tmp_path):
    page = open_file(size=PHONE)
    play_whole_lesson(page, with_axe=True)
    page.get_by_label("Your name").fill(NAME)
    with page.expect_download() as download:
        button(page, "Save").click()
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    sheet = open_file(path=saved).locator(".printout")
    expect(sheet).to_contain_text(f"Name: {NAME}")
    expect(sheet).to_contain_text("Right predictions: 3 of 9.")
    assert "Zo" not in page.evaluate("JSON.stringify([localStorage, sessionStorage, location])")

    page.reload()
    expect(page.locator(".summary-tally")).to_contain_text("3 of 9")
    button(page, "Start again").click()
    button(page, "Forget all answers?").click()
    expect(button(page, "Give")).to_be_visible()
    expect(open_file("#topic=summary").locator(".summary-tally b")).to_be_empty()


def test_the_whole_lesson_in_a_sandboxed_frame_which_has_no_storage(open_file, file):
    style = "position: fixed; inset: 0; width: 100%; height: 100%; border: 0"
    course = file.with_name("course.html")
    course.write_text(f'<iframe sandbox="allow-scripts" src="{file.name}" style="{style}">')
    frame = open_file(path=course).frames[1]
    assert frame.evaluate("() => { try { localStorage } catch { return 'refused' } }") == "refused"
    play_whole_lesson(frame, with_axe=True)
    expect(frame.get_by_text("may forbid printing and saving")).to_be_visible()


def test_the_longest_results_fit_a_projector(open_file):
    for topic, place, words in [("strict", 4, "is 100%."), ("standing", 6, "is 100% in both.")]:
        page = open_file(f"#topic={topic}")
        end = lesson.LOADABLE[topic].generations
        rewind(page, end)
        page.locator(".learn-slider input").fill(str(place))
        expect_generation(page, 0)
        page.locator(".experiment-choices button").first.click()
        rewind(page, end)
        later = f"But at generation 1,000, cooperation {words}"
        expect(page.locator(".experiment-later")).to_have_text(later)
        for width, height in SCREENS[:2]:
            page.set_viewport_size({"width": width, "height": height})
            expect_fit(page)
            assert not page.evaluate(COLLISIONS)


def test_the_sandbox_shows_runs_that_its_python_and_its_link_repeat(open_file, capsys):
    page, luck = open_file("#topic=sandbox"), random.Random(1)
    expect(page.locator(".learn-story")).to_contain_text("440 runs are recorded")
    for number, rule in enumerate(RULES):
        benefit, tenths = luck.randint(2, 10), luck.randint(0, 9)
        if number % 2:
            cells = page.locator(".sandbox-maps svg").nth(number).locator("rect")
            cells.nth(11 * (benefit - 1) + tenths).click()
        else:
            page.get_by_label("Rule", exact=False).first.select_option(str(number))
            page.get_by_role("slider", name="A gift is worth").fill(str(benefit - 1))
            page.get_by_role("slider", name="Score to beat").fill(str(tenths))
        run = Run(rule=rule, benefit=benefit, intolerance=tenths / 10, seed=1)
        for frame in (1, 7, 22, len(GENERATIONS) - 1):
            rewind(page, frame)
            run.advance(GENERATIONS[frame] - run.generation)
            expect_generation(page, f"{run.generation:,}")
            expect_run(page.locator(".world"), run)

    exec(page.locator(".sandbox-repeat dd > code").inner_text(), {})
    assert capsys.readouterr().out == f"{run.table()}\n"
    query = urlsplit(page.locator(".sandbox-repeat a").get_attribute("href")).query
    lab = Visitor(f"{query}&at=3").finish().state
    assert not lab["error"]
    assert lab["frame"]["cooperation"] == pytest.approx(run.table().cooperation[3])


def test_printing_gives_the_worksheet_or_its_answers_and_nothing_else(open_file):
    page = open_file("#topic=strict")
    page.emulate_media(media="print")
    sheet = page.locator(".printout")
    assert page.locator("body").inner_text().split() == sheet.inner_text().split()
    expect(sheet.locator("section:has(.printout-line)")).to_have_count(len(lesson.STEPS))
    expect(sheet.locator(".printout-solution")).to_have_count(0)
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 4

    page.emulate_media(media="screen")
    button(page, "Print").click()
    expect_accessible(page)
    button(page, "Teacher’s answers").click()
    expect(sheet.locator("section:has(.printout-solution)")).to_have_count(len(lesson.STEPS))
    level = percent(simulate(20, benefit=4, intolerance=0.9, seed=1).cooperation[20])
    expect(sheet).to_contain_text(f"Hardly any. At generation 20, cooperation is {level}.")
    expect(sheet).to_contain_text("runs, all with b of 2 or more and H0 from 0 to 0.5.")
    page.emulate_media(media="print")
    assert page.locator("body").inner_text().split() == sheet.inner_text().split()


def test_a_clicker_plays_each_step_and_goes_on(open_file):
    page = open_file("#topic=village")
    page.locator(".slow").wait_for()
    page.keyboard.press("PageDown")
    expect(page.locator(".slow-notes")).to_contain_text("turn 1 of 18")
    for _ in range(7):
        page.keyboard.press("PageDown")
    expect(heading(page, "From village to crowd")).to_be_visible()
    expect_generation(page, 0)
    page.keyboard.press("PageDown")
    button(page, "Pause").wait_for()
    page.keyboard.press("PageDown")
    expect(page.locator(".experiment-reason")).to_be_visible()
    page.locator(".learn-slider input").press("PageDown")  # which would else move the slider
    expect(heading(page, "You be the judge")).to_be_visible()
    page.keyboard.press("PageUp")
    expect(page.locator(".learn-slider output")).to_have_text("4")


def test_a_wrong_link_damaged_answers_and_a_file_that_was_cut_short(open_file, file):
    page = open_file("#topic=nothing")
    expect(page.get_by_role("alert")).to_contain_text("topic cannot be “nothing”")
    damaged = {"topic": "strict", "strict": {"place": 99, "at": "x", "guesses": [1], "notes": [0]}}
    page.evaluate("(text) => localStorage.setItem('reputation lesson', text)", json.dumps(damaged))
    expect(open_file().get_by_text("Pick an answer, and watch.")).to_be_visible()

    short = file.with_name("short.html")
    short.write_bytes(file.read_bytes()[:1_000_000])
    page = open_file("#topic=sandbox", path=short)
    expect(page.get_by_role("alert")).to_contain_text("the file was cut short")
