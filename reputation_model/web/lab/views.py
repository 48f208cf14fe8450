"""What the Lab shows of a recording. Only the open panel is worked out."""

import numpy as np

from ... import theory
from ...charts.labels import PER_STRATEGY, title_of
from ...charts.series import thinned
from ...charts.times import PAPER_TIMES
from ...charts.triangle import arrow_rows, path_rows
from ...inputs.networks.network import Network
from ...parameters import ABOUT, Parameters, as_text
from ...run import output_rows
from ...world.edit_detection import edited
from ...world.outputs import NAMED
from ..parts import display, plots, words
from ..parts.offer import Offer
from ..parts.theories import why_not_covered
from ..shell.session import Reply
from . import mix
from .card import card
from .look import Look
from .programs import programs
from .recording import Recording

_SHARES = ("good", "largest")  # the kinds of column that run from 0 to 1


def whole(recording: Recording, look: Look, offer: Offer) -> Reply:
    """Return what changes only by hand."""
    p, own = recording.shown.parameters, recording.script.own
    settings = display.settings(p)
    texts = {each.name: each.text for each in offer.plugins.controls}
    settings["values"] |= {name: texts[name](value) for name, value in own.items()}
    reply = {
        "settings": settings,
        "controls": [
            each.view() | {"live": each.name not in own and ABOUT[each.name].live}
            for each in offer.plugins.controls
        ],
        "modelKeywords": list(offer.model_keywords),
        "outputs": {name: name in recording.script.outputs for name in NAMED},
        "isPlugged": bool(offer.plugins),
        "look": {"colour": look.colour, "panel": look.panel},
        "strip": [[time, recording.strip.get(time)] for time in PAPER_TIMES],
        "network": p.topology.summary if isinstance(p.topology, Network) else "",
        "specs": {"curves": plots.curves(p.outputs), "reporter": plots.reporter()}
        | {kind: plots.by_strategy(p.names, kind in _SHARES) for kind in _measured(recording)},
    }
    if look.panel == "simplex":
        reply["simplex"] = _simplex(p, offer)
    elif look.panel == "rivals":
        reply["mix"] = mix.view(recording.script.start, offer)
    return reply


def frame(recording: Recording, look: Look, offer: Offer) -> Reply:
    """Return what changes with every generation."""
    (state, p), run = recording.shown, recording.run
    outputs, now = output_rows(run), state.generation
    reply: Reply = {
        "frame": display.frame(recording.canvas, state, p, outputs, look.colour),
        "latest": run.generation,
        "player": None,
    }
    if look.player is not None and look.panel in ("player", "paint"):
        reply["player"] = card(recording.canvas, state, p, look.player)
    if look.panel == "curves":
        cursor = [{"generation": now}] * recording.is_rewound
        reply["curves"] = {
            "rows": plots.curve_rows(outputs, p.outputs, 160),
            "marks": plots.marks(recording.script),
            "cursor": cursor,
        }
        kinds = _measured(recording)
        first = len(run.columns) - len(kinds) * len(p.names)  # these come after any reporters
        reply["reporters"] = [
            _reporter(run.columns[place], outputs[:, place], now) | {"cursor": cursor}
            for place in range(len(p.outputs), first)
        ]
        reply["byStrategy"] = [
            _by_strategy(kind, p, outputs[:, first + place * len(p.names) :], now)
            | {"cursor": cursor}
            for place, kind in enumerate(kinds)
        ]
    elif look.panel == "simplex" and p.has_paper_strategies:
        reply["path"] = path_rows("This run", run.table()[: now + 1], 160)
    elif look.panel == "save":
        reply["code"] = programs(recording.script, offer)
    return reply


def _measured(recording: Recording) -> list[str]:
    """Return the kinds of column that the run has for each strategy, such as "payoff"."""
    return [kind for name in recording.script.outputs for kind in NAMED[name]]


def _by_strategy(kind: str, p: Parameters, columns: np.ndarray, now: int) -> dict[str, object]:
    values = columns[now, : len(p.names)].tolist()
    write = words.percent if kind in _SHARES else lambda value: words.number(value, 2)
    return {
        "kind": kind,
        "title": PER_STRATEGY[kind],
        "values": [write(each) if np.isfinite(each) else words.NO_VALUE for each in values],
        "rows": plots.curve_rows(columns, p.names, 160),
    }


def _reporter(name: str, values: np.ndarray, now: int) -> dict[str, object]:
    times = [time for time in thinned(len(values), 160).tolist() if np.isfinite(values[time])]
    text = as_text(float(f"{values[now]:.5g}")) if np.isfinite(values[now]) else words.NO_VALUE
    return {
        "title": title_of(name),
        "value": text,
        "rows": [{"generation": time, "value": values[time]} for time in times],
    }


def _simplex(p: Parameters, offer: Offer) -> dict[str, object] | None:
    """Return the theory's arrows, or why there are none."""
    if not p.has_paper_strategies:
        return None
    if offer.classes or edited():
        reason = "The theory is of the paper's model, and this run plays a changed one."
    else:
        reason = why_not_covered(p, "finite-memory")
    arrows = [] if reason else arrow_rows(theory.flow(approximation="finite-memory", **vars(p)))
    return {"spec": plots.simplex(), "arrows": arrows, "whyNot": reason}
