"""No one connection or address can fill a room or the server, and a class can share an address."""

import secrets
import time

import pytest

from reputation_model.web.tournament import limits
from tests.web.tournament.people import at, names, polled, restart, student, teacher
from tests.web.visitor import Visitor

DESIGN = {"rule": "GBGB", "intolerance": 0.4}
SCHOOL, HOME = "192.0.2.1", "192.0.2.2"


def with_a_new_key(visitor, query=""):
    visitor.stored = {"key": secrets.token_urlsafe(24)}
    visitor.go("tournament", query)
    return visitor


def open_room(site, alone=False):
    return Visitor(path="tournament", site=site).send("open_room", alone=alone)


@pytest.mark.parametrize("is_local", [False, True])
def test_a_connection_has_one_entry_and_one_room_whatever_keys_it_presents(is_local):
    host = teacher()
    tab = student(host, "Ann", site=at(HOME, is_local))
    reply = with_a_new_key(tab, tab.state["query"]).send("enter", name="Ann 2", **DESIGN)
    assert "has its one entry already" in reply["error"] and names(host) == ["Ann"]
    for alone in (False, True):
        code = with_a_new_key(tab).send("open_room", alone=alone)["room"]["code"]
        assert f"opened room {code}" in with_a_new_key(tab).send("open_room", alone=alone)["error"]


@pytest.mark.slow
def test_an_address_holds_a_class_but_cannot_fill_a_room_unless_the_opener_allows_it():
    host = teacher()
    for number in range(limits.ENTRIES_PER_ADDRESS):
        student(host, f"Student {number}", site=at(SCHOOL))
    restart()
    late = student(host, site=at(SCHOOL))
    assert "60 entries from one network address" in late.send("enter", name="Z", **DESIGN)["error"]
    student(host, "From elsewhere", site=at(HOME))
    assert "from 1 to 90" in host.send("limit_entries", per_address=91)["error"]
    host.send("limit_entries", per_address=90)
    assert late.send("enter", name="Z", **DESIGN)["room"]["count"] == 62


def test_the_opener_clears_one_address_or_everything_and_can_keep_that_address_out():
    host = teacher()
    student(host, "Ann", site=at(SCHOOL))
    for number in range(3):
        student(host, f"Junk {number}", site=at(HOME))
    host.send("type_in", name="Typed", **DESIGN)
    assert [each["fromAddress"] for each in host.state["room"]["entries"]] == [1, 3, 3, 3, 0]
    host.send("limit_entries", per_address=1)
    host.send("clear", same_address_as=3, times=2)
    assert names(host) == ["Ann", "Typed"]
    student(host, "Junk", site=at(HOME))
    assert "error" in student(host, site=at(HOME)).send("enter", name="More", **DESIGN)
    host.send("clear")
    restart()
    assert names(host.reloaded()) == []


@pytest.mark.parametrize("alone", [False, True])
def test_an_address_has_few_rooms_through_reconnecting_and_a_restart(monkeypatch, alone):
    monkeypatch.setattr(limits, "SOLO_ROOMS_PER_ADDRESS" if alone else "CLASS_ROOMS_PER_ADDRESS", 2)
    assert all(open_room(at(HOME), alone)["room"] for _ in range(2))
    restart()
    assert "address has its limit of 2" in open_room(at(HOME), alone)["error"]
    assert open_room(at(SCHOOL), alone)["room"] and open_room(at(HOME), not alone)["room"]


def test_only_an_empty_room_that_nobody_has_open_gives_way(monkeypatch):
    monkeypatch.setattr(limits, "ROOMS", 3)
    entered, watched, abandoned, now = teacher(), teacher(), teacher(), time.time()
    student(entered, "Ann")
    monkeypatch.setattr(time, "time", lambda: now + 60 * limits.UNUSED_MINUTES + 30)
    watched.send("poll")
    assert open_room(at(SCHOOL))["room"] and "server is full" in open_room(at(SCHOOL))["error"]
    assert [bool(polled(each)["room"]) for each in (entered, watched, abandoned)] == [1, 1, 0]


def test_the_servers_own_machine_can_always_open_a_room(monkeypatch, folder):
    monkeypatch.setattr(limits, "ROOMS", 2)
    visitors = [teacher(site=at(HOME)) for _ in range(2)]
    assert "server is full" in open_room(at(SCHOOL))["error"]
    assert all(open_room(at("127.0.0.1", is_local=True))["room"] for _ in range(4))
    assert all(polled(each)["room"] for each in visitors) and len(list(folder.iterdir())) == 4
