"""Experiment files: TOML, as people save it."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from ..inputs import limits
from ..inputs.text import read_text
from ..inputs.values import InputError, shown, slug
from ..parameters import TOPOLOGIES, full_name
from .experiment import SETTINGS, Experiment

_DECIMAL_COMMA = "Write decimals with a point, and a space after each comma in a list."
_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')


def experiment_from(file: str | os.PathLike | None, overrides: dict[str, Any]) -> Experiment:
    if not isinstance(file, str | os.PathLike | None):
        raise InputError(f"file cannot be {shown(file)}: it must be a path. Give keys as keywords.")
    return Experiment.of((_settings(Path(file)) if file else {}) | overrides)


def _settings(path: Path) -> dict[str, Any]:
    """The file's keys under their full names. A network file is looked for beside it."""
    settings: dict[str, Any] = {}
    for key, value in _parse(read_text(path, limits.EXPERIMENT_FILE_MB), path.name).items():
        name = full_name(key, SETTINGS)
        if name in settings:
            raise InputError(f"{path.name} gives {name} twice, once as {key!r}.")
        settings[name] = value
    if not settings:
        raise InputError(f"{path.name} is empty: give at least one key, such as benefit = [2, 4].")
    if "topology" in settings:
        given = settings["topology"]
        settings["topology"] = [
            each
            if not isinstance(each, str) or slug(each) in TOPOLOGIES
            else path.parent / each.replace("\\", "/")
            for each in (given if isinstance(given, list) else [given])
        ]
    return settings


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
