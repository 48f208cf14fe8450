"""What the tests of the Lab, Compare and the phase map share."""

import base64
import io
from contextlib import contextmanager
from unittest import mock

import pandas as pd

from reputation_model.agents import Player

SMALL = "size=8&periods=10&seed=1"
KEYWORDS = {"size": 8, "periods": 10, "seed": 1}


def downloaded(visitor, kind):
    return base64.b64decode(
        visitor.send("download", kind=kind)["download"]["url"].partition(",")[2]
    )


def table_of(visitor):
    return pd.read_csv(io.BytesIO(downloaded(visitor, "csv")))


def upload(visitor, command, name, content, **arguments):
    return visitor.send(command, name=name, content=base64.b64encode(content).decode(), **arguments)


def seen(visitor, *keys):
    assert not visitor.state["error"]
    return {key: visitor.state[key] for key in ("settings", "query", *keys)}


@contextmanager
def nobody_gives():
    """As after an edit of agents.py."""
    with mock.patch.object(Player, "decide", lambda *_: False):
        yield
