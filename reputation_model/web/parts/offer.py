"""The model that a page plays, and what a visitor may set in it, which is never a file or code."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...inputs.networks.network import Network
from ...inputs.starts import STARTS, Picture
from ...inputs.values import Choice, InputError, Reader, Whole, notify, read
from ...mesa_engine.subclasses import own_keywords
from ...parameters import (
    ABOUT,
    DEFAULTS,
    LATTICES,
    TOPOLOGIES,
    Parameters,
    Population,
    as_text,
    full_name,
)
from ...run import Run, why_not_compiled
from ...strategies import Declared, Function, Strategies, Strategy
from ..shell.plugins import Plugins
from . import limits
from .counts import as_counts
from .script import Script

# Narrower than in Python. Above all, a topology here is a name and never a file.
READERS: dict[str, Reader] = {name: about.reader for name, about in ABOUT.items()} | {
    "size": Whole(3, limits.APP_SIZE),
    "periods": Whole(1, limits.APP_PERIODS),
    "topology": Choice(TOPOLOGIES),
    "population": Population(3, limits.APP_SIZE**2),
    "start": Choice(STARTS),
}


@dataclass(frozen=True)
class _ByName:
    """The paper's strategies, rivals, and by their names alone those that app.py plugs in."""

    plugged: tuple[Strategy, ...]

    @property
    def allowed(self) -> str:
        return f"a list of 1 to {self._most} strategies, with commas between"

    @property
    def _most(self) -> int:
        return max(limits.APP_STRATEGIES, len(self.plugged))

    def parse(self, value: object) -> tuple[Strategy, ...]:
        if not isinstance(value, str) or len(names := value.split(",")) > self._most:
            raise ValueError
        functions = {each.name: each for each in self.plugged if isinstance(each, Function)}
        declared = tuple(each.name for each in self.plugged if isinstance(each, Declared))
        reader = Strategies(takes_code=False, declared=declared)
        return reader.parse([functions.get(name.strip(), name) for name in names if name.strip()])


def listed(p: Parameters) -> tuple[Strategy, ...]:
    """Return the strategies that were given, without those that a subclass of Player adds."""
    return p.unusual().get("strategies", DEFAULTS["strategies"])


def _as_given(p: Parameters) -> dict[str, Any]:
    """Return the parameters as keywords, which cannot hold both a size and a population."""
    values = vars(p) | {"strategies": listed(p)}
    return {name: value for name, value in values.items() if name != "size" or not p.population}


def _carried_over(old: Parameters, new: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings of `old`, without those that the new values replace."""
    kept, topology = old.unusual(), new.get("topology", old.topology)
    if new.get("strategies", old.strategies) != old.strategies:
        kept.pop("shares", None)
    if new.get("population"):
        kept.pop("size", None)
    if "size" in new or topology in LATTICES or isinstance(topology, Network):
        kept.pop("population", None)
    return kept


class Offer:
    """Turns what a visitor types into a `Script`, and a script into the keywords of `Run`.

    Attributes:
        first: The parameters of the first run, with what app.py and a subclass set.
        model_keywords: The keywords that a plugged-in model adds. Its own `start`, say, hides ours.
        own: The first values of those that have a control.
    """

    def __init__(self, plugins: Plugins) -> None:
        self.plugins = plugins
        classes = {"model_class": plugins.model_class, "player_class": plugins.player_class}
        self.classes: dict[str, Any] = {name: each for name, each in classes.items() if each}
        # Only a run can tell which defaults a subclass sets.
        self.first = Parameters()
        if plugins:
            engine = "agents" if self.classes else None
            self.first = Run(engine=engine, **self.classes, **plugins.values).parameters
        self.model_keywords = own_keywords(plugins.model_class).keys()
        controlled = [each.name for each in plugins.controls if each.name in self.model_keywords]
        self.own = {name: plugins.values[name] for name in controlled}
        self.readers = {name: READERS[name] for name in READERS if name not in self.model_keywords}
        self.readers["strategies"] = _ByName(self.first.strategies)
        self.readers |= {c.name: c.reader for c in plugins.controls if c.name in self.own}

    def read(self, name: str, typed: object) -> Any:
        """Read one value. Shares stay as they were typed until the strategies are known."""
        if name not in self.readers:
            raise InputError(f"{name} cannot be set here: the model in app.py uses that name.")
        return typed if name == "shares" else read(name, typed, self.readers[name])

    def script(self, values: Mapping[str, Any], base: Script | None = None) -> Script:
        """Return a new run like `base`, or else like the first, with values that were `read`."""
        old, own = (base.start, base.own) if base else (self.first, self.own)
        new = {name: value for name, value in values.items() if name not in own}
        given = _carried_over(old, new)
        if not base:
            given["seed"] = self.plugins.values.get("seed")
        declared = [each.name for each in self.first.strategies if isinstance(each, Declared)]
        if old.has_counts and "shares" in given and "shares" not in new:  # they must still add up
            resized = Parameters.of(given | new | {"shares": None}, declared)
            given["shares"] = as_counts(old.shares, resized.players)
        p = self.check(Parameters.of(given | new, declared))
        if base and old.population and not p.population and "population" not in new:
            notify(f"population no longer applies: there are {p.players:,} players now.")
        if base and p.has_counts and p.players != old.players and "shares" not in new:
            notify(f"The strategies’ numbers of players are now {as_text(p.shares)}.")
        own = {name: values.get(name, value) for name, value in own.items()}
        return Script(p, own, outputs=base.outputs if base else ())

    def changed(self, base: Script, typed: Mapping[str, Any]) -> Script:
        """Return a new run like `base`, with what a visitor typed or dragged."""
        names = {key if key in self.own else full_name(key, self.own): typed[key] for key in typed}
        return self.script({name: self.read(name, value) for name, value in names.items()}, base)

    def unusual(self, p: Parameters) -> dict[str, Any]:
        """Return what a link must list of `p`: where it or the first run is not the default.

        A network or a start that lists each player is left out: app.py or a file gives those.
        """
        names = self.first.unusual().keys() | p.unusual().keys()
        return {
            name: value
            for name, value in _as_given(p).items()
            if name in names and name in self.readers and not isinstance(value, Network | Picture)
        }

    def keywords(self, script: Script) -> dict[str, Any]:
        """Return `Run`'s keywords. A subclass gets only those given: it may set the rest."""
        p, first, fixed = script.start, vars(self.first), self.plugins.values
        wanted = p.unusual()
        if self.classes:
            given = {name for name in ABOUT if name in fixed or getattr(p, name) != first[name]}
            given |= {"seed"} | wanted.keys() & {"start"}  # its default depends on the shares
            wanted = {name: value for name, value in _as_given(p).items() if name in given}
        wanted = {name: value for name, value in wanted.items() if name not in self.model_keywords}
        own = {name: value for name, value in fixed.items() if name in self.model_keywords}
        outputs = {"outputs": list(script.outputs)} if script.outputs else {}
        return self.classes | wanted | own | script.own | outputs

    def check_outputs(self, outputs: tuple[str, ...]) -> tuple[str, ...]:
        if outputs and "outputs" in self.model_keywords:
            raise InputError("outputs cannot be set here: the model in app.py uses that name.")
        return outputs

    def upload(self, p: Parameters) -> Network | None:
        """Return the visitor's own network, which no link can hold."""
        is_ours = p.topology == self.first.topology
        return None if is_ours or isinstance(p.topology, str) else p.topology

    def why_agents(self, p: Parameters) -> str:
        """Say why only the agents can play this run, or return an empty text."""
        reason = why_not_compiled(p, **self.classes)
        return reason and f"The Mesa agents play: the compiled engine cannot run {reason}."

    def check(self, p: Parameters, runs: int = 1) -> Parameters:
        """Refuse what would be too slow for the app, with so many such runs on one page."""
        if reason := self.why_agents(limits.within_limits(p)):
            try:
                limits.limit_effort(p, limits.APP_AGENT_EFFORT // runs, "on the agents here")
            except InputError as error:
                raise InputError(f"{error} {reason}") from None
        return p


PAPER = Offer(Plugins())
_offers: dict[int, Offer] = {}


def offer_of(plugins: Plugins) -> Offer:
    """Return the offer that all tabs share, since making one may build a whole model."""
    if plugins and id(plugins) not in _offers:
        _offers[id(plugins)] = Offer(plugins)
    return _offers[id(plugins)] if plugins else PAPER
