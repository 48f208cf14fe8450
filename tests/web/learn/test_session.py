"""The Learn page's server side: links, parts, and work that a class shares."""

import pytest

from reputation_model import Player
from reputation_model.web.learn import lesson, session, sharing
from reputation_model.web.learn.sharing import finish, shared
from tests.web.visitor import Visitor


@pytest.fixture(autouse=True)
def _nothing_played(monkeypatch):
    monkeypatch.setattr(sharing, "started", {})


def test_numbered_links_open_their_topics():
    topics = ["crowd", "score", "choosy", "strict", "punishers", "standing", "stern", "stern"]
    for number, topic in enumerate(topics, 1):
        state = Visitor(f"step={number}", "learn").state
        assert (state["topic"], state["query"], state["error"]) == (topic, f"topic={topic}", "")


@pytest.mark.parametrize("query", ["topic=x", "step=0", "step=two", "topic=turn&benefit=3"])
def test_what_a_link_cannot_say_is_named(query):
    state = Visitor(query, "learn").state
    assert state["topic"] == "turn" and query.split("&")[-1].split("=")[0] in state["error"]


@pytest.mark.parametrize(
    ("topic", "place", "named"),
    [("x", 0, "topic"), ("village", 10, "place"), ("turn", -1, "place")],
)
def test_a_part_that_does_not_exist_is_refused(topic, place, named):
    assert Visitor("", "learn").send("load", topic=topic, place=place)["error"].startswith(named)


def test_a_slow_part_comes_from_a_job_and_is_then_ready_for_the_class(monkeypatch):
    monkeypatch.setattr(session, "COMMAND_SECONDS", 0)
    first = Visitor("", "learn")
    assert first.send("load", topic="village", place=1)["job"]
    packed = finish(lesson.part("village", 1))
    assert first.finish().state["part"] == {"topic": "village", "place": 1, "packed": packed}
    assert Visitor("", "learn").send("load", topic="village", place=1)["part"]["packed"] == packed


def test_an_edited_model_has_no_sandbox_and_no_file_and_says_why(monkeypatch):
    monkeypatch.setattr(Player, "decide", lambda self, recipient: True)
    assert "your edit" in finish(lesson.LOADABLE["sandbox"].content(0))["obstacle"]
    assert "your edit" in Visitor("", "learn").send("download")["error"]


def test_shared_work_is_done_once_outlasts_a_caller_and_is_tried_again_after_a_failure():
    steps = []

    @shared
    def count():
        for step in range(3):
            steps.append(step)
            yield step / 3
        if len(steps) == 3:
            raise MemoryError
        return "done"

    leaver = count()
    next(leaver)
    leaver.close()
    with pytest.raises(MemoryError):
        finish(count())
    assert finish(count()) == finish(count()) == "done" and steps == [0, 1, 2] * 2
