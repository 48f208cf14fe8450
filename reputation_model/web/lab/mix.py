"""Who plays, and in what shares. Each function returns values as a visitor would type them."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...inputs.values import Choice, InputError, Number, read, shown
from ...parameters import Parameters, as_text
from ...strategies import PAPER, Discriminator, Strategy
from ..parts import limits, words
from ..parts.offer import Offer, listed


def add(p: Parameters, name: str, offer: Offer) -> dict[str, Any]:
    """The newcomer gets an equal share, and the others make room."""
    new, *others = offer.read("strategies", name)
    twins = [each for each in p.strategies if _design(each) == _design(new)]
    if others or twins:
        raise InputError(f"{shown(name)} is in the run already. Change a switch or the threshold.")
    if len(p.strategies) >= limits.APP_STRATEGIES:
        raise InputError(f"The app takes at most {limits.APP_STRATEGIES} strategies in a run.")
    strategies = [*listed(p), new]
    if {each.name for each in strategies} == {each.name for each in PAPER}:
        strategies = list(PAPER)  # in their own order, which the simplex and the theory need
    shares = _shared_out(dict(zip(p.names, p.shares, strict=True)), {new.name: 1 / len(strategies)})
    return {"strategies": as_text(tuple(strategies)), "shares": shares}


def remove(p: Parameters, name: str) -> dict[str, Any]:
    strategies = tuple(each for each in listed(p) if each.name != name)
    if not strategies or name not in map(str, listed(p)):
        raise InputError(f"Cannot remove {shown(name)}: it must be one of several in the run.")
    shares = _shared_out(dict(zip(p.names, p.shares, strict=True)), {name: 0})
    del shares[name]
    return {"strategies": as_text(strategies), "shares": shares}


def share(p: Parameters, name: str, percent: Any, typed: Sequence[str]) -> dict[str, Any]:
    """The shares that were `typed` just before stay, if the rest can make room."""
    if name not in p.names:
        raise InputError(f"strategy cannot be {shown(name)}: it must be {Choice(p.names).allowed}.")
    part = read("A share", percent, Number(0, 100) if p.names[1:] else Number(100, 100)) / 100
    shares = dict(zip(p.names, p.shares, strict=True))
    fixed = {each: shares[each] for each in p.names if each in typed} | {name: part}
    has_room = len(fixed) < len(shares) and sum(fixed.values()) < 1 + 1e-9
    return {"shares": _shared_out(shares, fixed if has_room else {name: part})}


def view(p: Parameters, offer: Offer) -> dict[str, Any]:
    known = {each.name: each for each in (*PAPER, *offer.first.strategies)}
    return {
        "percents": [round(100 * each / sum(p.shares), 1) for each in p.shares],
        "removable": [each.name for each in listed(p)] if listed(p)[1:] else [],
        "absent": words.strategies(tuple(name for name in known if name not in p.names)),
    }


def _shared_out(shares: dict[str, float], fixed: dict[str, float]) -> dict[str, float]:
    """Some get fixed parts, and the others keep their proportions."""
    others = {each: share for each, share in shares.items() if each not in fixed}
    others = others if any(others.values()) else dict.fromkeys(others, 1)
    left = max(0, 1 - sum(fixed.values()))
    scaled = {each: left * share / sum(others.values()) for each, share in others.items()}
    return {each: _short(share) for each, share in (scaled | fixed).items()}


def _short(share: float) -> float:
    """A plain fraction or four decimals, so that a link stays readable."""
    fraction = Fraction(share).limit_denominator(100)
    return float(fraction) if abs(fraction - share) < 1e-9 else round(share, 4)


def _design(strategy: Strategy) -> Any:
    """GBBG@0.5 and stern-judging@0.50 are one rival."""
    if isinstance(strategy, Discriminator):
        return strategy.rule, strategy.intolerance
    return strategy.name
