"""Stands between every socket and Solara: who comes in, what they say, and how fast."""

import asyncio
import contextlib
import json
import time
import uuid
from collections.abc import Callable, Collection

import anyio
from starlette.types import Message, Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect

from ..shell import limits
from .messages import AllowList, Refused, envelope

HEARTBEAT_SECONDS = 2
_GONE = (WebSocketDisconnect, OSError, RuntimeError, anyio.BrokenResourceError)


class Gate:
    def __init__(self, solara_socket: Callable, commands: Collection[str]) -> None:
        self._solara_socket, self._commands = solara_socket, commands
        self._passages: dict[str, _Passage] = {}
        self.working = 0  # passages whose thread has not ended, which may outlast their socket
        self.refusal: str | None = None  # while set, nobody comes in; "" gives no reason
        self._loop: asyncio.AbstractEventLoop | None = None

    @property
    def tabs(self) -> int:
        return sum(each.is_open for each in list(self._passages.values()))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        socket, tab = WebSocket(scope, receive, send), scope["path_params"]["tab"]
        self._loop = asyncio.get_running_loop()
        await socket.accept()
        if stale := self._passages.pop(tab, None):  # its network went, and it has come back
            stale.end()
        if self.refusal is not None:
            return await _close(socket, self.refusal, 1013)
        if self.tabs >= limits.TABS or self.working >= 2 * limits.TABS:
            full = f"This server is full: it takes {limits.TABS} tabs at a time."
            return await _close(socket, f"{full} This page opens by itself when one closes.", 1013)
        passage = self._passages[tab] = _Passage(socket, AllowList(self._commands))
        self.working += 1
        try:
            await passage.serve(self._solara_socket)
        finally:
            self.working -= 1
            if self._passages.get(tab) is passage:
                del self._passages[tab]

    def shut(self, refusal: str) -> None:
        """Send every tab away, until `refusal` is None again. For any thread."""
        self.refusal = refusal
        if self._loop:
            self._loop.call_soon_threadsafe(self._end_all)

    def _end_all(self) -> None:
        for each in self._passages.values():
            each.end()


class _Passage:
    """One socket. Its kernel is its own, and ends with it: the browser holds all that matters."""

    def __init__(self, socket: WebSocket, allow_list: AllowList) -> None:
        self._socket, self._allow_list = socket, allow_list
        self._to_solara, self._from_browser = anyio.create_memory_object_stream[str]()
        self._to_browser, self._from_solara = anyio.create_memory_object_stream[str]()
        self._open = anyio.CancelScope()
        self._is_new, self._refusal = True, ""

    @property
    def is_open(self) -> bool:
        return not self._open.cancel_called

    def end(self) -> None:
        self._open.cancel()

    async def serve(self, solara_socket: Callable) -> None:
        name = uuid.uuid4().hex
        scope = dict(self._socket.scope) | {
            "path_params": {"kernel_id": name},
            "query_string": b"session_id=page",
            "headers": [(b"cookie", f"solara-session-id={name}".encode())],
        }
        with self._from_browser, self._to_browser:
            async with anyio.create_task_group() as kernel:
                kernel.start_soon(solara_socket, scope, self._solara_receives, self._solara_sends)
                with self._open, self._to_solara, self._from_solara:
                    async with anyio.create_task_group() as browser:
                        browser.start_soon(self._listen)
                        browser.start_soon(self._speak)
                await _close(self._socket, self._refusal, 1008 if self._refusal else 1001)

    async def _listen(self) -> None:
        """A tab that is too fast is slowed, and its network holds what it sends meanwhile."""
        messages = _Allowance(limits.MESSAGES_A_SECOND, most=limits.MESSAGES_A_SECOND)
        megabytes = _Allowance(limits.MB_A_SECOND, most=2 * limits.MESSAGE_MB)
        try:
            while (message := await self._socket.receive())["type"] == "websocket.receive":
                text = message.get("text")
                await anyio.sleep(max(messages.take(1), megabytes.take(len(text or "") / 1e6)))
                await self._to_solara.send(self._allow_list.admit(text))
        except Refused as refusal:
            self._refusal = str(refusal)
        self.end()

    async def _speak(self) -> None:
        """Something every few seconds, however busy the tab is, or the page thinks the line cut."""
        with contextlib.suppress(*_GONE):
            while True:
                text = "{}"
                with anyio.move_on_after(HEARTBEAT_SECONDS):
                    text = await self._from_solara.receive()
                await self._socket.send_text(text)
        self.end()

    async def _solara_receives(self) -> Message:
        if self._is_new:
            self._is_new = False
            return {"type": "websocket.connect"}
        last = envelope("shutdown_request", {})
        return {"type": "websocket.receive", "text": await anext(self._from_browser, last)}

    async def _solara_sends(self, message: Message) -> None:
        if message["type"] == "websocket.close":
            self.end()
        elif (text := message.get("text")) and '"execution_state"' not in text:  # busy, idle
            self._allow_list.overhear(text)
            with contextlib.suppress(anyio.BrokenResourceError):
                await self._to_browser.send(text)


class _Allowance:
    def __init__(self, a_second: float, most: float) -> None:
        self._a_second, self._most = a_second, most
        self._left, self._then = most, time.monotonic()

    def take(self, amount: float) -> float:
        """The seconds to wait for it."""
        now = time.monotonic()
        self._left = min(self._left + (now - self._then) * self._a_second, self._most) - amount
        self._then = now
        return max(0, -self._left / self._a_second)


async def _close(socket: WebSocket, refusal: str, code: int) -> None:
    with contextlib.suppress(*_GONE), anyio.move_on_after(1):
        if refusal:
            await socket.send_text(json.dumps({"refusal": refusal}))
        await socket.close(code)
