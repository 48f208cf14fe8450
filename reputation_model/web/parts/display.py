"""A run's parameters and pictures as the plain data that the views show."""

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageColor

from ...charts.labels import title_of
from ...charts.palette import VIRIDIS
from ...charts.population import Canvas, data_url, png
from ...norms import LEADING_EIGHT, NORMS, RULES, possible_scores
from ...parameters import ABOUT, Parameters, as_text, parse
from ...world.state import State
from . import trust, words
from .offer import READERS, listed

COLOURINGS = ("strategy", "reputation", "payoff", "disagreement")

# A colour means the same on every page. Amounts run along VIRIDIS, from dark purple for the least.
# What neighbours think of a player has colours of its own, which VIRIDIS does not contain.
TRUSTED_BY_NONE, DISPUTED, TRUSTED_BY_ALL, AGREED = "#f5a05f", "#8f1443", "#7fdcb8", "#eceff3"

# The fields under More, by heading. A parameter that is not listed here stands under "Other".
_FIELDS = {
    "The game": "cost periods activation",
    "Reputation": "memory recency_weight first_records context records witnessing",
    "Players": "size topology population degree rewiring strategies shares start",
    "Copying": "imitation updating noise mutation inherit_memory",
    "Errors": "assessment_error execution_error observation_error verdict_error",
}
_MAIN_CONTROLS = ("rule", "benefit", "intolerance", "seed")
_HELP = {  # in place of help texts that speak of Python, or use the paper's shorthand
    "first_records": "Whether the first records are drawn at random, or hold only good gifts.",
    "shares": "How much of each strategy there is at first: parts of 1, or numbers of players.",
    "start": "Who plays what at first. Each player draws (random); or the numbers are exact, and "
    "the players are scattered (exact), in rows (stripes), or the rarest in the middle (block).",
}


class Scale(NamedTuple):
    """Colours for the values from 0 to 1, with the words for both ends."""

    ends: tuple[str, ...] = ()
    ramp: tuple[str, ...] = tuple(VIRIDIS)


@functools.cache
def shades(ramp: tuple[str, ...]) -> list[str]:
    """Return evenly spaced colours along a ramp."""
    channels = np.array([ImageColor.getrgb(colour) for colour in ramp]).T
    return [
        "#" + "".join(f"{round(np.interp(at, range(len(ramp)), part)):02x}" for part in channels)
        for at in np.linspace(0, len(ramp) - 1, 33)
    ]


@functools.cache
def vocabulary() -> dict[str, object]:
    """Return what never changes: names, help and colours."""
    rules = dict.fromkeys([*RULES, *(parse("rule", letters) for letters in NORMS)])
    headings = {name: heading for heading, names in _FIELDS.items() for name in names.split()}
    return {
        "rules": [
            {"name": rule, "title": title_of(rule), "letters": RULES.get(rule, rule)}
            for rule in rules
        ],
        "leadingEight": list(LEADING_EIGHT),
        "choices": words.CHOICES,
        "trusted": words.TRUSTED,
        "ramp": VIRIDIS,
        "fields": [
            {"name": name, "title": title_of(name), "help": _HELP.get(name, ABOUT[name].help)}
            | {"live": ABOUT[name].live, "options": _options(name)}
            | {"heading": headings.get(name, "Other")}
            for name in dict.fromkeys([*headings, *ABOUT])
            if name not in _MAIN_CONTROLS
        ],
    }


def settings(p: Parameters) -> dict[str, Any]:
    """Return the parameters as text, with the words that depend on them."""
    values = vars(p) | {"strategies": listed(p)}
    hidden = ABOUT.keys() - {*_MAIN_CONTROLS, "context", "records", "witnessing", "strategies"}
    return {
        "values": {name: as_text(value) for name, value in values.items()},
        "edges": [float(score) for score in possible_scores(p.memory, p.recency_weight)],
        "idle": words.idle(p),
        "meaning": words.threshold(p),
        "rule": words.rule(p.rule, p.context),
        "ruleTable": words.rule_table(p.rule, p.context),
        "remark": words.leading_eight_remark(p),
        "unusual": words.assigned({name: v for name, v in p.unusual().items() if name in hidden}),
        "actions": words.actions(p.context),
        "strategies": words.strategies(p.names),
    }


def picture(
    canvas: Canvas, state: State, p: Parameters, colour: str, at_least: int = 1
) -> tuple[Image.Image, Scale]:
    """Draw the players in one of COLOURINGS. The scale of the strategies' colours has no ends."""
    if colour == "strategy":
        return canvas.image(state.strategies, at_least=at_least), Scale()
    if colour == "payoff":
        low, high = state.payoffs.min(), state.payoffs.max()
        values = (state.payoffs - low) / (high - low or 1)
        scale = Scale((f"{low:.4g}", f"{high:.4g}"))
    elif colour == "disagreement":
        values = 1 - abs(2 * trust.trusted(state, p) - 1)
        scale = Scale(("All agree", "Evenly split"), (AGREED, DISPUTED))
    elif p.is_private:
        values = trust.trusted(state, p)
        scale = Scale(("Trusted by none", "by all"), (TRUSTED_BY_NONE, DISPUTED, TRUSTED_BY_ALL))
    else:
        values, scale = trust.scores(state, p), Scale(("Score 0", "1"))
    colours = shades(scale.ramp)
    return canvas.image(np.rint(values * (len(colours) - 1)), colours, at_least), scale


def frame(
    canvas: Canvas, state: State, p: Parameters, outputs: np.ndarray, colour: str = "strategy"
) -> dict[str, object]:
    image, scale = picture(canvas, state, p, colour)
    cooperation = outputs[state.generation, 0]
    shares = np.bincount(state.strategies, minlength=len(p.names)) / p.players
    return {
        "generation": state.generation,
        "image": data_url(png(image)),
        "scale": list(scale.ends),
        "ramp": scale.ramp,
        "isNetwork": canvas.is_network,
        "note": canvas.note,
        "cooperation": None if np.isnan(cooperation) else cooperation,
        "shares": dict(zip(p.names, shares.tolist(), strict=True)),
        "cooperationPercent": words.percent(cooperation),
        "percents": dict(zip(p.names, map(words.percent, shares), strict=True)),
    }


def judgement(
    record: Sequence[str], p: Parameters, strategy: int | None = None
) -> dict[str, object]:
    """Judge a record as the `shown_judge` does, or the strategy at this place in `p.strategies`."""
    judge = trust.shown_judge(p) if strategy is None else p.strategies[strategy]
    norm = judge.norm(p)
    score, threshold = words.score_against_threshold(record, norm)
    return {
        "rule": title_of(judge.judged_by(p)[0]),
        "actions": [
            {"action": action, "good": good, "note": words.details(action, norm, p.context)}
            for action, good in zip(record, norm.verdicts(record), strict=True)
        ],
        "score": score,
        "threshold": threshold,
        "trusted": norm.approves(record),
    }


def _options(name: str) -> list[str]:
    is_flag = name == "inherit_memory"
    return ["false", "true"] if is_flag else list(getattr(READERS[name], "options", ()))
