"""A room as the JSON of its file, and the migration of older formats."""

import json
from dataclasses import asdict
from typing import Any

from ..shell.visit import Client
from .contest import Contest
from .designs import Design
from .entries import Entry, free_colour
from .room import Room, Round
from .scores import Score

FORMAT = 2
Json = dict[str, Any]


def to_json(room: Room) -> str:
    return json.dumps({"format": FORMAT} | asdict(room))


def from_json(text: bytes) -> Room:
    saved = json.loads(text)
    version = saved.pop("format")
    if version == 1:
        _migrate_format1(saved)
    elif version != FORMAT:
        raise ValueError(f"Its format is {version}, and this version reads 1 to {FORMAT}.")
    saved |= {name: _round(saved[name]) for name in ("round", "last") if saved[name]}
    saved["entries"] = {owner: _entry(each) for owner, each in saved["entries"].items()}
    return Room(**saved | {"origin": _origin(saved)})


def _round(saved: Json) -> Round:
    saved["contest"] = Contest(**saved["contest"])
    saved["entries"] = [_entry(each) for each in saved["entries"]]
    saved["scores"] = saved["scores"] and [Score(*score) for score in saved["scores"]]
    return Round(**saved)


def _entry(saved: Json) -> Entry:
    design = Design.of(**saved["design"])
    return Entry(saved["number"], saved["name"], design, saved["colour"], _origin(saved))


def _origin(saved: Json) -> Client | None:
    return Client(**saved["origin"]) if saved.get("origin") else None


def _migrate_format1(saved: Json) -> None:
    """Give each entry a colour, and each score a place. Format 1 knew ties only for first place."""
    rounds = [saved[name] for name in ("round", "last") if saved[name]]
    colours: dict[int, str] = {}
    for entry in [*saved["entries"].values(), *(e for each in rounds for e in each["entries"])]:
        entry["colour"] = colours.setdefault(entry["number"], free_colour(colours.values()))
    for each in rounds:
        old_scores = each["scores"] or []
        last_tied = max((rank for _, rank, *_, is_first in old_scores if is_first), default=0)
        for score in old_scores:
            strategy, rank, share, low, high, _ = score
            score[:] = strategy, rank, 1 if rank <= last_tied else rank, share, low, high
