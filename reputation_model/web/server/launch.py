"""`reputation app`: Solara's own server, with what must be settled before it starts."""

import contextlib
import ipaddress
import os
import socket

from ...inputs.values import InputError, shown
from ..parts import limits
from ..shell import CLASS_MODE


def launch(host: str | None, port: int, open_browser: bool) -> None:
    address = host or "localhost"
    try:
        socket.create_server((address, port)).close()
    except (OSError, TypeError) as error:
        raise InputError(
            f"Cannot serve on host {shown(address)}, port {port}: {error}. "
            "It must be an address of this machine, with a free port."
        ) from None
    os.environ.setdefault("SOLARA_ASSETS_PROXY", "true")
    os.environ.setdefault("SOLARA_KERNEL_MAX_COUNT", str(limits.APP_TABS))
    if host:
        os.environ[CLASS_MODE] = "1"
        for shared in _own_addresses() if host == "0.0.0.0" else [host]:
            print(f"Share this address with the class: http://{shared}:{port}", flush=True)

    from solara.__main__ import cli

    options = ["--production", "--no-check-version", "--host", address, "--port", str(port)]
    opening = "--open" if open_browser and host != "0.0.0.0" else "--no-open"
    with contextlib.suppress(KeyboardInterrupt):
        cli(["run", "reputation_model.web.pages", *options, opening])


def _own_addresses() -> list[str]:
    """Read from the network interfaces, so that nothing is sent to find out."""
    import psutil

    found = [each for all_of_one in psutil.net_if_addrs().values() for each in all_of_one]
    own = [ipaddress.ip_address(each.address) for each in found if each.family == socket.AF_INET]
    reachable = [str(each) for each in own if not (each.is_loopback or each.is_link_local)]
    return reachable or [socket.gethostname()]
