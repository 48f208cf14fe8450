"""Stands between every socket and Solara: who comes in, and what waits for a tab that drops."""

import asyncio
import hashlib
from collections.abc import Callable, Collection
from typing import Any

import anyio
from starlette.types import Receive, Scope, Send
from starlette.websockets import WebSocket

from ..shell import limits
from .connection import Passage, turn_away
from .lifecycle import tidy_soon
from .messages import AllowList

TRY_AGAIN = 1013
FULL = "This server is full: it takes {} tabs at a time. This page opens by itself when one closes."


class Gate:
    """A tab names itself at random, and comes back under that name."""

    def __init__(self, solara_socket: Callable, commands: Collection[str]) -> None:
        self._solara_socket, self._commands = solara_socket, commands
        self._passages: dict[str, Passage] = {}
        self._guests: dict[str, Any] = {}
        self._away: dict[str, asyncio.TimerHandle] = {}  # the longest away first
        self._loop: asyncio.AbstractEventLoop | None = None
        self.working = 0  # passages whose thread has not ended, which may outlast their socket
        self.refusal: str | None = None  # while it is set, nobody comes in

    @property
    def tabs(self) -> int:
        return sum(each.is_open for each in list(self._passages.values()))

    def guest(self, name: str, make: Callable[[], Any]) -> Any:
        """What the server keeps for a tab. It outlasts a short drop, which saves a replay."""
        return self._guests.setdefault(name, make())

    def shut(self, refusal: str) -> None:
        """Send every tab away, until `refusal` is None again. For any thread."""
        self.refusal = refusal
        if self._loop:
            self._loop.call_soon_threadsafe(self._end_all)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._loop, socket = asyncio.get_running_loop(), WebSocket(scope, receive, send)
        name = hashlib.sha256(scope["path_params"]["tab"].encode()).hexdigest()
        await socket.accept()
        while stale := self._passages.get(name):  # its network went without a word
            await self._dismiss(name, stale)
        if self.refusal is not None:
            return await turn_away(socket, self.refusal, TRY_AGAIN)
        if self.tabs >= limits.TABS or self.working >= 2 * limits.TABS:
            return await turn_away(socket, FULL.format(limits.TABS), TRY_AGAIN)
        return await self._admit(name, Passage(socket, AllowList(self._commands)))

    async def _admit(self, name: str, passage: Passage) -> None:
        self._passages[name] = passage
        self.working += 1
        if name in self._away:
            self._away.pop(name).cancel()
        while self._away and len(self._away) + self.tabs > limits.TABS:
            self._forget(next(iter(self._away)))
        try:
            await passage.serve(self._solara_socket, name)
        finally:
            self.working -= 1
            passage.ended.set()
            if self._passages.get(name) is passage:
                del self._passages[name]
                loop = asyncio.get_running_loop()
                self._away[name] = loop.call_later(limits.AWAY_SECONDS, self._forget, name)
                if not passage.may_return or self.refusal is not None:
                    self._forget(name)

    async def _dismiss(self, name: str, stale: Passage) -> None:
        stale.end()
        with anyio.move_on_after(5):
            await stale.ended.wait()
        if self._passages.get(name) is stale:  # still deep in a command
            del self._passages[name]
            self._forget(name)

    def _forget(self, name: str) -> None:
        if name in self._away:
            self._away.pop(name).cancel()
        self._guests.pop(name, None)
        tidy_soon()

    def _end_all(self) -> None:
        for name in list(self._away):
            self._forget(name)
        for each in self._passages.values():
            each.end()
