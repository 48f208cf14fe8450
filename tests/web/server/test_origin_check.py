"""The checks on a request, called directly, so that nothing is sent on any network."""

import asyncio
import socket

import pytest

from reputation_model import InputError
from reputation_model.cli.app import app
from reputation_model.web.server.origin_check import OriginCheck

LOOPBACK, LAPTOP, PHONE = "127.0.0.1", "192.0.2.7", "192.0.2.8"


@pytest.fixture(autouse=True)
def machine(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Laptop.school.example")
    monkeypatch.setenv("SERVER_NAME", "0.0.0.0")


def passed(path="/", server=LOOPBACK, client=LOOPBACK, allowed=(), root_path="", **headers):
    """Return the scope of a request as the app gets it, or None if it is refused."""
    seen = []

    async def inner(scope, *_):
        seen.append(scope)

    async def send(_):
        pass

    headers = {"host": "localhost:8765"} | headers
    scope = {"path": path, "root_path": root_path, "server": (server, 8765), "client": (client, 1)}
    scope["headers"] = [(k.replace("_", "-").encode(), v.encode()) for k, v in headers.items()]
    for kind in ("http", "websocket"):
        asyncio.run(OriginCheck(inner, set(allowed))(scope | {"type": kind}, None, send))
    assert len(seen) in (0, 2)
    return seen[0] if seen else None


def from_phone(host, **options):
    return passed(server=LAPTOP, client=PHONE, host=host, **{"origin": f"http://{host}"} | options)


@pytest.mark.parametrize(
    "name",
    [LAPTOP, "198.51.100.1", "[2001:db8::7]", "laptop", "LAPTOP.local", "laptop.school.example"],
)
def test_on_the_network_an_ip_address_or_a_name_of_the_machine_is_served(name):
    assert from_phone(f"{name}:8765") and from_phone(name)
    assert not from_phone(f"{name}:8765", origin="http://other.example")


@pytest.mark.parametrize(
    "name", ["other.example", "laptop.other.example", f"{LAPTOP}.other.example", "other.local", ""]
)
def test_a_name_that_another_site_points_at_the_machine_is_refused(name, capsys):
    assert not from_phone(f"{name}:8765") and not passed(server=LAPTOP, client=PHONE, host=name)
    assert not passed(host=f"{name}:8765", origin=f"http://{name}:8765")
    assert "--allow-host" in capsys.readouterr().err


def test_an_allowed_host_is_served_on_the_network():
    assert from_phone("room4.example:8765", allowed=["room4.example"])
    assert not from_phone("room4.example:8765", allowed=["room4.example:80"])


def test_a_browser_on_the_servers_machine_is_local_by_either_address():
    assert passed()["is_local"]
    assert passed(server=LAPTOP, client=LAPTOP, host=f"{LAPTOP}:8765")["is_local"]


@pytest.mark.parametrize(
    "request_",
    [
        {"server": LAPTOP, "client": PHONE},
        {"x_forwarded_for": LOOPBACK},
        {"x_real_ip": PHONE},
        {"forwarded": f"for={PHONE}"},
        {"host": "laptop.local"},  # a proxy on port 80 that adds no header
        {"host": "localhost:8080"},
        {"allowed": ["hub.example"]},  # a visitor may give a proxy any Host
        {"root_path": "/class"},
    ],
    ids=str,
)
def test_nobody_on_the_network_or_behind_a_proxy_is_local(request_):
    assert not passed(**request_)["is_local"]


def test_the_prefix_is_taken_off_whether_or_not_the_proxy_did():
    paths = ["/class/learn", "/class/class/learn", "/class/", "/class/class", "/class/classes"]
    inner = [passed(path, root_path="/class")["path"] for path in paths]
    assert inner == ["/learn", "/learn", "/", "/", "/classes"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"root_path": "class"}, "root-path cannot be 'class'"),
        ({"allow_host": ["https://hub.example/"]}, "allowed host cannot be 'https://hub.example/'"),
    ],
)
def test_the_command_refuses_a_bad_prefix_or_proxy(options, message):
    with pytest.raises(InputError, match=message):
        app(**options)
