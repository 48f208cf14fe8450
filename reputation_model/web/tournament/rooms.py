"""All rooms of this server. Each is a file, written before its change is confirmed.

Other pages keep their state in the browser. A room cannot: after a restart, the one phone that knew
of the latest entry may be asleep.
"""

import functools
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
from ..shell.visit import Client
from . import limits, room_files
from .room import Room

_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so no words
_FILES = "[A-Z]" * 4 + ".room.json"


class Rooms:
    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.RLock()
        self._rooms: dict[str, Room] = {}
        for path in folder.glob(_FILES):
            try:
                room = room_files.from_json(path.read_bytes())
                if not room.is_idle:
                    self._rooms[room.code] = room
            except (OSError, ValueError, TypeError, LookupError, AttributeError) as error:
                logging.getLogger(__name__).warning(
                    "The room in %s cannot be read. %s", path, error
                )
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

    def open(self, owner: str, is_solo: bool, origin: Client) -> Room:
        """Open a room, or return the room of this kind that the owner has already."""
        with self._lock:
            for room in self.opened_by(owner):
                if room.is_solo == is_solo:
                    return room
            self._make_space(is_solo, origin)
            room = Room(self._free_code(), owner, is_solo, origin)
            self._rooms[room.code] = room
        with self.changing(room):
            return room

    @contextmanager
    def changing(self, room: Room) -> Iterator[None]:
        """Lock a room for a change. Afterwards save it, and let every page know."""
        with room.lock:
            if self._rooms.get(room.code) is not room:
                raise no_room(room.code)
            yield
            room.changed, room.version = time.time(), room.version + 1
            try:
                self._folder.mkdir(0o700, parents=True, exist_ok=True)
                write(self._path(room.code), room_files.to_json(room))
                room.is_saved = True
            except OSError:  # the lesson goes on, and the opener's page says what is at risk
                room.is_saved = False

    def end(self, room: Room) -> None:
        with self._lock, room.lock:
            self._forget(room)
            with suppress(OSError):
                self._path(room.code).unlink()

    def _make_space(self, is_solo: bool, origin: Client) -> None:
        """Refuse a new room that would pass a limit, unless an old room can give way to it."""
        same_kind = [room for room in self._rooms.values() if room.is_solo == is_solo]
        for room in same_kind:
            if room.origin and room.origin.id == origin.id:
                raise InputError(
                    f"This tab has opened room {room.code} already. Reload it to open another."
                )
        # Rooms from the server's own machine are counted apart, so visitors cannot crowd them out.
        local = [room for room in same_kind if room.origin and room.origin.is_local]
        if origin.is_local:
            if len(local) >= limits.ROOMS:
                self.end(min(local, key=lambda room: (not room.is_unused, room.changed)))
            return
        remote = [room for room in same_kind if not (room.origin and room.origin.is_local)]
        near = [room for room in remote if room.origin and room.origin.address == origin.address]
        most_near = limits.SOLO_ROOMS_PER_ADDRESS if is_solo else limits.CLASS_ROOMS_PER_ADDRESS
        if len(near) >= most_near:
            self._end_unused(near, f"Your network address has its limit of {most_near} such rooms.")
        elif len(remote) >= limits.ROOMS:
            self._end_unused(remote, f"This server is full: it holds {limits.ROOMS} such rooms.")

    def _end_unused(self, candidates: list[Room], refusal: str) -> None:
        if not (unused := [room for room in candidates if room.is_unused]):
            raise InputError(
                f"{refusal} Try again in {limits.UNUSED_MINUTES} minutes, when empty rooms give "
                "way, or open the room on the machine that runs the server."
            )
        self.end(min(unused, key=lambda room: room.seen))

    def _expire(self) -> None:
        for room in [room for room in self._rooms.values() if room.is_idle]:
            self._forget(room)
        for path in self._folder.glob(_FILES):  # by the file's age: another server may use it
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > 3600 * limits.IDLE_HOURS:
                    path.unlink()

    def _forget(self, room: Room) -> None:
        self._rooms.pop(room.code, None)
        room.cancel_job()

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
    """The server's rooms. They are kept in the state folder, since a cache may be deleted."""
    usual = platformdirs.user_state_path("reputation") / "rooms"
    with _loading:
        return _rooms_in(Path(os.environ.get("REPUTATION_ROOMS") or usual))
