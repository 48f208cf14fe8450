"""Experiment files: TOML, as people save it."""

import os
import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...inputs import code, limits
from ...inputs.text import read_text
from ...inputs.values import InputError, shown, slug
from .axes import listed
from .experiment import Experiment
from .keys import CLASSES, beside, key_name, network_beside
from .user_classes import UserModel

_DECIMAL_COMMA = "Write decimals with a point, and a space after each comma in a list."
_BACKSLASH = "A backslash is special between double quotes, so put a path in single quotes"
_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')
_TEXT_OR_COMMENT = r"""".*?"|'.*?'|#.*"""


def experiment_from(file: str | os.PathLike | None, overrides: dict[str, Any]) -> Experiment:
    """The experiment in a file, if one is given, with some of its keys replaced."""
    experiment = Experiment.of(keys_from(file, overrides))
    if not experiment.model:  # a user's model may use any parameter in its own way
        experiment.outputs.notify_idle(experiment.cells())
    return experiment


def keys_from(
    file: str | os.PathLike | None, overrides: dict[str, Any], more_keys: Collection[str] = ()
) -> dict[str, Any]:
    """A file's keys under their full names. The files that it names are looked for beside it."""
    if not isinstance(file, str | os.PathLike | None):
        raise InputError(f"file cannot be {shown(file)}: it must be a path. Give keys as keywords.")
    if not file:
        return overrides
    path, model = Path(file), model_from(file, overrides)
    own, keys = model.keywords, {}
    for key, value in _table(path).items():
        if (name := key_name(key, [*own, *more_keys])) in keys:
            raise InputError(f"{path.name} gives {name} twice, once as {key!r}.")
        keys[name] = value
    if not keys:
        raise InputError(f"{path.name} is empty: give at least one key, such as benefit = [2, 4].")
    for name in keys.keys() & _FIND_FILES.keys() - own.keys():
        keys[name] = _FIND_FILES[name](path.parent, keys[name])
    return keys | overrides | model.classes


def model_from(file: str | os.PathLike | None, overrides: dict[str, Any]) -> UserModel:
    """The user's classes alone. They decide which other keys an experiment may have."""
    if not file:
        return UserModel.of(overrides)
    path = Path(file)
    found = {f"{slug(k).removesuffix('-class')}_class": v for k, v in _table(path).items()}
    classes = {name: _code_beside(path.parent, found[name]) for name in CLASSES if name in found}
    return UserModel.of(classes | overrides)


def _code_beside(folder: Path, value: object) -> object:
    """Find each mine.py:name, also within lists and tables."""
    if isinstance(value, list):
        return [_code_beside(folder, each) for each in value]
    if isinstance(value, dict):
        return {name: _code_beside(folder, each) for name, each in value.items()}
    return str(beside(folder, str(value).strip())) if code.names_code(value) else value


def _functions_beside(folder: Path, given: object) -> object:
    if isinstance(given, str):
        given = [each for each in given.split(",") if each.strip()]
    return _code_beside(folder, given)


def _networks_beside(folder: Path, given: object) -> list:
    return [network_beside(folder, each) for each in listed("topology", given)]


_FIND_FILES = {
    "topology": _networks_beside,
    "strategies": _functions_beside,
    "outputs": _functions_beside,
    "points": beside,
}


def _table(path: Path) -> dict[str, Any]:
    text = read_text(path, limits.EXPERIMENT_FILE_MB)
    lines = [_tidy(line) for line in text.split("\n")]
    for number, line in enumerate(lines, start=1):
        _check_meaning(f"{path.name}, line {number}", line)
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        found = re.search(r"line (\d+)", str(error))
        number = int(found[1]) if found else len(text.rstrip().split("\n"))
        line = lines[number - 1]
        hint = 'Write key = value, once for each key, with words in quotes: rule = "shunning".'
        if "\\" in line:
            hint = f"{_BACKSLASH}."
        elif re.search(r"\d,\d", line):
            hint = _DECIMAL_COMMA
        raise InputError(f"{path.name}, line {number}: cannot read {shown(line)}. {hint}") from None


def _check_meaning(place: str, line: str) -> None:
    r"""Refuse what TOML may accept but nobody means: [0,5, 1,5], or "data\new.csv"."""
    bare = re.sub(_TEXT_OR_COMMENT, "", line)
    if "." not in bare and re.search(r"\d,\d", bare) and re.search(r"\d,\s+\d|\[0,\d+\]", bare):
        raise InputError(f"{place}: {shown(line)} is ambiguous. {_DECIMAL_COMMA}")
    for text in re.findall(_TEXT_OR_COMMENT, line):
        is_path = re.fullmatch(r'"([A-Za-z]:\\.*|.*\.[A-Za-z]+(:\w+)?)"', text)
        if is_path and "\\" in re.sub(r"\\(\\|u[0-9a-fA-F]{4})", "", text):
            raise InputError(f"{place}: {_BACKSLASH}: '{text[1:-1][:200]}'.")


def _tidy(line: str) -> str:
    """Undo what word processors and spreadsheets do: curly quotes, and TRUE for true."""
    if '"' not in line:
        line = line.translate(_STRAIGHT_QUOTES)
    return re.sub(
        r"""(".*?"|'.*?')|\b(?i:true|false)\b""", lambda found: found[1] or found[0].lower(), line
    )
