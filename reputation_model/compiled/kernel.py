"""One generation after another, for many lanes that share a seed's draws.

A lane is one run. Lanes stand side by side in blocks, `players[block, player, field, lane]`, and
each operator below acts on a whole block at once (see vectors.py). A single run is a block of one.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import uint64
from numba.extending import register_jitable

from ..support import splitmix
from ..support.jit import compiled
from ..support.splitmix import below, chance, high, low, shuffle, stream, word
from .vectors import count_ones, load, load_beside, store, where

for _function in (below, chance, high, low, shuffle, stream, word):
    register_jitable(_function)

ALLC, ALLD, DISC = range(3)

# The fields of a player. Speed is set by the cache lines that a donation touches, so all that
# decides one is in STATUS. Only a single run has ACTIONS: the whole memory, two bits an action.
STATUS, GIVEN, RECEIVED, ACTIONS = range(4)

# The bits of a status. From LAST_GOOD up stand the verdicts on the M actions, the newest lowest.
STRATEGY, LAST_REFUSED, LAST_GOOD = 0b11, 0b100, 0b1000
FLAG_BITS = 3
VERDICTS = -LAST_GOOD

# The fields of a lane's norm: the status bits that each action sets, then `norms.good_needed`.
CC, DC, CD, DD, NEEDED_AFTER_BAD, NEEDED_AFTER_GOOD = range(6)

# The fields of a lane's terms. ALL_GIVE matters only in a block that has settled.
BENEFIT, COST, NOISE, TIE, INHERITS, ALL_GIVE = range(6)


class World(NamedTuple):
    """What all lanes share, because the draws depend on it."""

    seed: int
    memory: int
    periods: int
    is_shuffled: bool
    errors: tuple[float, float, float]
    mutation: float
    starts: np.ndarray  # see Network
    neighbours: np.ndarray
    degree: int  # if every player has the same, and else 0


@compiled
def advance(
    world: World, players: Any, norms: Any, terms: Any, playing: int, start: int, counts: Any
) -> bool:
    """Run the generations after `start`, one for each row of `counts`.

    `counts[generation, block, :, lane]`, zero at first, takes the gifts and the strategies' sizes.
    Blocks from `playing` on have settled, and their payoffs follow from the draws alone.
    Returns False, with `players` spoilt, if a player had more turns than its words can count.
    """
    blocks, population, _, width = players.shape
    turns = np.zeros((3, population), np.uint32)
    partners = np.empty((2, population), np.uint32)
    daring = np.empty(population)
    scratch = np.empty((population, 2, width), players.dtype)
    for row in range(len(counts)):
        generation = start + row + 1
        tally = np.zeros((2, population), np.uint32)
        for block in range(max(playing, 1)):
            _clear_gifts(players[block])
            for period in range(world.periods):
                _deal(world, generation, period, turns)
                if block == 0 and (width > 1 or playing < blocks):
                    _tally(turns, tally)
                if block < playing and max(world.errors) > 0:
                    donate(players[block], norms, block, turns, turns[2], world.memory)
                elif block < playing:
                    donate(players[block], norms, block, turns, None, world.memory)
        if uint64(_most(tally)) > uint64(np.iinfo(players.dtype).max):
            return False
        _deal_partners(world, generation, partners, daring)
        for block in range(blocks):
            if block >= playing:
                _pay_settled(players[block], terms, block, tally)
            _imitate(players[block], terms, block, partners, daring, scratch)
            _renew(players[block], scratch, counts[row], block)
    return True


@register_jitable
def _neighbour(starts: Any, neighbours: Any, player: Any, draw: Any) -> Any:
    if len(neighbours) == 0:  # well-mixed
        slot = below(draw, len(starts) - 2)
        return slot + uint64(slot >= player)
    first = starts[player]
    return uint64(neighbours[first + below(draw, starts[player + uint64(1)] - first)])


@compiled
def _deal(world: World, generation: int, period: int, turns: Any) -> None:
    """Fill `turns` with a period's donors, recipients and slips (a bit for each kind of error)."""
    donors, recipients, slips = turns[0], turns[1], turns[2]
    count = len(donors)
    key = stream(uint64(world.seed), generation, splitmix.DONATION)
    for turn in range(count):
        bits = word(key, period * count + turn)
        donors[turn] = below(high(bits), turn + 1 if world.is_shuffled else count)
        recipients[turn] = low(bits)
    if world.is_shuffled:
        shuffle(donors, donors.copy())
    starts, neighbours, degree = world.starts, world.neighbours, world.degree
    if degree:  # the same as below, but the first loop becomes vector code
        for turn in range(count):
            recipients[turn] = donors[turn] * uint64(degree) + below(recipients[turn], degree)
        for turn in range(count):
            recipients[turn] = neighbours[recipients[turn]]
    else:
        for turn in range(count):
            recipients[turn] = _neighbour(starts, neighbours, donors[turn], recipients[turn])
    for kind, rate in enumerate(world.errors):
        if rate > 0:
            key = stream(uint64(world.seed), generation, splitmix.ASSESSMENT + kind)
            for turn in range(count):
                strikes = chance(high(word(key, period * count + turn))) < rate
                slips[turn] = slips[turn] & ~(1 << kind) | strikes << kind


@compiled
def _clear_gifts(players: Any) -> None:
    for player in range(len(players)):
        for field in (GIVEN, RECEIVED):
            store(players, player, field, load(players, player, field) & 0)


@compiled
def _tally(turns: Any, tally: Any) -> None:
    for turn in range(turns.shape[1]):
        tally[0, turns[0, turn]] += 1
        tally[1, turns[1, turn]] += 1


@compiled
def _most(tally: Any) -> int:
    most = 0
    for count in tally.flat:
        most = max(most, count)
    return most


@compiled
def donate(players: Any, norms: Any, block: int, turns: Any, slips: Any, memory: int) -> None:
    """A period of `Player.donate`."""
    cc, dc = load(norms, block, CC), load(norms, block, DC)
    cd, dd = load(norms, block, CD), load(norms, block, DD)
    after_bad = load(norms, block, NEEDED_AFTER_BAD)
    after_good = load(norms, block, NEEDED_AFTER_GOOD)
    all_but_oldest = (1 << memory - 1) - 1 << FLAG_BITS
    alld_and_disc = cc & 0 | ALLD | DISC  # who refuses: each has a bit of its own, and ALLC none
    has_actions = players.shape[1] > ACTIONS
    for turn in range(turns.shape[1]):
        donor, recipient = turns[0, turn], turns[1, turn]
        own, theirs = load(players, donor, STATUS), load(players, recipient, STATUS)
        needed = where(theirs & LAST_GOOD == 0, after_bad, after_good)
        approves = count_ones(theirs & VERDICTS) >= needed
        if slips is not None:  # Numba compiles the loop apart for None, and drops these lines
            approves = approves ^ (slips[turn] & 1)
        gives = seen_to_give = own & where(approves, ALLD, alld_and_disc) == 0
        if slips is not None:
            gives = gives & (not slips[turn] & 2)
            seen_to_give = gives ^ (slips[turn] & 4)
        store(players, donor, GIVEN, load(players, donor, GIVEN) + gives)
        store(players, recipient, RECEIVED, load(players, recipient, RECEIVED) + gives)

        met_giver = theirs & LAST_REFUSED == 0
        action = where(seen_to_give, where(met_giver, cc, cd), where(met_giver, dc, dd))
        store(players, donor, STATUS, (own & all_but_oldest) << 1 | action | own & STRATEGY)
        if has_actions:
            newest = (theirs & LAST_REFUSED) >> 1 | seen_to_give ^ True
            store(players, donor, ACTIONS, (load(players, donor, ACTIONS) << 2) + newest)


@compiled
def _pay_settled(players: Any, terms: Any, block: int, tally: Any) -> None:
    all_give = load_beside(terms, block, ALL_GIVE, players) == 1
    nothing = load(players, 0, GIVEN) & 0
    for player in range(len(players)):
        store(players, player, GIVEN, where(all_give, tally[0, player], nothing))
        store(players, player, RECEIVED, where(all_give, tally[1, player], nothing))


@compiled
def _deal_partners(world: World, generation: int, partners: Any, daring: Any) -> None:
    """For each player: whom it compares with, its mutation (0 or 1 + a strategy), and its daring.

    luck < 1/(1 + exp(lead/K)) is the same as lead < K·log(1/luck − 1). That logarithm, the daring,
    serves every lane.
    """
    imitation = stream(uint64(world.seed), generation, splitmix.IMITATION)
    mutation = stream(uint64(world.seed), generation, splitmix.MUTATION)
    starts, neighbours = world.starts, world.neighbours
    for player in range(len(daring)):
        bits = word(imitation, player)
        partners[0, player] = _neighbour(starts, neighbours, uint64(player), low(bits))
        daring[player] = math.log(1 / chance(high(bits)) - 1)
        bits = word(mutation, player)
        partners[1, player] = (chance(high(bits)) < world.mutation) * (1 + below(low(bits), 3))


@compiled
def _imitate(players: Any, terms: Any, block: int, partners: Any, daring: Any, new: Any) -> None:
    """Write each player's next strategy and memory to `new`, since all change at once."""
    b, c = load_beside(terms, block, BENEFIT, players), load_beside(terms, block, COST, players)
    noise, tie = load_beside(terms, block, NOISE, players), load_beside(terms, block, TIE, players)
    inherits = load_beside(terms, block, INHERITS, players) == 1
    for player in range(len(players)):
        other, mutation = partners[0, player], partners[1, player]
        own = b * load(players, player, RECEIVED) - c * load(players, player, GIVEN)
        lead = own - (b * load(players, other, RECEIVED) - c * load(players, other, GIVEN))
        margin = noise * abs(daring[player])
        copies = lead < where(margin < tie, tie, margin) * math.copysign(1, daring[player])

        theirs, status = load(players, other, STATUS), load(players, player, STATUS)
        copied = where(inherits, theirs, status & ~STRATEGY | theirs & STRATEGY)
        status = where(copies, copied, status)
        store(new, player, 0, status & ~STRATEGY | mutation - 1 if mutation else status)
        if players.shape[1] > ACTIONS:
            theirs, kept = load(players, other, ACTIONS), load(players, player, ACTIONS)
            store(new, player, 1, where(copies & inherits, theirs, kept))


@compiled
def _renew(players: Any, new: Any, counts: Any, block: int) -> None:
    """Take over the new strategies and memories, and count."""
    gifts = allc = alld = load_beside(counts, block, 0, players)
    for player in range(len(players)):
        status = load(new, player, 0)
        store(players, player, STATUS, status)
        if players.shape[1] > ACTIONS:
            store(players, player, ACTIONS, load(new, player, 1))
        gifts = gifts + load(players, player, GIVEN)
        allc = allc + (status & STRATEGY == ALLC)
        alld = alld + (status & STRATEGY == ALLD)
    store(counts, block, 0, gifts)
    store(counts, block, 1 + ALLC, allc)
    store(counts, block, 1 + ALLD, alld)
    store(counts, block, 1 + DISC, gifts * 0 + len(players) - allc - alld)
