"""Experiment files: TOML, as people save it."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from ...inputs import code, limits
from ...inputs.text import read_text
from ...inputs.values import InputError, shown, slug
from ...parameters import notify_idle
from .axes import listed
from .experiment import Experiment
from .keys import CLASSES, beside, key_name, network_beside
from .user_classes import UserModel

_DECIMAL_COMMA = "Write decimals with a point, and a space after each comma in a list."
_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')


def experiment_from(file: str | os.PathLike | None, overrides: dict[str, Any]) -> Experiment:
    if not isinstance(file, str | os.PathLike | None):
        raise InputError(f"file cannot be {shown(file)}: it must be a path. Give keys as keywords.")
    experiment = Experiment.of(_settings(Path(file), overrides) if file else overrides)
    if not experiment.model:  # which may use any parameter in its own way
        notify_idle(experiment.cells())
    return experiment


def _settings(path: Path, overrides: dict[str, Any]) -> dict[str, Any]:
    """The file's keys under their full names. The files that it names are looked for beside it."""
    table = _table(path)
    model = UserModel.of(classes_in(path) | overrides)
    own, settings = model.keywords, {}
    for key, value in table.items():
        if (name := key_name(key, own)) in settings:
            raise InputError(f"{path.name} gives {name} twice, once as {key!r}.")
        settings[name] = value
    if not settings:
        raise InputError(f"{path.name} is empty: give at least one key, such as benefit = [2, 4].")
    for name in settings.keys() & _NAME_FILES.keys():
        settings[name] = _NAME_FILES[name](path.parent, settings[name])
    return settings | overrides | model.classes


def classes_in(path: Path) -> dict[str, Any]:
    """Where the file says that its classes are. They decide which other keys it may have."""
    found = {f"{slug(k).removesuffix('-class')}_class": v for k, v in _table(path).items()}
    return {name: _code_beside(path.parent, found[name]) for name in CLASSES if name in found}


def _code_beside(folder: Path, value: Any) -> Any:
    return str(beside(folder, value.strip())) if code.names_code(value) else value


def _networks_beside(folder: Path, given: Any) -> list:
    return [network_beside(folder, each) for each in listed("topology", given)]


def _strategies_beside(folder: Path, given: Any) -> Any:
    if isinstance(given, str):
        given = [each for each in given.split(",") if each.strip()]
    return [_code_beside(folder, each) for each in given] if isinstance(given, list) else given


_NAME_FILES = {"topology": _networks_beside, "strategies": _strategies_beside, "points": beside}


def _table(path: Path) -> dict[str, Any]:
    return _parse(read_text(path, limits.EXPERIMENT_FILE_MB), path.name)


def _parse(text: str, name: str) -> dict[str, Any]:
    lines = [_tidy(line) for line in text.split("\n")]
    for number, line in enumerate(lines, start=1):
        # [0,5, 1,5] is good TOML for four whole numbers, but hardly what was meant.
        bare = re.sub(r"""".*?"|'.*?'|#.*""", "", line)
        if "." not in bare and re.search(r"\d,\d", bare) and re.search(r"\d,\s+\d|\[0,\d+\]", bare):
            raise InputError(f"{name}, line {number}: {shown(line)} is ambiguous. {_DECIMAL_COMMA}")
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        found = re.search(r"line (\d+)", str(error))
        number = int(found[1]) if found else len(text.rstrip().split("\n"))
        line = lines[number - 1]
        if re.search(r"\d,\d", line):
            hint = _DECIMAL_COMMA
        else:
            hint = 'Write key = value, once for each key, with words in quotes: rule = "shunning".'
        raise InputError(f"{name}, line {number}: cannot read {shown(line)}. {hint}") from None


def _tidy(line: str) -> str:
    """Undo what word processors and spreadsheets do: curly quotes, and TRUE for true."""
    if '"' not in line:
        line = line.translate(_STRAIGHT_QUOTES)
    return re.sub(
        r"""(".*?"|'.*?')|\b(?i:true|false)\b""", lambda found: found[1] or found[0].lower(), line
    )
