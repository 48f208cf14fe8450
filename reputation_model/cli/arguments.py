"""The commands' options. Those for parameters follow from parameters.py. Values stay text here."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from ..compatibility import ADDED_NAMES
from ..experiments.invasion import keys as invasion
from ..experiments.spec.keys import AXES, SETTINGS
from ..inputs.values import InputError, notify, shown, unknown
from ..parameters import ABOUT, DEFAULTS, as_text
from .options import own_keywords_in

_LISTS = (
    "A parameter takes one value, several (--benefit 2 4 6) or a range (--intolerance 0:1:0.1)."
)


class _Store(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        if getattr(namespace, self.dest, values) != values:
            notify(f"{self.option_strings[0]} is given more than once: only the last counts.")
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
            conflict_handler="resolve",
            **options,
        )
        self.flags: list[str] = []

    def option(self, name: str, help: str, *aliases: str, **options: Any) -> None:
        self.flags.append(f"--{name.replace('_', '-')}")
        if "action" not in options:
            options = {"metavar": "X", "action": _Store} | options
        self.add_argument(self.flags[-1], *aliases, help=help.replace("%", "%%"), **options)

    def path(self, name: str, help: str, metavar: str = "FILE", **options: Any) -> None:
        self.option(name, help, type=Path, metavar=metavar, **options)

    def parameters(self, names: Iterable[str], many: bool = False, **defaults: object) -> None:
        for name in names:
            about, default = ABOUT[name], defaults.get(name, DEFAULTS[name])
            help = f"{about.help} It is {about.reader.allowed}."
            if name not in ("seed", "start", "population"):  # their help says what absence means
                help += f" Default: {as_text(default)}."
            options = _counting(default, many or name in ("shares", "strategies"))
            self.option(name, help, *[f"--{about.symbol}"] * bool(about.symbol), **options)
            if name == "topology":
                help = "The two columns of a network file that are players: names, or from 1."
                self.option("columns", help, nargs=2, metavar=("A", "B"))

    def model(self) -> None:
        self.option("engine", "compiled or agents, with the same results. Default: the faster.")
        help = "Your subclass of ReputationModel, as mine.py:Taxed. Its keywords become options."
        self.option("model", help, "--model-class", dest="model_class", metavar="FILE:NAME")
        help = "Your subclass of Player, likewise."
        self.option("player", help, "--player-class", dest="player_class", metavar="FILE:NAME")

    def outputs(self) -> None:
        help = "Further columns: payoffs, reputations, clusters, or a function as mine.py:gini."
        self.option("outputs", help, nargs="+", metavar="NAME")

    def own(self, keywords: dict[str, Any], many: bool) -> None:
        """Add a model's own keywords. They take precedence over symbols and `ADDED_NAMES`."""
        for name, default in keywords.items():
            if name not in ADDED_NAMES and f"--{name.replace('_', '-')}" in [*self.flags, "--help"]:
                raise InputError(f"A model's keyword cannot be {name}: that is an option already.")
            help = f"The model's own. Default: {shown(default)}."
            self.option(name, help, dest=name, **_counting(default, many))

    def computing(self, needs_folder: bool = True) -> None:
        self.path("out", "The result folder.", "DIR", required=needs_folder)
        self.option("workers", "Cores to use. Default: all.", metavar="N")
        self.option("scheduler", "Run on this Dask scheduler instead.", metavar="ADDRESS")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def _counting(default: Any, many: bool) -> dict[str, Any]:
    """How many words an option takes."""
    if isinstance(default, bool):  # the bare flag means true
        return {"nargs": "*"} if many else {"nargs": "?", "const": "true"}
    return {"nargs": "+"} if many else {}


def _run(parser: _Parser) -> None:
    """Run the model once."""
    parser.option("generations", "How long to run. Default: 100.", metavar="N")
    parser.model()
    parser.outputs()
    parser.path("out", "Write a row for each generation, as CSV.")
    parser.path("curves", "Draw cooperation and the shares, as PNG, SVG or PDF.")
    parser.path("snapshots", "Draw eight snapshots like the paper's Figs. 3-5, likewise.")
    parser.path("gif", "Write an animation.")
    parser.parameters(ABOUT)


def _sweep(parser: _Parser) -> None:
    """Run every combination of parameter values. The same command resumes or refines."""
    parser.epilog = _LISTS
    parser.add_argument("file", nargs="?", help="An experiment file (TOML). Options override it.")
    parser.computing()
    for name, help in SETTINGS.items():
        parser.option(name, help, metavar="N")
    parser.path("points", "A CSV table with a column for some parameters, and a row for a point.")
    parser.model()
    parser.outputs()
    parser.parameters(AXES, many=True)


def _invasion(parser: _Parser) -> None:
    """Find which strategy can take over from which, when mutants are rare."""
    parser.epilog = f"{_LISTS} By default there are {invasion.PLAYERS} players."
    parser.add_argument("file", nargs="?", help="An experiment file (TOML). Options override it.")
    parser.computing(needs_folder=False)
    for name, help in (invasion.OWN | invasion.SETTINGS).items():
        parser.option(name, help, nargs="+" if name == "selection" else None)
    parser.path("points", "A CSV table with a column for some parameters, and a row for a point.")
    parser.model()
    names = [name for name in AXES if name not in invasion.REFUSED]
    parser.parameters(names, many=True, size=invasion.SIZE, **invasion.DEFAULTS)


def _plot(parser: _Parser) -> None:
    """Draw the figures of a result folder again."""
    parser.add_argument("folder", type=Path, metavar="DIR")


def _reproduce(parser: _Parser) -> None:
    """Make the paper's figures, and test its claims. The same command resumes."""
    parser.computing()
    parser.option("quick", "A rough version, in seconds.", action="store_true")


def _theory(parser: _Parser) -> None:
    """Print what the mean-field theories predict, and draw it."""
    parser.option("approximation", "paper (the default) or finite-memory.")
    parser.option("epsilon", "The paper's correction: a probability, or finite-memory.")
    parser.option("generations", "How long to follow the shares. Default: 2000.", metavar="N")
    parser.path("out", "Write the trajectory, as CSV.")
    parser.path("simplex", "Draw the flow and the trajectory, as PNG, SVG or PDF.")
    parser.option("simulate", "Add a simulated run to the simplex.", action="store_true")
    parser.path("phase_diagram", "Draw the predicted Fig. 1, as PNG, SVG or PDF.")
    parser.parameters(ABOUT)


def _app(parser: _Parser) -> None:
    """Start the classroom app."""
    help = "Serve a class, on the compiled engine: on this address, or if none is given on all."
    parser.option("host", help, nargs="?", const="0.0.0.0", metavar="ADDRESS")
    parser.option("port", "Default: 8765.", metavar="N")
    parser.option("root_path", "The path before the app's own, behind a proxy.", metavar="/PREFIX")
    parser.option("allow_host", "The names of your proxy.", nargs="+", metavar="NAME")
    parser.option("no_open", "Do not open a browser.", action="store_true")


def _lesson(parser: _Parser) -> None:
    """Write the lesson as one HTML file, which needs no server and no network."""
    parser.path("out", "Default: lesson.html.")


_COMMANDS: list[Callable[[_Parser], None]] = [
    _app,
    _lesson,
    _run,
    _sweep,
    _invasion,
    _plot,
    _reproduce,
    _theory,
]


def parse_arguments(arguments: Sequence[str] | None) -> tuple[str, dict[str, Any]]:
    """The command's name, and the options that were given."""
    top = _Parser(prog="reputation", description="Reputation and cooperation in a donation game.")
    top.add_argument("--version", action="version", version=version("reputation-model"))
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for define in _COMMANDS:
        about = define.__doc__
        define(commands.add_parser(define.__name__[1:], help=about, description=about))
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words and words[0] in ("run", "sweep", "invasion"):
        commands.choices[words[0]].own(own_keywords_in(words), many=words[0] != "run")
    namespace, extra = top.parse_known_args(words)
    options = vars(namespace)
    name = options.pop("command")
    if extra:
        raise unknown("option", extra[0].partition("=")[0], commands.choices[name].flags)
    return name, options
