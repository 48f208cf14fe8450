"""Every command of every page, and whatever a browser may hold, with junk of every type."""

import inspect
import re
from pathlib import Path
from typing import Any

import pytest

from reputation_model import InputError
from reputation_model.web.server import files
from reputation_model.web.shell.commands import commands_of, conform
from reputation_model.web.shell.page_list import PAGES
from reputation_model.web.shell.tab import Tab, all_commands
from tests.web.visitor import Visitor

SMALL = "size=4&periods=2&seed=1"
SIMPLE = [None, True, -1, 0, 1, 0.5, 1e308, 10**400, "", "alld", "\0<b>é", "9" * 5000, [], {}]
JUNK = [*SIMPLE, *([each] for each in SIMPLE), [[1, 2, 3]], [[0.5, 0.5]], [["a", None]]]
JUNK += [{name: each} for name in ("", "benefit", "shares", "strategies") for each in SIMPLE]


def visitor_of(path, **held):
    return Visitor(SMALL if PAGES[path].takes_settings else "", path, **held)


def test_the_pages_send_every_command_that_the_socket_allows_and_no_other():
    views = "\n".join(files.views().values())
    sent = set(re.findall(r"""\bsend\(["'](\w+)["']""", views))
    named = set(re.findall(r"""["'](\w+)["']""", views))
    assert sent <= all_commands() <= named


@pytest.mark.slow
@pytest.mark.parametrize("path", PAGES)
def test_no_junk_in_a_command_gives_a_traceback(path, caplog):
    visitor = visitor_of(path)
    for name, (signature, annotations) in commands_of(PAGES[path].session).items():
        keys = list(signature.parameters.values())[1:]
        usual = {each.name: plausible(annotations.get(each.name, Any)) for each in keys}
        attempts = [usual | {each.name: junk} for each in keys for junk in JUNK]
        for arguments in [*attempts, {"other": 1}, {"self": 1}]:
            reply = visitor.send(name, **arguments)
            assert len(reply.get("error", "")) < 600 and not caplog.records, (name, arguments)
            visitor.send("cancel")
        assert reply["failed"]
    visitor.tab.close()


def plausible(annotation):
    for value in (0.5 if annotation is float else 1, "alld", True, [[0.5, 0.5]], [], {}):
        try:
            return conform("", value, annotation)
        except InputError:
            continue
    return None


@pytest.mark.slow
@pytest.mark.parametrize("path", PAGES)
def test_a_page_opens_whatever_the_browser_holds(path, caplog):
    source = "".join(each.read_text("utf-8") for each in _files_of(PAGES[path].session))
    keys = {"other", *re.findall(r"""(?:kept|stored)(?:\.get\(|\[)["'](\w+)""", source)}
    for key in keys:
        for junk in JUNK[:32]:
            visitor = visitor_of(path, kept={key: junk}, stored={key: junk}).finish()
            assert visitor.state["page"] and not caplog.records, (key, junk)


def _files_of(kind):
    return Path(inspect.getfile(kind)).parent.glob("*.py")


@pytest.mark.parametrize(
    "command",
    [
        {},
        {"name": ["step"], "with": {}},
        {"name": "step", "with": {}},
        {"name": "open_page", "with": [1]},
        {"name": "open_page", "with": {"path": "x", "query": "", "kept": {}, "stored": {}}},
        {"name": "open_page", "with": {"path": "", "query": 1, "kept": [], "stored": {}}},
    ],
)
def test_a_tab_with_no_page_refuses_all_but_opening_one(command, caplog):
    assert Tab(visitor_of("").site).handle(command)["failed"] and not caplog.records


@pytest.mark.parametrize(
    ("annotation", "good", "bad", "words"),
    [
        (int, 1, True, "a whole number"),
        (float, 1, "1", "a number"),
        (str | None, None, 1, "text or nothing"),
        (dict[str, list[bool]], {"a": [True]}, {"a": [1]}, "each a list, each true or false"),
        (tuple[int, str], [1, "a"], [1, "a", 2], "a list of a whole number and text"),
    ],
)
def test_an_argument_has_the_shape_of_its_annotation(annotation, good, bad, words):
    assert conform("x", good, annotation) == good
    with pytest.raises(InputError, match=f"x cannot be .*{words}"):
        conform("x", bad, annotation)
