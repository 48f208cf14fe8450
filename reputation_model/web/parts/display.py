"""A run's parameters, players and pictures as the plain data that the views show."""

import functools
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from PIL import Image, ImageColor

from ...charts.phases import heat_map
from ...charts.population import Canvas, data_url, png
from ...charts.series import change_marks, curve_lines, thinned
from ...charts.style import COLOURS, VIRIDIS, styled, title_of
from ...charts.triangle import simplex_layers
from ...norms import (
    ACTIONS,
    IN_PLAIN_WORDS,
    NORMS,
    RULES,
    STRATEGIES,
    Norm,
    good_needed,
    possible_scores,
    verdicts,
)
from ...parameters import ABOUT, Parameters, as_text, parse
from ...world.state import OUTPUTS, State
from .links import READERS

RULE_WORDS = {
    "shunning": "Only helping a giver is good.",
    "stern-judging": "Help givers and refuse refusers.",
    "image-scoring": "All help is good, all refusal bad.",
    "simple-standing": "Only refusing a giver is bad.",
}
ACTION_WORDS = {
    "CC": "Helped a giver",
    "DC": "Refused a giver",
    "CD": "Helped a refuser",
    "DD": "Refused a refuser",
}
_STOPS = np.array([ImageColor.getrgb(colour) for colour in VIRIDIS]).T
_SHADES = [
    "#" + "".join(f"{round(np.interp(at, range(5), part)):02x}" for part in _STOPS)
    for at in np.linspace(0, 4, 33)
]


@functools.cache
def vocabulary() -> dict[str, Any]:
    """What never changes: names, help, colours, and the charts without their data."""
    rules = dict.fromkeys([*RULES, *(parse("rule", letters) for letters in NORMS)])
    return {
        "rules": [
            {"name": rule, "title": title_of(rule), "help": RULE_WORDS.get(rule, _spelt(rule))}
            for rule in rules
        ],
        "strategies": [
            {"name": name, "words": IN_PLAIN_WORDS[name], "colour": COLOURS[name]}
            for name in STRATEGIES
        ],
        "actions": ACTION_WORDS,
        "ramp": VIRIDIS,
        "fields": [
            {"name": name, "title": title_of(name), "help": about.help, "live": about.live}
            | {"options": _options(name)}
            for name, about in ABOUT.items()
            if name not in ("rule", "benefit", "intolerance", "seed")
        ],
        "charts": _charts(),
    }


def settings(p: Parameters) -> dict[str, Any]:
    after_bad, after_good = good_needed(p.memory, p.recency_weight, p.intolerance)
    if after_good > p.memory:
        meaning = "No one is good enough to be helped."
    else:
        meaning = f"Help needs {after_good} good of the last {p.memory}"
        if after_bad == after_good or after_good == p.memory:
            meaning += "."
        elif after_bad > p.memory:
            meaning += ", the latest among them."
        else:
            meaning += f" ({after_bad} if the latest is bad)."
    return {
        "values": {name: as_text(value) for name, value in vars(p).items()},
        "edges": [float(score) for score in possible_scores(p.memory, p.recency_weight)],
        "meaning": meaning,
    }


def picture(
    canvas: Canvas, state: State, p: Parameters, colour: str, at_least: int = 1
) -> tuple[Image.Image, list[str]]:
    """The image, and the ends of its colour scale if it has one."""
    if colour == "strategy":
        return canvas.image(state.strategies, at_least=at_least), []
    if colour == "reputation":
        good = np.array(verdicts(p.rule))[state.memories]
        values = p.recency_weight * good[:, -1] + (1 - p.recency_weight) * good.mean(axis=1)
        low, high = 0, 1
    else:
        values, low, high = state.payoffs, state.payoffs.min(), state.payoffs.max()
    shades = np.rint((values - low) / (high - low or 1) * (len(_SHADES) - 1))
    return canvas.image(shades, _SHADES, at_least), [f"{low:.4g}", f"{high:.4g}"]


def frame(
    canvas: Canvas, state: State, p: Parameters, outputs: np.ndarray, colour: str = "strategy"
) -> dict[str, Any]:
    image, scale = picture(canvas, state, p, colour)
    cooperation = outputs[state.generation, 0]
    shares = np.bincount(state.strategies, minlength=3) / p.players
    return {
        "generation": state.generation,
        "image": data_url(png(image)),
        "scale": scale,
        "isNetwork": canvas.is_network,
        "note": canvas.note,
        "cooperation": None if np.isnan(cooperation) else cooperation,
        **dict(zip(STRATEGIES, shares.tolist(), strict=True)),
    }


def curve_rows(outputs: np.ndarray, most: int) -> list[dict[str, Any]]:
    """Without pandas, which would take longer than the generation did."""
    times = thinned(len(outputs), most)
    rows = [
        dict(zip(OUTPUTS, row, strict=True), generation=time)
        for time, row in zip(times.tolist(), outputs[times].round(3).tolist(), strict=True)
    ]
    rows[0]["cooperation"] = None
    return rows


def marks(labels: dict[int, str], latest: int) -> list[dict[str, Any]]:
    """Lines for the latest changes. Only the last three have words, which would else collide."""
    recent = list(labels.items())[-40:][::-1]
    return [
        {
            "generation": generation,
            "label": label if age < 3 else "",
            "place": 0.92 - 0.08 * (age % 3),
        }
        | {"isLate": generation > max(latest, 20) / 2}
        for age, (generation, label) in enumerate(recent)
    ]


def defectors_approved(state: State, p: Parameters) -> float | None:
    """The share of ALLD that a DISC would help: the heart of why the rules differ."""
    good = np.array(verdicts(p.rule))[state.memories[state.strategies == 1]]
    needed = np.array(good_needed(p.memory, p.recency_weight, p.intolerance))
    return float(np.mean(good.sum(axis=1) >= needed[good[:, -1] * 1])) if len(good) else None


def judgement(memory: list[str], p: Parameters) -> dict[str, Any]:
    norm = Norm(p.rule, p.recency_weight, p.intolerance)
    return {
        "rule": title_of(p.rule),
        "actions": [{"action": action, "good": norm.is_good[action]} for action in memory],
        "score": float(norm.score(memory)),
        "threshold": p.intolerance,
        "helped": norm.approves(memory),
    }


def player(canvas: Canvas, state: State, p: Parameters, number: int) -> dict[str, Any]:
    return judgement([ACTIONS[action] for action in state.memories[number]], p) | {
        "number": number,
        "strategy": int(state.strategies[number]),
        "payoff": float(state.payoffs[number]),
        "place": canvas.places[number].tolist(),
    }


def _spelt(letters: str) -> str:
    good = [action for action, is_good in zip(ACTIONS, verdicts(letters), strict=True) if is_good]
    return f"Good actions: {', '.join(good) or 'none'}."


def _options(name: str) -> list[str]:
    return (
        ["false", "true"]
        if name == "inherit_memory"
        else list(getattr(READERS[name], "options", ()))
    )


def _charts() -> dict[str, Any]:
    def source(name: str) -> alt.NamedData:
        return alt.NamedData(name=name)

    first_twenty = alt.Chart({"values": [{"generation": 0}, {"generation": 20}]}).mark_rule(
        opacity=0
    )
    lines = curve_lines(source("rows"), list(OUTPUTS), legend=False)
    lines += first_twenty.encode(x="generation:Q")
    cursor = alt.Chart(source("cursor")).mark_rule(strokeWidth=2).encode(x="generation:Q")
    grid = pd.DataFrame({"intolerance": [0.0], "benefit": [1.0]})
    tips = [alt.Tooltip(f"{name}:Q", title=title_of(name)) for name in grid]
    cells = heat_map(grid, "intolerance", "benefit", "value", source("rows"))
    cells.encoding.color.legend = None
    charts = {
        "curves": styled(lines + change_marks(source("marks"), 16) + cursor, 17),
        "small": styled(lines + change_marks(source("marks"), 13), 13),
        "simplex": styled(simplex_layers(source("arrows"), source("rows"), ["This run"], 17), 16),
        "map": styled(
            cells.encode(tooltip=[*tips, alt.Tooltip("value:Q", format=".1%", title="Value")]), 12
        ),
    }
    fit = {"width": 300, "height": 200, "autosize": {"type": "fit", "contains": "padding"}}
    return {name: chart.to_dict(validate=False) | fit for name, chart in charts.items()}
