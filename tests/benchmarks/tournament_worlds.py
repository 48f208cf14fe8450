"""How the tournament's named worlds were chosen: `python -m tests.benchmarks.tournament_worlds`.

`search` ranks a few simulated classes in every candidate world, and more in the most promising.
`check` (the default) measures the named worlds on classes and seeds that the search never saw.
Nothing here is timed, so every machine prints the same. docs/tournament.md has the results.
"""

import itertools
import random
import statistics
import sys
from collections import Counter

from reputation_model.norms import NORMS, RULES
from reputation_model.web.tournament.contest import Contest
from reputation_model.web.tournament.designs import Design
from reputation_model.web.tournament.worlds import ERRORS, WORLDS, world_settings

STUDENTS = 25
# Each stage has its own classes, and a number of seeds to rank them over.
SCREENING, FINAL, CHECK = (range(8), 20), (range(100, 112), 50), (range(200, 220), 50)
CANDIDATES = [
    world_settings(benefit, context, **error)
    for benefit in (1.5, 2.0, 4.0, 8.0)
    for context in ("last-action", "reputation")
    for error in ({}, *({name: 0.1} for name in ERRORS))
]
FOR_COMPARISON = {"b = 8": world_settings(8.0)}


def designs(number):
    """Even classes choose at random. In odd classes, four students in five pick a named rule."""
    rng = random.Random(number)
    for _ in range(STUDENTS):
        rules = list(RULES.values()) if number % 2 and rng.random() < 0.8 else NORMS
        yield Design(rng.choice(rules), rng.randrange(21) / 20).strategy


def first_place(settings, number, seeds):
    """The strategies that share first place when this class is ranked in this world."""
    work = Contest.of(settings | {"seeds": seeds}, designs(number), 1000 * number).ranking()
    try:
        while True:
            next(work)
    except StopIteration as end:
        return {score.strategy for score in end.value if score.place == 1}


def sole_winners(firsts):
    return sum(len(first) == 1 for first in firsts)


def new_leaders(before, after):
    """Count the classes in which no strategy is first in both worlds."""
    return sum(not one & other for one, other in zip(before, after, strict=True))


def described(settings):
    return ", ".join(f"{name}={value}" for name, value in settings.items() if value)


def measure(name, settings, stage):
    classes, seeds = stage
    firsts = [first_place(settings, number, seeds) for number in classes]
    commonest = Counter(itertools.chain(*map(sorted, firsts))).most_common(3)
    print(
        f"{name}: a sole winner in {sole_winners(firsts)} of {len(classes)} classes, "
        f"{statistics.mean(map(len, firsts)):.1f} designs first on average, mostly {commonest}",
        flush=True,
    )
    return firsts


def best_trios(worlds, stage, is_dull):
    """The five best sets of a first world, which must be easy to explain, and two later ones."""
    firsts = [measure(described(settings), settings, stage) for settings in worlds]

    def merit(trio):
        chosen = [firsts[index] for index in trio]
        changes = itertools.starmap(new_leaders, itertools.combinations(chosen, 2))
        return sum(map(sole_winners, chosen)) + sum(changes)

    simple = [n for n, each in enumerate(worlds) if each == world_settings(each["benefit"])]
    later = [n for n, each in enumerate(firsts) if not is_dull(each)]
    trios = [(n, *pair) for n in simple for pair in itertools.combinations(later, 2)]
    best = sorted(trios, key=merit, reverse=True)[:5]
    for trio in best:
        names = " | ".join(described(worlds[index]) for index in trio)
        print(f"{merit(trio)} of {6 * len(stage[0])}: {names}")
    return [[worlds[index] for index in trio] for trio in best]


def search():
    """A world is dull if never giving does too well in it. The final is stricter about that."""
    trios = best_trios(
        CANDIDATES, SCREENING, lambda firsts: firsts.count({"alld"}) >= len(firsts) / 2
    )
    finalists = [each for each in CANDIDATES if any(each in trio for trio in trios)]
    final(finalists)


def final(finalists):
    best_trios(finalists, FINAL, lambda firsts: sum("alld" in f for f in firsts) >= len(firsts) / 3)


def check():
    worlds = {world.name: world.settings for world in WORLDS} | FOR_COMPARISON
    firsts = {name: measure(name, settings, CHECK) for name, settings in worlds.items()}
    for pair in itertools.combinations(worlds, 2):
        print(f"{' to '.join(pair)}: new leaders in {new_leaders(*map(firsts.get, pair))}")


if __name__ == "__main__":
    {"search": search, "check": check}[sys.argv[1] if sys.argv[1:] else "check"]()
