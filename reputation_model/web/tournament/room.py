"""One room: its entries, its round, and what is allowed at each stage.

The session checks who may give a command. The room checks whether it is the time for it.
"""

import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...inputs.values import InputError, read, shown, unknown
from ..server import jobs
from ..shell.visit import Client
from . import limits
from .contest import Contest
from .designs import HOUSE, Design
from .entries import Entry, Name, comparable, free_colour
from .scores import Score
from .worlds import FIRST_SETTINGS, READERS, Settings

OPEN, MATCH, RANKING = STAGES = ("open", "match", "ranking")
_CLOSED = "Entries are closed until the next round."


def draw_seed() -> int:
    return secrets.randbelow(1_000_000)


def typed_owner(number: int) -> str:
    """The owner of an entry that the opener typed in. No key has such a digest."""
    return f"typed-{number}"


@dataclass
class Round:
    """The entries and settings when entries closed, and the results. Revisions do not change it."""

    number: int
    contest: Contest
    entries: list[Entry]
    generation: int = 0  # of the match, as the projector shows it
    final_counts: list[int] | None = None  # each strategy's players at the end of the match
    scores: list[Score] | None = None


@dataclass
class Room:
    code: str
    opener: str  # like each key of `entries`, the digest of a browser's key
    is_solo: bool = False
    origin: Client | None = None  # the tab that opened the room
    stage: str = OPEN
    number: int = 1  # of the round
    settings: Settings = field(default_factory=FIRST_SETTINGS.copy)
    entries: dict[str, Entry] = field(default_factory=dict)
    entered: int = 0  # how many entries there have ever been, so that no number is used twice
    entries_per_address: int = limits.ENTRIES_PER_ADDRESS
    round: Round | None = None  # while entries are closed
    last: Round | None = None  # the latest ranked round before this one
    changed: float = field(default_factory=lambda: time.time())

    def __post_init__(self) -> None:
        self.lock = threading.RLock()
        self.version = 0  # rises with every change, so that pages know when to update
        self.is_saved = True
        # Whether another device has opened this room. After a restart, the entries tell.
        origins = [entry.origin for entry in self.entries.values()]
        self.has_been_reached = any(origin and not origin.is_local for origin in origins)
        self.seen = time.time()  # when a page last asked for this room
        self.frames: np.ndarray | None = None  # the result of `Contest.match`
        self.job: jobs.Job | None = None

    @property
    def is_idle(self) -> bool:
        return time.time() - self.changed > 3600 * limits.IDLE_HOURS

    @property
    def is_unused(self) -> bool:
        is_empty = not (self.entries or self.ranked)
        return is_empty and time.time() - self.seen > 60 * limits.UNUSED_MINUTES

    @property
    def ranked(self) -> Round | None:
        """The latest round that has a result."""
        return self.round if self.round and self.round.scores else self.last

    def enter(self, owner: str, name: str, design: Design, origin: Client | None) -> None:
        """Add the owner's entry, or revise it."""
        self._require_open(_CLOSED)
        name, own = read("The name", name, Name()), self.entries.get(owner)
        others = [entry.name for entry in self.entries.values() if entry is not own]
        if comparable(name) in map(comparable, [*others, *HOUSE.values()]):
            raise InputError(f"The name {shown(name)} is taken: choose another.")
        if own:
            self.entries[owner] = Entry(own.number, name, design, own.colour, own.origin)
            return
        self._require_space(origin)
        self.entered += 1
        colour = free_colour(entry.colour for entry in self.entries.values())
        self.entries[owner] = Entry(self.entered, name, design, colour, origin)

    def type_in(self, name: str, design: Design, number: int | None) -> None:
        """Add an entry for a student without a phone, or revise the one with this number."""
        if number is not None and typed_owner(number) not in self.entries:
            raise InputError(f"Entry {shown(number)} cannot be edited: it was not typed in here.")
        self.enter(typed_owner(number or self.entered + 1), name, design, None)

    def withdraw(self, owner: str) -> None:
        self._require_open(_CLOSED)
        self.entries.pop(owner, None)

    def remove(self, number: int) -> None:
        """Remove an entry, and its name from all results. In a begun match it plays on unnamed."""
        self.entries = {key: each for key, each in self.entries.items() if each.number != number}
        for each in filter(None, (self.round, self.last)):
            each.entries = [entry for entry in each.entries if entry.number != number]
        if self.stage == MATCH and self.round and not self.round.generation:
            self._start_round(self.round.contest.seed)

    def clear(self, same_address_as: int | None) -> None:
        """Remove all entries, or all from one entry's address. Earlier results keep their names."""
        self._require_open("Entries can be cleared only while they are open.")
        cleared = list(self.entries.values())
        if same_address_as is not None:
            origins = [each.origin for each in cleared if each.number == same_address_as]
            cleared = self.entries_from(origins[0]) if origins else []
        self.entries = {key: each for key, each in self.entries.items() if each not in cleared}

    def entries_from(self, origin: Client | None) -> list[Entry]:
        """The entries that came from the same network address."""
        return [
            entry
            for entry in self.entries.values()
            if origin and entry.origin and entry.origin.address == origin.address
        ]

    def set(self, values: Mapping[str, object]) -> None:
        self._require_open("The rules cannot change while entries are closed.")
        for name in values.keys() - READERS.keys():
            raise unknown("setting", name, READERS)
        self.settings |= {name: read(name, value, READERS[name]) for name, value in values.items()}

    def move(self, stage: str) -> None:
        """Close entries, rank, or reopen entries. Reopening after a ranking starts a new round."""
        if stage == self.stage:
            return
        if stage == OPEN:
            if self.round and self.round.scores:
                self.last, self.number = self.round, self.number + 1
            self.round = None
        elif stage == MATCH and self.stage == OPEN:
            if not self.entries:
                raise InputError("There is no entry yet: a match needs at least one.")
            self._start_round(draw_seed())  # drawn only now, so that nobody can design for it
        elif not (stage == RANKING and self.stage == MATCH):
            raise InputError("That is out of turn: entries come first, then a match, then ranks.")
        self.stage = stage
        self.cancel_job()

    def collect_result(self) -> bool:
        """Take the result of a job that has finished. Return whether there was one."""
        job = self.job
        if not (self.round and job and job.outcome.done()) or job.outcome.exception():
            return False
        result, self.job = job.outcome.result(), None
        if isinstance(result, np.ndarray):
            counts = np.bincount(result[-1], minlength=len(self.round.contest.strategies))
            self.frames, self.round.final_counts = result, counts.tolist()
        else:
            self.round.scores = result
        return True

    def start_job(self) -> None:
        """Queue the match or the ranking, if this stage still lacks it."""
        if self.job or not self.round:
            return
        # The finale names the match's winner, so the match is played even if nobody watches it.
        if self.round.final_counts is None or (self.stage == MATCH and self.frames is None):
            self.job = jobs.submit(self.round.contest.match(), self._priority)
        elif self.stage == RANKING and not self.round.scores:
            self.job = jobs.submit(self.round.contest.ranking(), self._priority)

    def cancel_job(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = self.frames = None

    @property
    def _priority(self) -> jobs.Priority:
        if self.is_solo:
            return jobs.Priority.NORMAL
        is_local = self.origin and self.origin.is_local
        return jobs.Priority.LOCAL_CLASS_ROOM if is_local else jobs.Priority.CLASS_ROOM

    def _start_round(self, seed: int) -> None:
        entries = list(self.entries.values())
        contest = Contest.of(self.settings, (each.design.strategy for each in entries), seed)
        self.round = Round(self.number, contest, entries)
        self.cancel_job()

    def _require_open(self, refusal: str) -> None:
        if self.stage != OPEN:
            raise InputError(refusal)

    def _require_space(self, origin: Client | None) -> None:
        """A connection can present any number of keys, and an address any number of connections."""
        if len(self.entries) >= limits.ENTRIES:
            raise InputError(f"This room is full: it holds {limits.ENTRIES} entries.")
        if not origin:
            return
        for entry in self.entries.values():
            if entry.origin and entry.origin.id == origin.id:
                raise InputError(f"This tab has its one entry already: {shown(entry.name)}.")
        if len(self.entries_from(origin)) >= self.entries_per_address:
            raise InputError(
                f"This room takes {self.entries_per_address} entries from one network address, and "
                "yours has that many. Ask your teacher to allow more, and then press Enter again."
            )
