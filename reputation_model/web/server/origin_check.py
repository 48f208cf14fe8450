"""The middleware that every request passes first.

It refuses requests that another web site makes, takes a proxy's prefix off the path, and decides
whether the visitor sits at the server's own machine.
"""

import ipaddress
import socket
import sys

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from ...inputs.values import shown
from .addresses import ALLOWED_HOSTS, is_loopback, listening_on, name_in

MOST_REPORTS = 5  # of refused requests, in the terminal
PRIVATE_DOMAINS = ("local", "lan", "localdomain", "home.arpa", "internal")  # no web site has one
PROXY_HEADERS = ("forwarded", "via", "x-forwarded-", "x-real-ip")


class OriginCheck:
    """Passes requests on to `app`, with `prefix` and `is_local` added to their ASGI scope."""

    def __init__(self, app: ASGIApp, allowed_hosts: set[str], prefix: str = "") -> None:
        self.app, self._allowed_hosts, self._prefix = app, allowed_hosts, prefix
        self._own_names = _own_names()
        self._reported: set[str] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        if foreign := self._foreign_host(scope) or self._foreign_origin(scope):
            reason = self._report(foreign)
            is_http = scope["type"] == "http"
            refusal = PlainTextResponse(reason, 403) if is_http else WebSocketClose()
            return await refusal(scope, receive, send)
        # Uvicorn puts --root-path before every path, whether or not the proxy took it off.
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        prefix = (scope.get("root_path") or self._prefix).rstrip("/")
        path = path.removeprefix(prefix) if f"{path}/".startswith(f"{prefix}/") else path
        # A proxy on this machine can be made to look just like a browser on it.
        is_local = not (prefix or self._allowed_hosts) and _looks_local(scope)
        changes = {"path": "/" + path.lstrip("/"), "root_path": "", "prefix": prefix}
        return await self.app({**scope, **changes, "is_local": is_local}, receive, send)

    def _foreign_host(self, scope: Scope) -> str:
        """Return the Host header, unless it names this server.

        A web site can point its own name at this machine (DNS rebinding), and then its Origin and
        Host agree. It cannot do that with an IP address.
        """
        host = Headers(scope=scope).get("host", "").lower()
        name = name_in(host)
        if is_loopback(name) or name in self._own_names or self._is_allowed(host):
            return ""
        came_by_loopback = is_loopback((scope.get("server") or ["localhost"])[0])
        return "" if _is_ip_address(name) and not came_by_loopback else host or "no host"

    def _foreign_origin(self, scope: Scope) -> str:
        """Return the site whose script made the request, unless that is this server."""
        headers = Headers(scope=scope)
        if (origin := headers.get("origin")) is None:  # not a browser, or not a script in one
            return ""
        scheme, _, site = origin.lower().partition("://")
        is_own = site == headers.get("host", "").lower() or self._is_allowed(site)
        return "" if is_own and scheme in ("http", "https") else site or origin or "no origin"

    def _is_allowed(self, host: str) -> bool:
        return host in self._allowed_hosts or name_in(host) in self._allowed_hosts

    def _report(self, foreign: str) -> str:
        reason = (
            f"Refused a request for or from {shown(foreign)}. If that is a name of this machine or "
            f"of your proxy, give it with --allow-host, or in the variable {ALLOWED_HOSTS}."
        )
        if reason not in self._reported and len(self._reported) < MOST_REPORTS:
            self._reported.add(reason)
            print(reason, file=sys.stderr, flush=True)
        return reason


def _own_names() -> set[str]:
    """Return this machine's names, without asking a name server."""
    full = socket.gethostname().lower()
    short = full.partition(".")[0]
    private = (f"{short}.{domain}" for domain in PRIVATE_DOMAINS)
    return {listening_on(), full, short, *private, "0.0.0.0", "[::]"} - {""}


def _is_ip_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name.removeprefix("[").removesuffix("]"))
    except ValueError:
        return False
    return True


def _looks_local(scope: Scope) -> bool:
    """Whether the request came from this machine, and shows no sign of having passed a proxy."""
    headers = Headers(scope=scope)
    if not (scope.get("client") and scope.get("server")):
        return False
    if any(name.startswith(PROXY_HEADERS) for name in headers):
        return False
    (peer, _), (address, port) = scope["client"], scope["server"]
    host = headers.get("host", "").lower()
    asked_port = host.removeprefix(name_in(host)).removeprefix(":") or "80"
    return (is_loopback(peer) or peer == address) and asked_port == str(port)
