"""A room as the plain data that one visitor's page shows. No key is in it, nor any key's digest."""

import functools
from collections import defaultdict
from typing import Any

import numpy as np
import segno

from ...charts.population import Canvas, data_url, png
from ...charts.style import colour_of, title_of
from ...parameters import Parameters, as_text, parse
from ..parts import words
from ..shell.error_text import describe_error
from .contest import ERRORS, GENERATIONS, UMPIRE, Contest, Score, places
from .designs import HOUSE, Entry
from .room import MATCH, Room, Round

View = dict[str, Any]

_ERRORS = ("Gifts fail", "Verdicts slip", "Acts are misseen")
ERROR_WORDS = dict(zip(ERRORS, _ERRORS, strict=True))
_OTHERS = "#f1f3f7"  # on a phone, all but one's own


@functools.lru_cache(maxsize=64)
def invitation(address: str) -> View:
    code = segno.make(address, error="m", micro=False)
    return {"address": address, "qr": code.svg_data_uri(border=4, light="white", omitsize=True)}


def rules(settings: dict[str, Any]) -> list[str]:
    """A round's settings in a few words each."""
    umpire = f"{title_of(str(UMPIRE['rule'])).lower()} above {UMPIRE['intolerance']}"
    return [
        f"A gift costs 1, is worth {as_text(settings['benefit'])}",
        *(f"{text}: {100 * settings[n]:.3g}%" for n, text in ERROR_WORDS.items() if settings[n]),
        *[f"Trusted means: {umpire}"] * (settings["context"] == "reputation"),
    ]


def room_view(room: Room, steers: bool) -> View:
    """Designs are secret while entries are open, so only names are listed."""
    entries = [{"number": each.number, "name": each.name} for each in room.entries.values()]
    return {
        "code": room.code,
        "stage": room.stage,
        "number": room.number,
        "isSolo": room.is_solo,
        "isSaved": room.is_saved,
        "count": len(entries),
        "entries": entries if steers else [],
        "settings": {name: as_text(value) for name, value in room.settings.items()},
        "rules": rules(room.settings),
        "actions": words.actions(room.settings["context"]),
    }


def waiting(room: Room) -> View | None:
    """How far the room's work has come, or why it stopped."""
    if not room.job:
        return None
    error = room.job.outcome.done() and room.job.outcome.exception()
    return {"progress": room.job.progress or 0, "fault": describe_error(error) if error else ""}


def match(room: Room, own: Entry | None) -> View | None:
    """The lattice now. For an entrant it shows where their own strategy lives."""
    if room.stage != MATCH or not room.round or room.film is None:
        return None
    contest, generation = room.round.contest, room.round.generation
    players, strategy = room.film[generation], own.design.strategy if own else None
    counts = np.bincount(players, minlength=len(contest.strategies))
    teams = _teams(contest, room.round.entries, strategy)
    rows: list[View] = [
        teams[name] | {"rank": rank, "share": count / len(players)}
        for name, rank, count in zip(teams, places(counts), counts.tolist(), strict=True)
    ]
    is_marked = own and not room.is_solo
    colours = [row["colour"] if row["isOwn"] or not is_marked else _OTHERS for row in rows]
    rows.sort(key=lambda row: row["rank"])
    return {
        "generation": generation,
        "end": GENERATIONS,
        "image": data_url(png(_canvas(contest.size).image(players, colours))),
        "alive": int(np.count_nonzero(counts)),
        "count": len(rows),
        "rows": [row for place, row in enumerate(rows) if place < 8 or row["isOwn"]],
    }


def result(played: Round | None, own: Entry | None) -> View | None:
    if not played or not played.scores:
        return None
    then = [each for each in played.entries if own and each.number == own.number]
    strategy = then[0].design.strategy if then else None
    view = ranking(played.contest, played.scores, played.entries, strategy)
    return view | {"number": played.number, "lead": _in_words(played.scores[0], played.contest)}


def ranking(
    contest: Contest, scores: list[Score], entries: list[Entry], strategy: str | None
) -> View:
    teams = _teams(contest, entries, strategy)
    return {
        "rows": [teams[score.strategy] | score._asdict() for score in scores],
        "seeds": contest.settings["seeds"],
        "generations": GENERATIONS,
        "rules": rules(contest.settings),
    }


def _in_words(score: Score, contest: Contest) -> str:
    rule, _, threshold = score.strategy.partition("@")
    if not threshold:
        return "Whatever the record."
    return (
        f"{words.rule(parse('rule', rule), contest.settings['context'])} Gives above {threshold}."
    )


def _teams(contest: Contest, entries: list[Entry], own: str | None) -> dict[str, View]:
    names = defaultdict(list)
    for entry in entries:
        names[entry.design.strategy].append(entry.name)
    return {
        strategy: {"strategy": strategy, "names": names[strategy], "colour": colour}
        | {"house": HOUSE.get(strategy, ""), "isOwn": strategy == own}
        for strategy, colour in zip(contest.strategies, colour_of(contest.strategies), strict=True)
    }


@functools.cache
def _canvas(size: int) -> Canvas:
    return Canvas(Parameters(size=size))
