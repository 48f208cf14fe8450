import asyncio

import pytest

from reputation_model import InputError
from reputation_model.cli.app import app
from reputation_model.web.server import addresses
from reputation_model.web.server.origin_check import OriginCheck


@pytest.mark.parametrize(
    ("listening", "root", "prefix", "shared"),
    [
        ("localhost", "http://localhost:8765/", "", ()),
        (
            "localhost",
            "https://hub.example/user/ann/",
            "/user/ann",
            ("https://hub.example/user/ann/",),
        ),
        ("0.0.0.0", "http://0.0.0.0:8765/", "", ("http://192.0.2.7:8765/",)),
        ("192.0.2.7", "http://192.0.2.7:8765/", "", ("http://192.0.2.7:8765/",)),
        ("2001:db8::7", "http://[::1]:8765/", "", ("http://[2001:db8::7]:8765/",)),
        ("localhost", "http://[", "", ()),
    ],
)
def test_pages_learn_their_prefix_and_where_the_class_can_go(
    monkeypatch, listening, root, prefix, shared
):
    monkeypatch.setenv("SERVER_NAME", listening)
    monkeypatch.setenv("SERVER_PORT", "8765")
    monkeypatch.setattr(addresses, "_own_addresses", lambda: ["192.0.2.7"])
    assert addresses.as_seen_from(root) == (prefix, shared)


def path_inside(path="/", root_path="", server="127.0.0.1", **headers):
    """What the door lets through of a request that never was on any network."""
    seen = []

    async def inside(scope, *_):
        seen.append(scope["path"])

    async def send(_):
        pass

    pairs = [(k.encode(), v.encode()) for k, v in ({"host": "localhost"} | headers).items()]
    scope = {"type": "http", "path": path, "root_path": root_path, "server": (server, 1)}
    asyncio.run(OriginCheck(inside, set())(scope | {"headers": pairs}, None, send))
    return seen[0] if seen else None


def test_from_the_network_any_host_is_served_but_no_foreign_origin():
    school = {"server": "192.0.2.7", "host": "room4.example:8765"}
    assert path_inside(**school, origin="http://room4.example:8765") == "/"
    assert path_inside(**school, origin="http://other.example") is None
    assert path_inside(host="room4.example", origin="http://room4.example") is None


def test_the_prefix_is_taken_off_whether_or_not_the_proxy_did():
    paths = ["/class/learn", "/class/class/learn", "/class/", "/class/class", "/class/classes"]
    assert [path_inside(path, "/class") for path in paths] == [
        "/learn",
        "/learn",
        "/",
        "/",
        "/classes",
    ]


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
