"""Names, defaults, limits and help: the one source for Python, the CLI, files, links and pages."""

import functools
import inspect
import os
import secrets
import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError, dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .compatibility import ADDED_NAMES
from .inputs import limits
from .inputs.starts import Picture, StartReader
from .inputs.values import (
    PROBABILITY,
    Choice,
    Flag,
    InputError,
    Number,
    Reader,
    Shares,
    Whole,
    notify,
    number_text,
    read,
    shown,
    slug,
    unknown,
)
from .norms import LEADING_EIGHT, STRATEGIES, rule_of
from .strategies import PAPER, Declared, Discriminator, Function, RuleReader, Strategies, Strategy

if TYPE_CHECKING:
    from .inputs.networks.network import Network

LATTICES = ("moore", "von-neumann")
GENERATED = ("ring", "small-world", "scale-free")
TOPOLOGIES = (*LATTICES, *GENERATED, "well-mixed")
COMPARE_ALL = ("best", "death-birth")  # the ways to imitate that look at every neighbour

GENERATIONS = Whole(0, limits.GENERATIONS)
ENGINES = Choice(("compiled", "agents"))
# Beside the parameters and the outputs, in the tables of sweeps and of `mesa.batch_run`.
_OTHER_COLUMNS = (
    "generation",
    "point",
    "runs",
    "trending",
    "RunId",
    "iteration",
    "Step",
    "AgentID",
)


class Topology:
    allowed = (
        f"one of {', '.join(TOPOLOGIES)}, a networkx graph, "
        "the path of an existing network file, or a mapping of its `file` and `columns`"
    )

    def parse(self, value: Any) -> "str | Network":
        if isinstance(value, str) and slug(value) in TOPOLOGIES:
            return slug(value)
        from .inputs.networks import (  # not at the top: `--help` should not load NumPy
            files,
            network,
        )

        if isinstance(value, network.Network):
            return value
        if isinstance(value, str | os.PathLike) and os.path.isfile(value):  # noqa: PTH113
            return files.read_network(value)
        if isinstance(value, Mapping) and {"file"} <= value.keys() <= {"file", "columns"}:
            return files.read_network(value["file"], value.get("columns"))
        if "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph):
            return files.from_graph(value, "graph")
        raise ValueError


class Population(Whole):
    def parse(self, value: Any) -> int | None:  # type: ignore[override]
        is_absent = value in (None, "") or value != value  # an empty cell of a table is NaN
        return None if is_absent else super().parse(value)


class About(NamedTuple):
    reader: Reader
    help: str
    symbol: str = ""  # the paper's
    live: bool = False  # whether it can change while a run goes on
    per_lane: bool = False  # whether runs that differ in it can share one pass over the draws


def _parameter(default: Any, reader: Reader, help: str, symbol: str = "", **kind: bool) -> Any:
    return field(default=default, metadata={"about": About(reader, help, symbol, **kind)})


_live = functools.partial(_parameter, live=True)
_live_per_lane = functools.partial(_parameter, live=True, per_lane=True)
_per_lane = functools.partial(_parameter, per_lane=True)


@dataclass(frozen=True)
class Parameters:
    """Everything that decides a run. Make one with `Parameters.of`, which checks its input."""

    rule: str = _live_per_lane(
        "shunning", RuleReader(), "How discriminators tell good actions from bad."
    )
    benefit: float = _live_per_lane(
        9.0, Number(0, limits.PAYOFF), "What a recipient gains from a gift.", "b"
    )
    cost: float = _live_per_lane(
        1.0, Number(0, limits.PAYOFF), "What a donor pays for a gift.", "c"
    )
    intolerance: float = _live_per_lane(
        0.2, PROBABILITY, "The score that a recipient must exceed.", "H0"
    )
    memory: int = _per_lane(5, Whole(1, limits.MEMORY), "How many actions are remembered.", "M")
    recency_weight: float = _live_per_lane(
        0.165, PROBABILITY, "The extra weight of the last action in a score.", "w"
    )
    periods: int = _live(
        50, Whole(1, limits.PERIODS), "Turns as donor per player and generation.", "h"
    )
    noise: float = _live_per_lane(
        1.0, Number(0, limits.PAYOFF), "Noise in imitation: 0 never copies the poorer.", "K"
    )
    size: int = _parameter(
        50, Whole(3, limits.SIZE), "The side of the lattice: size × size players.", "L"
    )
    shares: tuple[float, ...] = _per_lane(
        (),
        Shares(STRATEGIES),
        "The strategies' starting shares, or their numbers of players. Equal if absent.",
    )
    activation: str = _live(
        "random",
        Choice(("random", "shuffled")),
        "Donors drawn at random, or shuffled so that each has one turn a period.",
    )
    inherit_memory: bool = _live_per_lane(
        False, Flag(), "Whether an imitator copies the memory too."
    )
    assessment_error: float = _live_per_lane(
        0.0, PROBABILITY, "The chance that a discriminator's decision is flipped."
    )
    execution_error: float = _live_per_lane(
        0.0, PROBABILITY, "The chance that an intended gift fails."
    )
    observation_error: float = _live_per_lane(
        0.0, PROBABILITY, "The chance that an act is remembered as its opposite."
    )
    mutation: float = _live_per_lane(
        0.0, PROBABILITY, "The chance of taking a random strategy after imitation."
    )
    topology: "str | Network" = _parameter(  # noqa: RUF009
        "moore", Topology(), "Who is whose neighbour."
    )
    degree: int = _parameter(
        8,
        Whole(2, limits.DEGREE),
        "Mean number of neighbours on a ring, small-world or scale-free network (even).",
    )
    rewiring: float = _parameter(0.1, PROBABILITY, "The chance that a small-world edge is rewired.")
    strategies: tuple[Strategy, ...] = _parameter(PAPER, Strategies(), "Who can play.")
    context: str = _live_per_lane(
        "last-action",
        Choice(("last-action", "reputation")),
        "Whether an act is judged by what its recipient last did, or by that one's reputation.",
    )
    records: str = _parameter(
        "public",
        Choice(("public", "private")),
        "Whether all read the same record of a player, or each neighbour keeps its own.",
    )
    witnessing: float = _live_per_lane(
        1.0, PROBABILITY, "Under private records, the chance that a bystander sees an act."
    )
    seed: int = _parameter(
        0, Whole(0, limits.SEED), "The same seed gives the same run. Drawn if absent."
    )
    verdict_error: float = _live_per_lane(
        0.0, PROBABILITY, "The chance that an action is judged the wrong way round."
    )
    first_records: str = _per_lane(
        "random", Choice(("random", "good")), "Whether first memories are drawn, or all CC."
    )
    population: int | None = _parameter(
        None,
        Population(3, limits.PLAYERS),
        "The number of players, in place of size, where the topology is not a lattice.",
    )
    start: str | Picture = _per_lane(  # noqa: RUF009
        "",
        StartReader(),
        "Who plays what at first. If absent, random; or exact, if shares are numbers of players.",
    )
    imitation: str = _live(
        "fermi",
        Choice(("fermi", *COMPARE_ALL, "none")),
        "Whom a player copies: a random neighbour (fermi), the richest (best), "
        "one drawn by payoff (death-birth), or nobody.",
    )
    updating: str = _live(
        "synchronous",
        Choice(("synchronous", "asynchronous")),
        "Whether all players imitate after a generation, or one random player does.",
    )

    @classmethod
    def of(cls, given: Mapping[str, Any], declared: Sequence[str] = ()) -> "Parameters":
        """Check a user's keywords, and draw a seed if there is none.

        `declared` are the strategies that a subclass of Player adds.
        """
        values = {n: v for n, v in given.items() if v is not None or n not in ("shares", "start")}
        if values.get("seed") is None:
            values["seed"] = secrets.randbelow(1_000_000_000)
        has_population = parse("population", values.get("population")) is not None
        if has_population and "size" in values and not is_copy(given):
            raise _size_with_population(values["size"], values["population"])
        reader = Strategies(declared=tuple(declared))
        strategies = read("strategies", values.pop("strategies", PAPER), reader)
        strategies += tuple(Declared(name) for name in declared if name not in map(str, strategies))
        clean = {name: parse(name, value, strategies) for name, value in values.items()}
        return cls(strategies=strategies, **clean)

    def changed(self, changes: Mapping[str, Any]) -> "Parameters":
        """These parameters, with changes that a run can take midway."""
        new = {name: parse(name, value, self.strategies) for name, value in changes.items()}
        for name, value in new.items():
            if not ABOUT[name].live and value != getattr(self, name):
                live = ", ".join(name for name in ABOUT if ABOUT[name].live)
                raise InputError(f"A change of {name} needs a new run. These do not: {live}.")
        return Parameters(**vars(self) | new)

    def __post_init__(self) -> None:
        """Check what joins several parameters."""
        object.__setattr__(self, "shares", self.shares or _equal_shares(self.strategies))
        self._check_population()
        self._check_records()
        if self.strategies is not PAPER or len(self.shares) != len(PAPER):
            self._check_strategies()
        object.__setattr__(self, "start", self.start or self._usual_start)
        self._check_start()

    def __setstate__(self, saved: dict[str, Any]) -> None:
        """A pickle from before a parameter was added has that parameter's default."""
        vars(self).update(DEFAULTS | saved)

    def _check_population(self) -> None:
        if self.population is not None:
            if self.topology in LATTICES or not isinstance(self.topology, str):
                raise InputError(
                    f"population cannot be {self.population} on the topology {self.topology}, "
                    f"which has {'size × size' if self.topology in LATTICES else 'its own'} "
                    f"players: the topology must be one of {', '.join(GENERATED)}, well-mixed."
                )
            if self.size != Parameters.size:
                raise _size_with_population(self.size, self.population)
        if self.comparisons > limits.COMPARISONS:
            raise InputError(
                f"imitation cannot be {self.imitation} with {self.players:,} players on the "
                f"topology {self.topology}: that takes {self.comparisons:,} comparisons a "
                f"generation, and the limit is {limits.COMPARISONS:,}. Use fewer players, or "
                "asynchronous updating."
            )
        if self.players * self.periods > limits.DONATIONS:
            raise InputError(
                f"periods cannot be {self.periods} with {self.players:,} players: "
                f"players × periods must be at most {limits.DONATIONS:,}."
            )
        if self.topology in GENERATED:
            most = min(self.players - 1, 2 * limits.EDGES // self.players)
            if self.degree % 2 or self.degree > most:
                raise InputError(
                    f"degree cannot be {self.degree} with {self.players:,} players: "
                    f"it must be even, and at most {most}."
                )

    def _check_records(self) -> None:
        if not self.is_private:
            if self.witnessing != 1:
                raise InputError(
                    f"witnessing cannot be {as_text(self.witnessing)} under public records, where "
                    "all see everything: it must be 1, or records must be private."
                )
        elif self.inherit_memory:
            raise InputError(
                "inherit_memory cannot be true under private records, where a player has no one "
                "memory to pass on: it must be false, or records must be public."
            )
        else:
            self.limit_records(limits.RECORDS)

    def _check_strategies(self) -> None:
        if len(self.shares) != len(self.strategies):
            object.__setattr__(self, "shares", parse("shares", self.shares, self.strategies))
        _check_names(self.names)
        for each in self.strategies:
            if isinstance(each, Function):
                each.prepare(self.memory)

    def _check_start(self) -> None:
        if self.has_counts and sum(self.shares) != self.players:
            raise InputError(
                f"shares cannot be {shown(as_text(self.shares))}: they add up to "
                f"{sum(self.shares):,}, and must add up to 1, or to the {self.players:,} players."
            )
        if isinstance(self.start, Picture):
            object.__setattr__(self, "start", self.start.fitted(self.players, self.names))
            if self.shares != _equal_shares(self.strategies):
                raise InputError(
                    f"shares cannot be {shown(as_text(self.shares))} when start gives each "
                    "player's strategy: leave one of the two out."
                )

    @staticmethod
    def check_column(kind: str, name: str, others: Iterable[str]) -> None:
        """Refuse a user's name for an output if a table of results has such a column already."""
        outputs = [each + end for each in ("cooperation", *others) for end in ("", "_low", "_high")]
        parameters = ABOUT.keys() - ADDED_NAMES
        if slug(name) in map(slug, [*parameters, *_OTHER_COLUMNS, *outputs]):
            raise InputError(
                f"{kind} cannot be named {shown(name)}: results have a column of that name. "
                "Rename it."
            )

    def limit_records(self, most: int, where: str = "") -> None:
        if self.is_private and self.links > most:
            raise InputError(
                f"records cannot be private with {self.players:,} players on the topology "
                f"{self.topology}: that takes {self.links:,} records, and the limit{where} is "
                f"{most:,}. Use fewer players."
            )

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.strategies)

    @property
    def listed_names(self) -> tuple[str, ...]:
        """`names`, without those that only a subclass of Player declares. They come last."""
        return self.names[: len(_listed(self.strategies))]

    @property
    def outputs(self) -> tuple[str, ...]:
        return ("cooperation", *self.names)

    @property
    def has_paper_strategies(self) -> bool:
        return self.strategies == PAPER

    @property
    def is_private(self) -> bool:
        return self.records == "private"

    @property
    def links(self) -> int:
        """The sum of all players' numbers of neighbours (on a scale-free network, a bit more)."""
        if not isinstance(self.topology, str):
            return len(self.topology.neighbours)
        degrees = {"moore": 8, "von-neumann": 4, "well-mixed": self.players - 1}
        return self.players * degrees.get(self.topology, self.degree)

    @property
    def players(self) -> int:
        if not isinstance(self.topology, str):
            return self.topology.players
        return self.population or self.size**2

    @property
    def comparisons(self) -> int:
        """How many payoffs are looked at in one generation's imitation, beyond one a player."""
        return self.links if self.imitation in COMPARE_ALL and self.updating == "synchronous" else 0

    @property
    def has_counts(self) -> bool:
        """Whether `shares` are numbers of players."""
        return sum(self.shares) >= 2

    @property
    def _usual_start(self) -> str:
        return "exact" if self.has_counts else "random"

    @property
    def rules(self) -> tuple[str, ...]:
        """The rules that are in play: the discriminators', and the run's if anyone judges by it."""
        by_reputation = self.context == "reputation"
        judges = [s for s in self.strategies if by_reputation or isinstance(s, _JUDGES)]
        public = [self.rule] * (by_reputation and not self.is_private)
        return tuple(dict.fromkeys([each.judged_by(self)[0] for each in judges] + public))

    @property
    def has_third_letters(self) -> bool:
        """Whether actions get a third letter. They do only while some rule reads it."""
        rules = {self.rule, *(each.judged_by(self)[0] for each in self.strategies)}
        return any(rule_of(rule).reads_third_letter for rule in rules)

    @property
    def errors(self) -> tuple[float, float, float]:
        return self.assessment_error, self.execution_error, self.observation_error

    @property
    def tie(self) -> float:
        """Payoffs this close are equal but for rounding, as 10 × 1.1 and 11 are."""
        return max(1e-10 * self.benefit, 1e-10 * self.cost, sys.float_info.min)

    def idle(self) -> dict[str, str]:
        """The parameters that the others leave without effect, each with the reason."""
        reasons = {}
        if "disc" not in self.names and self.context == "last-action":
            reason = "it is that of disc, which is not among the strategies"
            reasons = dict.fromkeys(["rule", "intolerance"], reason)
        if self.topology not in GENERATED:
            reasons["degree"] = f"it is for the topologies {', '.join(GENERATED)}"
        if self.topology != "small-world":
            reasons["rewiring"] = "it is for the topology small-world"
        if not isinstance(self.topology, str):
            reasons["size"] = "your network has its own"
        if self.population is not None:
            reasons["size"] = "population gives the number of players"
        if self.imitation in ("best", "none"):
            reasons["noise"] = "it is for the imitations fermi and death-birth"
        if self.imitation == "none":
            reasons["inherit_memory"] = "nobody imitates"
            if not self.mutation:
                reasons["updating"] = "nobody imitates or mutates"
        return reasons

    def unsupported(self, supported: Collection[str]) -> list[str]:
        """The parameters outside `supported` that are away from their defaults.

        A shortcut or a theory lists what it supports and asks this, so that it declines a
        parameter that is added later.
        """
        usual = DEFAULTS | {"shares": _equal_shares(self.strategies)}
        return [n for n, value in vars(self).items() if n not in supported and value != usual[n]]

    def described(self) -> dict[str, Any]:
        """What to tell a reader: the rule, b and H0 always, and whatever is unusual."""
        main = {name: getattr(self, name) for name in ("rule", "benefit", "intolerance")}
        return main | self.unusual()

    def unusual(self) -> dict[str, Any]:
        """The fewest keywords that repeat this run: the seed, and what is not the default."""
        usual = DEFAULTS | {"shares": _equal_shares(self.strategies), "start": self._usual_start}
        usual["seed"] = None
        values = vars(self) | {"strategies": _listed(self.strategies)}
        return {name: value for name, value in values.items() if value != usual[name]}


def _refuse_assignment(p: Parameters, name: str, value: object) -> None:
    raise FrozenInstanceError(
        f"parameters.{name} cannot be assigned: call change({name}=…) on the run or the model."
    )


Parameters.__setattr__ = _refuse_assignment  # type: ignore[method-assign, assignment]
_JUDGES = (Discriminator, Declared)


def _size_with_population(size: object, population: object) -> InputError:
    return InputError(
        f"population cannot be {shown(population)} together with size {shown(size)}: "
        "each sets the number of players, so give only one."
    )


def is_copy(keywords: Mapping[str, Any]) -> bool:
    """Whether keywords name every parameter, as those copied from a run or a table do."""
    return keywords.keys() >= ABOUT.keys()


@functools.lru_cache(maxsize=16)  # a sweep asks once for each cell
def _check_names(names: tuple[str, ...]) -> None:
    for name in names:
        Parameters.check_column("A strategy", name, set(names) - {name})


def _listed(strategies: Sequence[Strategy]) -> tuple[Strategy, ...]:
    return tuple(each for each in strategies if not isinstance(each, Declared) or each.is_listed)


def _equal_shares(strategies: Sequence[Strategy]) -> tuple[float, ...]:
    count = len(_listed(strategies))
    return (1 / count,) * count + (0.0,) * (len(strategies) - count)


ABOUT: dict[str, About] = {each.name: each.metadata["about"] for each in fields(Parameters)}
DEFAULTS: dict[str, Any] = vars(Parameters())
SYMBOLS = {about.symbol: name for name, about in ABOUT.items() if about.symbol}


def parse(name: str, value: Any, strategies: Sequence[Strategy] = PAPER) -> Any:
    """The clean value of one parameter. `shares` are of these strategies."""
    if name not in ABOUT:
        raise unknown("parameter", name, ABOUT, SYMBOLS.get(name))
    if name == "shares":
        unlisted = len(strategies) - len(_listed(strategies))
        return read(name, value, Shares(tuple(map(str, strategies)), unlisted))
    return read(name, value, ABOUT[name].reader)


def effort(p: Parameters) -> int:
    """The work of one generation: the actions that go on records, and the payoffs compared."""
    return p.periods * (p.links if p.is_private else p.players) + 8 * p.comparisons


def notify_idle(cells: Sequence[Parameters], names: Collection[str] = ABOUT) -> None:
    """Tell the user which of `names` they have set that has no effect in any of these runs."""
    idle = cells[0].idle()
    for p in cells:
        idle = {name: idle[name] for name in idle.keys() & p.idle().keys()} if idle else idle
    for name in sorted(idle):
        if name in names and any(getattr(p, name) != DEFAULTS[name] for p in cells):
            notify(f"{name} has no effect here: {idle[name]}.")
    if {"rule", "context", "strategies"} & {*names}:
        for remark in dict.fromkeys(filter(None, map(context_remark, cells))):
            notify(remark)


def context_remark(p: Parameters) -> str:
    """What to say of a run in which one of the leading eight is not the literature's, or ''."""
    if p.context == "reputation" or not any(rule in LEADING_EIGHT for rule in p.rules):
        return ""
    return (
        "L1 to L8 are the literature's leading eight only with context=reputation. Here context "
        "is last-action, so they judge by what each player last did."
    )


def full_name(key: str, others: Iterable[str] = (), columns: Sequence[str] = ()) -> str:
    """The name for a key in a file or a link, which may be a symbol, or in any letter case.

    For a table's heading, an error offers the `columns` that there may be.
    """
    known = [*ABOUT, *others]
    names = {slug(name): name for name in known} | {slug(s): SYMBOLS[s] for s in SYMBOLS}
    if key.strip() == "H":  # the paper's Fig. 1 calls the intolerance H
        raise InputError("The key 'H' is ambiguous: write H0 (intolerance) or h (periods).")
    if slug(key) not in names:
        raise unknown("column" if columns else "key", key, columns or known)
    return names[slug(key)]


def as_text(value: Any) -> str:
    """A clean value as it is typed in a command or a link."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple) and not isinstance(value, Picture):
        return ",".join(str(v) if isinstance(v, Strategy) else _share_text(v) for v in value)
    if value is None:
        return ""
    return number_text(value) if isinstance(value, float) else str(value)


def _share_text(share: float) -> str:
    fraction = Fraction(share).limit_denominator(100)
    is_shorter = float(fraction) == share and len(number_text(share)) > 8
    return str(fraction) if is_shorter else number_text(share)


F = TypeVar("F", bound=Callable)
DOCUMENTED = {
    name: inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
    for name, default in (
        DEFAULTS | {"shares": None, "strategies": STRATEGIES, "seed": None}
    ).items()
}


def documents_parameters(function: F, leave_out: Collection[str] = ()) -> F:
    """Add the parameters to the signature and docstring of a function with **keywords."""
    signature = inspect.signature(function)
    *own, keywords = signature.parameters.values()
    listed = [DOCUMENTED[n] for n in ABOUT if n not in (*signature.parameters, *leave_out)]
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *listed, keywords])
    lines = [f"    {n}{f' ({a.symbol})' * bool(a.symbol)}: {a.help}" for n, a in ABOUT.items()]
    text = inspect.cleandoc(function.__doc__ or "")
    function.__doc__ = "\n".join([text, "", "The model's parameters:", *lines]).strip()
    return function
