"""The words that charts and pages use for outputs, strategies, rules, parameters and values."""

import re
from collections import Counter
from collections.abc import Container, Sequence

from ..norms import IN_PLAIN_WORDS, RULES
from ..parameters import ABOUT

# The outputs that have a column for each strategy, such as payoff_alld, by the column's prefix.
PER_STRATEGY = {
    "payoff": "Payoff per period",
    "good": "Share judged good",
    "clusters": "Number of clusters",
    "largest": "Largest cluster",
}
_SYMBOLS = {name: about.symbol for name, about in ABOUT.items()} | {"selection": "β"}
_LETTERS = r"L\d|[GB]{4}(?:-[GB]{4}(?:-[CD]{4})?)?"
_RIVAL = re.compile(rf"({'|'.join(RULES)}|{_LETTERS})@([-+\d.e/]+)")
_LONGEST_VALUE = 60


def title_of(name: str) -> str:
    """The title of an output, a strategy, a rule or a parameter. Free text stays as it is."""
    if rival := _RIVAL.fullmatch(name):
        return f"{title_of(rival[1])} @ {_without_rounding_error(rival[2])}"
    if name in IN_PLAIN_WORDS:
        return name.upper()
    if re.fullmatch(_LETTERS, name) or not re.fullmatch(r"[^\W_]+([_-][^\W_]+)*", name):
        return name
    words = re.sub("[_-]", " ", name[0].upper() + name[1:])
    return f"{words} {_SYMBOLS.get(name, '')}".strip()


def titles_of(names: Sequence[str]) -> list[str]:
    """Titles that all differ: 'tit_for_tat' and 'Tit-for-tat' keep their spelling if both occur."""
    titles = {name: title_of(name) for name in names}
    counts = Counter(titles.values())
    return [titles[name] if counts[titles[name]] == 1 else name for name in names]


def words_of(name: str) -> str:
    """What a strategy does, in plain words. For a user's own strategy, this is its title."""
    if rival := _RIVAL.fullmatch(name):
        rule = rival[1].replace("-", " ") if rival[1] in RULES else rival[1]
        return f"Gives above {_without_rounding_error(rival[2])} by {rule}"
    return IN_PLAIN_WORDS.get(name) or title_of(name)


def also_varies(names: Sequence[str]) -> str:
    """A caption's sentence about settings that change with an axis, and so get none themselves."""
    titles = ", ".join(title_of(str(name)) for name in names)
    return f"{titles} also {'vary' if names[1:] else 'varies'}, together with what is shown."


def per_strategy(column: str, strategies: Container[str] = ()) -> tuple[str, str] | None:
    """Split a column such as payoff_alld into its prefix and its strategy, if it is of that kind.

    The strategy must be the paper's, a rival or one of `strategies`: good_guy may be a name itself.
    """
    prefix, _, name = str(column).partition("_")
    is_strategy = name in strategies or name in IN_PLAIN_WORDS or _RIVAL.fullmatch(name)
    return (prefix, name) if prefix in PER_STRATEGY and is_strategy else None


def value_labels(column: str, values: Sequence[object]) -> list[str]:
    """Short labels, all different, for the different values of a column."""
    if column in ("rule", "strategy", "resident", "mutant"):
        return titles_of([str(value) for value in values])
    for digits in (6, 12):
        labels = [_value_label(value, digits) for value in values]
        if len(set(labels)) == len(labels):
            return labels
    return [f"{label} ({number})" for number, label in enumerate(labels, start=1)]


def _value_label(value: object, digits: int) -> str:
    text = f"{value:.{digits}g}" if isinstance(value, float) else str(value)
    text = _without_rounding_error(text)
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 1]}…"


def _without_rounding_error(text: str) -> str:
    """Write 0.15 for 0.15000000000000002, wherever it stands in the text."""
    return re.sub(r"\d+\.\d{13,}", lambda number: f"{float(number[0]):.6g}", text)
