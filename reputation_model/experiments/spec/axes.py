"""The values that a sweep gives one name: a single one, a list or a range."""

import ast
import contextlib
import enum
import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from ...inputs import limits
from ...inputs.starts import STARTS, Picture
from ...inputs.values import InputError, Number, has_names, read, shown, slug
from ...norms import exact
from ...parameters import as_text
from ...strategies import Strategy
from ...support.csv_files import not_a_formula
from ...support.digests import data_digest, user_code_digest

POINT = "point"  # the column that numbers the rows of a table of points

Columns = dict[str, list]  # a list of values for each name
Cell = dict[str, Any]  # one value for each name
Label = int | float | str | None  # a value as JSON and CSV hold it


def listed(name: str, given: Any) -> list:
    """Return the values that were given for a name, one by one and not yet checked."""
    values: list
    if is_range(given) or (isinstance(given, Mapping) and name not in ("shares", "topology")):
        values = _range(name, given)
    elif is_single(given) or (name == "shares" and has_names(given)):
        values = [given]
    else:
        if getattr(given, "dtype", None) == "float32":
            given = given.__array__()  # pandas would widen its 0.7 to 0.699999988
        values = list(itertools.islice(given, limits.CELLS + 1))
        if name == "shares" and values and _is_one_set_of_shares(values):
            values = [",".join(values) if all("=" in str(each) for each in values) else values]
    if not values:
        raise InputError(f"{name} cannot be an empty list: give it at least one value.")
    if len(values) > limits.CELLS:
        raise InputError(f"{name} has too many values: the limit is {limits.CELLS:,} cells.")
    return values


def listed_starts(given: Any, strategies: Iterable[str]) -> list:
    """Like `listed`, but a list of strategies' names, or a square of them, is one start."""
    if is_single(given) or getattr(given, "ndim", 1) == 2:
        return [given]
    items = list(itertools.islice(given, limits.PLAYERS + 1))
    if all(map(is_single, items)):
        words = {slug(getattr(each, "__name__", None) or str(each)) for each in items}
        names = set(map(slug, strategies))
        is_one = bool(words & names) and (words - names).isdisjoint(STARTS)
    else:
        is_one = all(not is_single(row) and _is_row(list(row), len(items)) for row in items)
    return [items] if is_one else listed("start", items)


def is_single(given: object) -> bool:
    """Whether this is one value. Text, a graph and `np.array(2.0)` are, though iterable."""
    looks_like_a_list = isinstance(given, str | Mapping) or hasattr(given, "edges")
    return looks_like_a_list or getattr(given, "ndim", 1) == 0 or not isinstance(given, Iterable)


def is_range(given: object) -> bool:
    return isinstance(given, Mapping) and {"from", "to"} <= {slug(str(key)) for key in given}


def combinations(values: Columns, points: Columns) -> Iterator[Cell]:
    """Yield the cells: each point with each combination of the values, the last varying fastest.

    Where private records are compared with public ones, `witnessing` is for the private alone.
    """
    is_mixed = len(set((values | points).get("records", ()))) > 1
    table = zip(*points.values(), strict=True) if points else [()]
    for number, point in enumerate(table):
        start = {POINT: number, **dict(zip(points, point, strict=True))} if points else {}
        for others in itertools.product(*values.values()):
            cell = start | dict(zip(values, others, strict=True))
            if is_mixed and cell["records"] == "public":
                if "witnessing" in values and cell["witnessing"] != values["witnessing"][0]:
                    continue
                cell["witnessing"] = 1.0
            yield cell


def plain(value: object) -> Label:
    """Return a value's label in tables. Different values get different labels."""
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, Picture):
        return f"given {data_digest(slug(','.join(value)))[:12]}"
    if hasattr(value, "fingerprint"):  # a network has the name of its file
        return str(value) if str(value)[0].isalnum() else f"'{value}"
    text = _text(value)
    return f"'{text}" if text.startswith("-") else not_a_formula(text)


def all_plain(columns: Columns, own_keywords: Collection[str] = ()) -> dict[str, list[Label]]:
    """Return the labels of each name's values. A parameter that is absent stays None."""
    labels = {}
    for name, values in columns.items():
        known = {id(value): value for value in values}  # many cells share one large value
        for key, value in known.items():
            if value is not None or name in own_keywords:
                known[key] = as_text(value) if name == "shares" else plain(value)
        labels[name] = [known[id(value)] for value in values]
    return labels


def _text(value: object) -> str:
    """Text for any object, since a model's own keyword can be anything."""
    if isinstance(value, enum.Enum):
        return f"{type(value).__name__}.{value.name}"
    if isinstance(value, str | float | None):
        return str(value)
    if isinstance(value, tuple) and all(isinstance(each, float | Strategy) for each in value):
        with contextlib.suppress(ValueError, OverflowError):
            return as_text(value)
    with contextlib.suppress(ValueError, SyntaxError):
        if not isinstance(value, set) and ast.literal_eval(repr(value)) == value:
            return repr(value)
    return f"{getattr(value, '__name__', type(value).__name__)} {user_code_digest(value)[:12]}"


def _range(name: str, given: Mapping) -> list[float]:
    """Both ends are included, and the steps are exact: 0.3, not 0.30000000000000004."""
    parts = {slug(str(key)): value for key, value in given.items()}
    if set(parts) != {"from", "to", "step"}:
        raise InputError(f"{name} cannot be {shown(given)}: a range has from, to and step.")
    first, last, step = (
        exact(read(f"{name}'s {key}", parts[key], Number(-(10**9), 10**9)))
        for key in ("from", "to", "step")
    )
    steps = (last - first) / step if step else Fraction(-1)
    if steps < 0:
        raise InputError(
            f"{name}'s step cannot be {shown(parts['step'])}: "
            f"it must lead from {shown(parts['from'])} to {shown(parts['to'])}."
        )
    return [float(first + step * n) for n in range(min(int(steps), limits.CELLS) + 1)]


def _is_one_set_of_shares(values: list) -> bool:
    """[0.5, 0.5, 0] and ["alld=0.8", "disc=0.2"] are one set, but ["alld=1", "disc=1"] are two."""
    if all(isinstance(each, str) for each in values):
        words = [each.replace(",", " ").split() for each in values]
        wholes = all(each.replace(" ", "").endswith(("=1", "=1.0")) for each in values)
        return not wholes and all(len(each) == 1 for each in words)
    return all(is_single(each) and not isinstance(each, Mapping) for each in values)


def _is_row(items: list, length: int) -> bool:
    return len(items) == length and is_single(items[0])
