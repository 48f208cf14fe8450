"""Run an invasion analysis from start to end."""

import contextlib
import os
from typing import Any

from ...inputs.values import notify
from ...parameters import documents_parameters
from ..notices import each_notice_once
from ..spec.files import keys_from
from ..store.folder import Folder
from ..sweeps import Sweep
from . import files, formula, keys, simulation
from .plan import Plan
from .result import Invasion


def invasion(
    file: str | os.PathLike | None = None,
    *,
    selection: Any = None,
    method: str | None = None,
    runs: int | None = None,
    burn_in: int | None = None,
    measured: int | None = None,
    generations: int | None = None,
    out: str | os.PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    **parameters: Any,
) -> Invasion:
    """Find which of the `strategies` can take over from which, when mutants are rare.

    The default here is 50 players, well mixed, with asynchronous updating. As in `sweep`, each
    parameter takes one value, a list or a range. See docs/invasion.md.

    Args:
        file: An experiment file (TOML). The keywords that you give override its keys.
        selection: The strength of selection β, which weighs the payoff of one period. By default
            periods / noise. Give it or `noise`, but not both.
        method: "formula" measures payoffs at each number of mutants, and needs a well-mixed
            population with Fermi imitation. "simulation" plays from one mutant until one strategy
            is left. By default the formula, wherever it holds.
        runs: How many runs each estimate has. By default 5 for the formula, and otherwise 1,000.
        burn_in: How many periods are played before gifts are counted. By default 1,000.
        measured: In how many periods of each run they are counted. By default 1,000.
        generations: The most that a simulated run may take. By default 40 × players², or
            40 × players under synchronous updating.
        out, workers, scheduler, progress, seed, engine, player_class, model_class: As for `sweep`.

    Returns:
        An `Invasion`, with `fixation`, `abundance`, `cooperation` and `payoffs`. Its tidy `table`
        and `pairs` hold the 95% intervals. `charts.invasion` draws it.
    """
    own = {"selection": selection, "method": method, "burn_in": burn_in, "measured": measured}
    own |= {"runs": runs, "generations": generations}
    given = {name: value for name, value in own.items() if value is not None} | parameters
    with each_notice_once():
        plan = Plan.of(keys_from(file, given, keys.OWN))
        result = analyse(plan, out, workers, scheduler, progress)
    for note in result.notes:
        notify(note)
    return result


documents_parameters(invasion, leave_out=keys.REFUSED)


def analyse(
    plan: Plan,
    out: str | os.PathLike | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Invasion:
    """Play the plan's runs as sweeps, and write the result to the folder if there is one."""
    parts = [plan.mixtures()] if plan.method == "formula" else [plan.takeovers(), plan.residents()]
    sweeps = [Sweep.of(part.experiment, workers, scheduler) for part in parts]
    folder = None if out is None else Folder(out)
    with folder.locked() if folder else contextlib.nullcontext():
        results = sweeps[0].fill(folder, "Runs" * progress)
        if plan.method == "formula":
            found = formula.findings(plan, results, parts[0].places)
        else:
            if inner := folder and Folder(folder.path / files.RESIDENTS):
                inner.path.mkdir(exist_ok=True)
            cooperation = sweeps[1].fill(inner, "Residents alone" * progress).means()[..., 0]
            alone = [cooperation[cells[:, 0]] for cells in parts[1].places]
            found = simulation.findings(plan, results, parts[0].places, alone)
        names = [each.name for each in plan.strategies]
        result = Invasion.of(plan.labels(), names, plan.runs, found)
        if folder:
            files.write(result, folder.path)
    return result
