"""Read a network from a path, an upload or a networkx graph. The content decides the format."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import limits
from ..text import decode, read_bytes
from ..values import InputError, read
from .builder import NetworkBuilder
from .choice import Columns, Reference
from .edge_list import read_table
from .gml import read_gml
from .lgl import is_lgl, read_lgl
from .matrix_market import read_matrix_market
from .network import Network
from .pajek import read_pajek
from .xml_graphs import read_xml

if TYPE_CHECKING:
    import networkx as nx

_COMMENTS = r"\s*+(?:[#%].*+\s*+)*+"
_FORMATS = {  # how each begins
    r"\s*+<": read_xml,
    r"\s*+%++ ?MatrixMarket": read_matrix_market,
    _COMMENTS + r"\*(vertices|network)\b": read_pajek,
    _COMMENTS + r'(?:\w++\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}graph\s*+\[': read_gml,
}
_OTHER_FORMATS = {
    r'\s*+(\{\s*+"|\[\s*+[\[{])': "JSON",
    r"\s*+(strict\s++)?(di)?graph\b[^\n{]*+\s*+\{": "Graphviz DOT",
    r"\s*+dl\s++n\w?\s*+=": "UCINET DL",
    r"\s*+nodedef>": "GDF",
}
_ARCHIVES = rb"(?s)PK\x03\x04|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|.{257}ustar[ \0]"


def read_network(path: str | os.PathLike, columns: Sequence[Reference] | None = None) -> Network:
    """Read a network file, to give as `topology`. Its `summary` says what was read.

    Args:
        path: A file in any format that docs/networks.md lists.
        columns: For a table, the two columns that hold the players, as headings or numbers from
            1. The second may be a range of columns ("2..", "friend1..friend5"), may have a
            condition ("alter if tie", "2 if 3 > 0", "2 always"), or, for a matrix, may be
            "headings" or "shared headings".

    Returns:
        The network, with its players' `names`.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A network's path must be text, not {type(path).__name__}.")
    return from_bytes(read_bytes(Path(path), limits.NETWORK_FILE_MB), Path(path).name, columns)


def from_bytes(
    data: bytes,
    name: str,
    columns: Sequence[Reference] | None = None,
    most_megabytes: int = limits.NETWORK_FILE_MB,
    most_players: int = limits.PLAYERS,
    most_edges: int = limits.EDGES,
) -> Network:
    chosen = () if columns is None else read("columns", columns, Columns())
    text = decode(_unpacked(data, name, most_megabytes), name, most_megabytes)
    builder = NetworkBuilder(name, most_players, most_edges)
    for start, kind in _OTHER_FORMATS.items():
        if re.match(start, text, re.IGNORECASE):
            raise builder.error(f"{kind} is not read. Save it as an edge list, GraphML or GML.")
    reader = next((_FORMATS[start] for start in _FORMATS if re.match(start, text, re.I)), None)
    ending = name.lower().removesuffix(".gz").rpartition(".")[2]
    if not reader and not chosen and is_lgl(text, ending == "lgl", builder):
        reader = read_lgl
    if ending == "mtx" and not reader:
        has_sizes = re.match(_COMMENTS + r"(\d++) \1 \d++ *+\n", text)  # but no banner
        reader = read_matrix_market if has_sizes else None
    if not reader:
        read_table(text, builder, chosen or ((1, "2..") if ending == "adjlist" else ()))
    elif chosen:
        raise builder.error("this is no table, so it has no columns to choose. Leave them out.")
    else:
        reader(text, builder)
    return replace(builder.finish(), columns=tuple(map(str, chosen)) or None)


def from_graph(graph: "nx.Graph", name: str) -> Network:
    builder = NetworkBuilder(name, limits.PLAYERS, limits.EDGES)
    if len({str(node) for node in graph}) < len(graph):
        raise builder.error("two nodes have names that read the same, such as 1 and '1'.")
    builder.read_as = "a networkx graph"
    builder.add_graph(graph)
    return builder.finish()


def _unpacked(data: bytes, name: str, most_megabytes: int) -> bytes:
    most = most_megabytes * 1_000_000
    if data.startswith(b"\x1f\x8b") and len(data) <= most:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{name} is a damaged or unfinished gzip file.") from None
        if len(data) > most:
            raise InputError(
                f"{name} is too large when unpacked: the limit is {most_megabytes} MB."
            )
    if re.match(_ARCHIVES, data):
        raise InputError(
            f"{name} is not a text file, but an archive or a workbook. "
            "Unpack it or save it as CSV: only gzip is unpacked for you."
        )
    return data
