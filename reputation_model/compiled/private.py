"""Private records, as in world/private_records.py. Here a vector's lanes are eight witnesses."""

from typing import Any, NamedTuple

import numpy as np
from numba import uint64
from numpy.lib.stride_tricks import sliding_window_view

from ..parameters import Parameters
from ..support.jit import inlined, inner
from ..support.splitmix import STEP, high, low, word
from .draws import Shared, draws_below
from .records import approves, norms_of, unpacked
from .simd import Lanes, where

AT_ONCE = np.uint64(8)


class Opinions(NamedTuple):
    """Each link has a record of the player at its start, held by the neighbour at its end."""

    records: Any  # by link
    norms: Any  # by link: the holder's, for second letters
    next_records: Any  # the same arrays, but a row is AT_ONCE links from there on
    next_norms: Any
    next_holders: Any
    reverse: np.ndarray  # the link that runs the other way
    norm_of_strategy: Any
    slots: Any  # 0, 1, 2…
    witnessing: int  # as `draws_below`
    observation_error: int

    @classmethod
    def of(cls, p: Parameters, shared: Shared, records: np.ndarray) -> "Opinions":
        size = int(AT_ONCE)
        records, holders = np.pad(records, (0, size)), np.pad(shared.neighbours, (0, size))
        norms = np.zeros(len(records), np.uint16)
        windows = (
            sliding_window_view(each, size, writeable=True) for each in (records, norms, holders)
        )
        return cls._make(
            [
                *map(Lanes, (records.reshape(-1, 1), norms.reshape(-1, 1), *windows)),
                np.argsort(shared.neighbours, kind="stable").astype(np.uint32),
                Lanes.of([[norms_of(each, p)[1] for each in p.strategies]], 1, np.uint16),
                Lanes(np.arange(size, dtype=np.uint64)),
                *draws_below([p.witnessing, p.observation_error]).tolist(),
            ]
        )

    def copied_records(self) -> np.ndarray:
        return self.records.array[: len(self.reverse), 0].copy()


@inner
def take_up_norms(shared: Shared, opinions: Opinions, players: Any, field: int) -> None:
    """Note each holder's norm beside its records, where a vector can read eight at once."""
    for link, holder in enumerate(shared.neighbours):
        opinions.norms[link] = opinions.norm_of_strategy[players[holder, field]]


@inlined
def witness(
    shared: Shared,
    judge: Any,
    opinions: Opinions,
    key: Any,
    donor: Any,
    recipient: Any,
    gives: Any,
    donors_record: Any,
    recipients_memory: Any,
) -> None:
    """The donor's neighbours who see a donation add it to their records of the donor."""
    neighbours, one = shared.neighbours, uint64(1)
    first, end = uint64(shared.starts[donor]), uint64(shared.starts[donor + one])
    start, their_end = uint64(shared.starts[recipient]), uint64(shared.starts[recipient + one])
    link, keys = first, opinions.slots * STEP + key
    while link < end:
        holders = opinions.next_holders[link]

        # What each knows of the recipient. Both lists of neighbours rise, so one pass finds it.
        stop = their_end
        if link + AT_ONCE < end:
            stop = start
            while stop < their_end and neighbours[stop] < neighbours[link + AT_ONCE]:
                stop += one
        known = where(holders == recipient, recipients_memory, donors_record)
        for theirs in range(start, stop):
            known = where(holders == neighbours[theirs], opinions.records[theirs], known)

        bits = word(keys, 0)
        sees = (holders == recipient) | (high(bits) < opinions.witnessing)
        seems_to_refuse = (low(bits) >= opinions.observation_error) ^ gives
        second_is_d = approves(known, unpacked(opinions.next_norms[link], judge.all_bits)) ^ True
        old = opinions.next_records[link]
        new = judge.remember(old, seems_to_refuse, second_is_d)
        opinions.next_records[link] = where(sees & (opinions.slots < end - link), new, old)
        link, start, keys = link + AT_ONCE, stop, keys + AT_ONCE * STEP
