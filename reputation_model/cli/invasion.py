"""`reputation invasion`: print the analysis, and keep it in a folder if one is given."""

from pathlib import Path
from typing import Any

from ..experiments.invasion.keys import OWN
from ..experiments.spec.files import keys_from, model_from
from .options import many_values_each, report_networks


def invasion(
    file: str | None = None,
    out: Path | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> None:
    single = {name: options.pop(name) for name in OWN.keys() & options.keys() - {"selection"}}
    given = many_values_each(options, model_from(file, options).keywords) | single
    from ..experiments.invasion.plan import Plan

    plan = Plan.of(keys_from(file, given, OWN))
    report_networks((plan.asked.values | plan.asked.points)["topology"])
    from ..experiments.invasion.analysis import analyse

    print(analyse(plan, out, workers, scheduler))
    if out:
        print(f"The tables and the figure are in {out}.")
