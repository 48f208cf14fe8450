"""A teacher and two phones, each in a browser of their own."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import SCREENS, expect_accessible, expect_fit
from tests.browser.driving import button, serving, solara_run

pytestmark = pytest.mark.slow

PROJECTOR, SMALL_PROJECTOR, PHONE = SCREENS
MARKUP = "=<img src=x>{{7*7}}"
# The phones are on this machine, so its loopback address is one that they can reach.
APP = """
from reputation_model.web.server import addresses
addresses.as_seen_from = lambda root: ("", (root, "http://localhost:1/"))
from reputation_model.web.pages import routes
"""


@pytest.fixture
def device(browser):
    contexts, problems = [], []

    def device(address, size):
        viewport, is_phone = {"width": size[0], "height": size[1]}, size == PHONE
        context = browser.new_context(
            viewport=viewport, is_mobile=is_phone, has_touch=is_phone, reduced_motion="reduce"
        )
        contexts.append(context)
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda note: "[Vue warn]" in note.text and problems.append(note.text))
        page.goto(address)
        return page

    yield device
    for context in contexts:
        context.close()
    assert not problems


def check(page):
    expect_accessible(page)
    size = page.viewport_size
    for width, height in [PHONE] if size["width"] == PHONE[0] else [SMALL_PROJECTOR, PROJECTOR]:
        page.set_viewport_size({"width": width, "height": height})
        expect_fit(page)


def design(phone, name, threshold):
    """Shunning, with a threshold of one's own."""
    phone.get_by_label("Name it").fill(name)
    for place in (1, 2, 3):
        phone.get_by_role("switch").nth(place).uncheck()
    phone.get_by_label("Threshold").fill(threshold)


def enter(phone, label="Enter"):
    button(phone, label).tap()
    expect(phone.get_by_text("You are in")).to_be_in_viewport()


def heading(page, name):
    return page.get_by_role("heading", name=name)


def test_a_whole_round_with_a_restart(device, tmp_path):
    (app := tmp_path / "app.py").write_text(APP)
    command, rooms = solara_run(app), {"REPUTATION_ROOMS": str(tmp_path / "rooms")}
    with serving(command, tmp_path / "log", **rooms) as server:
        teacher = device(f"{server.url}/tournament", PROJECTOR)
        button(teacher, "Open a room").click()
        expect(teacher.get_by_text("No phone has arrived yet")).to_be_visible()
        check(teacher)
        teacher.get_by_label("Network").select_option("localhost:1")
        teacher.reload()
        expect(teacher.locator(".address")).to_contain_text("localhost:1/tournament")
        teacher.get_by_label("Network").select_option(index=0)
        qr = teacher.get_by_role("img", name="QR code")
        address = qr.get_attribute("alt").removeprefix("QR code for ")
        assert qr.evaluate("image => image.decode().then(() => image.clientWidth)") > 300
        button(teacher, "Settings").click()
        teacher.get_by_label("Matches to rank").first.fill("10")

        ann, bo = device(address, PHONE), device(f"{server.url}/tournament", PHONE)
        bo.get_by_label("four letters").fill(address[-4:].lower())
        check(bo)
        button(bo, "Join").tap()
        design(ann, "Ann", "0.2")
        ann.reload()
        expect(ann.get_by_label("Name it")).to_have_value("Ann")
        expect(ann.get_by_role("switch", checked=True)).to_have_count(1)
        button(ann, "Try against the house").tap()
        expect(heading(ann, "Against the house:")).to_be_in_viewport(timeout=120_000)
        check(ann)
        enter(ann)
        design(bo, MARKUP, "0.3")
        enter(bo)
        bo.goto("about:blank")  # and it stays away until the match is on

    with serving(command, tmp_path / "second log", server.port, **rooms) as server:
        expect(teacher.locator(".roster li")).to_have_text(["Ann", MARKUP])
        expect(teacher.locator(".message")).to_be_hidden()
        check(teacher)
        ann.get_by_label("Threshold").fill("0.9")  # and never presses Update
        button(teacher, "Close entries").click()
        expect(ann.get_by_text("Your last change was not entered")).to_be_in_viewport()
        button(teacher, "Play").click()
        expect(heading(ann, re.compile("Generation [3-9]"))).to_be_visible()
        button(teacher, "Pause").click()
        bo.goto(address)
        expect(bo.locator(".standing h2")).to_have_text(MARKUP)
        for phone in (ann, bo):
            expect(phone.locator(".standing")).to_be_in_viewport()
            expect(phone.locator(".standings h2")).to_have_text(
                teacher.locator(".standings h2").inner_text()
            )
            expect(button(phone, "Play")).to_have_count(0)
        check(teacher), check(bo)

        button(teacher, "Skip to the ranking").click()
        expect(teacher.locator(".finale")).to_contain_text(re.compile("live match.*1st.*podium"))
        check(teacher)
        button(teacher, "Full ranking").click()
        row = teacher.locator(".ranking li", has_text=f"Ann, {MARKUP}")
        for phone in (ann, bo):
            expect(phone.locator(".standing")).to_contain_text("2 of you chose designs that")
        place = ann.locator(".standing b").inner_text().split()[-1]
        expect(row.locator(".place")).to_have_text(re.compile(f"^=?{place}$"))
        expect(row.locator(".design span")).to_have_text("0.2, 0.3")
        check(teacher), check(ann)
        with teacher.expect_download() as download:
            button(teacher, "CSV").click()
        rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        places = {row["name"]: row["place"] for row in rows if row["house"] == "False"}
        assert places == {"Ann": place, f"'{MARKUP}": place}

        button(teacher, "Rumours").click()
        button(teacher, "Close entries").dispatch_event("click", {"detail": 2})  # a double click
        expect(ann.get_by_text("Acts seen wrongly: 10%")).to_be_visible()
        teacher.get_by_label("Benefit b").first.fill("8")
        expect(ann.get_by_text("is worth 8")).to_be_visible()
        ann.get_by_role("switch", name="refused someone not trusted").check()
        expect(ann.get_by_text("not entered yet")).to_be_visible()
        enter(ann, "Update")
        button(teacher, MARKUP).click()
        check(teacher)
        button(teacher, "Remove").click()
        expect(bo.get_by_text("Your entry was removed")).to_be_visible()
        expect(teacher.locator(".roster li")).to_have_text(["Ann"])
        button(teacher, "Clear entries").click()
        button(teacher, "Remove all").click()
        expect(ann.get_by_text("Your entry was removed")).to_be_visible()
    for log in tmp_path.glob("*log"):
        assert not re.search("Traceback|OUTSIDE REQUEST", log.read_text()), log.read_text()


def test_without_phones_one_types_in_entries_or_plays_the_house(visit):
    page = visit("/")
    page.get_by_role("link", name="Tournament").click()
    button(page, "Open a room").click()
    expect(page.get_by_text("reputation app --host", exact=True)).to_be_visible()
    button(page, "Type in an entry").click()
    for name, answer in (("Back row", "Back row is in"), ("back ROW", "is taken")):
        design(page, name, "0.75")
        button(page, "Add").click()
        expect(page.get_by_role("dialog")).to_contain_text(answer)
    expect_accessible(page)
    button(page, "Done").click()
    button(page, "Back row").click()
    button(page, "Revise").click()
    expect(page.get_by_label("Threshold")).to_have_value("0.75")
    page.get_by_label("Name it").fill("Front row")
    button(page, "Update").click()
    expect(page.locator(".roster li")).to_have_text(["Front row"])
    page.get_by_role("link", name="Leave").click()
    button(page, "Play the house").click()
    design(page, "Mine", "0.2")
    button(page, "Settings").click()
    page.get_by_label("Matches to rank").first.fill("10")
    check(page)
    button(page, "Start the match").click()
    page.evaluate(
        "{ const wait = setTimeout; setTimeout = (act, ms) => wait(act, ms > 800 ? ms : 0) }"
    )
    button(page, "Play").click()
    expect(heading(page, "Generation 100 of 100")).to_be_visible(timeout=120_000)
    expect(page.locator(".match-winner")).to_be_visible()
    check(page)
    button(page, "Rank over 10 matches").click()
    button(page, "Full ranking").click()
    expect(page.locator(".ranking li")).to_have_count(7)
    expect(page.locator(".ranking .yours")).to_contain_text("Mine")
