"""A tab without a browser: it says over a real socket what the page says. Loopback only."""

import itertools
import json
import uuid
from contextlib import suppress
from urllib.parse import urlencode

from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.web.visitor import patched

CLOSED, RECONNECTING = 1000, 4000  # how the page closes its socket


class TurnedAway(Exception):
    pass


def socket_to(url, tab, **options):
    address = f"ws{url[4:]}/jupyter/api/kernels/{tab}/channels"
    return connect(
        address,
        max_size=None,
        max_queue=None,
        proxy=None,
        open_timeout=120,
        ping_interval=None,
        **options,
    )


class SocketTab:
    def __init__(self, url, path="", query="", kept=None, tab=None, **options):
        self.name = tab or uuid.uuid4()
        self.socket = socket_to(url, self.name, **options).__enter__()
        self.path, self.kept, self.state = path, kept or {}, {"query": query}
        self.ids, self.widgets = itertools.count(1), {}
        run = {"method": "run", "args": {"path": "/?" + urlencode({"root": f"{url}/"})}}
        self.post("comm_open", comm_id="control", target_name="solara.control", data={})
        self.post("comm_msg", comm_id="control", data=run)
        while (content := self.hear())["data"].get("method") != "finished":
            self.widgets.setdefault(content["comm_id"], content["data"].get("state", {}))
        (self.screen,) = (name for name, state in self.widgets.items() if "about" in state)
        self.send("open_page", path=path, query=query, kept=self.kept, stored={})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def post(self, kind, **content):
        self.say(json.dumps({"header": {"msg_type": kind}, "content": content}))

    def say(self, message):
        with suppress(ConnectionClosed):  # `hear` tells why
            self.socket.send(message)

    def hear(self):
        while not (message := json.loads(self.socket.recv(120))):  # a heartbeat
            pass
        if "refusal" in message:
            raise TurnedAway(message["refusal"])
        return message["content"]

    def command(self, name, arguments):
        command = {"id": next(self.ids), "name": name, "with": arguments}
        return {"method": "custom", "content": {"event": "command", "data": command}}

    def send(self, name, /, **arguments):
        self.post("comm_msg", comm_id=self.screen, data=self.command(name, arguments))
        while (data := self.hear()["data"]).get("method") != "custom":
            pass
        reply = json.loads(data["content"])
        self.state |= reply
        self.kept = patched(self.kept, reply.get("kept", {}))
        return reply
