"""The last step: a recorded run for each of the paper's rules, values of b and values of H0."""

import itertools
from urllib.parse import urlencode

from ...charts.labels import title_of
from ...charts.palette import VIRIDIS
from ...norms import RULES
from ...parameters import Parameters
from ...run import why_not_compiled
from ..parts import display, words
from ..parts.words import percent
from ..server.jobs import Work
from .questions import cooperation
from .recordings import Recording, record_together
from .sharing import shared
from .sliders import BENEFIT, INTOLERANCE
from .step import Data, Exercise, Field, Step, parameters
from .worlds import world

# A run changes fastest at first, so its frames thin out. Each frame adds about 60 kB to the file.
GENERATIONS = (
    *range(0, 20),
    *range(20, 40, 4),
    *range(40, 100, 10),
    *(100, 150, 200, 300, 400, 600, 800, 1000, 1500, 2000),
)
END = GENERATIONS[-1]
TICKS = (20, 100, END)  # the generations that are named under the curve
PAPER_BENEFIT = BENEFIT._replace(label="A gift is worth, b", values=tuple(range(1, 11)))
PLACES = list(itertools.product(RULES, PAPER_BENEFIT.values))


def points(rule: str, benefit: float) -> list[Parameters]:
    """Return the parameters of one row of a rule's map."""
    return [parameters(rule=rule, benefit=benefit, intolerance=h0) for h0 in INTOLERANCE.values]


@shared
def _recordings() -> Work[dict[Parameters, Recording]]:
    return record_together(tuple(p for place in PLACES for p in points(*place)), GENERATIONS)


@shared
def _maps() -> Work[list[Data]]:
    """Return each rule's phase map. A row has its place, and a cell for each H0."""
    recordings, shades = (yield from _recordings()), display.shades(tuple(VIRIDIS))

    def row(rule: str, benefit: float) -> Data:
        levels = [cooperation(recordings[p][-1]) for p in points(rule, benefit)]
        return {
            "place": PLACES.index((rule, benefit)),
            "colours": [shades[round(level * (len(shades) - 1))] for level in levels],
        }

    def description(rule: str) -> str:
        runs = [p for p in recordings if p.rule == rule]
        giving = [p for p in runs if cooperation(recordings[p][-1]) > 0.5]
        return (
            f"{title_of(rule)}: at generation {END:,}, cooperation is above {percent(0.5)} in "
            f"{len(giving)} of {len(runs)} runs{_region(giving)}."
        )

    return [
        {
            "title": title_of(rule),
            "description": description(rule),
            "rows": [row(rule, benefit) for benefit in PAPER_BENEFIT.values],
        }
        for rule in RULES
    ]


class Sandbox(Step):
    """Each place is one rule and one b. Its content has a run for each H0."""

    topic, title, view = "sandbox", "Explore recorded runs", "learn-sandbox"
    places, first_place = len(PLACES), PLACES.index(("shunning", 4))

    def fields(self) -> dict[str, Field]:
        return {
            "column": Field(INTOLERANCE.values.index(0.2), len(INTOLERANCE.values) - 1),
            "at": Field(0, len(GENERATIONS) - 1),
        }

    def content(self, place: int) -> Work[Data]:
        if obstacle := why_not_recorded():
            return {"obstacle": obstacle}
        recordings, maps = (yield from _recordings()), (yield from _maps())
        row = points(*PLACES[place])
        distinct = list({id(recordings[p]): recordings[p] for p in row}.values())
        p = row[0]
        return {
            "story": f"These {len(recordings)} runs are recorded: Python played each one "
            f"beforehand, on {p.size} × {p.size} squares with seed {p.seed}.",
            "generations": [f"{generation:,}" for generation in GENERATIONS],
            "ticks": [GENERATIONS.index(generation) for generation in TICKS],
            "rule": list(RULES).index(p.rule),
            "help": words.rule(p.rule, p.context),
            "benefit": PAPER_BENEFIT.data(p),
            "maps": maps,
            "mapTitle": f"Cooperation at generation {END:,}",
            "ramp": {"colours": VIRIDIS, "low": percent(0), "high": percent(1)},
            "worlds": [world(p, recording) for recording in distinct],
            "cells": [_cell(p, distinct.index(recordings[p])) for p in row],
        }

    def exercise(self) -> Exercise:
        return Exercise(
            "Under which rule does giving survive most often? "
            "For one rule, describe the values of b and H0 at which it does."
        )

    def solution(self) -> Work[list[str]]:
        if obstacle := why_not_recorded():
            return [obstacle]
        return [str(each["description"]) for each in (yield from _maps())]


def why_not_recorded() -> str:
    """Return the reason why the sandbox cannot be recorded, or nothing if it can."""
    reason = why_not_compiled(parameters())
    return reason and (
        f"The sandbox is recorded on the compiled engine, which cannot run {reason}. "
        "The Mesa agents would take many hours."
    )


def _region(runs: list[Parameters]) -> str:
    """Say where on a map these runs lie, as the end of a sentence."""
    if not runs:
        return ""
    b, h0 = min(p.benefit for p in runs), [p.intolerance for p in runs]
    return f", all with b of {b:g} or more and H0 from {min(h0):g} to {max(h0):g}"


def _cell(p: Parameters, world_number: int) -> Data:
    """Return one H0 of a row, with the Python and the query of the Lab that repeat its run."""
    values = {"rule": p.rule, "benefit": f"{p.benefit:g}", "intolerance": f"{p.intolerance:g}"}
    values["seed"] = str(p.seed)
    keywords = ", ".join(f"{k}={v}" for k, v in (values | {"rule": f'"{p.rule}"'}).items())
    return {
        "world": world_number,
        "intolerance": INTOLERANCE.data(p),
        "python": f"from reputation_model import simulate; print(simulate({END}, {keywords}))",
        "query": urlencode(values),
    }
