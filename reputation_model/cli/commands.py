"""What each command does. Heavy imports come after the checks, so that a refusal is quick."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..charts.times import animation_times, snapshot_times
from ..experiments.spec.files import experiment_from, model_from
from ..experiments.spec.user_classes import UserModel
from ..inputs import limits
from ..inputs.values import InputError, Whole, notify, read
from ..parameters import ABOUT, GENERATIONS, Parameters, as_text
from ..support.csv_files import write_csv
from ..support.progress import progress_bar
from ..support.saving import write
from ..world.outputs import Outputs
from .app import app as app
from .invasion import invasion as invasion
from .lesson import lesson as lesson
from .options import many_values_each, one_value_each, report_networks

if TYPE_CHECKING:
    import pandas as pd


def run(
    generations: int | str = 100,
    engine: str | None = None,
    out: Path | None = None,
    curves: Path | None = None,
    snapshots: Path | None = None,
    gif: Path | None = None,
    **parameters: Any,
) -> None:
    generations = read("generations", generations, GENERATIONS)
    _check_files([out, gif], [curves, snapshots])
    model = UserModel.of(parameters)
    keywords = one_value_each(parameters, model.keywords) | model.classes
    if not model:
        outputs = Outputs.of(keywords.pop("outputs", None))
        outputs.notify_idle([p := Parameters.of(keywords)])
        keywords = vars(p) | {"outputs": outputs}
    from ..run import Run

    with model.short_errors():
        run = Run(engine=engine, **keywords)
    report_networks([run.parameters.topology])
    print(_describe(run.parameters.described() | run.own))
    kept = (
        {*snapshot_times(generations), *animation_times(generations)} if snapshots or gif else set()
    )
    frames = {}
    with progress_bar("Generations", generations) as advance, model.short_errors():
        for stop in sorted({*range(0, generations, 1 + generations // 500), generations, *kept}):
            chunk = stop - run.generation
            run.advance(chunk)
            advance(chunk)
            if stop in kept:
                frames[stop] = run.state.strategies
    print(_last_row(run.table()))

    if out:
        write_csv(out, run.table())
    if curves or snapshots or gif:
        from .. import charts
        from ..charts.frames import animation, snapshot_chart
        from ..charts.population import Canvas

        canvas = Canvas(run.parameters)
        if curves:
            charts.save(charts.curves(run.table()), curves)
        if snapshots:
            eight = {time: frames[time] for time in snapshot_times(generations)}
            charts.save(snapshot_chart(canvas, eight), snapshots)
        if gif:
            moments = {time: frames[time] for time in animation_times(generations)}
            write(gif, animation(canvas, moments))


def sweep(
    out: Path,
    file: str | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> None:
    own = model_from(file, options).keywords
    experiment = experiment_from(file, many_values_each(options, own))
    report_networks((experiment.values | experiment.points)["topology"])
    from ..experiments.sweeps import run_experiment

    results = run_experiment(experiment, out, workers, scheduler, "Runs")
    cells, runs = results.done.shape
    files = "runs.csv, summary.csv" + ", series.csv" * bool(results.series)
    print(f"Cells: {cells:,}. Runs of each: {runs:,}. They are in {out}: {files} and figures.")
    if trending := results.summary().trending.sum():
        print(f"Cells still trending at the end, which need more generations: {trending}.")


def plot(folder: Path) -> None:
    from ..experiments.figures import draw
    from ..experiments.invasion import files
    from ..experiments.store.folder import Folder

    results = Folder(folder).read()
    with Folder(folder).locked():
        if results.description.is_invasion:
            files.draw(files.read(folder), folder)
        else:
            draw(results, folder)
    print(f"The figures are in {folder}.")


def reproduce(
    out: Path, quick: bool = False, workers: int | str | None = None, scheduler: str | None = None
) -> None:
    from ..paper.reproduce import reproduce
    from ..paper.settings import FULL, QUICK

    verdicts = reproduce(out, QUICK if quick else FULL, workers, scheduler)
    for number, rows in verdicts.groupby("claim"):
        plain, inherited = rows.groupby("inherit_memory").verdict.first()
        note = f" ({inherited} with inherit_memory)" if inherited != plain else ""
        print(f"{number:>2}. {plain:<8}{rows.statement.iloc[0]}{note}")
    print(f"The report is {out / 'report.html'}.")


def theory(
    approximation: str = "paper",
    epsilon: float | str = 0,
    generations: int | str = 2000,
    out: Path | None = None,
    simplex: Path | None = None,
    simulate: bool = False,
    phase_diagram: Path | None = None,
    **parameters: Any,
) -> None:
    _check_files([out], [simplex, phase_diagram])
    if simulate and not simplex:
        raise InputError("--simulate draws a run on the simplex: give --simplex FILE too.")
    generations = read("generations", generations, Whole(1, limits.GENERATIONS))
    p = Parameters.of(one_value_each(parameters, {}))
    from .. import theory

    field: dict[str, Any] = {"approximation": approximation, "epsilon": epsilon}
    prediction = theory.predict(**field, **vars(p))
    path = theory.trajectory(generations, **field, **vars(p))

    if edits := UserModel.of({}).edits:
        notify(f"The theories are of the paper's model, not of your edit of {', '.join(edits)}.")
    report_networks([p.topology])
    values = {name: value for name, value in p.described().items() if simulate or name != "seed"}
    print(_describe(values | {"approximation": approximation}))
    print(f"Cooperation at the given shares: {prediction.cooperation:.4f}")
    print(" " * 12 + "".join(f"{name.upper():>10}" for name in p.names))
    for title, row in (
        ("Share", dict(path.iloc[0])),
        ("Mean score", prediction.scores),
        ("Payoff", prediction.payoffs),
        ("Epsilon", prediction.epsilon),
    ):
        print(f"{title:<12}" + "".join(f"{row[name]:>10.4f}" for name in p.names))
    print(_last_row(path))
    if approximation != "paper":
        print("Of several fixed points, this is the one reached from the initial memories.")

    if out:
        write_csv(out, path)
    if simplex:
        from .. import charts, run

        paths = {"Theory": path}
        if simulate:
            paths["Simulation"] = run.simulate(generations, **vars(p))
        charts.save(charts.simplex(theory.flow(**field, **vars(p)), paths), simplex)
    if phase_diagram:
        from .. import charts
        from ..experiments.predicted import predicted
        from ..experiments.spec.experiment import Experiment
        from ..paper.settings import GRID

        experiment = Experiment.of(vars(p) | GRID | {"generations": generations})
        charts.save(charts.phase_diagram(predicted(experiment, **field)), phase_diagram)


def _check_files(data: list[Path | None], figures: list[Path | None]) -> None:
    """Refuse a path that cannot be written before the work is done, and not after it."""
    for path in filter(None, data + figures):
        if path.is_dir():
            raise InputError(f"Cannot write to {path}: it is a folder, and must be a file.")
    for path in filter(None, figures):
        from ..charts.export import format_of

        format_of(path)


def _describe(values: dict[str, Any]) -> str:
    return ", ".join(
        f"{name} {as_text(value) if name in ABOUT else value}" for name, value in values.items()
    )


def _last_row(table: "pd.DataFrame") -> str:
    row = table.iloc[-1].dropna()
    outputs = ", ".join(f"{name} {value:.4f}" for name, value in row.iloc[1:].items())
    return f"Generation {row.generation:.0f}: {outputs}"
