"""What a session is built from. The browser stores it, so any server can build it again."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field

from .plugins import Plugins


@dataclass(frozen=True)
class Client:
    """Who is connected, as the server sees it."""

    id: str = field(default_factory=secrets.token_hex)  # of a tab; a reload makes a new one
    address: str = ""  # the IP address, which a whole class may share behind a router or proxy
    is_local: bool = False  # at the server's own machine; never true behind a proxy


@dataclass(frozen=True)
class Site:
    """What the server says about itself and about one tab's connection."""

    plugins: Plugins = field(default_factory=Plugins)
    is_class: Callable[[], bool] = lambda: False  # open to other machines, or crowded just now
    prefix: str = ""  # of every path, behind a proxy
    addresses: tuple[str, ...] = ()  # where other devices find the app, each ending in a slash
    client: Client = field(default_factory=Client)


@dataclass(frozen=True)
class Visit:
    """A request to open a page. All but `site` comes from the browser, and is untrusted."""

    query: str = ""
    kept: dict[str, object] = field(default_factory=dict)  # for this entry of the tab's history
    stored: dict[str, object] = field(default_factory=dict)  # for this page, in all tabs
    site: Site = field(default_factory=Site)
