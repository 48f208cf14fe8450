"""The next generation of a run, as scenes for SlowMotion.vue."""

import copy
import math
import threading
from collections.abc import Sequence
from typing import Any

from ...charts.style import title_of
from ...inputs.values import InputError
from ...parameters import LATTICES, Parameters
from ...run import Run, model_of
from ...strategies import Discriminator
from ...world.players import player_names
from ..parts import words
from ..parts.trust import chief_judge
from ..server.jobs import Work
from .arithmetic import MOST_TERMS, number
from .pacing import step_in_slices
from .scenes import Narrator, Scene
from .watching import Look, Watcher

MOST_SEATS = 12  # so many players fit on the stage
LARGE = 5_000  # players: to spare memory, only one such run is filmed at a time
_large_film = threading.Lock()
Seats = dict[int, tuple[float, float]]  # a player's place, in shares of the stage


def film(run: Run, followed: int | None = None, names: Sequence[str] = ()) -> Work:
    """A job. It plays a copy of the run on the Mesa agents, and leaves the run itself alone.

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


def _film(run: Run, followed: int | None, names: Sequence[str]) -> Work:
    try:
        twin = copy.deepcopy(run)
    except TypeError:
        raise InputError(
            "Slow motion plays a copy of the run, but this model or its players hold something "
            "that cannot be copied, such as an open file."
        ) from None
    yield 0.0
    twin.switch("agents")
    yield 0.0
    p, model = twin.parameters, model_of(twin)
    players, watcher = model.players, Watcher(model)
    if p.players <= MOST_SEATS:
        star, watched, seats = None, players, _ring(range(p.players))
    else:
        star = _most_varied(players, p) if followed is None else players[followed]
        watched = [star, *star.neighbours]
        seats = _around([watcher.numbers[each] for each in watched], p)
    watcher.onlookers = [players[each] for each in seats]
    first = watcher.looks()
    watcher.watch(watched, star)
    yield from step_in_slices(model)
    return _Editor(watcher, p, seats, names or player_names(p)).film(
        first, watcher.numbers.get(star), run.generation + 1
    )


class _Editor:
    def __init__(self, watcher: Watcher, p: Parameters, seats: Seats, names: Sequence) -> None:
        self.watcher, self.p, self.seats, self.names = watcher, p, seats, names
        self.narrator = Narrator(p, self.name)
        self.is_good = chief_judge(p).norm(p).is_good
        self.has_marks = not p.is_private and p.memory <= MOST_TERMS

    def name(self, player: int) -> str:
        name = self.names[player]
        return name if isinstance(name, str) else f"#{name}"

    def film(self, first: dict[int, Look], star: int | None, generation: int) -> dict[str, Any]:
        watcher, narrator = self.watcher, self.narrator
        start = {each: look._replace(payoff=0.0) for each, look in first.items()}
        scenes = [self._opening(star) | self._cast(start)]
        scenes += [narrator.donation(turn) | self._cast(turn.after) for turn in watcher.donations]
        plans: dict[int, str] = {}
        for each in watcher.imitations[: 2 * MOST_SEATS]:
            adopted = watcher.adopted.get(each.player.number)
            if adopted not in (None, each.player.strategy):
                plans[each.player.number] = adopted
            scenes.append(narrator.imitation(each, adopted) | self._cast(each.after, plans))
        last = watcher.looks()
        before = watcher.imitations[0].after if watcher.imitations else first
        ending = narrator.change([before[n] for n in last], [*last.values()], watcher.adopted)
        return {
            "generation": generation,
            "scenes": [*scenes, ending | self._cast(last)],
            "strategies": words.strategies(self.p.names),
            "followed": star,
        }

    def _opening(self, star: int | None) -> Scene:
        p, count, kept = self.p, self.watcher.count, len(self.watcher.donations)
        lines = [f"A gift costs {number(p.cost)}, and is worth {number(p.benefit)}."]
        if star is None:
            title = f"{p.players} players, {count:,} turns"
        else:
            title = f"Following {self.name(star)}"
            lines.append(f"It takes part in {count:,} turns. All others are played out of sight.")
        if kept < count:
            lines.append(f"The first {kept} of them are shown.")
        if self.has_marks and any(getattr(each, "rule", None) for each in p.strategies):
            rule = title_of(chief_judge(p).judged_by(p)[0])
            lines.append(f"The ✓ and ✗ on the stage are by “{rule}”. Each rival has its own.")
        reason = "After the turns, each player may copy a neighbour."
        return {"kind": "opening", "pair": [], "title": title, "lines": lines, "reason": reason}

    def _cast(self, looks: dict[int, Look], plans: dict[int, str] | None = None) -> Scene:
        """A player's record is shown beneath it, if there is only one and it is short."""
        planned = {player: self.p.names.index(name) for player, name in (plans or {}).items()}
        return {
            "cast": [
                {
                    "number": player,
                    "name": self.name(player),
                    "place": self.seats.get(player, (0.75, 0.5)),
                    "strategy": self.p.names.index(look.strategy),
                    "payoff": number(look.payoff),
                    "marks": [self.is_good[each] for each in look.record if self.has_marks],
                    "plan": planned.get(player),
                }
                for player, look in looks.items()
            ]
        }


def _most_varied(players: Sequence, p: Parameters) -> Any:
    """Among a hundred from the middle on, one whose turns are worth watching."""
    judges = {each.name for each in p.strategies if isinstance(each, Discriminator)}

    def interest(player: Any) -> tuple:
        fits = len(player.neighbours) < MOST_SEATS
        around = {other.strategy for other in player.neighbours} if fits else ()
        return len(around), player.strategy in judges

    return max(players[len(players) // 2 :][:100], key=interest)


def _ring(players: Sequence[int]) -> Seats:
    angles = (2 * math.pi * place / len(players) for place in range(len(players)))
    return {
        player: (round(0.5 + 0.4 * math.sin(angle), 3), round(0.5 - 0.39 * math.cos(angle), 3))
        for player, angle in zip(players, angles, strict=True)
    }


def _around(players: list[int], p: Parameters) -> Seats:
    """The first among its neighbours. If they are too many, one at a time comes on stage."""
    star, *neighbours = players
    if len(players) > MOST_SEATS:
        return {star: (0.25, 0.5)}
    if p.topology not in LATTICES:
        return {star: (0.5, 0.5)} | _ring(neighbours)

    def place(own: int, other: int) -> float:
        return 0.16 + 0.34 * ((other - own + 1) % p.size)

    row, column = divmod(star, p.size)
    return {n: (place(column, n % p.size), place(row, n // p.size)) for n in players}
