"""Relay one websocket to Solara, checking each message and limiting their rate."""

import contextlib
import json
import time
import uuid
from collections.abc import Callable
from typing import Any

import anyio
from starlette.types import Message
from starlette.websockets import WebSocket, WebSocketDisconnect

from ..shell import limits
from ..shell.visit import Client
from .messages import AllowList, Refused, envelope

HEARTBEAT_SECONDS = 2
NORMAL_CLOSURE, GOING_AWAY, POLICY_VIOLATION = 1000, 1001, 1008  # websocket close codes
_DISCONNECTED = (WebSocketDisconnect, OSError, RuntimeError, anyio.BrokenResourceError)


class Connection:
    """One websocket. Solara runs a kernel (a thread with its widgets) for it, until it closes."""

    def __init__(self, socket: WebSocket, client: Client, allow_list: AllowList) -> None:
        self._socket, self.client, self._allow_list = socket, client, allow_list
        self._to_solara, self._from_browser = anyio.create_memory_object_stream[str]()
        self._to_browser, self._from_solara = anyio.create_memory_object_stream[str]()
        self._open = anyio.CancelScope()
        self._is_new, self._refusal = True, ""
        self.may_reconnect = True  # False if the tab was closed, or a message was refused
        self.ended = anyio.Event()  # set when the kernel has ended too

    @property
    def is_open(self) -> bool:
        return not self._open.cancel_called

    def close(self) -> None:
        self._open.cancel()

    async def serve(self, solara_socket: Callable[..., Any]) -> None:
        """Relay messages both ways, and return when the socket and its kernel have ended."""
        scope = dict(self._socket.scope) | {
            "path_params": {"kernel_id": uuid.uuid4().hex},
            "query_string": b"session_id=page",
            "headers": [(b"cookie", f"solara-session-id={self.client.id}".encode())],
        }
        with self._from_browser, self._to_browser:
            async with anyio.create_task_group() as kernel:
                kernel.start_soon(solara_socket, scope, self._solara_receives, self._solara_sends)
                with self._open, self._to_solara, self._from_solara:
                    async with anyio.create_task_group() as browser:
                        browser.start_soon(self._read_browser)
                        browser.start_soon(self._write_browser)
                code = POLICY_VIOLATION if self._refusal else GOING_AWAY
                await close_socket(self._socket, self._refusal, code)

    async def _read_browser(self) -> None:
        """Pass checked messages on. Those of a tab that sends too fast wait in its network."""
        messages = _RateLimit(limits.MESSAGES_A_SECOND, burst=limits.MESSAGES_A_SECOND)
        megabytes = _RateLimit(limits.MB_A_SECOND, burst=2 * limits.MESSAGE_MB)
        try:
            while (message := await self._socket.receive())["type"] == "websocket.receive":
                text = message.get("text")
                await anyio.sleep(max(messages.take(1), megabytes.take(len(text or "") / 1e6)))
                await self._to_solara.send(self._allow_list.checked(text))
            self.may_reconnect = message["code"] not in (NORMAL_CLOSURE, GOING_AWAY)
        except Refused as refusal:
            self._refusal, self.may_reconnect = str(refusal), False
        self.close()

    async def _write_browser(self) -> None:
        """Pass Solara's messages on, with heartbeats: the page takes silence for a lost network."""
        with contextlib.suppress(*_DISCONNECTED):
            while True:
                text = "{}"
                with anyio.move_on_after(HEARTBEAT_SECONDS):
                    text = await self._from_solara.receive()
                await self._socket.send_text(text)
        self.close()

    async def _solara_receives(self) -> Message:
        if self._is_new:
            self._is_new = False
            return {"type": "websocket.connect"}
        last = envelope("shutdown_request", {})
        return {"type": "websocket.receive", "text": await anext(self._from_browser, last)}

    async def _solara_sends(self, message: Message) -> None:
        if message["type"] == "websocket.close":
            self.close()
        elif text := message.get("text"):
            self._allow_list.find_screen(text)
            with contextlib.suppress(anyio.BrokenResourceError):
                await self._to_browser.send(text)


class _RateLimit:
    """A token bucket, which fills by `per_second` and holds at most `burst`."""

    def __init__(self, per_second: float, burst: float) -> None:
        self._per_second, self._burst = per_second, burst
        self._left, self._time = burst, time.monotonic()

    def take(self, amount: float) -> float:
        """Take `amount`, and return the seconds to wait until the bucket has covered it."""
        now = time.monotonic()
        self._left = min(self._left + (now - self._time) * self._per_second, self._burst) - amount
        self._time = now
        return max(0, -self._left / self._per_second)


async def close_socket(socket: WebSocket, refusal: str, code: int) -> None:
    """Close the socket, after sending any refusal for the page to show."""
    with contextlib.suppress(*_DISCONNECTED), anyio.move_on_after(1):
        if refusal:
            await socket.send_text(json.dumps({"refusal": refusal}))
        await socket.close(code)
