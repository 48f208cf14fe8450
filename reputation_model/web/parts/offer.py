"""The model that a page plays, and what a visitor may set in it. Never a file, and never code."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...inputs.networks.network import Network
from ...inputs.values import Choice, InputError, Reader, Whole, read
from ...parameters import ABOUT, DEFAULTS, TOPOLOGIES, Parameters, full_name
from ...run import Run, why_not_compiled
from ...strategies import Declared, Function, Strategies, Strategy
from ..shell.plugins import Plugins
from . import limits
from .script import Script

# Narrower than in Python. Above all, a topology here is a name and never a file.
READERS: dict[str, Reader] = {name: about.reader for name, about in ABOUT.items()} | {
    "size": Whole(3, limits.APP_SIZE),
    "periods": Whole(1, limits.APP_PERIODS),
    "topology": Choice(TOPOLOGIES),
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

    def parse(self, value: Any) -> tuple[Strategy, ...]:
        if not isinstance(value, str) or len(names := value.split(",")) > self._most:
            raise ValueError
        functions = {each.name: each for each in self.plugged if isinstance(each, Function)}
        declared = tuple(each.name for each in self.plugged if isinstance(each, Declared))
        reader = Strategies(takes_code=False, declared=declared)
        return reader.parse([functions.get(name.strip(), name) for name in names if name.strip()])


def listed(p: Parameters) -> tuple[Strategy, ...]:
    """The parameter `strategies` as it was given: without those that a Player subclass adds."""
    return p.unusual().get("strategies", DEFAULTS["strategies"])


def _as_given(p: Parameters) -> dict[str, Any]:
    return vars(p) | {"strategies": listed(p)}


class Offer:
    def __init__(self, plugins: Plugins) -> None:
        self.plugins = plugins
        classes = {"model_class": plugins.model_class, "player_class": plugins.player_class}
        self.classes: dict[str, Any] = {name: each for name, each in classes.items() if each}
        # Only a run can tell which defaults a subclass sets.
        self.first = Parameters()
        if plugins:
            engine = "agents" if self.classes else None
            self.first = Run(engine=engine, **self.classes, **plugins.values).parameters
        self.own = {c.name: plugins.values[c.name] for c in plugins.controls if c.name not in ABOUT}
        self.readers = READERS | {"strategies": _ByName(self.first.strategies)}
        self.readers |= {c.name: c.reader for c in plugins.controls if c.name in self.own}

    def name_of(self, key: str, others: Iterable[str] = ()) -> str:
        return key if key in self.own else full_name(key, [*self.own, *others])

    def read(self, name: str, typed: Any) -> Any:
        """One value. Shares stay as they were typed until the strategies are known."""
        return typed if name == "shares" else read(name, typed, self.readers[name])

    def script(self, values: Mapping[str, Any], base: Script | None = None) -> Script:
        """A new run from values that were `read`: `base`, or else the first run, with these."""
        start, own = (base.start, base.own) if base else (self.first, self.own)
        given = vars(start) | ({} if base else {"seed": self.plugins.values.get("seed")})
        if values.get("strategies", start.strategies) != start.strategies:
            del given["shares"]
        given |= {name: value for name, value in values.items() if name not in own}
        declared = [each.name for each in self.first.strategies if isinstance(each, Declared)]
        p = self.check(Parameters.of(given, declared))
        return Script(p, {name: values.get(name, value) for name, value in own.items()})

    def changed(self, base: Script, typed: Mapping[str, Any]) -> Script:
        """A new run like `base`, with what a visitor typed or dragged."""
        names = {self.name_of(key): value for key, value in typed.items()}
        return self.script({name: self.read(name, value) for name, value in names.items()}, base)

    def unusual(self, p: Parameters) -> dict[str, Any]:
        """The fewest parameters that say `p`, whether or not a reader knows our first run."""
        values, names = _as_given(p), self.first.unusual().keys() | p.unusual().keys()
        return {name: values[name] for name in ABOUT if name in names}

    def keywords(self, script: Script) -> dict[str, Any]:
        """For `Run`. A subclass gets only what someone gave, since it may set the rest itself."""
        p, first, fixed = script.start, vars(self.first), self.plugins.values
        values = _as_given(p)
        given = [name for name in ABOUT if name in fixed or getattr(p, name) != first[name]]
        wanted = {name: values[name] for name in (*given, "seed")} if self.classes else p.unusual()
        own = {name: value for name, value in fixed.items() if name not in ABOUT} | script.own
        return self.classes | wanted | own

    def upload(self, p: Parameters) -> Network | None:
        """The visitor's own network, which no link can hold."""
        is_ours = p.topology == self.first.topology
        return None if is_ours or isinstance(p.topology, str) else p.topology

    def why_agents(self, p: Parameters) -> str:
        """Why only the agents can play this, or nothing."""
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
    """One for all tabs, since making it may take a whole model."""
    if plugins and id(plugins) not in _offers:
        _offers[id(plugins)] = Offer(plugins)
    return _offers[id(plugins)] if plugins else PAPER
