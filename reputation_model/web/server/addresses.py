"""The names that this server goes by."""

import ipaddress
import os
import re
import socket
from urllib.parse import urlsplit

from ...inputs.values import InputError, shown

ALLOWED_HOSTS = "REPUTATION_ALLOW_HOSTS"  # in the environment: proxies' names, with commas between
CLASS_MODE = "REPUTATION_CLASS"  # likewise: set while one server has many visitors
EVERYWHERE = ("0.0.0.0", "::", "")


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
    """As `solara run` leaves it in the environment."""
    return os.environ.get("SERVER_NAME", "localhost").lower()


def for_the_class(host: str, port: int | str) -> list[str]:
    """Where other devices find a server that listens on `host`."""
    names = _own_addresses() if host in EVERYWHERE else [] if is_loopback(host) else [host]
    return [url(name, port) for name in names]


def url(host: str, port: int | str) -> str:
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def as_seen_from(root: str) -> tuple[str, tuple[str, ...]]:
    """The prefix and the addresses to share, for a browser that has the app at `root`."""
    try:
        parts = urlsplit(root)
        name = parts.hostname or ""
    except ValueError:
        return "", ()
    is_shared = parts.scheme in ("http", "https") and not (is_loopback(name) or name in EVERYWHERE)
    direct = for_the_class(listening_on(), os.environ.get("SERVER_PORT", ""))
    return parts.path.rstrip("/"), tuple(dict.fromkeys([root] * is_shared + direct))


def _own_addresses() -> list[str]:
    """Read from the network interfaces, so that nothing is sent to find out."""
    import psutil

    up = {name for name, about in psutil.net_if_stats().items() if about.isup}
    found = psutil.net_if_addrs()
    # The bridges of containers and virtual machines lead to no phone.
    names = sorted(up & set(found), key=lambda name: (bool(re.match("docker|br|v", name)), name))
    own = [each.address for name in names for each in found[name] if each.family == socket.AF_INET]
    reachable = [
        str(each)
        for each in map(ipaddress.ip_address, own)
        if not (each.is_loopback or each.is_link_local)
    ]
    return reachable or [socket.gethostname()]
