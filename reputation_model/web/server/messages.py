"""The allow-list: the three messages that a page sends, and nothing else.

Solara and ipyvue obey much more. One message imports any module and calls any name in it; another
sets any attribute of any widget. So no message is passed on: each is checked, and then rebuilt.
"""

import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from ..shell import limits

CONTROL = {"comm_id": "control", "target_name": "solara.control", "data": {}}


class Refused(Exception):
    """A message is not allowed. Its socket is closed, and the page shows the reason."""


class AllowList:
    """Checks one socket's messages, in order: open the control channel, run the app, commands."""

    def __init__(self, commands: Collection[str]) -> None:
        self._commands = commands
        self._count = 0
        self._screen: str | None = None  # the one widget that takes commands

    def find_screen(self, text: str) -> None:
        """Read a message from Solara to the browser, to learn the id of the Screen widget."""
        if not self._screen:
            match json.loads(text).get("content"):
                case {"comm_id": widget, "data": {"state": {"about": _}}}:
                    self._screen = widget

    def checked(self, text: str | None) -> str:
        """Return a browser's message, rebuilt from its allowed parts, or raise Refused."""
        try:
            match self._count, _parsed(text):
                case 0, {"header": {"msg_type": "comm_open"}, "content": content} if (
                    content == CONTROL
                ):
                    message = envelope("comm_open", CONTROL)
                case (1, {"header": {"msg_type": "comm_msg"}, "content": content}):
                    message = envelope("comm_msg", _run(content))
                case (count, {"header": {"msg_type": "comm_msg"}, "content": content}) if count > 1:
                    message = envelope("comm_msg", self._command(content))
                case _:
                    raise ValueError
        except (ValueError, TypeError, LookupError, RecursionError):
            raise Refused("The server refused a message that none of its pages sends.") from None
        self._count += 1
        return message

    def _command(self, content: Any) -> dict[str, object]:
        asked = content["data"]["content"]["data"]
        command = {key: asked[key] for key in ("id", "name", "with")}
        data = {"method": "custom", "content": {"event": "command", "data": command}}
        if not self._screen or command["name"] not in self._commands:
            raise ValueError
        if type(command["id"]) is not int or type(command["with"]) is not dict:
            raise ValueError
        return _exactly(content, {"comm_id": self._screen, "data": data})


def _run(content: Any) -> dict[str, object]:
    path = content["data"]["args"]["path"]
    if not re.fullmatch(r"/\?root=[\w%.*+~-]{1,1000}", path, re.ASCII):
        raise ValueError
    data = {"method": "run", "args": {"path": path}}
    return _exactly(content, {"comm_id": "control", "data": data})


def _exactly(content: object, allowed: dict[str, object]) -> dict[str, object]:
    if content != allowed:
        raise ValueError
    return allowed


def _parsed(text: str | None) -> Any:
    if text is None:
        raise ValueError
    if len(text.encode()) > limits.MESSAGE_MB * 1e6 + 1000:  # with room for the envelope
        raise Refused(f"A message is at most {limits.MESSAGE_MB} MB.")
    if text.count("[") + text.count("{") > limits.MESSAGE_LISTS:
        raise Refused(f"A message holds at most {limits.MESSAGE_LISTS:,} lists.")
    level = [message := json.loads(text)]
    for _ in range(limits.MESSAGE_DEPTH + 7):  # with room for the envelope
        members = (each.values() if type(each) is dict else each for each in level)
        level = [each for some in members for each in some if type(each) in (dict, list)]
    if level:
        raise Refused(f"A message is at most {limits.MESSAGE_DEPTH} levels deep.")
    return message


def envelope(kind: str, content: Mapping[str, object]) -> str:
    """Return a Jupyter message. Raise ValueError for NaN, infinity or a lone surrogate in it."""
    header = {"msg_id": "", "msg_type": kind, "session": "", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
    text = json.dumps(
        message | {"channel": "shell", "buffers": []}, allow_nan=False, ensure_ascii=False
    )
    return text.encode().decode()
