"""One tab at the tournament. It is known by its browser's key, which no address ever holds."""

import hashlib
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qsl

from ...charts.population import data_url
from ...inputs.values import Choice, InputError, Whole, notify, read, unknown
from ..parts import words
from ..shell.session import Reply, Session, Visit
from . import exports, limits, trials, views
from .contest import GENERATIONS, Score
from .designs import Design, Entry
from .room import MATCH, OPEN, STAGES, Room
from .rooms import no_room, rooms

_NO_ROOM = dict.fromkeys(["room", "entry", "match", "result", "trial", "waiting", "pollEvery"])


class Tournament(Session):
    """`?room=CODE` is a student's page, and `?steer=CODE` the opener's, for the opener alone."""

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        key = visit.stored.get("key")
        is_key = isinstance(key, str) and re.fullmatch(r"[\w-]{32}", key, re.ASCII)
        self._key = str(key) if is_key else secrets.token_urlsafe(24)
        self._owner = hashlib.sha256(self._key.encode()).hexdigest()
        self._code, self._steers = "", False
        self._shown: int | None = None  # the room's version that the page has
        try:
            self._follow(visit.query)
        except InputError as error:
            self.problem = str(error)

    def _follow(self, query: str) -> None:
        asked = dict(parse_qsl(query[:200]))
        if code := asked.get("steer") or asked.get("room"):
            room = rooms().find(code)
            is_opener = room.opener == self._owner
            if room.is_solo and not is_opener:
                raise no_room(code)
            self._code, self._steers = room.code, is_opener and (room.is_solo or "steer" in asked)
        for name in asked.keys() - {"room", "steer"}:
            raise unknown("key", name, ["room"])

    def view(self) -> Reply:
        fixed = {
            "stored": {"key": self._key},
            "limits": {"entries": limits.ENTRIES, "name": limits.NAME_CHARACTERS},
            "errors": views.ERROR_WORDS,
            "contexts": words.CHOICES["context"],
        }
        roots = self.visit.site.addresses[:6] if self._steers else ()
        invitations = [views.invitation(f"{root}tournament?room={self._code}") for root in roots]
        self._shown = None
        return fixed | {"invitations": invitations} | self._news()

    def _news(self) -> Reply:
        if not self._code:
            opened = {room.is_solo: room.code for room in rooms().opened_by(self._owner)}
            return _NO_ROOM | {"query": "", "opened": opened.get(False), "solo": opened.get(True)}
        try:
            room = self._room()
        except InputError:
            notify(f"Room {self._code} has ended.")
            self._code = ""
            return self._news()
        with room.lock:
            if room.work():
                with rooms().changing(room):
                    pass  # which saves the result, and tells the other pages
            is_lively = room.stage == MATCH or room.job
            news = {"waiting": views.waiting(room), "pollEvery": 0.4 if is_lively else 1}
            if self._shown == room.version:
                return news
            self._shown = room.version
            entry = room.entries.get(self._owner)
            own = entry if room.is_solo or not self._steers else None
            return news | {
                "query": f"{'steer' if self._steers else 'room'}={room.code}",
                "steers": self._steers,
                "isOpener": room.opener == self._owner,
                "room": views.room_view(room, self._steers),
                "entry": entry and {"name": entry.name} | vars(entry.design),
                "match": views.match(room, own),
                "result": views.result(room.ranked, own),
            }

    def on_poll(self) -> Reply:
        return super().on_poll() | self._news()

    def on_open_room(self, alone: bool) -> Reply:
        self._code, self._steers = rooms().open(self._owner, alone).code, True
        return self.view()

    def on_join(self, code: str) -> Reply:
        if rooms().find(code).is_solo:
            raise no_room(code)
        self._code, self._steers = code.strip().upper(), False
        return self.view()

    # A student's commands.

    def on_describe(self, rule: str, intolerance: float) -> Reply:
        return {"meaning": Design.of(rule, intolerance).meaning}

    def on_try(self, rule: str, intolerance: float) -> Reply:
        design = Design.of(rule, intolerance)
        contest = trials.trial(self._room().settings, design.strategy)

        def shown(scores: list[Score]) -> Reply:
            view = views.ranking(contest, scores, [Entry(0, "Yours", design)], design.strategy)
            return {"trial": view | vars(design)}

        return self.start(trials.ranking(contest), "Playing the house", then=shown)

    def on_enter(self, name: str, rule: str, intolerance: float) -> Reply:
        with rooms().changing(room := self._room()):
            room.enter(self._owner, name, Design.of(rule, intolerance))
        return self._news()

    def on_withdraw(self) -> Reply:
        with rooms().changing(room := self._room()):
            room.withdraw(self._owner)
        return self._news()

    def on_download(self, kind: str) -> Reply:
        kind, room = read("kind", kind, Choice(("csv", "py"))), self._room()
        with room.lock:
            if not (played := room.ranked):
                raise InputError("There is no result yet: a round must be ranked first.")
            content = exports.table(played) if kind == "csv" else exports.script(played)
        name = f"tournament-{room.code}-round-{played.number}.{kind}"
        return {"download": {"name": name, "url": data_url(content, "application/octet-stream")}}

    # The opener's commands. Each says where to go, so one that is sent twice does no more.

    def on_set(self, values: dict[str, Any]) -> Reply:
        with self._steering() as room:
            room.set(values)
        return self._news()

    def on_remove(self, number: int) -> Reply:
        with self._steering() as room:
            room.remove(number)
        return self._news()

    def on_move(self, stage: str) -> Reply:
        with self._steering() as room:
            room.move(read("stage", stage, Choice(STAGES)))
        return self._news()

    def on_show(self, generation: int) -> Reply:
        with self._steering() as room:
            if room.stage != MATCH or not room.round:
                advice = "Close entries first." if room.stage == OPEN else "This one is over."
                raise InputError(f"There is no match to play. {advice}")
            room.round.generation = read("generation", generation, Whole(0, GENERATIONS))
        return self._news()

    def on_end(self) -> Reply:
        rooms().end(self._own_room())
        self._code = ""
        return self._news()

    def _room(self) -> Room:
        if not self._code:
            raise InputError("You are in no room: join one, or open one.")
        return rooms().find(self._code)

    def _own_room(self) -> Room:
        if (room := self._room()).opener != self._owner:
            raise InputError("Only the browser that opened this room can steer it.")
        return room

    @contextmanager
    def _steering(self) -> Iterator[Room]:
        with rooms().changing(room := self._own_room()):
            yield room
