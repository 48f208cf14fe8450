"""The host names and network addresses at which this server can be reached."""

import ipaddress
import os
import re
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from ...inputs.values import InputError, shown

ALLOWED_HOSTS = "REPUTATION_ALLOW_HOSTS"  # in the environment: proxies' names, with commas between
CLASS_MODE = "REPUTATION_CLASS"  # in the environment: set when the server is started for a class
EVERYWHERE = ("0.0.0.0", "::", "")

_WIFI_NAME = re.compile(r"wi-?fi|wlan|wireless|^wl|^en0$", re.IGNORECASE)
# Adapters of containers, virtual machines and VPNs, as Linux, macOS and Windows name them.
_VIRTUAL_NAME = re.compile(
    r"^(docker|br-|bridge|veth|virbr|vbox|vmnet|vnic|lx[cd]|cni|podman|u?tun|tap|ppp|ipsec|wg|zt)"
    r"|virtual|vmware|wsl|vpn|wireguard|tailscale|zerotier|hamachi|nordlynx|warp|bluetooth",
    re.IGNORECASE,
)
# Windows often calls such an adapter just "Ethernet 2", but its hardware address tells its maker.
_VIRTUAL_HARDWARE = (
    "0a:00:27",  # VirtualBox
    "00:50:56:c0",  # VMware
    "00:15:5d",  # Hyper-V and WSL
    "00:1c:42",  # Parallels
    "00:ff",  # OpenVPN
    "00:05:9a",  # Cisco AnyConnect
    "02:50:41",  # GlobalProtect
    "00:09:0f",  # FortiClient
)


class Adapter(NamedTuple):
    """One IPv4 address of a network adapter."""

    name: str
    address: str
    is_virtual: bool


def allowed_hosts(text: str) -> set[str]:
    names = set(text.lower().replace(",", " ").split())
    for name in names:
        if not re.fullmatch(r"([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?", name, re.ASCII):
            raise InputError(
                f"An allowed host cannot be {shown(name)}: it must be a name as in the browser's "
                "address, such as hub.example.org or hub.example.org:8000, with no http:// or path."
            )
    return names


def name_in(authority: str) -> str:
    """The name or number in a Host header, without its port."""
    return re.sub(r":\d*$", "", authority.lower())


def is_loopback(name: str) -> bool:
    try:
        address = ipaddress.ip_address(name.strip("[]").removeprefix("::ffff:"))
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")
    return address.is_loopback


def listening_on() -> str:
    """The host that the server listens on, which `solara run` puts in the environment."""
    return os.environ.get("SERVER_NAME", "localhost").lower()


def for_the_class(host: str, port: int | str) -> list[str]:
    """The URLs for other devices of a server that listens on `host`, the likeliest first."""
    if host in EVERYWHERE:
        names = [adapter.address for adapter in adapters()] or [socket.gethostname()]
    else:
        names = [] if is_loopback(host) else [host]
    return [url(name, port) for name in names]


def url(host: str, port: int | str) -> str:
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def as_seen_from(root: str) -> tuple[str, tuple[str, ...]]:
    """Return the path prefix and the URLs to share, for a browser that has the app at `root`."""
    try:
        parts = urlsplit(root)
        name = parts.hostname or ""
    except ValueError:
        return "", ()
    is_shared = parts.scheme in ("http", "https") and not (is_loopback(name) or name in EVERYWHERE)
    direct = for_the_class(listening_on(), os.environ.get("SERVER_PORT", ""))
    return parts.path.rstrip("/"), tuple(dict.fromkeys([root] * is_shared + direct))


def label(root: str) -> str:
    """Name a URL of this server for a menu, with its network adapter if it has one."""
    parts = urlsplit(root)
    for adapter in adapters():
        if adapter.address == parts.hostname:
            return f"{adapter.name}{' (virtual)' * adapter.is_virtual}: {adapter.address}"
    return parts.netloc


def adapters() -> list[Adapter]:
    """List this machine's adapters, the likeliest to reach a phone first. No traffic is sent."""
    import psutil

    running = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    found = []
    for name, entries in psutil.net_if_addrs().items():
        links = [each.address for each in entries if each.family == psutil.AF_LINK]
        hardware = links[0].lower().replace("-", ":") if links else ""  # a tunnel has none
        is_virtual = (
            not hardware
            or hardware.startswith(_VIRTUAL_HARDWARE)
            or bool(_VIRTUAL_NAME.search(name))
        )
        for each in entries:
            if name in running and each.family == socket.AF_INET:
                address = ipaddress.ip_address(each.address)
                if not (address.is_loopback or address.is_link_local):
                    found.append(Adapter(name, each.address, is_virtual))
    return sorted(found, key=_preference)


def _preference(adapter: Adapter) -> tuple[bool, bool, bool, str]:
    # An address that ends in .1 is usually a network that this machine made for its own guests.
    is_gateway = adapter.address.endswith(".1")
    return adapter.is_virtual, not _WIFI_NAME.search(adapter.name), is_gateway, adapter.name
