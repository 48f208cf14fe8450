"""The next generation of a run, as scenes for SlowMotion.vue."""

import copy
import math
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...charts.labels import title_of
from ...inputs.values import InputError
from ...parameters import LATTICES, Parameters
from ...run import Run, model_of
from ...strategies import Discriminator
from ...world.players import player_names
from ..parts import words
from ..parts.trust import shown_judge
from ..parts.words import number
from ..server.jobs import Work
from .arithmetic import MOST_TERMS
from .pacing import step_in_slices
from .scenes import Narrator, Scene
from .watching import Snapshot, Watcher

if TYPE_CHECKING:
    from ...agents import Player
    from ...model import ReputationModel

MOST_ON_STAGE = 12
LARGE = 5_000  # players: to spare memory, only one such run is filmed at a time
_large_film = threading.Lock()
Places = dict[int, tuple[float, float]]  # a player's place, in shares of the stage


def film(run: Run, followed: int | None = None, names: Sequence[str] = ()) -> Work[dict]:
    """Return a job that plays a copy of the run on the Mesa agents, and leaves the run alone.

    A small population is shown whole. In a larger one, the film follows one player.
    """
    is_large = run.parameters.players > LARGE
    while is_large and not _large_film.acquire(blocking=False):
        yield 0.0
    try:
        return (yield from _film(run, followed, names))
    finally:
        if is_large:
            _large_film.release()


def _film(run: Run, followed: int | None, names: Sequence[str]) -> Work[dict]:
    try:
        copied = copy.deepcopy(run)
    except TypeError:
        raise InputError(
            "Slow motion plays a copy of the run, but this model or its players hold something "
            "that cannot be copied, such as an open file."
        ) from None
    yield 0.0
    copied.switch("agents")
    yield 0.0
    p, model = copied.parameters, model_of(copied)
    players, watcher = model.players, Watcher(model)
    if p.players <= MOST_ON_STAGE:
        centre, watched, places = None, players, _ring(range(p.players))
    else:
        centre = _worth_following(model) if followed is None else players[followed]
        watched = [centre, *centre.neighbours]
        places = _around([watcher.numbers[each] for each in watched], p)
    watcher.onlookers = [players[each] for each in places]
    first = watcher.snapshots()
    watcher.watch(watched, centre)
    yield from step_in_slices(model)
    followed = None if centre is None else watcher.numbers[centre]
    made = _Film(watcher, p, places, names or player_names(p))
    return made.data(first, followed, run.generation + 1)


class _Film:
    def __init__(self, watcher: Watcher, p: Parameters, places: Places, names: Sequence) -> None:
        self.watcher, self.p, self.places, self.names = watcher, p, places, names
        self.narrator = Narrator(p, self.name)
        self.norm = shown_judge(p).norm(p)
        self.has_marks = not p.is_private and p.memory <= MOST_TERMS

    def name(self, player: int) -> str:
        name = self.names[player]
        return name if isinstance(name, str) else f"#{name}"

    def data(
        self, first: dict[int, Snapshot], centre: int | None, generation: int
    ) -> dict[str, object]:
        watcher, narrator = self.watcher, self.narrator
        start = {player: each._replace(payoff=0.0) for player, each in first.items()}
        scenes = [self._opening(centre) | self._cast(start)]
        scenes += [narrator.donation(turn) | self._cast(turn.after) for turn in watcher.donations]
        plans: dict[int, str] = {}
        for each in (imitations := watcher.imitations(2 * MOST_ON_STAGE)):
            adopted = watcher.adopted.get(each.player.number)
            if adopted not in (None, each.player.strategy):
                plans[each.player.number] = adopted
            scenes.append(narrator.imitation(each, adopted) | self._cast(each.after, plans))
        last = watcher.snapshots()
        before = imitations[0].after if imitations else first
        ending = narrator.change(
            [before[n] for n in last], [*last.values()], watcher.adopted, watcher.updaters
        )
        return {
            "generation": generation,
            "scenes": [*scenes, ending | self._cast(last)],
            "strategies": words.strategies(self.p.names),
            "followed": centre,
        }

    def _opening(self, centre: int | None) -> Scene:
        p, count, kept = self.p, self.watcher.count, len(self.watcher.donations)
        lines = [f"A gift costs {number(p.cost)}, and is worth {number(p.benefit)}."]
        if centre is None:
            title = f"{p.players} players, {count:,} turns"
        else:
            title = f"Following {self.name(centre)}"
            lines.append(f"It takes part in {count:,} turns. All others are played out of sight.")
        if kept < count:
            lines.append(f"Only the first {kept} turns are shown.")
        if self.has_marks and any(getattr(each, "rule", None) for each in p.strategies):
            rule = title_of(shown_judge(p).judged_by(p)[0])
            lines.append(f"The ✓ and ✗ on the stage are by “{rule}”. Each rival has its own.")
        reason = self.narrator.what_follows_the_turns()
        return {"kind": "opening", "pair": [], "title": title, "lines": lines, "reason": reason}

    def _cast(self, players: dict[int, Snapshot], plans: dict[int, str] | None = None) -> Scene:
        """A player's record is shown beneath it, if there is only one and it is short."""
        planned = {player: self.p.names.index(name) for player, name in (plans or {}).items()}
        return {
            "cast": [
                {
                    "number": player,
                    "name": self.name(player),
                    "place": self.places.get(player, (0.75, 0.5)),
                    "strategy": self.p.names.index(each.strategy),
                    "payoff": number(each.payoff),
                    "marks": self.norm.verdicts(each.record) if self.has_marks else [],
                    "plan": planned.get(player),
                }
                for player, each in players.items()
            ]
        }


def _worth_following(model: "ReputationModel") -> "Player":
    """Return the only player that may switch next, or else one with varied neighbours."""
    from ...mesa_engine.draws import Draws  # not at the top: Mesa is slow to import

    p, players, draws = model.parameters, model.players, Draws(model)
    draws.generation += 1
    if len(updaters := draws.updaters()) == 1:
        return players[updaters[0]]
    judges = {each.name for each in p.strategies if isinstance(each, Discriminator)}

    def interest(player: "Player") -> tuple[int, bool]:
        fits = len(player.neighbours) < MOST_ON_STAGE
        around = {other.strategy for other in player.neighbours} if fits else ()
        return len(around), player.strategy in judges

    return max(players[len(players) // 2 :][:100], key=interest)


def _ring(players: Sequence[int]) -> Places:
    angles = (2 * math.pi * place / len(players) for place in range(len(players)))
    return {
        player: (round(0.5 + 0.4 * math.sin(angle), 3), round(0.5 - 0.39 * math.cos(angle), 3))
        for player, angle in zip(players, angles, strict=True)
    }


def _around(players: list[int], p: Parameters) -> Places:
    """Place the first player among its neighbours. If they are too many, they come one by one."""
    centre, *neighbours = players
    if len(players) > MOST_ON_STAGE:
        return {centre: (0.25, 0.5)}
    if p.topology not in LATTICES:
        return {centre: (0.5, 0.5)} | _ring(neighbours)

    def place(own: int, other: int) -> float:
        return 0.16 + 0.34 * ((other - own + 1) % p.size)

    row, column = divmod(centre, p.size)
    return {n: (place(column, n % p.size), place(row, n // p.size)) for n in players}
