import socket
from types import SimpleNamespace

import psutil
import pytest

from reputation_model.web.server import addresses

REAL = "A4-83-E7-00-00-01"


def pretend(monkeypatch, adapters, down=()):
    """Give this machine these adapters: each a name, an address and a hardware address."""
    found = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        + [SimpleNamespace(family=psutil.AF_LINK, address=hardware)] * bool(hardware)
        for name, address, hardware in adapters
    }
    stats = {name: SimpleNamespace(isup=name not in down) for name in found}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: found)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: stats)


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
    pretend(monkeypatch, [("Wi-Fi", "192.0.2.7", REAL)])
    assert addresses.as_seen_from(root) == (prefix, shared)


@pytest.mark.parametrize("real", ["Wi-Fi", "WLAN", "Ethernet 9", "以太网", "en0", "en7", "wlp3s0"])
@pytest.mark.parametrize(
    ("name", "hardware"),
    [
        ("vEthernet (WSL)", "00-15-5D-01-02-03"),
        ("Ethernet 2", "0A-00-27-00-00-0C"),  # VirtualBox
        ("Ethernet 3", "00-05-9A-3C-7A-00"),  # a VPN
        ("Campus", ""),  # a VPN, named by its user
        ("VMware Network Adapter VMnet8", "00-50-56-C0-00-08"),
        ("bridge100", "3e:22:fb:00:00:64"),
        ("docker0", "02:42:ac:11:00:01"),
        ("utun4", ""),
    ],
)
def test_a_real_adapter_comes_before_a_virtual_one(monkeypatch, real, name, hardware):
    pretend(monkeypatch, [(name, "198.51.100.9", hardware), (real, "192.0.2.7", REAL)])
    roots = addresses.for_the_class("0.0.0.0", 80)
    assert roots == ["http://192.0.2.7:80/", "http://198.51.100.9:80/"]
    assert list(map(addresses.label, roots)) == [
        f"{real}: 192.0.2.7",
        f"{name} (virtual): 198.51.100.9",
    ]


def test_wifi_comes_first_and_unusable_addresses_are_left_out(monkeypatch):
    adapters = {
        "Connection 1": "192.0.2.1",
        "Ethernet": "192.0.2.2",
        "Wi-Fi": "192.0.2.3",
        "Unplugged": "192.0.2.4",
        "Loopback": "127.0.0.1",
        "No router": "169.254.3.3",
    }
    pretend(monkeypatch, [(*each, REAL) for each in adapters.items()], down=["Unplugged"])
    assert [each.name for each in addresses.adapters()] == ["Wi-Fi", "Ethernet", "Connection 1"]
    assert addresses.label("https://hub.example/class/") == "hub.example"
