"""One tab at the tournament. It is known by its browser's secret key, which is never in a link."""

import hashlib
import re
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import parse_qsl

from ...charts.population import data_url
from ...inputs.values import Choice, InputError, Whole, notify, read, unknown
from ..shell.session import Reply, Session, Visit
from . import exports, limits, trials, views
from .contest import GENERATIONS
from .designs import Design
from .entries import Entry, free_colour
from .room import MATCH, OPEN, STAGES, Room
from .rooms import no_room, rooms
from .scores import Score

_NO_ROOM = dict.fromkeys(["room", "entry", "match", "result", "trial", "waiting", "pollEvery"])


class Tournament(Session):
    """`?room=CODE` is a student's page, and `?steer=CODE` the opener's, for the opener alone."""

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        key = visit.stored.get("key")
        is_key = isinstance(key, str) and re.fullmatch(r"[\w-]{32}", key, re.ASCII)
        self._key = str(key) if is_key else secrets.token_urlsafe(24)
        self._owner = hashlib.sha256(self._key.encode()).hexdigest()
        self._code, self._is_teacher = "", False
        self._shown_version: int | None = None  # the room's version that the page has
        self._result_key: tuple | None = None  # all that the page's result depends on
        try:
            self._open_link(visit.query)
        except InputError as error:
            self.problem = str(error)

    def _open_link(self, query: str) -> None:
        asked = dict(parse_qsl(query[:200]))
        if code := asked.get("steer") or asked.get("room"):
            room = rooms().find(code)
            is_opener = room.opener == self._owner
            if room.is_solo and not is_opener:
                raise no_room(code)
            self._code = room.code
            self._is_teacher = is_opener and (room.is_solo or "steer" in asked)
        for name in asked.keys() - {"room", "steer"}:
            raise unknown("key", name, ["room"])

    def view(self) -> Reply:
        roots = self.visit.site.addresses if self._is_teacher else ()
        own = {"stored": {"key": self._key}, "invitations": views.invitations(roots, self._code)}
        self._shown_version = self._result_key = None
        return views.constants() | own | self._changes()

    def _changes(self) -> Reply:
        """Advance the room's job, and return what this page has not yet been sent."""
        if not self._code:
            opened = {room.is_solo: room.code for room in rooms().opened_by(self._owner)}
            return _NO_ROOM | {"query": "", "opened": opened.get(False), "solo": opened.get(True)}
        try:
            room = self._room()
        except InputError:
            notify(f"Room {self._code} has ended.")
            self._code = ""
            return self._changes()
        with room.lock:
            room.seen = time.time()
            is_other_device = not (self.visit.site.client.is_local or room.opener == self._owner)
            if is_other_device and not room.has_been_reached:
                room.has_been_reached, room.version = True, room.version + 1
            if room.collect_result():
                with rooms().changing(room):
                    pass  # leaving the block saves the result, and tells the other pages
            room.start_job()
            is_busy = room.stage == MATCH or room.job
            progress: Reply = {"waiting": views.waiting(room), "pollEvery": 0.4 if is_busy else 1}
            if self._shown_version == room.version:
                return progress
            self._shown_version = room.version
            return progress | self._room_state(room)

    def _room_state(self, room: Room) -> Reply:
        """The result is large and each frame of a match is a change, so it is sent only if new."""
        entry, ranked = room.entries.get(self._owner), room.ranked
        own = entry if room.is_solo or not self._is_teacher else None
        reply: Reply = {
            "query": f"{'steer' if self._is_teacher else 'room'}={room.code}",
            "isTeacher": self._is_teacher,
            "isOpener": room.opener == self._owner,
            "room": views.room_view(room, self._is_teacher),
            "entry": entry and {"name": entry.name, "colour": entry.colour} | vars(entry.design),
            "match": views.match(room, own),
        }
        result_key = ranked and (ranked.number, len(ranked.entries)), own and own.number
        if result_key != self._result_key:
            self._result_key, reply["result"] = result_key, views.result(ranked, own)
        return reply

    def on_poll(self) -> Reply:
        return super().on_poll() | self._changes()

    def on_open_room(self, alone: bool) -> Reply:
        room = rooms().open(self._owner, alone, self.visit.site.client)
        self._code, self._is_teacher = room.code, True
        return self.view()

    def on_join(self, code: str) -> Reply:
        if rooms().find(code).is_solo:
            raise no_room(code)
        self._code, self._is_teacher = code.strip().upper(), False
        return self.view()

    # A student's commands.

    def on_describe(self, rule: str, intolerance: float) -> Reply:
        return {"meaning": Design.of(rule, intolerance).meaning}

    def on_try(self, rule: str, intolerance: float) -> Reply:
        design = Design.of(rule, intolerance)
        with (room := self._room()).lock:
            contest = trials.trial(room.settings, design.strategy)
            own = room.entries.get(self._owner)
        entry = Entry(0, "Yours", design, own.colour if own else free_colour([]))

        def as_reply(scores: list[Score]) -> Reply:
            return {"trial": views.ranking(contest, scores, [entry], entry) | vars(design)}

        return self.start(trials.ranking(contest), "Playing the house", then=as_reply)

    def on_enter(self, name: str, rule: str, intolerance: float) -> Reply:
        with rooms().changing(room := self._room()):
            room.enter(self._owner, name, Design.of(rule, intolerance), self.visit.site.client)
        return self._changes()

    def on_withdraw(self) -> Reply:
        with rooms().changing(room := self._room()):
            room.withdraw(self._owner)
        return self._changes()

    def on_download(self, kind: str) -> Reply:
        kind, room = read("kind", kind, Choice(("csv", "py"))), self._room()
        with room.lock:
            if not (played := room.ranked):
                raise InputError("There is no result yet: a round must be ranked first.")
            content = exports.table(played) if kind == "csv" else exports.script(played)
        name = f"tournament-{room.code}-round-{played.number}.{kind}"
        return {"download": {"name": name, "url": data_url(content, "application/octet-stream")}}

    # The opener's commands. After a dropped connection one may be sent twice, which does no harm.

    def on_set(self, values: dict[str, float | str]) -> Reply:
        with self._changing_own_room() as room:
            room.set(values)
        return self._changes()

    def on_remove(self, number: int) -> Reply:
        with self._changing_own_room() as room:
            room.remove(number)
        return self._changes()

    def on_clear(self, same_address_as: int | None = None) -> Reply:
        with self._changing_own_room() as room:
            room.clear(same_address_as)
        return self._changes()

    def on_limit_entries(self, per_address: int) -> Reply:
        with self._changing_own_room() as room:
            room.entries_per_address = read("per_address", per_address, Whole(1, limits.ENTRIES))
        return self._changes()

    def on_type_in(
        self, name: str, rule: str, intolerance: float, number: int | None = None
    ) -> Reply:
        with self._changing_own_room() as room:
            room.type_in(name, Design.of(rule, intolerance), number)
        return self._changes()

    def on_move(self, stage: str) -> Reply:
        with self._changing_own_room() as room:
            room.move(read("stage", stage, Choice(STAGES)))
        return self._changes()

    def on_show(self, generation: int) -> Reply:
        with self._changing_own_room() as room:
            if room.stage != MATCH or not room.round:
                advice = "Close entries first." if room.stage == OPEN else "This one is over."
                raise InputError(f"There is no match to play. {advice}")
            room.round.generation = read("generation", generation, Whole(0, GENERATIONS))
        return self._changes()

    def on_end(self) -> Reply:
        rooms().end(self._own_room())
        self._code = ""
        return self._changes()

    def _room(self) -> Room:
        if not self._code:
            raise InputError("You are in no room: join one, or open one.")
        return rooms().find(self._code)

    def _own_room(self) -> Room:
        if (room := self._room()).opener != self._owner:
            raise InputError("Only the browser that opened this room can control it.")
        return room

    @contextmanager
    def _changing_own_room(self) -> Iterator[Room]:
        with rooms().changing(room := self._own_room()):
            yield room
