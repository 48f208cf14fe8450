"""Read GML with networkx, after rewriting what other tools write and networkx rejects."""

import re
from collections import Counter

from .builder import NetworkBuilder

_SPECIAL = re.compile(
    r'(?P<text>"[^"]*+")|(?P<comment>#.*+)|\b(?P<list>graph|node|edge)\s*+\['
    r"|(?P<key>\b_|\b(?=key\s|multigraph\s))|(?P<number>[-+]?\b(?i:nan|inf)\b)"
)


def read_gml(text: str, builder: NetworkBuilder) -> None:
    import networkx as nx

    counts: Counter[str] = Counter()

    def rewrite(match: re.Match) -> str:
        if match["list"]:
            counts[match["list"]] += 1
            builder.check_size(counts["node"], counts["edge"])
            return match[0] + " multigraph 1 " * (match["list"] == "graph")  # edges may repeat
        if match["text"]:
            return match[0].replace("\n", " ")
        return "0" if match["number"] else "" if match["comment"] else "x" + match[0]

    lines = _SPECIAL.sub(rewrite, text).split("\n")
    try:
        graph = nx.parse_gml(lines, label=None)
    except nx.NetworkXError as error:
        raise builder.error(f"this is not readable GML: {str(error)[:100]}.") from None
    except (RecursionError, AttributeError, LookupError, TypeError, ValueError):
        raise builder.error("this is not readable GML: its lists are malformed.") from None
    builder.read_as = "GML"
    builder.add_graph(graph)
    nodes = graph.nodes.items()
    labels = {
        key: {str(node): str(data[key]) for node, data in nodes if key in data}
        for key in ("label", "name")
    }
    builder.choose_labels(labels)
