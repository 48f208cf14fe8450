"""What one visitor may ask of the pages, so that nobody stalls a class. docs/app.md lists it."""

from dataclasses import replace

from ...inputs.values import InputError
from ...parameters import GENERATED, Parameters, effort

APP_SIZE = 200
APP_PERIODS = 500
APP_EDGES = 40_000
APP_RECORDS = 40_000
APP_STRATEGIES = 16
APP_GENERATIONS = 20_000
APP_CHANGES = 1_000
APP_HISTORY_MB = 3
APP_NETWORK_FILE_MB = 1
APP_RUN_FILE_MB = 3
APP_LINK_CHARACTERS = 2_000

# Of the effort for one generation:
APP_EFFORT = 2_000_000
APP_AGENT_EFFORT = 1_000_000  # where only the agents can play
APP_TURBO_EFFORT = 500_000  # beyond this the Lab turns Turbo on
APP_MAP_EFFORT = 500_000


def limit_effort(p: Parameters, most: int, where: str, advice: str = "") -> None:
    """Refuse a run whose generations take more than this effort, and name the cause."""
    if effort(p) > most >= effort(replace(p, imitation="fermi")):
        raise InputError(
            f"imitation cannot be {p.imitation} with {p.players:,} players on the topology "
            f"{p.topology}: {where}, {p.comparisons:,} comparisons a generation are too many. "
            "Use fewer players, or asynchronous updating."
        )
    if effort(p) > most:
        count, what = (p.links, "private records") if p.is_private else (p.players, "players")
        raise InputError(
            f"periods cannot be {p.periods} with {count:,} {what}: {where}, {what} × periods "
            f"must be at most {most:,}. {advice or 'Use fewer players or fewer periods.'}"
        )


def limit_changes(changes: int, painted: int) -> None:
    if changes + painted // 100 > APP_CHANGES:
        raise InputError(
            f"A run takes at most {APP_CHANGES:,} changes by hand, where 100 painted players "
            "count as one. Reset starts a new run."
        )


def limit_generations(reached: int) -> None:
    if reached >= APP_GENERATIONS:
        raise InputError(f"The app stops at generation {APP_GENERATIONS:,}.")


def within_limits(p: Parameters) -> Parameters:
    p.limit_records(APP_RECORDS, " in the app")
    limit_effort(p, APP_EFFORT, "in the app")
    if p.topology in GENERATED and p.links > 2 * APP_EDGES:
        raise InputError(
            f"degree cannot be {p.degree} with {p.players:,} players: "
            f"in the app, a network has at most {APP_EDGES:,} edges."
        )
    return p
