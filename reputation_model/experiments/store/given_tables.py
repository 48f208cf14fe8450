"""What the user gave that a cell of runs.csv cannot hold: functions' answers, and given starts."""

import itertools
from pathlib import Path

import pandas as pd

from ...actions import all_records
from ...inputs import limits
from ...inputs.starts import Picture
from ...parameters import Parameters
from ...strategies import Function
from ...support.csv_files import write_csv_in_parts
from ..spec.axes import plain
from .description import users_strategies

_PAIR_MEMORY = 4  # a function of two records has 65,536 answers here, and a million at 5


def write(folder: Path, cells: list[Parameters]) -> None:
    found = [each for each, _ in users_strategies(cells) if isinstance(each, Function)]
    memories = sorted({p.memory for p in cells})
    for file, reads_own in (("strategies.csv", False), ("strategies-own-memory.csv", True)):
        functions = [each for each in found if each.reads_own_memory == reads_own]
        most = _PAIR_MEMORY if reads_own else limits.TABLE_MEMORY
        if functions and (tabled := [memory for memory in memories if memory <= most]):
            write_csv_in_parts(folder / file, (_answers(functions, memory) for memory in tabled))

    shared = {id(p.start): p.start for p in cells if isinstance(p.start, Picture)}
    if starts := {plain(start): start for start in shared.values()}:
        parts = (
            pd.DataFrame({"start": label, "player": range(len(start)), "strategy": list(start)})
            for label, start in starts.items()
        )
        write_csv_in_parts(folder / "starts.csv", parts, names="".join(cells[0].names))


def _answers(functions: list[Function], memory: int) -> pd.DataFrame:
    titles = ["records", "own_memory"] if functions[0].reads_own_memory else ["records"]
    records = [" ".join(record) for record in all_records(memory)]
    questions = pd.DataFrame(itertools.product(records, repeat=len(titles)), columns=titles)
    questions.insert(0, "memory", memory)
    answers = pd.DataFrame({each.name: each.table(memory) for each in functions})
    return pd.concat([questions, answers], axis=1)
