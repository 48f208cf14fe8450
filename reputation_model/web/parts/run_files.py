"""A run as a file: its link at any length, and its network. docs/app.md has the format."""

import json

import numpy as np

from ...inputs.networks.network import Network
from ...inputs.text import decode
from ...inputs.values import InputError, shown
from ..shell.commands import conform
from . import limits
from .links import Link, read_whole
from .offer import Offer

KIND, FORMAT = "reputation-model run", 1


def write_run(query: str, network: Network | None) -> bytes:
    data = {"kind": KIND, "format": FORMAT, "link": query}
    data |= {"network": network_data(network)} if network else {}
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False).encode()


def read_run(content: bytes, name: str, offer: Offer) -> Link:
    """Read an uploaded run file. Any fault refuses all of it."""
    text = decode(content, name, limits.APP_RUN_FILE_MB)
    try:
        data = json.loads(text)
        json.dumps(data, ensure_ascii=False).encode()  # half a character could not be sent on
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise InputError(f"{name} is not a run's file: it must be one that the Lab saved.")
    if data.get("format") != FORMAT:
        raise InputError(
            f"{name} has format {shown(data.get('format'))}, and this version reads format "
            f"{FORMAT}. Update reputation-model to open it."
        )
    try:
        network = network_from(data["network"]) if "network" in data else None
        return read_whole(conform("link", data.get("link"), str), offer, network)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def network_data(network: Network) -> dict[str, object]:
    """Return the network as it was read, since a later version may read its file otherwise."""
    return {
        "name": network.name,
        "columns": network.columns and list(network.columns),
        "read_as": network.read_as,
        "players": list(network.names or map(str, range(network.players))),
        "edges": network.edges().ravel().tolist(),
    }


def network_from(given: object) -> Network:
    data = conform("network", given, dict)
    name = file_name(conform("The network's name", data.get("name"), str))
    columns = conform("columns", data.get("columns"), tuple[str, str] | None)
    read_as = conform("read_as", data.get("read_as", ""), str)
    names = conform("players", data.get("players"), list[str])
    ends = conform("edges", data.get("edges"), list[int])
    if len(names) > limits.APP_SIZE**2 or len(ends) > 2 * limits.APP_EDGES:
        raise InputError(
            f"The network is too large for the app: the limits are {limits.APP_SIZE**2:,} players "
            f"and {limits.APP_EDGES:,} edges."
        )
    if len(set(names)) < len(names):
        raise InputError("The network's players must have different names.")
    if not ends or len(ends) % 2 or set(ends) != set(range(len(names))):
        raise InputError("edges must be pairs of places in players, with every player in one.")
    edges = np.sort(np.reshape(ends, (-1, 2)), axis=1)
    if (edges[:, 0] == edges[:, 1]).any() or len(np.unique(edges, axis=0)) < len(edges):
        raise InputError("edges cannot join a player to itself, or two players twice.")
    about = {"names": tuple(names), "columns": columns and tuple(columns)}
    return Network.from_edges(name, len(names), edges, read_as=read_as[:4000], **about)


def file_name(given: str) -> str:
    """Shorten a file's name to one line, keeping the ending that tells its format."""
    name = " ".join(given.split())
    return (name if len(name) <= 60 else f"{name[:40]}…{name[-19:]}") or "file"
