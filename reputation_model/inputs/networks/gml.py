"""GML, through networkx, once what other tools write has been put as networkx expects it."""

import re
from collections import Counter

from .draft import Draft

_SPECIAL = re.compile(
    r'(?P<text>"[^"]*+")|(?P<comment>#.*+)|\b(?P<list>graph|node|edge)\s*+\['
    r"|(?P<key>\b_|\b(?=key\s|multigraph\s))|(?P<number>[-+]?\b(?i:nan|inf)\b)"
)


def read_gml(text: str, draft: Draft) -> None:
    import networkx as nx

    counts: Counter[str] = Counter()

    def mended(match: re.Match) -> str:
        if match["list"]:
            counts[match["list"]] += 1
            draft.expect(counts["node"], counts["edge"])
            return match[0] + " multigraph 1 " * (match["list"] == "graph")  # edges may repeat
        if match["text"]:
            return match[0].replace("\n", " ")
        return "0" if match["number"] else "" if match["comment"] else "x" + match[0]

    lines = _SPECIAL.sub(mended, text).split("\n")
    try:
        graph = nx.parse_gml(lines, label=None)
    except (
        nx.NetworkXError,
        RecursionError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        cause = (
            str(error)[:100] if isinstance(error, nx.NetworkXError) else "its lists are malformed"
        )
        raise draft.refusal(f"this is not readable GML: {cause}.") from None
    draft.read_as = "GML"
    draft.add_graph(graph)
    draft.has_weights |= any("value" in data for *_, data in graph.edges(data=True))
    nodes = graph.nodes.items()
    draft.label_by(
        {
            attribute: {
                str(node): str(data[attribute]) for node, data in nodes if attribute in data
            }
            for attribute in ("label", "name")
        }
    )
