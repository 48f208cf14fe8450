"""Private records, as in world/private_records.py. Here a vector's lanes are eight witnesses."""

from typing import Any, NamedTuple

import numpy as np
from numba import uint64
from numpy.lib.stride_tricks import sliding_window_view

from ..inputs.networks.network import Network
from ..parameters import Parameters
from ..support.jit import inlined
from ..support.splitmix import STEP, high, low, word
from .dealing import World, draws_below
from .vectors import Lanes, where

AT_ONCE = 8


class Opinions(NamedTuple):
    """Each link has the record of the player at its start, held by the neighbour at its end."""

    records: Any  # `records[link]` is one record,
    next_records: Any  # and `next_records[link]` is AT_ONCE of them, from there on
    next_holders: Any
    reverse: np.ndarray  # the link that runs the other way
    slots: Any  # 0, 1, 2…
    witnessing: int  # as `draws_below`
    observation_error: int

    @classmethod
    def of(cls, p: Parameters, network: Network, records: np.ndarray) -> "Opinions":
        records, holders = (np.pad(each, (0, AT_ONCE)) for each in (records, network.neighbours))
        return cls(
            Lanes(records.reshape(-1, 1)),
            Lanes(sliding_window_view(records, AT_ONCE, writeable=True)),
            Lanes(sliding_window_view(holders, AT_ONCE)),
            np.argsort(network.neighbours, kind="stable").astype(np.uint32),
            Lanes(np.arange(AT_ONCE, dtype=np.uint64)),
            *draws_below([p.witnessing, p.observation_error]).tolist(),
        )


def with_all_links(network: Network) -> Network:
    """The same network. If it is well mixed, it lists everyone's neighbours after all."""
    if len(network.neighbours):
        return network
    everyone = np.arange(network.players + 1, dtype=np.uint32)
    slots, owners = everyone[:-2], everyone[:-1, np.newaxis]
    return Network(network.name, everyone * len(slots), (slots + (slots >= owners)).ravel())


@inlined
def witness(
    world: World,
    judge: Any,
    opinions: Opinions,
    players: Any,
    key: Any,
    donor: Any,
    recipient: Any,
    gives: Any,
    donors_record: Any,
    recipients_memory: Any,
) -> None:
    """The donor's neighbours who see a donation add it to their records of the donor."""
    first, end = uint64(world.starts[donor]), uint64(world.starts[donor + uint64(1)])
    theirs, their_end = uint64(world.starts[recipient]), world.starts[recipient + uint64(1)]
    for link in range(first, end, uint64(AT_ONCE)):
        holders, slots = opinions.next_holders[link], opinions.slots + (link - first)

        # What each knows of the recipient. Both lists of neighbours rise, so one pass finds it.
        known = where(holders == recipient, recipients_memory, donors_record)
        after = link + uint64(AT_ONCE)
        beyond = world.neighbours[after] if after < end else len(world.starts)
        while theirs < their_end and world.neighbours[theirs] < beyond:
            known = where(holders == world.neighbours[theirs], opinions.records[theirs], known)
            theirs += uint64(1)

        bits = word(slots * STEP + key, 0)
        sees = (slots < end - first) & ((holders == recipient) | (high(bits) < opinions.witnessing))
        seems_to_refuse = (low(bits) >= opinions.observation_error) ^ gives
        second_is_d = judge.assess(players[holders, 0], known, 0)[2]
        old = opinions.next_records[link]
        new = judge.remember(old, seems_to_refuse, second_is_d)
        opinions.next_records[link] = where(sees, new, old)
