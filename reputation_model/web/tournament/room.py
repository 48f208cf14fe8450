"""One room: its entries, its round, and what may happen when. Who may do it is the session's."""

import secrets
import threading
import time
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from ...inputs.values import InputError, read, shown, unknown
from ..server import jobs
from . import limits
from .contest import FIRST_SETTINGS, READERS, Contest, Score
from .designs import HOUSE, Design, Entry, Name, look_of

OPEN, MATCH, RANKING = STAGES = ("open", "match", "ranking")
FORMAT = 1  # of a room's file


def draw_seed() -> int:
    return secrets.randbelow(1_000_000)


@dataclass
class Round:
    """What entries were closed on. Later revisions leave it alone."""

    number: int
    contest: Contest
    entries: list[Entry]
    generation: int = 0  # that is being watched
    scores: list[Score] | None = None


@dataclass
class Room:
    code: str
    opener: str  # like each key of `entries`, the digest of a browser's key
    is_solo: bool = False
    stage: str = OPEN
    number: int = 1  # of the round
    settings: dict[str, Any] = field(default_factory=FIRST_SETTINGS.copy)
    entries: dict[str, Entry] = field(default_factory=dict)
    entered: int = 0  # ever, so that no number is used twice
    round: Round | None = None  # while entries are closed
    last: Round | None = None  # the one that was ranked before
    changed: float = field(default_factory=lambda: time.time())

    def __post_init__(self) -> None:
        self.lock = threading.RLock()
        self.version = 0  # rises with all that a page may have to show
        self.is_saved = True
        self.film: np.ndarray | None = None
        self.job: jobs.Job | None = None

    @property
    def is_idle(self) -> bool:
        return time.time() - self.changed > 3600 * limits.IDLE_HOURS

    @property
    def ranked(self) -> Round | None:
        """The latest round that has a result."""
        return self.round if self.round and self.round.scores else self.last

    def enter(self, owner: str, name: Any, design: Design) -> None:
        self._require_open("Entries are closed until the next round.")
        name, own = read("The name", name, Name()), self.entries.get(owner)
        others = [entry.name for entry in self.entries.values() if entry is not own]
        if look_of(name) in map(look_of, [*others, *HOUSE.values()]):
            raise InputError(f"The name {shown(name)} is taken: choose another.")
        if len(others) >= limits.ENTRIES:
            raise InputError(f"This room is full: it holds {limits.ENTRIES} entries.")
        self.entered += not own
        self.entries[owner] = Entry(own.number if own else self.entered, name, design)

    def withdraw(self, owner: str) -> None:
        self._require_open("Entries are closed until the next round.")
        self.entries.pop(owner, None)

    def remove(self, number: int) -> None:
        """Its name goes from everywhere. Once a match has begun, its strategy plays on unnamed."""
        self.entries = {key: each for key, each in self.entries.items() if each.number != number}
        for each in filter(None, (self.round, self.last)):
            each.entries = [entry for entry in each.entries if entry.number != number]
        if self.stage == MATCH and self.round and not self.round.generation:
            self._seat(self.round.contest.seed)

    def set(self, typed: dict[str, Any]) -> None:
        self._require_open("The rules cannot change while entries are closed.")
        for name in typed.keys() - READERS.keys():
            raise unknown("setting", name, READERS)
        self.settings |= {name: read(name, value, READERS[name]) for name, value in typed.items()}

    def move(self, stage: str) -> None:
        """Close entries, rank, or open them again: for the next round, if this one is ranked."""
        if stage == self.stage:
            return
        if stage == OPEN:
            if self.round and self.round.scores:
                self.last, self.number = self.round, self.number + 1
            self.round = None
        elif stage == MATCH and self.stage == OPEN:
            if not self.entries:
                raise InputError("There is no entry yet: a match needs at least one.")
            self._seat(draw_seed())  # only now, so that nobody can design for it
        elif not (stage == RANKING and self.stage == MATCH):
            raise InputError("That is out of turn: entries come first, then a match, then ranks.")
        self.stage = stage
        self.drop_work()

    def work(self) -> bool:
        """Start what the stage still lacks, or take it if it is ready. True if it was taken."""
        if not self.round or self.round.scores or self.film is not None:
            return False
        if not self.job:
            contest = self.round.contest
            self.job = jobs.submit(contest.film() if self.stage == MATCH else contest.ranking())
        if not self.job.outcome.done() or self.job.outcome.exception():
            return False
        if self.stage == MATCH:
            self.film = self.job.outcome.result()
        else:
            self.round.scores = self.job.outcome.result()
        self.job = None
        return True

    def drop_work(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = self.film = None

    def _seat(self, seed: int) -> None:
        entries = list(self.entries.values())
        contest = Contest.of(self.settings, (each.design.strategy for each in entries), seed)
        self.round = Round(self.number, contest, entries)
        self.drop_work()

    def _require_open(self, refusal: str) -> None:
        if self.stage != OPEN:
            raise InputError(refusal)

    def saved(self) -> dict[str, Any]:
        return {"format": FORMAT} | asdict(self)

    @classmethod
    def from_saved(cls, saved: dict[str, Any]) -> "Room":
        def entry(each: dict[str, Any]) -> Entry:
            return Entry(each["number"], each["name"], Design.of(**each["design"]))

        def round_(each: dict[str, Any]) -> Round:
            scores = each["scores"] and [Score(*score) for score in each["scores"]]
            entries = list(map(entry, each["entries"]))
            contest = Contest(**each["contest"])
            return Round(each["number"], contest, entries, each["generation"], scores)

        if (saved := dict(saved)).pop("format") != FORMAT:
            raise ValueError
        parts: dict[str, Any] = {
            name: round_(saved[name]) for name in ("round", "last") if saved[name]
        }
        parts["entries"] = {owner: entry(each) for owner, each in saved["entries"].items()}
        return cls(**saved | parts)
