"""Limit the number of websockets, and keep a disconnected tab's session for five minutes."""

import asyncio
import hashlib
from collections.abc import Callable, Collection

import anyio
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocket

from ..shell import limits
from ..shell.tab import Tab
from ..shell.visit import Client
from .connection import Connection, close_socket
from .lifecycle import release_memory_soon
from .messages import AllowList

TRY_AGAIN = 1013  # the websocket close code
FULL = "This server is full: it takes {} tabs at a time. This page opens by itself when one closes."


class Sockets:
    """The ASGI app for all websockets. A tab picks a random id, and reconnects with the same."""

    def __init__(self, solara_socket: ASGIApp, commands: Collection[str]) -> None:
        self._solara_socket, self._commands = solara_socket, commands
        self._connections: dict[str, Connection] = {}
        self._tabs: dict[str, Tab] = {}
        self._disconnected: dict[str, asyncio.TimerHandle] = {}  # the earliest first
        self._loop: asyncio.AbstractEventLoop | None = None
        self.threads = 0  # one for each connection, which may go on after its socket has closed
        self.refusal: str | None = None  # while this is set, every socket is refused with it

    @property
    def open_count(self) -> int:
        return sum(each.is_open for each in list(self._connections.values()))

    def tab(self, tab_id: str, make: Callable[[Client], Tab]) -> Tab:
        """Return the tab that waited for this id to reconnect, or else make one."""
        if tab_id not in self._tabs:
            self._tabs[tab_id] = make(self._connections[tab_id].client)
        return self._tabs[tab_id]

    def refuse_all(self, refusal: str) -> None:
        """Close every socket, and refuse new ones until `refusal` is None. Any thread may call."""
        self.refusal = refusal
        if self._loop:
            self._loop.call_soon_threadsafe(self._close_all)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._loop, socket = asyncio.get_running_loop(), WebSocket(scope, receive, send)
        tab_id = hashlib.sha256(scope["path_params"]["tab"].encode()).hexdigest()
        await socket.accept()
        while stale := self._connections.get(tab_id):  # its network dropped without closing it
            await self._close_stale(tab_id, stale)
        if self.refusal is not None:
            return await close_socket(socket, self.refusal, TRY_AGAIN)
        if self.open_count >= limits.TABS or self.threads >= 2 * limits.TABS:
            return await close_socket(socket, FULL.format(limits.TABS), TRY_AGAIN)
        client = Client(tab_id, socket.client.host if socket.client else "", scope["is_local"])
        return await self._serve(tab_id, Connection(socket, client, AllowList(self._commands)))

    async def _serve(self, tab_id: str, connection: Connection) -> None:
        self._connections[tab_id] = connection
        self.threads += 1
        if tab_id in self._disconnected:
            self._disconnected.pop(tab_id).cancel()
        while self._disconnected and len(self._disconnected) + self.open_count > limits.TABS:
            self._forget(next(iter(self._disconnected)))
        try:
            await connection.serve(self._solara_socket)
        finally:
            self.threads -= 1
            connection.ended.set()
            if self._connections.get(tab_id) is connection:
                del self._connections[tab_id]
                loop, seconds = asyncio.get_running_loop(), limits.RECONNECT_SECONDS
                self._disconnected[tab_id] = loop.call_later(seconds, self._forget, tab_id)
                if not connection.may_reconnect or self.refusal is not None:
                    self._forget(tab_id)

    async def _close_stale(self, tab_id: str, stale: Connection) -> None:
        stale.close()
        with anyio.move_on_after(5):
            await stale.ended.wait()
        if self._connections.get(tab_id) is stale:  # its thread is still busy with a command
            del self._connections[tab_id]
            self._forget(tab_id)

    def _forget(self, tab_id: str) -> None:
        if tab_id in self._disconnected:
            self._disconnected.pop(tab_id).cancel()
        self._tabs.pop(tab_id, None)
        release_memory_soon()

    def _close_all(self) -> None:
        for tab_id in list(self._disconnected):
            self._forget(tab_id)
        for connection in self._connections.values():
            connection.close()
