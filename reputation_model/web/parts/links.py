"""A link is a run: its settings, what was changed by hand, and its generation."""

import itertools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ...inputs.networks.network import Network
from ...inputs.starts import Picture
from ...inputs.values import Choice, Flag, InputError, Reader, Whole, read, shown, slug
from ...parameters import ENGINES, Parameters, as_text, full_name
from ...strategies import Declared, Function
from ...world.outputs import NAMED
from . import limits
from .offer import PAPER, Offer
from .rule_sets import RulesReader
from .script import Edit, Script


class _OutputsReader:
    allowed = f"a list out of {', '.join(NAMED)}"

    def parse(self, value: object) -> tuple[str, ...]:
        if not isinstance(value, str):
            raise ValueError
        names = {Choice(tuple(NAMED)).parse(each) for each in value.split(",") if each.strip()}
        return tuple(name for name in NAMED if name in names)


GENERATION = Whole(0, limits.APP_GENERATIONS)
OPTIONS: dict[str, Reader] = {
    "at": GENERATION,  # open there
    "rewound": GENERATION,  # and show this earlier one
    "generations": Whole(1, limits.APP_GENERATIONS),  # play at once, to there
    "stop": Whole(1, limits.APP_GENERATIONS),  # Compare pauses there
    "engine": ENGINES,
    "computed": Flag(),  # the phase map is the one for these settings
    "outputs": _OutputsReader(),  # the Lab plots these too
    "rules": RulesReader(),  # the four of Compare or of the phase map
}
_EDITS = ("change", "paint")
# A model's own keyword with one of these names is written model.NAME. With any other, it keeps its
# name and hides ours, so that a key which is added later breaks no stored link.
_RESERVED = ("at", "rewound", "generations", "stop", "engine", "computed", *_EDITS)


@dataclass
class Link:
    script: Script
    options: dict[str, Any] = field(default_factory=dict)
    problem: str = ""

    @property
    def parameters(self) -> Parameters:
        return self.script.start


def read_link(query: str, offer: Offer = PAPER) -> Link:
    """Read any query. What cannot be used is left out, and named in the link's `problem`."""
    try:
        if len(query) > limits.APP_LINK_CHARACTERS:
            raise InputError(f"This link is over {limits.APP_LINK_CHARACTERS:,} characters long.")
        return _Reading(offer, is_strict=False).link(query)
    except InputError as error:
        return Link(offer.script({}), problem=f"{error} The page shows the defaults.")


def read_whole(query: str, offer: Offer, network: Network | None) -> Link:
    """Read a query of any length, as a file holds it. It is used whole, or refused."""
    limits.limit_changes(query.count("&") // (2 * limits.APP_STRATEGIES), 0)
    return _Reading(offer, is_strict=True).link(query, network)


class _Reading:
    def __init__(self, offer: Offer, is_strict: bool) -> None:
        self.offer, self.is_strict = offer, is_strict
        self.values: dict[str, object] = {}
        self.options: dict[str, Any] = {}
        self.edits: list[tuple[str, str]] = []
        self.problems: list[str] = []

    def link(self, query: str, network: Network | None = None) -> Link:
        for key, text in parse_qsl(query, keep_blank_values=True):
            with self._or_left_out():
                self._take(key, text)
        values = self.values | ({"topology": network} if network else {})
        script = self.offer.script({name: values[name] for name in values if name != "shares"})
        if "shares" in values:
            with self._or_left_out():
                script = self.offer.script(values)
        with self._or_left_out():
            script.outputs = self.offer.check_outputs(self.options.get("outputs", ()))
        self._add_edits(script)
        script.generation = self.options.get("at", script.generation)
        if "rewound" in self.options:
            with self._or_left_out():
                earlier = read("rewound", self.options.pop("rewound"), Whole(0, script.generation))
                self.options["rewound"] = earlier
        return Link(script, self.options, " ".join(self.problems[:2]))

    def _take(self, key: str, text: str) -> None:
        own = {_key(name): name for name in self.offer.own}
        known = key if key in (*own, *_EDITS) else full_name(key, [*own, *OPTIONS, *_EDITS])
        name, is_option = own.get(known, known), known in OPTIONS and known not in own
        given = self.options if is_option else self.values
        if known in _EDITS:
            self.edits.append((known, text))
        elif name in given:
            raise InputError(f"{name} is given twice.")
        else:
            given[name] = (
                read(name, text, OPTIONS[name]) if is_option else self.offer.read(name, text)
            )

    def _add_edits(self, script: Script) -> None:
        """Add the link's changes and paint, which must be in the order of their generations."""
        now, changes, painted = script.start, 0, 0
        for kind, text in self.edits:
            with self._or_left_out():
                time, _, rest = text.partition(":")
                span = Whole(script.generation, self.options.get("at", GENERATION.high))
                generation = read(f"The generation in {kind} {shown(text)}", time, span)
                edit = _change(rest, self.offer) if kind == "change" else _paint(rest, script)
                changes, painted = changes + bool(edit.values), painted + len(edit.paint)
                limits.limit_changes(max(changes, len(script.edits)), painted)
                if edit.values:
                    now = self.offer.check(now.changed(edit.values))
                script.generation = generation
                script.add(edit)

    @contextmanager
    def _or_left_out(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self.is_strict:
                raise
            self.problems.append(f"{error} The page leaves that part of the link out.")


def _change(text: str, offer: Offer) -> Edit:
    """Read a text such as 'benefit=4,intolerance=0.9'."""
    pairs = [(full_name(key), v) for key, _, v in (each.partition("=") for each in text.split(","))]
    for name, _ in pairs:
        if name in offer.own:
            raise InputError(f"A change of {name} needs a new run.")
    return Edit({name: offer.read(name, value) for name, value in pairs})


def _paint(text: str, script: Script) -> Edit:
    """Read a text such as 'alld:0-5,56'."""
    strategy, _, ranges = text.rpartition(":")
    p, players = script.start, list[int]()
    if strategy not in p.names:
        raise InputError(
            f"paint cannot be {shown(strategy)}: it must be one of {', '.join(p.names)}."
        )
    for first, dash, last in (each.partition("-") for each in ranges.split(",")):
        low = read("A painted player", first, Whole(0, p.players - 1))
        high = read("A painted player", last, Whole(low, p.players - 1)) if dash else low
        players += range(low, high + 1)
        if len(players) > p.players:
            raise InputError(
                f"paint cannot name more than the {p.players:,} players that there are."
            )
    return Edit(paint=dict.fromkeys(players, strategy))


def query_of(p: Parameters, **options: object) -> str:
    """Write the settings alone, as far as a page that plays the paper's model can take them."""
    values = p.described()
    if any(isinstance(each, Function | Declared) for each in p.strategies):
        values = {name: v for name, v in values.items() if name not in ("strategies", "shares")}
    if isinstance(p.topology, Network):
        del values["topology"]
        if p.has_counts and "shares" in values:  # they are of the network's players
            values["shares"] = tuple(count / p.players for count in p.shares)
    if isinstance(p.start, Picture):
        del values["start"]
    return encoded(values | options)


def whole_query(script: Script, offer: Offer = PAPER) -> str:
    """Write all of a run but its generation and a network, at any length."""
    p = script.start
    values = {name: getattr(p, name) for name in ("rule", "benefit", "intolerance")}
    values |= offer.unusual(p)
    if script.outputs:
        values["outputs"] = ",".join(script.outputs)
    texts = {each.name: each.text for each in offer.plugins.controls}
    parts = [encoded(values | {_key(name): texts[name](v) for name, v in script.own.items()})]
    for time, edit in script.edits.items():
        if edit.values:
            changes = ",".join(f"{name}={as_text(value)}" for name, value in edit.values.items())
            parts.append(encoded({"change": f"{time}:{changes}"}))
        for strategy, players in edit.painted().items():
            parts.append(encoded({"paint": f"{time}:{strategy}:{_ranges(players)}"}))
    return "&".join(parts)


def encoded(values: Mapping[str, object]) -> str:
    return urlencode({name: as_text(value) for name, value in values.items()}, safe=",/:@=")


def _key(name: str) -> str:
    """Return the key of a model's own keyword."""
    return f"model.{name}" if slug(name) in _RESERVED else name


def _ranges(players: list[int]) -> str:
    rows = itertools.groupby(enumerate(players), lambda each: each[1] - each[0])
    spans = ([player for _, player in row] for _, row in rows)
    return ",".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
