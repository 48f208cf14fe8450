"""A run as data: how it began, what was done to it by hand, and how far it has come."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ...parameters import ABOUT, Parameters, effort
from ...run import Run
from ...world.players import player_names
from . import limits, words

# Between two pauses of a compiled replay, which take some 20 ms:
_CHUNK_EFFORT = 4_000_000
_CHUNK_GENERATIONS, _CHUNK_WITH_OUTPUTS = 500, 10


@dataclass
class Edit:
    """All that was done by hand after one generation."""

    values: dict[str, Any] = field(default_factory=dict)
    paint: dict[int, str] = field(default_factory=dict)  # each painted player's strategy

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [words.assigned(self.values), "paint" * bool(self.paint)]))

    def painted(self) -> dict[str, list[int]]:
        """Return the players of each strategy, in rising order."""
        players = defaultdict(list)
        for player, strategy in sorted(self.paint.items()):
            players[strategy].append(player)
        return players

    def apply(self, run: Run) -> None:
        if self.values:
            run.change(**self.values)
        for strategy, players in self.painted().items():
            run.paint(named(players, run.parameters), strategy)


def named(players: Iterable[int], p: Parameters) -> list:
    """Return the players' names if a network file gives any, and else their numbers."""
    names = player_names(p)
    return [names[player] for player in players]


@dataclass
class Script:
    """Enough for any server to play the same run again."""

    start: Parameters
    own: dict[str, object] = field(default_factory=dict)  # the keywords of a plugged-in model
    edits: dict[int, Edit] = field(default_factory=dict)  # by rising generation
    generation: int = 0
    outputs: tuple[str, ...] = ()  # the named outputs that are measured and plotted

    def until(self, generation: int) -> "Script":
        edits = {time: edit for time, edit in self.edits.items() if time <= generation}
        return replace(self, edits=edits, generation=generation)

    def check_limit(self, edit: Edit) -> None:
        """Refuse an edit that would pass the limit on changes by hand."""
        painted = sum(len(each.paint) for each in (*self.edits.values(), edit))
        limits.limit_changes(len(self.edits) + 1, painted)

    @property
    def latest(self) -> "Script":
        """A new run that begins with the settings that this one has come to."""
        values = {name: v for edit in self.edits.values() for name, v in edit.values.items()}
        return Script(replace(self.start, **values), self.own, outputs=self.outputs)

    def heaviest(self) -> Parameters:
        """Return the parameters under which a generation of this run takes the most effort."""
        stages = [self.start]
        for edit in self.edits.values():
            stages.append(replace(stages[-1], **edit.values) if edit.values else stages[-1])
        return max(stages, key=effort)

    def edit_to(self, new: "Script") -> Edit | None:
        """Return the edit that gives this run those settings, or None if it takes a new run."""
        old = vars(self.latest.start)
        values = {name: value for name, value in vars(new.start).items() if value != old[name]}
        is_live = new.own == self.own and all(ABOUT[name].live for name in values)
        return Edit(values) if is_live else None

    def add(self, edit: Edit) -> None:
        """Note what was just done. Before the first generation, a change is another start."""
        if self.generation == 0:
            self.start, edit = replace(self.start, **edit.values), Edit(paint=edit.paint)
        if edit.values or edit.paint:
            merged = self.edits.setdefault(self.generation, Edit())
            merged.values |= edit.values
            merged.paint |= edit.paint

    def play(self, run: Run, stops: Iterable[int] = ()) -> Iterator[None]:
        """Take a new run through this script, pausing often, and at each edit and stop."""
        most = _CHUNK_WITH_OUTPUTS if self.outputs else _CHUNK_GENERATIONS
        affordable = min(most, _CHUNK_EFFORT // effort(self.heaviest()) or 1)
        chunk = affordable if run.engine == "compiled" else 1
        times = {0, *self.edits, *stops, *range(0, self.generation, chunk), self.generation}
        for time in sorted(time for time in times if time <= self.generation):
            run.advance(time - run.generation)
            self.edits.get(time, Edit()).apply(run)
            yield
