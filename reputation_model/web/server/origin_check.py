"""Every request passes here first: other web sites are turned away, and a prefix is taken off."""

import socket
import sys

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from ...inputs.values import shown
from .addresses import ALLOWED_HOSTS, EVERYWHERE, is_loopback, listening_on, name_in

MOST_COMPLAINTS = 5


class Door:
    def __init__(self, inside: ASGIApp, allowed: set[str], prefix: str = "") -> None:
        self.inside, self._allowed, self._prefix = inside, allowed, prefix
        machine = socket.gethostname().lower()
        self._own = {listening_on(), machine, f"{machine}.local", *EVERYWHERE, "[::]"} - {""}
        self._complaints: set[str] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.inside(scope, receive, send)
        if stranger := self._stranger(scope):
            reason = (
                f"Refused a request from {shown(stranger)}. If that is your proxy, name it with "
                f"--allow-host, or in the environment variable {ALLOWED_HOSTS}."
            )
            if reason not in self._complaints and len(self._complaints) < MOST_COMPLAINTS:
                self._complaints.add(reason)
                print(reason, file=sys.stderr, flush=True)
            refusal = (
                PlainTextResponse(reason, 403) if scope["type"] == "http" else WebSocketClose()
            )
            return await refusal(scope, receive, send)
        # Uvicorn puts --root-path before every path, whether or not the proxy took it off.
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        prefix = (scope.get("root_path") or self._prefix).rstrip("/")
        path = path.removeprefix(prefix) if f"{path}/".startswith(f"{prefix}/") else path
        inner = {"path": "/" + path.lstrip("/"), "root_path": "", "prefix": prefix}
        return await self.inside({**scope, **inner}, receive, send)

    def _stranger(self, scope: Scope) -> str:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        # A web site can point its own name at 127.0.0.1, and then its Origin and Host agree.
        came_by_loopback = is_loopback((scope.get("server") or ["localhost"])[0])
        is_own = is_loopback(name_in(host)) or name_in(host) in self._own
        if came_by_loopback and not (is_own or self._is_allowed(host)):
            return host or "no host"
        if origin is None:  # not a browser, or not a script in one
            return ""
        scheme, _, site = origin.lower().partition("://")
        is_welcome = scheme in ("http", "https") and (site == host or self._is_allowed(site))
        return "" if is_welcome else site or origin or "no origin"

    def _is_allowed(self, authority: str) -> bool:
        return authority in self._allowed or name_in(authority) in self._allowed
