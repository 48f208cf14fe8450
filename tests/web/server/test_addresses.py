import pytest

from reputation_model.web.server import addresses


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
