"""A room as the plain data that one visitor's page shows. It holds no key, digest or origin."""

import functools
from collections import defaultdict

import numpy as np
import segno

from ...charts.labels import title_of
from ...charts.population import Canvas, data_url, png
from ...inputs.values import number_text
from ...norms import IN_PLAIN_WORDS, verdicts
from ...parameters import Parameters, as_text
from ..parts import words
from ..server import addresses
from ..shell.error_text import describe_error
from ..shell.session import Reply
from . import limits
from .contest import GENERATIONS, TRUST_RULE, TRUST_THRESHOLD, Contest
from .designs import HOUSE
from .entries import HOUSE_COLOURS, Entry
from .leaders import PODIUM_PLACES, common_trait
from .room import MATCH, Room, Round, typed_owner
from .scores import Score, ranks
from .worlds import ERRORS, WORLDS, Settings

_MATCH_ROWS = 8
_PALE = "#f1f3f7"  # on a phone's lattice, every strategy but its own
_REMOVED_COLOUR = "#566070"


@functools.lru_cache(maxsize=64)
def _qr_code(address: str) -> str:
    code = segno.make(address, error="m", micro=False)
    return code.svg_data_uri(border=4, light="white", omitsize=True)


def invitations(roots: tuple[str, ...], code: str) -> list[Reply]:
    """A link and a QR code for each address of the server, the likeliest to work first."""
    links = {root: f"{root}tournament?room={code}" for root in roots}
    return [
        {"label": addresses.label(root), "address": link, "qr": _qr_code(link)}
        for root, link in links.items()
    ]


def rules(settings: Settings) -> list[str]:
    """Describe each of a round's settings in a few words."""
    texts = [f"A gift costs 1, is worth {as_text(settings['benefit'])}"]
    texts += [f"{text}: {100 * float(settings[n]):g}%" for n, text in ERRORS.items() if settings[n]]
    if settings["context"] == "reputation":
        texts.append(f"Trusted means: {title_of(TRUST_RULE).lower()} above {TRUST_THRESHOLD}")
    return texts


def room_view(room: Room, is_teacher: bool) -> Reply:
    worlds = [world.name for world in WORLDS if world.settings.items() <= room.settings.items()]
    return {
        "code": room.code,
        "stage": room.stage,
        "number": room.number,
        "isSolo": room.is_solo,
        "isSaved": room.is_saved,
        "hasBeenReached": room.has_been_reached,
        "count": len(room.entries),
        "entries": _roster(room) if is_teacher else [],
        "entriesPerAddress": room.entries_per_address,
        "settings": {name: as_text(value) for name, value in room.settings.items()},
        "world": worlds[0] if worlds else "",
        "rules": rules(room.settings),
        "actions": words.actions(str(room.settings["context"])),
    }


def _roster(room: Room) -> list[Reply]:
    """Students' designs are secret while entries are open, so only typed designs are included."""
    return [
        {
            "number": entry.number,
            "name": entry.name,
            "colour": entry.colour,
            "fromAddress": len(room.entries_from(entry.origin)),
            "design": vars(entry.design) if owner == typed_owner(entry.number) else None,
        }
        for owner, entry in room.entries.items()
    ]


def constants() -> Reply:
    """What is the same for every room."""
    return {
        "limits": {
            "entries": limits.ENTRIES,
            "perAddress": limits.ENTRIES_PER_ADDRESS,
            "name": limits.NAME_CHARACTERS,
            "podium": PODIUM_PLACES,
        },
        "errors": ERRORS,
        "contexts": words.CHOICES["context"],
        "worlds": [world._asdict() for world in WORLDS],
    }


def waiting(room: Room) -> Reply | None:
    """How far the room's job has come, or why it stopped."""
    if not room.job:
        return None
    error = room.job.outcome.done() and room.job.outcome.exception()
    # A skipped match is played before the ranking, and is no part of the ranking's progress.
    is_main_job = room.stage == MATCH or (room.round and room.round.final_counts)
    progress = room.job.progress if is_main_job else 0
    return {"progress": progress or 0, "fault": describe_error(error) if error else ""}


def match(room: Room, own: Entry | None) -> Reply | None:
    """The lattice and the leaders now. An entrant's lattice shows only their own strategy."""
    if room.stage != MATCH or not room.round or room.frames is None:
        return None
    contest, generation = room.round.contest, room.round.generation
    players = room.frames[generation]
    counts = np.bincount(players, minlength=len(contest.strategies))
    rows = _standings(room.round, counts, own)
    colours = [row["colours"] for row in rows]
    if own and not room.is_solo:
        colours = [[own.colour if row["isOwn"] else _PALE] for row in rows]
    rows.sort(key=lambda row: row["place"])
    return {
        "generation": generation,
        "end": GENERATIONS,
        "image": _lattice(players, contest.size, colours),
        "alive": int(np.count_nonzero(counts)),
        "count": len(rows),
        "rows": [row for n, row in enumerate(rows) if n < _MATCH_ROWS or row["isOwn"]],
    }


def _lattice(players: np.ndarray, size: int, colours: list[list[str]]) -> str:
    """Draw each strategy in its colour, or in stripes of its colours if it has several entries."""
    counts = np.array([len(each) for each in colours])
    # Stripes as wide as a square would look like a mix of different players.
    zoom = 4 if counts.max() > 1 else 1
    pixels = players.reshape(size, size).repeat(zoom, axis=0).repeat(zoom, axis=1)
    stripes = np.indices(pixels.shape).sum(axis=0) // 2 % counts[pixels]
    shades = (np.cumsum(counts) - counts)[pixels] + stripes
    palette = [colour for each in colours for colour in each]
    return data_url(png(_canvas(size * zoom).image(shades.ravel(), palette)))


@functools.cache
def _canvas(size: int) -> Canvas:
    return Canvas(Parameters(size=size))


def _standings(played: Round, counts: np.ndarray, own: Entry | None) -> list[Reply]:
    """A row for each strategy of the match, in the contest's order, given its count of players."""
    places, shares = ranks(counts), (counts / counts.sum()).tolist()
    teams = _teams(played.entries)
    return [
        _team(strategy, teams[strategy], own) | _outcome(share, place, places)
        for strategy, share, place in zip(played.contest.strategies, shares, places, strict=True)
    ]


def _outcome(share: float, place: int, places: list[int]) -> Reply:
    is_tied = places.count(place) > 1
    return {"share": share, "percent": words.percent(share, 1), "place": place, "isTied": is_tied}


def _interval(score: Score) -> Reply:
    text = f"{words.percent(score.low, 1).removesuffix('%')}–{words.percent(score.high, 1)}"
    return {"low": score.low, "high": score.high, "interval": text}


def result(played: Round | None, own: Entry | None) -> Reply | None:
    """The ranking of a round, with its finale."""
    if not played or not played.scores:
        return None
    counts = played.final_counts
    match_rows = _standings(played, np.array(counts), own) if counts else []
    return ranking(played.contest, played.scores, played.entries, own) | {
        "number": played.number,
        "matchWinners": [row for row in match_rows if row["place"] == 1],
        "trait": common_trait(played.scores, played.contest.context),
    }


def ranking(
    contest: Contest, scores: list[Score], entries: list[Entry], own: Entry | None
) -> Reply:
    places, teams = [score.place for score in scores], _teams(entries)
    return {
        "rows": [
            _team(score.strategy, teams[score.strategy], own)
            | _design(score.strategy, teams[score.strategy])
            | _outcome(score.share, score.place, places)
            | _interval(score)
            for score in scores
        ],
        "seeds": contest.seeds,
        "generations": GENERATIONS,
        "rules": rules(contest.settings),
        "actions": list(words.actions(contest.context).values()),
    }


def _teams(entries: list[Entry]) -> dict[str, list[Entry]]:
    """The entries that play each strategy."""
    teams = defaultdict(list)
    for entry in entries:
        teams[entry.design.strategy].append(entry)
    return teams


def _team(strategy: str, members: list[Entry], own: Entry | None) -> Reply:
    """All who play one strategy. `own` is found by its number, since its design may be revised."""
    unentered = HOUSE_COLOURS.get(strategy, _REMOVED_COLOUR)
    return {
        "strategy": strategy,
        "names": [entry.name for entry in members],
        "colours": [entry.colour for entry in members] or [unentered],
        "house": HOUSE.get(strategy, ""),
        "isOwn": any(own and entry.number == own.number for entry in members),
    }


def _design(strategy: str, members: list[Entry]) -> Reply:
    """A strategy's switches, with the thresholds that its entrants chose."""
    if strategy in IN_PLAIN_WORDS:
        return {"verdicts": [], "threshold": IN_PLAIN_WORDS[strategy]}
    rule, _, threshold = strategy.partition("@")
    chosen = {entry.design.intolerance for entry in members}
    texts = [number_text(each) for each in sorted(chosen)] or [threshold]
    listed = ", ".join(texts) if len(texts) <= 2 else f"{texts[0]}–{texts[-1]}"
    return {"verdicts": verdicts(rule), "threshold": listed}
