"""The Mesa model's housekeeping, so that model.py can be the paper and nothing else."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, cast

import numpy as np

from ..inputs import limits
from ..inputs.values import Flag, InputError, notify, read, shown
from ..norms import STRATEGIES, Norm
from ..strategies import Answers, Declared
from ..support import splitmix
from .draws import Draws
from .private_records import PrivateRecords
from .reporting import collector
from .seating import Seated, check_seats
from .state import State, decoded, encoded
from .steering import Steered
from .turns import Twists


class Population(Steered):
    __slots__ = ("answers", "twists")  # read in every turn

    model_reporters: ClassVar[Mapping[str, Any]] = {}  # a subclass's own, in Mesa's form
    agent_reporters: ClassVar[Mapping[str, Any]] = {}

    generation: int
    player_class: Any
    players: list
    strategies: tuple[str, ...]  # their names

    def __init__(self, player_class: Any, collect_players: Any, keywords: Mapping) -> None:
        self.player_class = self.player_class if player_class is None else player_class
        self.step = self._whole_step  # which Mesa then wraps
        super().__init__(keywords, _added_strategies(self.player_class))
        p = self.parameters
        p.limit_records(limits.AGENT_RECORDS, " on the agents")
        for owner, name in ((self.player_class, "slip"), (type(self), "play_with_errors")):
            if hasattr(owner, name):  # release 1 sent the turns with errors there
                notify(f"{owner.__name__}.{name} is never called: every turn goes through donate.")
        for each in p.strategies:
            if isinstance(each, Declared) and each.name not in self.player_class.strategies:
                raise InputError(f"The strategy {each.name} needs the player_class that plays it.")
        self.prices = p.benefit, p.cost  # of the generation that the payoffs are from
        self.private: PrivateRecords | None = None
        self._loaded_payoffs: np.ndarray | None = None
        self._seats: list | None = None
        self._prepare()
        self._collects_players = read("collect_players", collect_players, Flag())
        self.datacollector = self._own_collector = collector(self, self._collects_players)

    def __init_subclass__(cls, **options: Any) -> None:
        """Generation 0 is taken down when the outermost `__init__` has had its say."""
        super().__init_subclass__(**options)
        if (original := vars(cls).get("__init__")) is None:
            return

        @functools.wraps(original)
        def init(self: Population, *arguments: Any, **keywords: Any) -> None:
            original(self, *arguments, **keywords)
            if type(self).__init__ is init and hasattr(self, "players"):
                self._open()

        cls.__init__ = init  # type: ignore[method-assign]

    def _open(self) -> None:
        self._seats = [(player, player.pos) for player in self.players]
        if self.parameters.is_private:
            self.private = PrivateRecords(self.players)
        ours = self._own_collector
        if self.datacollector is ours and not ours.model_vars["generation"]:
            if vars(self).keys() & {"model_reporters", "agent_reporters"}:  # set in __init__
                self.datacollector = self._own_collector = collector(self, self._collects_players)
            self.datacollector.collect(self)

    @property
    def norm(self) -> Norm:
        """How a DISC judges. Change it through `rule`, `intolerance` and `recency_weight`."""
        return self._norm

    @property
    def last_payoffs(self) -> np.ndarray:
        """Those of `state`, under release 1's name."""
        loaded = self._loaded_payoffs
        return np.array([player.payoff for player in self.players]) if loaded is None else loaded

    @last_payoffs.setter
    def last_payoffs(self, payoffs: np.ndarray) -> None:
        self._loaded_payoffs = payoffs

    def change(self, **changes: Any) -> None:
        super().change(**changes)
        self._prepare()

    def _prepare(self) -> None:
        p = self.parameters
        self._norm = Norm(p.rule, p.recency_weight, p.intolerance)
        twists = Twists(self)
        self.twists = twists if twists.are_needed else None
        self.answers = {each.name: Answers(each, p, twists.luck) for each in p.strategies}

    def deal(self) -> Draws:
        self.prices = self.parameters.benefit, self.parameters.cost
        return Draws(self.parameters, self.generation, self.players, self.twists)

    def _whole_step(self) -> None:
        if self._seats is None:
            self._open()
        check_seats(self, self._seats or [])
        self._check_strategies()
        for player in self.players:  # a data collector may hold the old deque, as a past row
            player.memory = player.memory.copy()
        (seed,) = splitmix.words(
            self.parameters.seed, self.generation + 1, splitmix.MESA, 1
        ).tolist()
        self.random.seed(seed)
        self.rng.bit_generator.state = np.random.PCG64(seed).state
        self._loaded_payoffs = None
        cast(Any, type(self)).step(self)

    def _check_strategies(self) -> None:
        for name in {player.strategy for player in self.players} - self.answers.keys():
            raise InputError(
                f"A player's strategy cannot be {shown(name)}: it must be one of "
                f"{', '.join(self.strategies)}. Add it to `strategies`."
            )

    @property
    def state(self) -> State:
        """A copy of the population as arrays. Assign one to go on from there."""
        self._check_strategies()
        number: Callable = {name: at for at, name in enumerate(self.strategies)}.__getitem__
        return State(
            self.generation,
            np.array([number(player.strategy) for player in self.players], np.uint8),
            encoded([player.memory for player in self.players]),
            self.last_payoffs,
            encoded(self.private.rows()) if self.private else None,
        )

    @state.setter
    def state(self, state: State) -> None:
        State.check(state, self.parameters)
        self.generation, self._loaded_payoffs = state.generation, state.payoffs
        names = self.strategies
        rows = state.strategies.tolist(), decoded(state.memories), state.payoffs.tolist()
        for player, strategy, memory, payoff in zip(self.players, *rows, strict=True):
            player.strategy, player.memory = names[strategy], memory
            player.gifts_given = player.gifts_received = 0
            player.other_income = payoff
        if self.private and state.records is not None:
            self.private.load(decoded(state.records))

    def __getstate__(self) -> tuple:
        """Players in a flat list: pickled through their neighbours, they would nest N deep."""
        return vars(self), [player.attributes() for player in self.players]

    def __setstate__(self, state: tuple) -> None:
        self.__dict__.update(state[0])
        self._prepare()
        for player, attributes in zip(self.players, state[1], strict=True):
            for name, value in attributes.items():
                object.__setattr__(player, name, value)


def _added_strategies(player_class: Any) -> tuple[str, ...]:
    is_player = isinstance(player_class, type) and issubclass(player_class, Seated)
    if not is_player or tuple(player_class.strategies[:3]) != STRATEGIES:
        raise InputError(
            f"player_class cannot be {shown(player_class)}: it must be a subclass of Player "
            f"whose strategies begin with {', '.join(STRATEGIES)}."
        )
    return tuple(player_class.strategies[3:])
