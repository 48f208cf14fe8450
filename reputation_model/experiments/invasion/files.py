"""The tables and the figure that an invasion analysis adds to a result folder."""

from pathlib import Path

import pandas as pd

from ...inputs.values import InputError
from ...support.csv_files import write_csv
from .result import Invasion

TABLES = {"table": "abundance.csv", "pairs": "fixation.csv", "payoffs": "payoffs.csv"}
RESIDENTS = "residents"  # the folder of a simulation's runs with one strategy alone


def write(result: Invasion, folder: Path) -> None:
    for attribute, name in TABLES.items():
        if (table := getattr(result, attribute)) is not None:
            write_csv(folder / name, table)
    draw(result, folder)


def draw(result: Invasion, folder: Path) -> None:
    from ... import charts

    charts.save(charts.invasion(result), folder / "invasion.png", folder / "invasion.svg")


def read(folder: Path) -> Invasion:
    """As much of a folder's result as its figure needs."""
    names = dict.fromkeys(["strategy", "resident", "mutant"], str)
    try:
        result = Invasion(
            *(
                pd.read_csv(folder / name, dtype=names, keep_default_na=False, na_values=[""])
                for name in (TABLES["table"], TABLES["pairs"])
            )
        )
        repr(result)  # it reads every column that matters
    except (FileNotFoundError, ValueError, LookupError, AttributeError, TypeError):
        raise InputError(
            f"{TABLES['table']} or {TABLES['pairs']} in {folder} is missing or has been changed. "
            "Repeat the command that made them: it needs no runs that are there already."
        ) from None
    return result
