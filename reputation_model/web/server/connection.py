"""One socket on its way to Solara: what it may say, how fast, and how it ends."""

import contextlib
import json
import time
import uuid
from collections.abc import Callable

import anyio
from starlette.types import Message
from starlette.websockets import WebSocket, WebSocketDisconnect

from ..shell import limits
from .messages import AllowList, Refused, envelope

HEARTBEAT_SECONDS = 2
GOODBYES = (1000, 1001)  # the codes with which a tab closes for good
_GONE = (WebSocketDisconnect, OSError, RuntimeError, anyio.BrokenResourceError)


class Passage:
    """One socket. It has a kernel of its own, which ends with it."""

    def __init__(self, socket: WebSocket, allow_list: AllowList) -> None:
        self._socket, self._allow_list = socket, allow_list
        self._to_solara, self._from_browser = anyio.create_memory_object_stream[str]()
        self._to_browser, self._from_solara = anyio.create_memory_object_stream[str]()
        self._open = anyio.CancelScope()
        self._is_new, self._refusal = True, ""
        self.may_return = True  # its tab neither said goodbye nor was refused
        self.ended = anyio.Event()  # and its kernel too

    @property
    def is_open(self) -> bool:
        return not self._open.cancel_called

    def end(self) -> None:
        self._open.cancel()

    async def serve(self, solara_socket: Callable, name: str) -> None:
        scope = dict(self._socket.scope) | {
            "path_params": {"kernel_id": uuid.uuid4().hex},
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
                await turn_away(self._socket, self._refusal, 1008 if self._refusal else 1001)

    async def _listen(self) -> None:
        """A tab that is too fast is slowed, and its network holds what it sends meanwhile."""
        messages = _Allowance(limits.MESSAGES_A_SECOND, most=limits.MESSAGES_A_SECOND)
        megabytes = _Allowance(limits.MB_A_SECOND, most=2 * limits.MESSAGE_MB)
        try:
            while (message := await self._socket.receive())["type"] == "websocket.receive":
                text = message.get("text")
                await anyio.sleep(max(messages.take(1), megabytes.take(len(text or "") / 1e6)))
                await self._to_solara.send(self._allow_list.admit(text))
            self.may_return = message["code"] not in GOODBYES
        except Refused as refusal:
            self._refusal, self.may_return = str(refusal), False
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
        elif text := message.get("text"):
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


async def turn_away(socket: WebSocket, refusal: str, code: int) -> None:
    with contextlib.suppress(*_GONE), anyio.move_on_after(1):
        if refusal:
            await socket.send_text(json.dumps({"refusal": refusal}))
        await socket.close(code)
