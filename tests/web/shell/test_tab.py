"""The shell's side of a page, tried on a small page of its own."""

import threading

import pytest

from reputation_model import InputError
from reputation_model.inputs.values import notify
from reputation_model.web.shell import limits
from reputation_model.web.shell.commands import conform
from reputation_model.web.shell.page_list import PAGES, Page
from reputation_model.web.shell.session import Session
from tests.web.visitor import Visitor


class Notes(Session):
    def __init__(self, visit):
        super().__init__(visit)
        self.text = conform("text", visit.kept.get("text", ""), str)
        self.name = visit.stored.get("name", "").title()
        self.may_end = threading.Event()

    def view(self):
        return {"text": self.text, "name": self.name, "kept": {"text": self.text or None}}

    def on_write(self, text: str):
        self.text = text
        return self.view()

    def on_divide(self):
        return {"text": 1 / 0}

    def on_work(self, fails: bool = False):
        def work():
            while not self.may_end.wait(0.001):
                yield 0.5
            notify("Done.")
            if fails:
                raise InputError("No.")
            return "worked"

        return self.start(work(), "Working", self.on_write, blocks=True)


@pytest.fixture(autouse=True)
def notes(monkeypatch):
    monkeypatch.setitem(PAGES, "notes", Page("notes", "Notes", Notes, keeps_session=True))
    monkeypatch.setitem(PAGES, "other", Page("other", "Other", Notes))


def test_what_is_kept_is_sent_once_and_builds_the_page_again():
    visitor = Visitor(path="notes")
    assert visitor.send("write", text="a")["kept"] == {"text": "a"}
    assert visitor.send("write", text="a")["kept"] == {}
    assert visitor.reloaded().state["text"] == "a"
    assert visitor.send("write", text="")["kept"] == {"text": None}


def test_too_much_to_keep_is_said_once_and_leaves_what_was_kept():
    visitor, much = Visitor(path="notes", kept={"text": "a"}), "x" * limits.KEPT_MB * 10**6
    assert "a reload would lose" in visitor.send("write", text=much)["notice"]
    assert "notice" not in visitor.send("write", text=much) and visitor.kept == {"text": "a"}
    assert "over 4 MB" in Visitor(path="notes", kept={"text": much}).state["notice"]


def test_only_what_cannot_be_used_is_dropped_and_the_visitor_is_told():
    visitor = Visitor(path="notes", kept={"text": 1}, stored={"name": "ann"})
    assert "starts afresh. text cannot be 1" in visitor.state["notice"]
    assert (visitor.kept, visitor.state["name"]) == ({}, "Ann")
    visitor = Visitor(path="notes", stored={"name": 1})
    assert "starts afresh" in visitor.state["notice"] and visitor.stored == {}


def test_a_page_that_is_broken_for_all_drops_nothing(monkeypatch):
    monkeypatch.setattr(Notes, "view", Notes.on_divide)
    visitor = Visitor(path="notes", kept={"text": "a"}, stored={"name": "ann"})
    assert visitor.state["failed"] and visitor.kept and visitor.stored


def test_a_page_waits_for_its_tab_unless_the_tab_comes_back_to_another_state():
    visitor = Visitor(path="notes", kept={"text": "a"})
    first = visitor.tab.session
    for text in "ab":
        visitor.go("other")
        visitor.go("notes", kept={"text": text})
        assert (visitor.tab.session is first) == (text == "a") and visitor.state["text"] == text


def test_a_fault_is_one_line_in_the_page_and_a_traceback_in_the_terminal(caplog):
    error = Visitor(path="notes").send("divide")["error"]
    assert error.startswith("test_tab.py, line ") and error.endswith("division by zero")
    assert "Traceback" in caplog.text


@pytest.mark.parametrize("fails", [False, True])
def test_a_job_holds_the_page_and_then_gives_its_reply_or_its_error(fails):
    visitor = Visitor(path="notes")
    assert visitor.send("work", fails=fails)["job"]["label"] == "Working"
    assert "busy" in visitor.send("write", text="a")["error"]
    visitor.tab.session.may_end.set()
    state = visitor.finish().state
    assert state["notice"] == "Done."
    assert state["error"] == "No." if fails else visitor.kept == {"text": "worked"}


def test_stopping_or_leaving_ends_a_job():
    visitor = Visitor(path="notes")
    for end in (lambda: visitor.send("cancel"), lambda: visitor.go("other")):
        visitor.send("work")
        job = visitor.tab.session.job
        assert end()["job"] is None and job.outcome.cancelled()
