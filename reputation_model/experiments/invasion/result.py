"""The result of an invasion analysis."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...inputs.values import InputError, shown, unknown
from . import report
from .findings import Columns, Findings

_NAMES = ("strategy", "resident", "mutant")  # the columns that hold strategies


@dataclass(frozen=True, eq=False, repr=False)
class Invasion:
    """What `invasion` returns. Print it for a summary, and see docs/invasion.md for the columns.

    A setting is one combination of the values that were given. With several settings, `fixation`,
    `abundance` and `cooperation` are tidy tables, and `select` or a `for` loop gives single ones.

    Attributes:
        table: A row for each setting and strategy: the parameters, `abundance` and `cooperation`.
        pairs: A row for each setting, resident and mutant: `fixation`.
        payoffs: By formula, a row for each setting, pair and number of mutants: both payoffs.

    The column beside an estimate that ends in `_low` or `_high` is an end of its 95% interval.
    """

    table: pd.DataFrame
    pairs: pd.DataFrame
    payoffs: pd.DataFrame | None = None

    @classmethod
    def of(
        cls, labels: pd.DataFrame, names: Sequence[str], runs: int, found: Iterable[Findings]
    ) -> "Invasion":
        """Make the tables from each setting's findings. `labels` has a row for each setting."""
        varying = labels.loc[:, labels.nunique(dropna=False) > 1]
        strategies, pairs, payoffs = zip(*found, strict=True)
        return cls(
            _joined(labels, names, strategies).assign(runs=runs),
            _joined(varying, names, pairs).assign(runs=runs),
            _joined(varying, names, payoffs).assign(runs=runs) if payoffs[0] else None,
        )

    @property
    def fixation(self) -> pd.DataFrame:
        """The chance that one mutant (column) takes over a population of residents (row).

        The diagonal is a neutral mutant's chance, 1 / N. The intervals are in `pairs`.
        """
        if len(self) > 1:
            return self.pairs
        names = self.table.strategy.tolist()
        matrix = self.pairs.pivot(index="resident", columns="mutant", values="fixation")
        return matrix.loc[names, names].fillna(self.pairs.neutral.iloc[0])

    @property
    def abundance(self) -> "pd.Series | pd.DataFrame":
        """By strategy, the share of the time that it holds the whole population."""
        if len(self) > 1:
            return self.table[[*self.varied, "strategy", *_with_interval("abundance")]]
        return self.table.set_index("strategy").abundance

    @property
    def cooperation(self) -> "float | pd.DataFrame":
        """Each strategy's cooperation among its own kind, weighted by abundance."""
        if len(self) > 1:
            return self._first_rows()[[*self.varied, *_with_interval("cooperation")]]
        return float(self.table.cooperation.iloc[0])

    @property
    def varied(self) -> list[str]:
        """The parameters that were given several values."""
        return list(self.pairs.columns[: list(self.pairs).index("resident")])

    @property
    def notes(self) -> list[str]:
        """What the runs could not decide, in sentences."""
        return report.notes(self.table, self.pairs)

    def select(self, **values: object) -> "Invasion":
        """Return the result for the settings with these `values`, as `select(benefit=5)`."""
        result = self
        for name, value in values.items():
            if name not in self.varied:
                if not self.varied:
                    raise InputError(
                        f"{name} cannot be selected: this result has only one setting."
                    )
                raise unknown("varied parameter", name, self.varied)
            if not _matches(result.table[name], value).any():
                allowed = shown(", ".join(map(str, result.table[name].unique())))
                raise InputError(f"{name} cannot be {shown(value)}: it must be one of {allowed}.")
            parts = (t[_matches(t[name], value)] for t in result._tables())
            result = Invasion(*(part.reset_index(drop=True) for part in parts))
        return result

    def __len__(self) -> int:
        return len(self.table) // self.table.strategy.nunique()

    def __iter__(self) -> Iterator["Invasion"]:
        by_setting = []
        for table in self._tables():
            is_first = (table == table.iloc[0]).filter([*_NAMES, "mutants"]).all(axis=1)
            by_setting.append(part for _, part in table.groupby(is_first.cumsum()))
        for parts in zip(*by_setting, strict=True):
            yield Invasion(*(part.reset_index(drop=True) for part in parts))

    def __repr__(self) -> str:
        return "\n".join([report.summary(self.table, self.pairs, self.varied), *self.notes])

    def _tables(self) -> list[pd.DataFrame]:
        return [each for each in (self.table, self.pairs, self.payoffs) if each is not None]

    def _first_rows(self) -> pd.DataFrame:
        return self.table[self.table.strategy == self.table.strategy.iloc[0]].reset_index(drop=True)


def _joined(labels: pd.DataFrame, names: Sequence[str], parts: Sequence[Columns]) -> pd.DataFrame:
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    columns |= {name: np.array(names, object)[columns[name]] for name in _NAMES if name in columns}
    rows = labels.index.repeat([len(next(iter(part.values()))) for part in parts])
    return labels.loc[rows].reset_index(drop=True).assign(**columns)


def _with_interval(name: str) -> list[str]:
    return [name, f"{name}_low", f"{name}_high"]


def _matches(column: pd.Series, value: object) -> pd.Series:
    if column.dtype.kind == "f" and isinstance(value, int | float):
        return pd.Series(np.isclose(column, value, rtol=1e-12, atol=0), column.index)
    return column.astype(str) == str(value)
