"""Who plays, and in what shares. Each function returns values as a visitor would type them."""

from collections.abc import Sequence
from fractions import Fraction

from ...inputs.values import Choice, InputError, Number, Whole, read, shown
from ...norms import rule_of
from ...parameters import Parameters, as_text
from ...strategies import PAPER, Discriminator, Strategy
from ..parts import limits, words
from ..parts.counts import as_counts
from ..parts.offer import Offer, listed


def add(p: Parameters, name: str, offer: Offer) -> dict[str, object]:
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
    shares = _shared_out(p, {new.name: 1 / len(strategies)})
    return {"strategies": as_text(tuple(strategies)), "shares": shares}


def remove(p: Parameters, name: str) -> dict[str, object]:
    strategies = tuple(each for each in listed(p) if each.name != name)
    if not strategies or name not in map(str, listed(p)):
        raise InputError(f"Cannot remove {shown(name)}: it must be one of several in the run.")
    shares = _shared_out(p, {name: 0})
    del shares[name]
    return {"strategies": as_text(strategies), "shares": shares}


def share(p: Parameters, name: str, amount: object, typed: Sequence[str]) -> dict[str, object]:
    """Set one strategy's percentage, or its number of players if the shares are numbers.

    The shares that were `typed` just before stay, if the rest can make room.
    """
    if name not in p.names:
        raise InputError(f"strategy cannot be {shown(name)}: it must be {Choice(p.names).allowed}.")
    kind, whole = (Whole, p.players) if p.has_counts else (Number, 100)
    label = "A number of players" if p.has_counts else "A share"
    part, shares = read(label, amount, kind(0 if p.names[1:] else whole, whole)) / whole, _parts(p)
    fixed = {each: shares[each] for each in p.names if each in typed} | {name: part}
    has_room = len(fixed) < len(shares) and sum(fixed.values()) < 1 + 1e-9
    return {"shares": _shared_out(p, fixed if has_room else {name: part})}


def in_other_unit(p: Parameters, as_players: bool) -> dict[str, object]:
    """Turn the shares into numbers of players, or back."""
    return {"shares": as_counts(p.shares, p.players) if as_players else list(_parts(p).values())}


def view(p: Parameters, offer: Offer) -> dict[str, object]:
    known = {each.name: each for each in (*PAPER, *offer.first.strategies)}
    return {
        "hasCounts": p.has_counts,
        "amounts": list(p.shares) if p.has_counts else list(map(_percent, _parts(p).values())),
        "removable": [each.name for each in listed(p)] if listed(p)[1:] else [],
        "absent": words.strategies(tuple(name for name in known if name not in p.names)),
    }


def _parts(p: Parameters) -> dict[str, float]:
    return {name: each / sum(p.shares) for name, each in zip(p.names, p.shares, strict=True)}


def _percent(part: float) -> float:
    """Round to one decimal, or to more where that would give 0 or 100."""
    rounded = (round(100 * part, digits) for digits in range(1, 13))
    return next((each for each in rounded if 0 < each < 100), round(100 * part))


def _shared_out(p: Parameters, fixed: dict[str, float]) -> dict[str, float]:
    """Give some strategies fixed parts. The others keep their proportions."""
    others = {each: part for each, part in _parts(p).items() if each not in fixed}
    others = others if any(others.values()) else dict.fromkeys(others, 1)
    left = max(0, 1 - sum(fixed.values()))
    scaled = {each: left * share / sum(others.values()) for each, share in others.items()}
    parts = scaled | fixed
    if p.has_counts:
        return dict(zip(parts, as_counts(list(parts.values()), p.players), strict=True))
    return {each: _short(part) for each, part in parts.items()}


def _short(share: float) -> float:
    """Round to a plain fraction or to four digits, so that a link stays readable."""
    fraction = Fraction(share).limit_denominator(100)
    return float(fraction) if abs(fraction - share) < 1e-9 else float(f"{share:.4g}")


def _design(strategy: Strategy) -> object:
    """Return what tells strategies apart: GBBG@0.5 and stern-judging@0.50 are one rival."""
    if isinstance(strategy, Discriminator):
        return strategy.rule and rule_of(strategy.rule), strategy.intolerance
    return strategy.name
