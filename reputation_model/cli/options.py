"""From the words of a command to the keywords of a run or an experiment."""

import argparse
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from ..experiments.spec.keys import OTHER_KEYS
from ..experiments.spec.user_classes import UserModel, own_value
from ..inputs.values import InputError, slug
from ..parameters import ABOUT, TOPOLOGIES

_NUMBER = r"[-+]?[\d.]+([eE][-+]?\d+)?"


def own_keywords_in(words: list[str]) -> dict[str, Any]:
    """The own keywords of the model that a command names. They become options of the command."""
    early = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    early.add_argument("--model", "--model-class", dest="model_class", nargs="?")
    given = vars(early.parse_known_args(words)[0])
    if not given["model_class"]:
        if "--help" in words or "-h" in words:
            return {}
        for word in words if words[0] != "run" else ():
            if word.lower().endswith(".toml") and Path(word).is_file():
                from ..experiments.spec.files import model_from  # `--help` should not load NumPy

                return model_from(word, {}).keywords
    return UserModel.of(given).keywords


def one_value_each(options: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """The keywords of one run. `own` are the model's own keywords, with their defaults."""
    values = {name: value for name, value in options.items() if name != "columns"}
    for name, separator in (("shares", " "), ("strategies", ","), ("outputs", ",")):
        if name in values and name not in own:
            values[name] = separator.join(values[name])
    for name in values.keys() & own.keys():
        values[name] = own_value(name, values[name], own[name])
    if "columns" in options:
        topology = [values["topology"]] if "topology" in values else []
        (values["topology"],) = _with_columns(topology, options["columns"])
    return values


def many_values_each(options: dict[str, Any], own: Collection[str] = ()) -> dict[str, Any]:
    """The keys of an experiment, as a file would give them. `own` are the model's own keywords."""
    values = {n: _many(n, words, n in own) for n, words in options.items() if n != "columns"}
    if "columns" in options:
        values["topology"] = _with_columns(values.get("topology", []), options["columns"])
    return values


def report_networks(topologies: Iterable[Any]) -> None:
    """Print how each of the user's network files was read."""
    for each in dict.fromkeys(topologies):
        if not isinstance(each, str):
            print(each.summary)


def _many(name: str, words: Any, is_own: bool) -> Any:
    if name in ("strategies", "outputs") and not is_own:
        return ",".join(words)
    if name in (*OTHER_KEYS, "shares") and not is_own:
        return words
    if not words:  # a bare flag
        return True

    def is_numbers(word: str, separator: str) -> bool:
        """The value of a model's own keyword may be any text."""
        parts = word.split(separator)
        return (name in ABOUT and not is_own) or all(re.fullmatch(_NUMBER, each) for each in parts)

    if len(words) == 1 and name != "topology" and ":" in words[0] and is_numbers(words[0], ":"):
        return dict(zip(("from", "to", "step", "more"), words[0].split(":"), strict=False))
    for word in words:
        if re.fullmatch(r"\d+,\d+", word):
            two, one = word.replace(",", " "), word.replace(",", ".")
            raise InputError(f"{name} {word} is ambiguous: write {two} for two values, or {one}.")
    parts = (word.split(",") if is_numbers(word, ",") else [word] for word in words)
    return [part for each in parts for part in each if part]


def _with_columns(topologies: list[str], columns: list[str]) -> list:
    if all(slug(each) in TOPOLOGIES for each in topologies):
        raise InputError("--columns is for a network file: give --topology FILE too.")
    return [
        each if slug(each) in TOPOLOGIES else {"file": each, "columns": columns}
        for each in topologies
    ]
