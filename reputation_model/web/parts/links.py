"""Links, and the limits on what any visitor may ask for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ...inputs.values import Choice, InputError, Reader, Whole, read
from ...parameters import ABOUT, ENGINES, GENERATED, TOPOLOGIES, Parameters, as_text, full_name
from . import limits

# Narrower than in Python. Above all, a topology here is a name and never a file.
READERS: dict[str, Reader] = {name: about.reader for name, about in ABOUT.items()} | {
    "size": Whole(3, limits.APP_SIZE),
    "periods": Whole(1, limits.APP_PERIODS),
    "topology": Choice(TOPOLOGIES),
}
OPTIONS: dict[str, Reader] = {
    "engine": ENGINES,
    "generations": Whole(1, limits.APP_GENERATIONS),  # play at once, to there
    "step": Whole(1, 99),  # of the lesson
}


@dataclass
class Link:
    parameters: Parameters
    options: dict[str, Any] = field(default_factory=dict)
    problem: str = ""


def read_link(query: str) -> Link:
    """Always a usable link: what cannot be used is left out, and named in `problem`."""
    if len(query) > limits.APP_LINK_CHARACTERS:
        problem = f"This link is over {limits.APP_LINK_CHARACTERS:,} characters long."
        return Link(Parameters.of({}), problem=f"{problem} The page shows the defaults.")
    values: dict[str, Any] = {}
    problems = []
    for key, text in parse_qsl(query, keep_blank_values=True):
        try:
            name = full_name(key, OPTIONS)
            if name in values:
                raise InputError(f"{name} is given twice.")
            values[name] = read(name, text, (READERS | OPTIONS)[name])
        except InputError as error:
            problems.append(f"{error} The page leaves that part of the link out.")
    options = {name: values.pop(name) for name in OPTIONS if name in values}
    try:
        parameters = within_limits(Parameters.of(values))
    except InputError as error:
        parameters, problems = Parameters.of({}), [f"{error} The page shows the defaults."]
    return Link(parameters, options, " ".join(problems[:2]))


def query_of(p: Parameters, **options: Any) -> str:
    values = p.described()
    if not isinstance(p.topology, str):
        del values["topology"]
    return urlencode({name: as_text(v) for name, v in (values | options).items()}, safe=",/")


def with_values(p: Parameters, values: Mapping[str, Any]) -> Parameters:
    """`p` with what a visitor typed or dragged."""
    names = {full_name(key): value for key, value in values.items()}
    clean = {name: read(name, value, READERS[name]) for name, value in names.items()}
    return within_limits(Parameters(**vars(p) | clean))


def within_limits(p: Parameters) -> Parameters:
    if p.players * p.periods > limits.APP_DONATIONS:
        raise InputError(
            f"periods cannot be {p.periods} with {p.players:,} players: "
            f"in the app, players × periods must be at most {limits.APP_DONATIONS:,}."
        )
    if p.topology in GENERATED and p.players * p.degree > 2 * limits.APP_EDGES:
        raise InputError(
            f"degree cannot be {p.degree} with {p.players:,} players: "
            f"in the app, a network has at most {limits.APP_EDGES:,} edges."
        )
    return p
