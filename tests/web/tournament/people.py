"""A teacher and students, each with a browser of their own."""

import base64

from reputation_model.web.shell.visit import Client, Site
from reputation_model.web.tournament import rooms
from tests.processes import wait_until
from tests.web.visitor import Visitor


def at(address="", is_local=False):
    """The `site` of a new connection."""
    return Site(client=Client(address=address, is_local=is_local))


def teacher(alone=False, **options):
    visitor = Visitor(path="tournament", **options)
    visitor.send("open_room", alone=alone)
    visitor.send("set", values={"seeds": 10})
    return visitor


def student(opener, name=None, rule="GBBB", intolerance=0.2, **options):
    visitor = Visitor(f"room={opener.state['room']['code']}", "tournament", **options)
    if name:
        reply = visitor.send("enter", name=name, rule=rule, intolerance=intolerance)
        assert "error" not in reply, reply["error"]
    return visitor


def polled(visitor):
    """Its state, once the room's work is done."""
    wait_until(lambda: not visitor.send("poll")["waiting"])
    return visitor.state


def ranked(opener):
    opener.send("move", stage="match")
    opener.send("move", stage="ranking")
    return polled(opener)["result"]


def names(opener):
    return [entry["name"] for entry in polled(opener)["room"]["entries"]]


def downloaded(visitor, kind):
    url = visitor.send("download", kind=kind)["download"]["url"]
    return base64.b64decode(url.partition(",")[2]).decode("utf-8-sig")


def restart():
    """All that the server had in memory is gone."""
    rooms._rooms_in.cache_clear()
