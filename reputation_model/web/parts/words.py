"""The one vocabulary of the pages.

On its turn a player gives or refuses. That action goes on its record, a rule calls each action good
or bad, and the good ones make a score. Whoever scores above H0 is trusted, and a discriminator
gives to those it trusts. The letters of an action, such as CC, are never shown.
"""

import math
from typing import Any

from ...charts.style import colour_of, title_of, words_of
from ...norms import ACTIONS, DISC, good_needed, verdicts
from ...parameters import ABOUT, Parameters, as_text

NO_VALUE = "–"
ROLES = {"allc": "cooperator", "alld": "free rider", "disc": "discriminator"}
CHOICES = {
    "context": {"last-action": "last action", "reputation": "reputation"},
    "records": {"public": "shared by all", "private": "private"},
}
TRUSTED = "Free riders trusted: how many of those who never give still score above H0."

_RECIPIENT = {
    "last-action": {"C": "someone who gave", "D": "someone who refused"},
    "reputation": {"C": "someone trusted", "D": "someone not trusted"},
}
_RULES = {
    "shunning": "Good: only giving to {C}.",
    "stern-judging": "Good: giving to {C}, refusing the rest.",
    "image-scoring": "Good: all giving. Bad: all refusing.",
    "simple-standing": "Bad: only refusing {C}.",
}


def percent(share: float | None, decimals: int = 0) -> str:
    """Write a measured share for any page. A dash stands for None or NaN.

    Only none is 0%, and only all is 100%: a share that would round to either is "<1%" or ">99%".
    """
    if share is None or math.isnan(share):
        return NO_VALUE
    text, least = f"{share:.{decimals}%}", 0.01 / 10**decimals
    if share > 0 and float(text[:-1]) == 0:
        return f"<{least:.{decimals}%}"
    if share < 1 and float(text[:-1]) == 100:
        return f">{1 - least:.{decimals}%}"
    return text


def actions(context: str) -> dict[str, str]:
    """Each of ACTIONS, in their order."""
    acts, recipient = {"C": "Gave to", "D": "Refused"}, _RECIPIENT[context]
    return {action: f"{acts[action[0]]} {recipient[action[1]]}" for action in ACTIONS}


def rule(name: str, context: str) -> str:
    if name in _RULES:
        return _RULES[name].format(**_RECIPIENT[context])
    told = zip(actions(context).values(), verdicts(name), strict=True)
    return f"Good: {'; '.join(words.lower() for words, good in told if good) or 'nothing'}."


def threshold(p: Parameters) -> str:
    """What H0 asks of a record."""
    after_bad, after_good = good_needed(p.memory, p.recency_weight, p.intolerance)
    if after_good > p.memory:
        return "No one is good enough to be trusted."
    needs = f"Trust needs {after_good} good of the last {p.memory}"
    if after_bad == after_good or after_good == p.memory:
        return f"{needs}."
    if after_bad > p.memory:
        return f"{needs}, the latest among them."
    return f"{needs} ({after_bad} if the latest is bad)."


def idle(p: Parameters) -> dict[str, str]:
    """The settings that have no effect in this run, each with the reason."""
    of_disc = dict.fromkeys(["rule", "intolerance"], f"it is for “{words_of(DISC)}”, who is absent")
    return {name: f"No effect: {of_disc.get(name, why)}." for name, why in p.idle().items()}


def assigned(values: dict[str, Any]) -> str:
    return ", ".join(f"{ABOUT[name].symbol or name} = {as_text(v)}" for name, v in values.items())


def strategies(names: tuple[str, ...]) -> list[dict[str, Any]]:
    """A legend."""
    return [
        {"name": name, "title": title_of(name), "words": words_of(name), "colour": colour}
        | {"role": ROLES.get(name, "")}
        for name, colour in zip(names, colour_of(list(names)), strict=True)
    ]
