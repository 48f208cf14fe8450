"""Names, defaults, limits and help: the one source for Python, the CLI, files, links and pages."""

import functools
import os
import secrets
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from .inputs import limits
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
from .norms import STRATEGIES
from .strategies import PAPER, Declared, Function, Rule, Strategies, Strategy

if TYPE_CHECKING:
    from .inputs.networks.network import Network

LATTICES = ("moore", "von-neumann")
GENERATED = ("ring", "small-world", "scale-free")
TOPOLOGIES = (*LATTICES, *GENERATED, "well-mixed")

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


class About(NamedTuple):
    reader: Reader
    help: str
    symbol: str = ""  # the paper's
    live: bool = False  # whether it can change while a run goes on


def _parameter(default: Any, reader: Reader, help: str, symbol: str = "", *, live: bool) -> Any:
    return field(default=default, metadata={"about": About(reader, help, symbol, live)})


@dataclass(frozen=True)
class Parameters:
    """Everything that decides a run. Make one with `Parameters.of`, which checks its input."""

    rule: str = _parameter(
        "shunning", Rule(), "How discriminators tell good actions from bad.", live=True
    )
    benefit: float = _parameter(
        9.0, Number(0, limits.PAYOFF), "What a recipient gains from a gift.", "b", live=True
    )
    cost: float = _parameter(
        1.0, Number(0, limits.PAYOFF), "What a donor pays for a gift.", "c", live=True
    )
    intolerance: float = _parameter(
        0.2, PROBABILITY, "The score that a recipient must exceed.", "H0", live=True
    )
    memory: int = _parameter(
        5, Whole(1, limits.MEMORY), "How many actions are remembered.", "M", live=False
    )
    recency_weight: float = _parameter(
        0.165, PROBABILITY, "The extra weight of the last action in a score.", "w", live=True
    )
    periods: int = _parameter(
        50, Whole(1, limits.PERIODS), "Turns as donor per player and generation.", "h", live=True
    )
    noise: float = _parameter(
        1.0, Number(0, limits.PAYOFF), "Noise in imitation: 0 never copies the poorer.", "K",
        live=True,
    )  # fmt: skip
    size: int = _parameter(
        50, Whole(3, limits.SIZE), "The side of the lattice: size × size players.", "L", live=False
    )
    shares: tuple[float, ...] = _parameter(
        (), Shares(STRATEGIES), "The strategies' starting shares. Equal if absent.", live=False
    )
    activation: str = _parameter(
        "random",
        Choice(("random", "shuffled")),
        "Donors drawn at random, or shuffled so that each has one turn a period.",
        live=True,
    )
    inherit_memory: bool = _parameter(
        False, Flag(), "Whether an imitator copies the memory too.", live=True
    )
    assessment_error: float = _parameter(
        0.0, PROBABILITY, "The chance that a discriminator's verdict is flipped.", live=True
    )
    execution_error: float = _parameter(
        0.0, PROBABILITY, "The chance that an intended gift fails.", live=True
    )
    observation_error: float = _parameter(
        0.0, PROBABILITY, "The chance that an act is remembered as its opposite.", live=True
    )
    mutation: float = _parameter(
        0.0, PROBABILITY, "The chance of taking a random strategy after imitation.", live=True
    )
    topology: "str | Network" = _parameter(  # noqa: RUF009
        "moore", Topology(), "Who is whose neighbour.", live=False
    )
    degree: int = _parameter(
        8,
        Whole(2, limits.DEGREE),
        "Mean number of neighbours on a ring, small-world or scale-free network (even).",
        live=False,
    )
    rewiring: float = _parameter(
        0.1, PROBABILITY, "The chance that a small-world edge is rewired.", live=False
    )
    strategies: tuple[Strategy, ...] = _parameter(PAPER, Strategies(), "Who can play.", live=False)
    context: str = _parameter(
        "last-action",
        Choice(("last-action", "reputation")),
        "Whether an act is judged by what its recipient last did, or by that one's reputation.",
        live=True,
    )
    records: str = _parameter(
        "public",
        Choice(("public", "private")),
        "Whether all read the same record of a player, or each neighbour keeps its own.",
        live=False,
    )
    witnessing: float = _parameter(
        1.0, PROBABILITY, "Under private records, the chance that a bystander sees an act.",
        live=True,
    )  # fmt: skip
    seed: int = _parameter(
        0, Whole(0, limits.SEED), "The same seed gives the same run. Drawn if absent.", live=False
    )

    @classmethod
    def of(cls, given: Mapping[str, Any], declared: Sequence[str] = ()) -> "Parameters":
        """Check a user's keywords, and draw a seed if there is none.

        `declared` are the strategies that a subclass of Player adds.
        """
        values = dict(given)
        if values.get("seed") is None:
            values["seed"] = secrets.randbelow(1_000_000_000)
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

    def _check_population(self) -> None:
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

    @staticmethod
    def check_column(kind: str, name: str, others: Iterable[str]) -> None:
        """Refuse a user's name for an output if a table of results has such a column already."""
        outputs = [each + end for each in ("cooperation", *others) for end in ("", "_low", "_high")]
        if slug(name) in map(slug, [*ABOUT, *_OTHER_COLUMNS, *outputs]):
            raise InputError(
                f"{kind} cannot be named {shown(name)}: results have a column of that name. "
                "Rename it."
            )

    def limit_records(self, most: int, where: str = "") -> None:
        if self.is_private and self.links > most:
            raise InputError(
                f"records cannot be private with {self.players:,} players on the topology "
                f"{self.topology}: that takes {self.links:,} records, and the limit{where} is "
                f"{most:,}. Use a smaller size."
            )

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.strategies)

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
        return self.size**2 if isinstance(self.topology, str) else self.topology.players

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
        return reasons

    def described(self) -> dict[str, Any]:
        """What to tell a reader: the rule, b and H0 always, and whatever is unusual."""
        main = {name: getattr(self, name) for name in ("rule", "benefit", "intolerance")}
        return main | self.unusual()

    def unusual(self) -> dict[str, Any]:
        """The fewest keywords that repeat this run: the seed, and what is not the default."""
        usual = DEFAULTS | {"shares": _equal_shares(self.strategies), "seed": None}
        values = vars(self) | {"strategies": _listed(self.strategies)}
        return {name: value for name, value in values.items() if value != usual[name]}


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
    """The actions that go on records in one generation."""
    return p.periods * (p.links if p.is_private else p.players)


def notify_idle(cells: Sequence[Parameters]) -> None:
    """Tell the user what they have set, if it has no effect in any of these runs."""
    idle = cells[0].idle()
    for p in cells:
        idle = {name: idle[name] for name in idle.keys() & p.idle().keys()} if idle else idle
    for name in sorted(idle):
        if any(getattr(p, name) != DEFAULTS[name] for p in cells):
            notify(f"{name} has no effect here: {idle[name]}.")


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
    if isinstance(value, tuple):
        return ",".join(str(v) if isinstance(v, Strategy) else _share_text(v) for v in value)
    return number_text(value) if isinstance(value, float) else str(value)


def _share_text(share: float) -> str:
    fraction = Fraction(share).limit_denominator(100)
    is_shorter = float(fraction) == share and len(number_text(share)) > 8
    return str(fraction) if is_shorter else number_text(share)
