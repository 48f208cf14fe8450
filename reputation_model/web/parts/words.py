"""The one vocabulary of the pages.

On its turn a player gives or refuses. That action goes on its record, a rule calls each action good
or bad, and the good ones make a score. Whoever scores above H0 is trusted, and a discriminator
gives to those it trusts. The letters of an action, such as CC, are never shown.

Beyond the paper, an action may also record that its donor was not trusted, or that it is misjudged.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from ...actions import ACTIONS, action_of, donor_was_good, is_gift, is_marked, recipient_was_good
from ...charts.labels import title_of, words_of
from ...charts.style import colour_of
from ...norms import DISC, LEADING_EIGHT, Norm, good_needed, rule_of, verdicts
from ...parameters import ABOUT, Parameters, as_text, context_remark

NO_VALUE = "–"
ROLES = {"allc": "cooperator", "alld": "free rider", "disc": "discriminator"}
CHOICES = {
    "context": {"last-action": "last action", "reputation": "reputation"},
    "records": {"public": "shared by all", "private": "private"},
}
TRUSTED = "Free riders trusted: how many of those who never give still score above H0."

_RECIPIENT = {
    "last-action": {True: "someone who gave", False: "someone who refused"},
    "reputation": {True: "someone trusted", False: "someone not trusted"},
}
_DONOR = {
    "last-action": {True: "after giving", False: "after refusing"},
    "reputation": {True: "while trusted", False: "while not trusted"},
}
_RULES = {
    "shunning": "Good: only giving to {good}.",
    "stern-judging": "Good: giving to {good}, refusing the rest.",
    "image-scoring": "Good: all giving. Bad: all refusing.",
    "simple-standing": "Bad: only refusing {good}.",
}


def number(value: float | Fraction, digits: int = 3) -> str:
    return f"{round(float(value), digits) + 0.0:.12g}".replace("-", "−")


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
    """Return the words for each of ACTIONS, in their order."""
    recipient = _RECIPIENT[context]
    return {
        each: f"{'Gave to' if is_gift(each) else 'Refused'} {recipient[recipient_was_good(each)]}"
        for each in ACTIONS
    }


def details(action: str, norm: Norm, context: str) -> str:
    """Return what else decides this norm's verdict on an action. In the paper, nothing does."""
    stood_badly = norm.rule.reads_third_letter and not donor_was_good(action)
    return ", ".join([_DONOR[context][False]] * stood_badly + ["misjudged"] * is_marked(action))


def rule_table(name: str, context: str) -> dict[str, object]:
    """Return a rule's verdicts on every action, and whom it tells a discriminator to give to."""
    norm, standings = Norm(name, 0, 0), (True, False)
    rows = []
    for action, text in actions(context).items():
        cases = [action_of(is_gift(action), recipient_was_good(action), each) for each in standings]
        rows.append({"words": text, "verdicts": norm.verdicts(cases)})
    donors = [_DONOR[context][each].capitalize() for each in standings]
    return {"donors": donors, "rows": rows, "conduct": conduct(name)}


def conduct(name: str) -> str:
    """Say whom a discriminator with this rule gives to."""
    whom: dict[tuple[bool, ...], str]
    whom = {(True, False): "those it trusts", (False, True): "those it does not trust"}
    whom |= {(True, True): "everyone", (False, False): "nobody"}
    gives = rule_of(name).gives
    good, bad = whom[gives[:2]], whom[gives[2:]]
    if good == bad:
        return f"A discriminator gives to {good}."
    return f"A discriminator gives to {good}, but to {bad} when its own score is too low."


def rule(name: str, context: str) -> str:
    """Say in a line or two what a rule calls good."""
    for known, text in _RULES.items():
        if rule_of(known) == rule_of(name):  # as L3 is simple standing
            return text.format(good=_RECIPIENT[context][True])
    if not rule_of(name).is_second_order:
        return f"Third order: {LEADING_EIGHT.get(name, name)}. Its table is under More."
    told = zip(actions(context).values(), verdicts(name), strict=True)
    return f"Good: {'; '.join(words.lower() for words, good in told if good) or 'nothing'}."


def threshold(p: Parameters) -> str:
    """Say what H0 asks of a record."""
    after_bad, after_good = good_needed(p.memory, p.recency_weight, p.intolerance)
    if after_good > p.memory:
        return "No one is good enough to be trusted."
    needs = f"Trust needs {after_good} good of the last {p.memory}"
    if after_bad == after_good or after_good == p.memory:
        return f"{needs}."
    if after_bad > p.memory:
        return f"{needs}, the latest among them."
    return f"{needs} ({after_bad} if the latest is bad)."


def score_against_threshold(record: Sequence[str], norm: Norm) -> tuple[str, str]:
    """Write a record's score and H0, with enough digits that their comparison reads true."""
    score, is_trusted = norm.score(record), norm.approves(record)
    limit = number(norm.intolerance, 12)
    texts = [number(score, digits) for digits in range(3, 13)]
    return next((t for t in texts if (float(t) > float(limit)) == is_trusted), texts[-1]), limit


def leading_eight_remark(*runs: Parameters) -> str:
    """Warn that one of L1 to L8 is in play but is not the literature's, or return ''."""
    remark = "L1 to L8 are the literature’s leading eight only when they judge by reputation."
    return remark if any(map(context_remark, runs)) else ""


def idle(p: Parameters) -> dict[str, str]:
    """Return the settings that have no effect in this run, each with the reason."""
    of_disc = dict.fromkeys(["rule", "intolerance"], f"it is for “{words_of(DISC)}”, who is absent")
    return {name: f"No effect: {of_disc.get(name, why)}." for name, why in p.idle().items()}


def assigned(values: dict[str, object]) -> str:
    """Write settings as in "b = 4, imitation = best"."""
    texts = {name: as_text(value) or "none" for name, value in values.items()}
    return ", ".join(f"{ABOUT[name].symbol or name} = {text}" for name, text in texts.items())


def strategies(names: tuple[str, ...]) -> list[dict[str, str]]:
    """Return a legend's entries."""
    return [
        {"name": name, "title": title_of(name), "words": words_of(name), "colour": colour}
        | {"role": ROLES.get(name, "")}
        for name, colour in zip(names, colour_of(list(names)), strict=True)
    ]
