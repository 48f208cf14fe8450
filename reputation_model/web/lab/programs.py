"""The Python and the command that repeat a run. Each says what it cannot carry."""

import ast
import inspect
import re
from pathlib import Path
from typing import Any

from ...inputs.networks.network import Network
from ...inputs.starts import Picture
from ...parameters import as_text
from ...strategies import Function, Strategy
from ..parts.offer import Offer
from ..parts.script import Edit, Script, named

# What sh, cmd.exe or PowerShell would act on, even between double quotes.
_UNQUOTABLE = re.compile(r'["$`%!\\“”„]')


def programs(script: Script, offer: Offer) -> dict[str, str]:
    keywords = offer.keywords(script)
    python, command = _Python(), _Command()
    texts = {"python": python.of(script, keywords), "command": command.of(script, keywords)}
    notes = []
    if script.edits:
        notes.append("The command plays the run without your changes by hand.")
    if isinstance(script.start.topology, Network):
        notes.append("The command and the Python need the network's file.")
    if isinstance(script.start.start, Picture):
        notes.append("Only the Python has the start that app.py gives.")
    return texts | {"caveat": " ".join(dict.fromkeys([*notes, *python.notes, *command.notes]))}


class _Python:
    """A program that repeats the run exactly, with its changes and its paint."""

    def __init__(self) -> None:
        self.imports = {"reputation_model": ["Run"]}
        self.notes: list[str] = []

    def of(self, script: Script, keywords: dict[str, object]) -> str:
        lines, now = [f"run = Run({self._keywords(keywords)})"], 0
        for generation, edit in [*script.edits.items(), (script.generation, Edit())]:
            if generation > now:
                lines.append(f"run.advance({generation - now})")
            now = generation
            if edit.values:
                lines.append(f"run.change({self._keywords(edit.values)})")
            for strategy, players in edit.painted().items():
                lines += _paint(named(players, script.start), strategy)
        imports = [f"from {file} import {', '.join(names)}" for file, names in self.imports.items()]
        return "\n".join([*imports, "", *lines, "print(run.table())"])

    def _keywords(self, values: dict[str, object]) -> str:
        return ", ".join(f"{name}={self._value(value)}" for name, value in values.items())

    def _value(self, value: object) -> str:
        if isinstance(value, tuple) and value and isinstance(value[0], Strategy):
            return f"[{', '.join(map(self._value, value))}]"
        if isinstance(value, Network) and value.columns:
            return repr({"file": value.name, "columns": list(value.columns)})
        if code := _code_in(value):
            _, module, name = _origin(code, self.notes)
            self.imports.setdefault(module, []).append(name)
            return name
        text = repr(str(value) if isinstance(value, Strategy | Network) else value)
        try:
            ast.literal_eval(text)
        except (ValueError, SyntaxError):
            self.notes.append("Where the Python has three dots, give the value that app.py gives.")
            return "..."
        return text


class _Command:
    """The run from its start. It means the same to sh, cmd.exe and PowerShell."""

    def __init__(self) -> None:
        self.notes: list[str] = []

    def of(self, script: Script, keywords: dict[str, object]) -> str:
        words = ["reputation", "run"]
        options: dict[str, Any] = keywords | {"generations": script.generation}
        for name, value in options.items():
            if isinstance(value, Picture) or (name == "population" and value is None):
                continue
            flag = "--" + (name.removesuffix("_class") if inspect.isclass(value) else name)
            flag = flag.replace("_", "-")
            text = ",".join(value) if script.outputs and name == "outputs" else self._value(value)
            words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
            if isinstance(value, Network) and value.columns:
                words += ["--columns", *value.columns]
        return " ".join(map(self._quoted, [*words, "--out", "run.csv"]))

    def _value(self, value: object) -> str:
        if isinstance(value, tuple) and value and isinstance(value[0], Strategy):
            return ",".join(map(self._value, value))
        if code := _code_in(value):
            file, _, name = _origin(code, self.notes)
            return f"{file}:{name}"
        return as_text(value) if isinstance(value, bool | float | tuple) else str(value)

    def _quoted(self, word: str) -> str:
        if _UNQUOTABLE.search(word):
            word = _UNQUOTABLE.sub("_", word)
            self.notes.append(
                f"The command has {word}, since shells differ on that name: rename it."
            )
        # PowerShell splits a bare word at a comma, and one that starts with a dash at a point.
        return word if re.fullmatch(r"--[a-z-]+|\w[\w./-]*", word, re.ASCII) else f'"{word}"'


def _paint(players: list, strategy: str) -> list[str]:
    """Write a call of `paint`, with line breaks between names and never inside one."""
    lines = ["run.paint(["]
    for player in players:
        if len(lines[-1]) > 76:
            lines[-1:] = [lines[-1].rstrip(), "    "]
        lines[-1] += f"{player!r}, "
    return [*lines[:-1], f"{lines[-1].removesuffix(', ')}], {strategy!r})"]


def _code_in(value: object) -> Any:
    if isinstance(value, Function):
        return value.function
    return value if inspect.isclass(value) or inspect.isfunction(value) else None


def _origin(code: Any, notes: list[str]) -> tuple[str, str, str]:
    """Return the file, the module and the name of a function or class that app.py plugs in."""
    name, module = code.__name__.strip("<>"), code.__module__
    if getattr(code, "__qualname__", "") != name:
        notes.append(f"To be imported, {name} must be defined at the top level of its file.")
    if module.startswith("_"):  # app.py itself, or a file that was loaded by its path
        members = vars(code).values() if inspect.isclass(code) else [code]
        homes = [inspect.unwrap(each).__globals__ for each in members if inspect.isfunction(each)]
        files = [home.get("__file__") for home in homes if home["__name__"] == module]
        module = Path(next(filter(None, files), "app")).stem
    return module.replace(".", "/") + ".py", module, name
