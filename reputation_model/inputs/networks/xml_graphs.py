"""GraphML and GEXF, of any version, with or without their namespaces.

networkx's readers would expand entities, build the whole tree before any limit applies, and miss
the edges of nested graphs. Only nodes and edges matter here, so they are taken as they stream by.
"""

from xml.parsers import expat

from ..values import InputError, shown
from .builder import NetworkBuilder

_FORMATS = {"graphml": "GraphML", "gexf": "GEXF"}
_LISTS = ("graph", "nodes", "edges")
_DEEPEST = 200


def read_xml(text: str, builder: NetworkBuilder) -> None:
    reader = _Reader(builder)
    try:
        reader.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        kind = builder.read_as or "GraphML or GEXF"
        raise builder.error(f"this is not readable {kind}: {error}.") from None
    if reader.graphs > 1:
        builder.notices.append(f"only the first of {reader.graphs:,} graphs is read.")
    builder.is_ordered_by_id = True
    builder.choose_labels(reader.labels)


class _Reader:
    def __init__(self, builder: NetworkBuilder) -> None:
        self.builder, self.graphs, self.node = builder, 0, ""
        self.open: list[str] = []  # the elements around the present one
        self.keys: dict[str, str] = {}  # GraphML's attributes: their names by their ids
        self.labels: dict[str, dict[str, str]] = {"name": {}, "label": {}}
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self.doctype
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.data: tuple[str, list[str]] | None = None  # the open attribute, and its text so far
        self.parser.CharacterDataHandler = self.text

    def error(self, cause: str) -> InputError:
        return self.builder.error(cause, self.parser.CurrentLineNumber)

    def doctype(
        self, name: str, system: str | None, public: str | None, has_definitions: int
    ) -> None:
        if has_definitions:
            raise self.error("XML that defines entities is not read. Remove the DOCTYPE.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self.open[-1] if self.open else ""
        self.open.append(tag)
        if not parent:
            if tag not in _FORMATS:
                raise self.error(f"this XML is {shown(tag)}, not GraphML or GEXF.")
            self.builder.read_as = _FORMATS[tag]
        elif len(self.open) > _DEEPEST:
            raise self.error(f"elements are nested more than {_DEEPEST} deep.")
        elif tag == "graph" and len(self.open) == 2:
            self.graphs += 1
        if self.graphs <= 1:
            self.read_element(tag, parent, attributes)

    def read_element(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        builder = self.builder
        if tag == "key":
            self.keys[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif tag == "graph":
            builder.is_directed |= "directed" in map(
                attributes.get, ("edgedefault", "defaultedgetype")
            )
        elif tag == "hyperedge":
            raise self.error("a hyperedge is not read: an edge joins two players.")
        elif tag == "node" and parent in _LISTS:
            self.node = self.required(attributes, "id")
            builder.add_node(self.node)
            if "label" in attributes:
                self.labels["label"][self.node] = attributes["label"]
        elif tag == "edge" and parent in _LISTS:
            ends = self.required(attributes, "source"), self.required(attributes, "target")
            builder.add_edge(*ends, attributes.get("weight", ""))
            builder.is_directed |= (
                attributes.get("directed") == "true" or attributes.get("type") == "directed"
            )
        elif tag == "data":
            attribute = self.keys.get(attributes.get("key", ""), "")
            if attribute in {"node": self.labels, "edge": ["weight"]}.get(parent, []):
                self.data = attribute, []

    def text(self, text: str) -> None:
        if self.data:
            self.data[1].append(text)

    def end(self, tag: str) -> None:
        if self.open.pop() == "data" and self.data:
            attribute, value, self.data = self.data[0], "".join(self.data[1]).strip(), None
            if attribute == "weight":
                self.builder.note_weight(value)
            else:
                self.labels[attribute][self.node] = value

    def required(self, attributes: dict[str, str], attribute: str) -> str:
        if not attributes.get(attribute):
            raise self.error(f"this {self.open[-1]} has no {attribute}.")
        return attributes[attribute]
