"""Who may do what, how much a server holds, and what outlasts it."""

import csv
import hashlib
import json
import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import segno

from reputation_model.inputs.limits import STRATEGIES
from reputation_model.web.shell.commands import commands_of
from reputation_model.web.shell.visit import Site
from reputation_model.web.tournament import designs, limits
from reputation_model.web.tournament.session import Tournament
from tests.web.tournament.people import (
    at,
    downloaded,
    names,
    polled,
    ranked,
    restart,
    student,
    teacher,
)
from tests.web.visitor import Visitor

DESIGN = {"rule": "GBGB", "intolerance": 0.4}
OPENERS_COMMANDS = {
    "set": {"values": {"benefit": 2}},
    "remove": {"number": 1},
    "move": {"stage": "match"},
    "show": {"generation": 1},
    "clear": {},
    "limit_entries": {"per_address": 90},
    "type_in": {"name": "Typed", **DESIGN},
    "end": {},
}


def test_the_invitation_is_the_students_address_and_its_qr_code():
    host = teacher(site=Site(addresses=("http://192.0.2.7:8765/class/",)))
    (invitation,) = host.state["invitations"]
    address = f"http://192.0.2.7:8765/class/tournament?room={host.state['room']['code']}"
    code = segno.make(address, error="m").svg_data_uri(border=4, light="white", omitsize=True)
    assert invitation == {"label": "192.0.2.7:8765", "address": address, "qr": code}


def test_the_lobby_knows_whether_another_device_has_arrived():
    host = teacher(site=at(is_local=True))
    host.send("type_in", name="Typed", **DESIGN)
    student(host, site=at(is_local=True))  # the teacher tries the link in another browser
    assert not polled(host)["room"]["hasBeenReached"]
    student(host, site=at("192.0.2.9"))
    assert polled(host)["room"]["hasBeenReached"]


def test_the_opener_types_in_entries_and_revises_only_those():
    student(host := teacher(), "Ann")
    for name in ("Bo", "Cy"):
        host.send("type_in", name=name, **DESIGN)
    assert "is taken" in host.send("type_in", name="ann", **DESIGN)["error"]
    assert "not typed in" in host.send("type_in", name="Mine now", number=1, **DESIGN)["error"]
    restart()
    host = host.reloaded()
    host.send("type_in", name="Bob", number=2, rule="GBBB", intolerance=0.75)
    assert [(each["name"], each["design"]) for each in host.state["room"]["entries"]] == [
        ("Ann", None),
        ("Bob", {"rule": "GBBB", "intolerance": 0.75}),
        ("Cy", DESIGN),
    ]


def test_a_code_can_be_typed_and_a_wrong_one_is_explained():
    code, phone = teacher().state["room"]["code"], Visitor("room=../x", "tournament")
    assert "no room '../x'" in phone.state["error"] and phone.state["room"] is None
    assert phone.send("join", code=f" {code.lower()} ")["query"] == f"room={code}"


@pytest.mark.parametrize("restarts", [False, True])
def test_only_the_opener_controls_the_room_and_a_student_changes_only_their_own(restarts):
    host = teacher()
    student(host, "Ann")
    if restarts:
        restart()
    other = Visitor(host.state["query"], "tournament")  # copied from the projector, and first back
    assert not other.state["isTeacher"] and other.state["entry"] is None
    for command, arguments in OPENERS_COMMANDS.items():
        assert "Only the browser that opened" in other.send(command, **arguments)["error"]
    for name in ("Ann", " a NN", "Ａnn", "shunning"):
        assert "is taken" in other.send("enter", name=name, **DESIGN)["error"]
    other.send("withdraw")
    assert names(host.reloaded()) == ["Ann"]
    open_to_all = {"poll", "cancel", "open_room", "join", "describe", "try", "download"}
    assert commands_of(Tournament).keys() == {*OPENERS_COMMANDS, *open_to_all, "enter", "withdraw"}


def test_no_key_and_no_open_design_reaches_another_visitor_or_an_address(folder):
    host = teacher(site=Site(addresses=("http://192.0.2.7/",)))
    people = [
        host,
        student(host, "Ann", "BGBG"),
        student(host, "Bo", "GGBB", site=at("192.0.2.99")),
    ]
    keys = [each.stored["key"] for each in people]
    digests = [hashlib.sha256(key.encode()).hexdigest() for key in keys]
    saved = next(folder.iterdir()).read_text()
    assert len(set(keys)) == 3 and all(digest in saved for digest in digests)
    for each in people:
        seen = json.dumps(polled(each) | {"stored": None, "words": None})
        assert not any(secret in seen for secret in [*keys, *digests, "192.0.2.99"])
        assert ("BGBG" in seen) == (each is people[1]) and each.stored["key"] not in saved
    for stolen in (digests[0], digests[0][:32]):  # from the server's disk
        assert not Visitor(host.state["query"], "tournament", stored={"key": stolen}).state[
            "isTeacher"
        ]


def test_a_student_revises_withdraws_and_is_removed():
    host = teacher()
    ann, bo = student(host, "Ann"), student(host, "Bo")
    ann.send("enter", name="ANN", times=2, **DESIGN)
    assert names(host) == ["ANN", "Bo"] and ann.state["entry"].items() > DESIGN.items()
    host.send("remove", number=2)
    assert polled(bo)["entry"] is None
    bo.send("enter", name="Bo", **DESIGN)
    host.send("remove", number=2)  # once more, after a dropped line
    ann.send("withdraw")
    assert names(host) == ["Bo"]


@pytest.mark.slow
def test_things_happen_in_turn():
    host = teacher()
    assert "no entry yet" in host.send("move", stage="match")["error"]
    ann = student(host, "Ann")
    assert "out of turn" in host.send("move", stage="ranking")["error"]
    assert "Close entries first" in host.send("show", generation=1)["error"]
    assert "no result yet" in ann.send("download", kind="csv")["error"]
    assert "from 1 to 12" in host.send("set", values={"seeds": 20, "benefit": 99})["error"]
    assert "Unknown setting 'size'" in host.send("set", values={"size": 999})["error"]
    assert host.send("move", stage="match")["room"]["settings"]["seeds"] == "10"
    assert "closed" in ann.send("enter", name="Ann", **DESIGN)["error"]
    assert "closed" in ann.send("withdraw")["error"]
    assert "closed" in host.send("set", values={"benefit": 2})["error"]
    assert host.send("move", stage="open")["room"]["number"] == 1


def test_a_restart_loses_no_entry_though_no_browser_is_awake():
    host = teacher()
    host.tab.close()
    ann = student(host, "Ann", "GBGG", 0.75)
    restart()
    assert names(host.reloaded()) == ["Ann"]
    back = Visitor(ann.state["query"], "tournament", stored=ann.stored)
    assert back.state["entry"] == ann.state["entry"] and back.state["entry"]["intolerance"] == 0.75
    start_page = Visitor(path="tournament", stored=host.stored)
    assert start_page.send("open_room", alone=False)["room"]["count"] == 1


@pytest.mark.slow
def test_a_restart_keeps_the_match_and_the_ranking():
    student(host := teacher(), "Ann")
    student(twin := teacher(), "Ann")
    host.send("move", stage="match")
    host.send("show", generation=9)
    match = polled(host)["match"]
    restart()
    host = host.reloaded()
    assert polled(host)["match"] == match and match["generation"] == 9
    assert host.send("move", stage="ranking")["waiting"]
    restart()
    result = polled(host.reloaded())["result"]
    restart()
    assert host.reloaded().state["result"] == result == ranked(twin.reloaded())


@pytest.mark.slow
def test_a_room_of_format_1_opens_whole(folder):
    """Commit 5886a08 wrote both samples: round 1 is ranked, and round 2 is in its match."""
    saved = json.loads(Path(__file__).with_name("format1.room.json").read_text())
    folder.mkdir()
    (folder / "QZSZ.room.json").write_text(json.dumps(saved | {"changed": time.time()}))
    old_table = Path(__file__).with_name("format1-round-1.csv").read_text("utf-8")
    for _ in ("as format 1", "saved again as format 2"):
        restart()
        host = Visitor("steer=QZSZ", "tournament", stored={"key": "t" * 32})
        ann = Visitor("room=QZSZ", "tournament", stored={"key": "a" * 32})
        assert names(host) == ["Ann", "Zoë", "Cy"] and host.state["room"]["number"] == 2
        assert ann.state["entry"].items() > {"rule": "GBGG", "intolerance": 0.25}.items()
        leader = host.state["match"]["rows"][0]
        assert (leader["strategy"], leader["share"]) == ("GBGG@0.5", 859 / 3600)
        (own,) = [row for row in ann.state["result"]["rows"] if row["isOwn"]]
        assert (own["place"], own["threshold"]) == (4, "0.7, 0.75")
        assert own["colours"][0] == ann.state["entry"]["colour"] != own["colours"][1]
        rows = list(csv.reader(downloaded(host, "csv").splitlines()))
        assert [row[:-1] for row in rows] == list(csv.reader(old_table.splitlines()))
    assert json.loads((folder / "QZSZ.room.json").read_text())["format"] == 2


@pytest.mark.parametrize(("old", "new"), [("}", ""), ('"format": 2', '"format": 3')])
def test_a_spoilt_or_newer_file_costs_no_other_room(folder, caplog, old, new):
    student(host := teacher(), "Ann")
    (folder / "AAAA.room.json").write_text(next(folder.iterdir()).read_text().replace(old, new))
    restart()
    assert names(host.reloaded()) == ["Ann"] and "AAAA.room.json cannot be read" in caplog.text


def test_a_room_that_cannot_be_saved_goes_on_and_says_so(folder):
    folder.write_text("in the way")
    student(host := teacher(), "Ann")
    assert names(host) == ["Ann"] and not host.state["room"]["isSaved"]
    folder.unlink()
    assert student(host, "Bo").state["room"]["isSaved"]


def test_a_room_fills_to_its_limit_when_all_enter_at_once(monkeypatch):
    monkeypatch.setattr(limits, "ENTRIES", 8)
    host = teacher()
    phones = [student(host) for _ in range(12)]
    with ThreadPoolExecutor(12) as pool:
        replies = list(
            pool.map(lambda n: phones[n].send("enter", name=f"P{n}", **DESIGN), range(12))
        )
    assert [r["error"] for r in replies if "error" in r] == [
        "This room is full: it holds 8 entries."
    ] * 4
    entered = next(phone for phone in phones if phone.state["entry"])
    assert "error" not in entered.send("enter", name="Revised", **DESIGN)
    restart()
    assert len(names(host.reloaded())) == 8


def test_rooms_are_limited_and_those_who_play_alone_take_none_from_a_class(monkeypatch, folder):
    monkeypatch.setattr(limits, "ROOMS", 1)
    teacher(alone=True)
    ann = student(host := teacher(), "Ann")
    late = Visitor(path="tournament")
    assert "it holds 1 such rooms" in late.send("open_room", alone=False)["error"]
    host.send("end")
    assert "has ended" in ann.send("poll")["notice"] and ann.state["room"] is None
    assert late.send("open_room", alone=False)["room"] and len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("restarts", [False, True])
def test_an_idle_room_expires_and_its_file_goes(restarts, monkeypatch, folder):
    idle, busy, now = teacher(), teacher(), time.time()
    monkeypatch.setattr(time, "time", lambda: now + 3600 * (limits.IDLE_HOURS - 1))
    student(busy, "Ann")
    os.utime(kept := folder / f"{busy.state['room']['code']}.room.json", (time.time(),) * 2)
    assert student(idle).state["room"]
    monkeypatch.setattr(time, "time", lambda: now + 3600 * (limits.IDLE_HOURS + 1))
    if restarts:
        restart()
    assert "no room" in student(idle).state["error"]
    assert names(busy.reloaded()) == ["Ann"] and list(folder.iterdir()) == [kept]


def test_a_full_room_fits_a_run():
    assert limits.ENTRIES + len(designs.HOUSE) <= STRATEGIES
