"""All rooms of this server. Each is a file, written before its change is confirmed.

Browsers cannot hold a room between them: whichever knew of the last entry may be asleep.
"""

import functools
import json
import logging
import os
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from ...inputs.values import InputError, shown
from ...support.saving import write
from . import limits
from .room import Room

_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so no words
_FILES = "[A-Z]" * 4 + ".room.json"


class Rooms:
    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.RLock()
        self._rooms: dict[str, Room] = {}
        for path in folder.glob(_FILES):
            try:
                room = Room.from_saved(json.loads(path.read_bytes()))
                if not room.is_idle:
                    self._rooms[room.code] = room
            except (OSError, ValueError, TypeError, LookupError, AttributeError):
                logging.getLogger(__name__).warning("The room in %s cannot be read.", path)
        self._expire()

    def find(self, code: str) -> Room:
        room = self._rooms.get(code.strip().upper())
        if not room or room.is_idle:
            raise no_room(code)
        return room

    def opened_by(self, owner: str) -> list[Room]:
        with self._lock:
            self._expire()
            return [room for room in self._rooms.values() if room.opener == owner]

    def open(self, owner: str, is_solo: bool) -> Room:
        """A browser has one room of each kind, so asking twice does no harm."""
        with self._lock:
            for room in self.opened_by(owner):
                if room.is_solo == is_solo:
                    return room
            if sum(room.is_solo == is_solo for room in self._rooms.values()) >= limits.ROOMS:
                raise InputError(
                    f"This server is full: it holds {limits.ROOMS} such rooms. "
                    f"A room ends after {limits.IDLE_HOURS} hours without a change."
                )
            room = Room(self._free_code(), owner, is_solo)
            self._rooms[room.code] = room
        with self.changing(room):
            return room

    @contextmanager
    def changing(self, room: Room) -> Iterator[None]:
        with room.lock:
            if self._rooms.get(room.code) is not room:
                raise no_room(room.code)
            yield
            room.changed, room.version = time.time(), room.version + 1
            try:
                self._folder.mkdir(0o700, parents=True, exist_ok=True)
                write(self._path(room.code), json.dumps(room.saved()))
                room.is_saved = True
            except OSError:  # the lesson goes on, and the opener's page says what is at risk
                room.is_saved = False

    def end(self, room: Room) -> None:
        with self._lock, room.lock:
            self._forget(room)
            with suppress(OSError):
                self._path(room.code).unlink()

    def _expire(self) -> None:
        for room in [room for room in self._rooms.values() if room.is_idle]:
            self._forget(room)
        for path in self._folder.glob(_FILES):  # by their own age: another server may use them
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > 3600 * limits.IDLE_HOURS:
                    path.unlink()

    def _forget(self, room: Room) -> None:
        self._rooms.pop(room.code, None)
        room.drop_work()

    def _free_code(self) -> str:
        while True:
            code = "".join(secrets.choice(_LETTERS) for _ in range(4))
            if code not in self._rooms and not os.path.exists(self._path(code)):  # noqa: PTH110
                return code

    def _path(self, code: str) -> Path:
        return self._folder / f"{code}.room.json"


def no_room(code: str) -> InputError:
    return InputError(
        f"There is no room {shown(code)}. Check its four letters. A room ends when its opener "
        f"ends it, or after {limits.IDLE_HOURS} hours without a change."
    )


_loading, _rooms_in = threading.Lock(), functools.cache(Rooms)


def rooms() -> Rooms:
    """Not in the cache folder, which anyone may delete."""
    usual = platformdirs.user_state_path("reputation") / "rooms"
    with _loading:
        return _rooms_in(Path(os.environ.get("REPUTATION_ROOMS") or usual))
