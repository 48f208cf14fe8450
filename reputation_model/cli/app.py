"""`reputation app`: check the options, print the address for the class, and start Solara."""

import contextlib
import os
import re
import socket
from collections.abc import Sequence

from ..inputs.values import InputError, Whole, read, shown
from ..web.server import addresses


def app(
    host: str | None = None,
    port: int | str = 8765,
    no_open: bool = False,
    root_path: str = "",
    allow_host: Sequence[str] = (),
) -> None:
    port, address = read("port", port, Whole(1, 65535)), host or "localhost"
    if not re.fullmatch(r"(/[^\s/?#]+)*/?", root_path):
        raise InputError(
            f"root-path cannot be {shown(root_path)}: it must be a path, such as /reputation."
        )
    proxies = ",".join([os.environ.get(addresses.ALLOWED_HOSTS, ""), *allow_host])
    addresses.allowed_hosts(proxies)
    _check_free(address, port)
    os.environ[addresses.ALLOWED_HOSTS] = proxies
    if host:
        os.environ[addresses.CLASS_MODE] = "1"
        for shared in addresses.for_the_class(host, port) or [addresses.url(host, port)]:
            print(f"Share this address with the class: {shared}", flush=True)

    from solara.__main__ import cli

    options = ["--host", address, "--port", str(port), "--root-path", root_path.rstrip("/")]
    opening = "--no-open" if no_open or address in addresses.EVERYWHERE else "--open"
    with contextlib.suppress(KeyboardInterrupt):
        cli(
            [
                "run",
                "reputation_model.web.pages",
                "--production",
                "--no-check-version",
                opening,
                *options,
            ]
        )


def _check_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, TypeError) as error:
        raise InputError(
            f"Cannot serve on host {shown(address)}, port {port}: {error}. "
            "It must be an address of this machine, with a free port."
        ) from None
