"""GraphML and GEXF, of any version, with or without their namespaces.

networkx's readers would expand entities, build the whole tree before any limit applies, and miss
the edges of nested graphs. Only nodes and edges matter here, so they are taken as they stream by.
"""

from typing import Any
from xml.parsers import expat

from ..values import shown
from .draft import Draft

_FORMATS = {"graphml": "GraphML", "gexf": "GEXF"}
_LISTS = ("graph", "nodes", "edges")
_DEEPEST = 200


def read_xml(text: str, draft: Draft) -> None:
    reader = _Reader(draft)
    try:
        reader.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        kind = draft.read_as or "GraphML or GEXF"
        raise draft.refusal(f"this is not readable {kind}: {error}.") from None
    if reader.graphs > 1:
        draft.notices.append(f"only the first of {reader.graphs:,} graphs is read.")
    draft.is_ordered_by_id = True
    draft.label_by(reader.labels)


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.graphs, self.node = draft, 0, ""
        self.open: list[str] = []  # the elements around the present one
        self.keys: dict[str, str] = {}  # GraphML's attributes: their names by their ids
        self.labels: dict[str, dict[str, str]] = {"name": {}, "label": {}}
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self.doctype
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.label: tuple[str, list[str]] | None = None  # its attribute, and its text so far
        self.parser.CharacterDataHandler = self.text

    def refusal(self, cause: str) -> Exception:
        return self.draft.refusal(cause, self.parser.CurrentLineNumber)

    def doctype(self, name: str, system: Any, public: Any, has_definitions: int) -> None:
        if has_definitions:
            raise self.refusal("XML that defines entities is not read. Remove the DOCTYPE.")

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self.open[-1] if self.open else ""
        self.open.append(tag)
        if not parent:
            if tag not in _FORMATS:
                raise self.refusal(f"this XML is {shown(tag)}, not GraphML or GEXF.")
            self.draft.read_as = _FORMATS[tag]
        elif len(self.open) > _DEEPEST:
            raise self.refusal(f"elements are nested more than {_DEEPEST} deep.")
        elif tag == "graph" and len(self.open) == 2:
            self.graphs += 1
        if self.graphs <= 1:
            self.take(tag, parent, given)

    def take(self, tag: str, parent: str, given: dict[str, str]) -> None:
        draft = self.draft
        if tag == "key":
            self.keys[given.get("id", "")] = given.get("attr.name", "").lower()
        elif tag == "graph":
            draft.is_directed |= "directed" in map(given.get, ("edgedefault", "defaultedgetype"))
        elif tag == "hyperedge":
            raise self.refusal("a hyperedge is not read: an edge joins two players.")
        elif tag == "node" and parent in _LISTS:
            self.node = self.needed(given, "id")
            draft.add_node(self.node)
            if "label" in given:
                self.labels["label"][self.node] = given["label"]
        elif tag == "edge" and parent in _LISTS:
            draft.add_edge(self.needed(given, "source"), self.needed(given, "target"))
            draft.is_directed |= given.get("directed") == "true" or given.get("type") == "directed"
            draft.has_weights |= "weight" in given
        elif tag == "data":
            attribute = self.keys.get(given.get("key", ""), "")
            draft.has_weights |= parent == "edge" and attribute == "weight"
            if parent == "node" and attribute in self.labels:
                self.label = attribute, []

    def text(self, text: str) -> None:
        if self.label:
            self.label[1].append(text)

    def end(self, tag: str) -> None:
        if self.open.pop() == "data" and self.label:
            attribute, parts = self.label
            self.labels[attribute][self.node], self.label = "".join(parts).strip(), None

    def needed(self, given: dict[str, str], attribute: str) -> str:
        if not given.get(attribute):
            raise self.refusal(f"this {self.open[-1]} has no {attribute}.")
        return given[attribute]
