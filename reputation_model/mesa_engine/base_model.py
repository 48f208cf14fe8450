"""The Mesa model's housekeeping, so that model.py can be the paper and nothing else."""

import functools
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ..compatibility import ReleasedModel, upgraded_model, upgraded_player
from ..inputs import limits
from ..inputs.values import Flag, InputError, read, shown
from ..norms import STRATEGIES, Norm
from ..parameters import documents_parameters
from ..strategies import Declared
from ..support import splitmix
from ..world import edit_detection
from ..world.opinions import opinion_table
from ..world.outputs import MEETINGS
from ..world.players import player_table
from ..world.state import State
from . import checks, reporting, space, states, step_checks
from .answers import Answers, answers_of
from .base_player import GridAgent
from .draws import Draws
from .parameter_model import ParameterModel
from .private_records import PrivateRecords
from .subclasses import check_passed_on
from .turns import TurnRules
from .user_code import note_class_body, own_classes

if TYPE_CHECKING:
    import pandas as pd

    from ..agents import Player


class BaseModel(ParameterModel, ReleasedModel):
    """Checks a generation before and after it is played, and collects its data."""

    __slots__ = ("answers", "turn_rules")  # read in every turn
    answers: dict[str, Answers]
    turn_rules: TurnRules | None  # None in the paper's model, which is then faster

    model_reporters: ClassVar[Mapping[str, Any]] = {}  # a subclass's own, in Mesa's form
    agent_reporters: ClassVar[Mapping[str, Any]] = {}

    generation: int
    steps: int
    grid: Any
    player_class: type["Player"]
    players: list["Player"]
    private: PrivateRecords | None = None
    strategies: tuple[str, ...]  # their names

    _places: list[tuple] | None = None  # each player and its position, once `__init__` has ended
    _checked_edges = 0
    _has_details = False  # whether any action may have a third letter or a mark
    _meets = False  # whether to count `State.meetings`
    _edits: tuple[str, ...] = ()
    # Of the last generation:
    _cooperation: float | None = math.nan
    _played: list[str] | None = None
    _incomes: list[float] | None = None  # see `_note_incomes`
    _loaded: State | None = None  # if it was not played here, but assigned
    _output_row: list[float] | None = None
    _reported: Mapping[str, Any] = {}  # what each reporter gave
    _drawn: set[str] = set()  # noqa: RUF012 (what was asked of its draws; new in each step)

    def __init__(self, player_class: Any, collect_players: Any, keywords: Mapping) -> None:
        self.player_class = self.player_class if player_class is None else player_class
        self.step = self._checked_step  # which Mesa then wraps
        super().__init__(keywords, _added_strategies(self.player_class))
        p = self.parameters
        p.limit_records(limits.AGENT_RECORDS, " on the agents")
        for each in p.strategies:
            if isinstance(each, Declared) and each.name not in self.player_class.strategies:
                raise InputError(f"The strategy {each.name} needs the player_class that plays it.")
        self.prices = p.benefit, p.cost  # of the generation that the payoffs are from
        self._meets, self._edits = MEETINGS in self._outputs.named, tuple(edit_detection.edited())
        self._turn_rules = TurnRules(self)
        self._configure()
        self._collects_players = read("collect_players", collect_players, Flag())
        self.datacollector = self._own_collector = reporting.collector(self, self._collects_players)

    def __init_subclass__(cls, **options: Any) -> None:
        """Check the keywords and collect generation 0 after the subclass's `__init__` returns."""
        super().__init_subclass__(**options)
        note_class_body(cls)
        if (original := vars(cls).get("__init__")) is None:
            return

        @functools.wraps(original)
        def init(self: BaseModel, *arguments: Any, **keywords: Any) -> None:
            original(self, *arguments, **keywords)
            if type(self).__init__ is init and hasattr(self, "players"):
                if own_classes(type(self)) or self._edits:
                    check_passed_on(self, arguments, keywords)
                self._finish_init()

        if not own_classes(cls):
            init.__doc__ = _ARGUMENTS
            documents_parameters(init, leave_out=["seed"])
        cls.__init__ = init  # type: ignore[method-assign]

    def _finish_init(self) -> None:
        self._places = [(player, player.pos) for player in self.players]
        step_checks.check_players(self)
        if self.parameters.is_private and not self.private:
            self.private = PrivateRecords(self.players)
        if self._is_custom():
            ours = [c for c in (*type(self).__mro__, *self.player_class.__mro__) if _is_paper(c)]
            checks.check_classes(self, ours if self._edits else ())
        ours = self._own_collector
        if self.datacollector is ours and not ours.model_vars["generation"]:
            if vars(self).keys() & {"model_reporters", "agent_reporters"}:  # set in __init__
                ours = reporting.collector(self, self._collects_players)
            self.datacollector = self._own_collector = ours
            self.datacollector.collect(self)

    # What a subclass reads and calls.

    @property
    def norm(self) -> Norm:
        """How a DISC judges. Change it through `rule`, `intolerance` and `recency_weight`."""
        return self._norm

    @property
    def cooperation(self) -> float:
        """Gifts ÷ donations in the last generation. NaN at generation 0."""
        if self._cooperation is None:  # an override of `take_stock` has not called super
            return sum(player.gifts_given for player in self.players) / self.count_donations()
        return self._cooperation

    @cooperation.setter
    def cooperation(self, share: float) -> None:
        self._cooperation = share

    def count_donations(self) -> int:
        """Return the number of turns in this generation. In the paper it is h × N."""
        return self._turn_rules.count()

    def change(self, **changes: Any) -> None:
        super().change(**changes)
        self._configure()

    def deal(self) -> Draws:
        """Begin the generation, and return its draws."""
        if "deal" not in self._drawn:
            when = "before super().step(), which resets all payoffs"
            step_checks.notice_lost_payoffs(self, when, "step", "__init__")
            self._played = [player.strategy for player in self.players]
            self.prices, self._cooperation = (self.parameters.benefit, self.parameters.cost), None
            self._turn_rules.size = self.parameters.periods * len(self.players)
            self._drawn.add("deal")
        return Draws(self)

    def collect_row(self) -> None:
        """End the generation, and let the data collector record it."""
        if "compared" in self._drawn:
            when = "after the payoffs were compared"
            step_checks.notice_lost_payoffs(self, when, "imitate", "adopt", "mutate")
        self._note_incomes("collect_row")
        self._output_row = None
        self.datacollector.collect(self)

    @property
    def state(self) -> State:
        """A copy of the population as arrays. Assign one to go on from there."""
        step_checks.check_players(self)
        return states.state_of(self)

    @state.setter
    def state(self, state: State) -> None:
        State.check(state, self.parameters)
        reporting.drop_rows(
            self.datacollector, self.generation - state.generation, state.generation
        )
        states.load(self, state)
        self._configure()
        self._collect_start_again()

    def player_table(self) -> "pd.DataFrame":
        """Return `Run.players()`: a row for each player now, with the `agent_reporters`."""
        table = player_table(self.parameters, self.state)
        return table.assign(**reporting.own_player_columns(self))

    def opinion_table(self) -> "pd.DataFrame":
        """Return `Run.opinions()`: what each player thinks of each neighbour now."""
        return opinion_table(self.parameters, self.state)

    # Around a generation.

    def _is_custom(self) -> bool:
        """Whether any of the user's code can take part in a generation."""
        classes = {type(self), self.player_class, *map(type, getattr(self, "players", ()))}
        has_own_method = vars(self).keys() & {*checks.MODEL_HOOKS} - {"step", "player_class"}
        return bool(self._edits or has_own_method or any(map(own_classes, classes)))

    def _configure(self) -> None:
        """Take up the parameters."""
        p, rules = self.parameters, self._turn_rules
        self._has_details |= p.has_third_letters or p.verdict_error > 0
        self._norm = Norm(p.rule, p.recency_weight, p.intolerance)
        rules.configure(self._has_details)
        self.turn_rules = rules if rules.are_needed or self._meets or self._is_custom() else None
        options = rules.luck_to_give, self._has_details, bool(self._edits)
        self.answers = {each.name: answers_of(each, p, *options) for each in p.strategies}

    def _checked_step(self) -> None:
        """What `model.step()` calls: the class's `step`, between the checks."""
        self._before_step()
        cls: Any = type(self)
        is_custom, generation = self._is_custom(), self.generation + 1
        try:
            if checks.is_overridden(cls, "step") or self._edits:
                with reporting.reporting_at_the_end(self) as self._reported:
                    cls.step(self)
            else:
                cls.step(self)
                self._reported = {n: v[-1] for n, v in self.datacollector.model_vars.items() if v}
        except (LookupError, AttributeError):
            step_checks.explain_fault(self)
            raise
        finally:
            if self.private:
                self.private.show(None)
        if is_custom:
            step_checks.check_generation(self, generation)
            self._note_incomes("step")

    def _before_step(self) -> None:
        if self._places is None:
            self._finish_init()
        space.check_places(self, self._places or [])
        space.check_graph(self)
        step_checks.check_norm(self)
        step_checks.check_players(self)
        self._collect_start_again()
        edits = (*(name for name in self._edits if name.endswith(".py")), *edit_detection.patches())
        if edits != self._edits or (not self.turn_rules and self._is_custom()):
            self._edits = edits
            self._configure()
        for player in self.players:  # a data collector may hold the old deque, as a past row
            player.memory, player.copied_from = player.memory.copy(), None
        generation = self.generation + 1
        (seed,) = splitmix.words(self.parameters.seed, generation, splitmix.MESA, 1).tolist()
        self.random.seed(seed)
        self.rng.bit_generator.state = np.random.PCG64(seed).state
        self._turn_rules.begin_generation(generation)
        self._drawn, self._output_row = set(), None
        self._loaded = self._loaded_payoffs = None
        self._played = [player.strategy for player in self.players]

    def _note_incomes(self, moment: str) -> None:
        """Keep each `other_income`, to notice a payment that comes after this moment."""
        self._incomes = [player.other_income for player in self.players]
        self._drawn.add(moment)

    def _collect_start_again(self) -> None:
        """Row 0 follows what was done to the players between `__init__` and the first step."""
        data = self._own_collector
        if data is not self.datacollector or data.model_vars["generation"] != [self.generation]:
            return
        if any(
            data.model_vars[name] != [reporting.share_of(self, name)] for name in self.strategies
        ):
            steps, self._output_row = self.steps, None
            reporting.set_steps(self, 0)
            reporting.drop_rows(data, 1, after_step=-1)
            data.collect(self)
            reporting.set_steps(self, steps)

    def __getstate__(self) -> tuple:
        """Players in a flat list: pickled through their neighbours, they would nest N deep."""
        attributes = {name: value for name, value in vars(self).items() if name != "_turn_rules"}
        attributes |= {"_cooperation": self.cooperation, "_meetings": states.meetings_of(self)}
        return attributes, [player._attributes() for player in self.players]

    def __setstate__(self, state: tuple) -> None:
        self.__dict__.update(upgraded_model(state[0]))
        self._turn_rules = TurnRules(self)
        self._turn_rules.meetings = self.__dict__.pop("_meetings", None)
        self._configure()
        for player, attributes in zip(self.players, state[1], strict=True):
            player._set_attributes(upgraded_player(attributes))


_ARGUMENTS = """Make the model at generation 0.

    Args:
        player_class: A subclass of `Player` to play with.
        collect_players: Whether the data collector keeps every player's data in every generation.
        outputs: Further columns to collect, as for `Run`.
        rng: Mesa's name for `seed`.
"""


def _is_paper(cls: type) -> bool:
    return cls.__module__ in ("reputation_model.agents", "reputation_model.model")


def _added_strategies(player_class: Any) -> tuple[str, ...]:
    is_player = isinstance(player_class, type) and issubclass(player_class, GridAgent)
    if not is_player or tuple(player_class.strategies[:3]) != STRATEGIES:
        raise InputError(
            f"player_class cannot be {shown(player_class)}: it must be a subclass of Player "
            f"whose strategies begin with {', '.join(STRATEGIES)}."
        )
    return tuple(player_class.strategies[3:])
