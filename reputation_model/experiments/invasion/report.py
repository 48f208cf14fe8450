"""An invasion analysis as text. A chance that may be above zero is never written as 0."""

import numpy as np
import pandas as pd

from .findings import SMALLEST

_MOST_ROWS = 40
_MOST_NAMED = 4  # pairs, in one note


def summary(table: pd.DataFrame, pairs: pd.DataFrame, varied: list[str]) -> str:
    """The abundances and cooperation, and for a single setting also the chances of fixation."""
    first, names = table.iloc[0], table.strategy.unique().tolist()
    runs = f"{first.runs:,} runs, with 95% intervals" if first.runs > 1 else "1 run"
    heading = f"Invasion by {first.method}, from {runs}"
    if len(table) > len(names):
        shown = table.iloc[: _MOST_ROWS * len(names)]
        rows = shown[varied].iloc[:: len(names)].map(_value)
        rows[[f" {name}" for name in names]] = np.reshape(_abundances(shown), (-1, len(names)))
        rows[" cooperation"] = _texts(shown, "cooperation", is_chance=True)[:: len(names)]
        more = [f"… and {(len(table) - len(shown)) // len(names):,} more settings."]
        lines = [f"{heading}. The strategies' abundances:", rows.to_string(index=False)]
        return "\n".join(lines + more * (len(shown) < len(table)))

    rows = {"abundance": _abundances(table), "own cooperation": _texts(table, "own_cooperation")}
    chances = pairs.assign(text=_texts(pairs, "fixation", is_chance=True))
    matrix = chances.pivot(index="resident", columns="mutant", values="text").loc[names, names]
    neutral = pairs.neutral.iloc[0]
    return "\n".join(
        [
            f"{heading}. {round(1 / neutral):,} players, selection {first.selection:g}.",
            pd.DataFrame(rows, index=names).to_string(),
            f"Cooperation: {_texts(table, 'cooperation', is_chance=True)[0]}",
            f"The chance that one mutant (column) takes over from residents (row), where a neutral "
            f"one has {neutral:.3g}:",
            matrix.fillna("").rename_axis(index=None, columns=None).to_string(),
        ]
    )


def notes(table: pd.DataFrame, pairs: pd.DataFrame) -> list[str]:
    settings = len(table) // table.strategy.nunique()

    def where(is_so: pd.Series) -> str:
        count = is_so.sum() * settings // len(table)
        return f" in {count:,} of {settings:,} settings" if settings > 1 else ""

    found = []
    if "unfinished" in pairs:
        if (unfinished := pairs.unfinished).any():
            found.append(
                f"{unfinished.sum():,} of {pairs.runs.sum():,} runs had not ended "
                f"({_named(pairs[unfinished > 0])}). They count as no takeover, and the intervals "
                "allow for either end. Give more generations, unless the strategies coexist."
            )
        if len(unseen := pairs[(pairs.fixed == 0) & (unfinished == 0)]):
            found.append(
                f"Some mutants never took over ({_named(unseen)}). Such a chance is too small for "
                f"{unseen.runs.iloc[0]:,} runs to see: it is given as 0, and may be up to "
                f"{unseen.fixation_high.iloc[0]:.2g}."
            )
    elif len(tiny := pairs[pairs.fixation <= SMALLEST]):
        found.append(
            f"Some chances are too small for a float ({_named(tiny)}). They are given as "
            f"{SMALLEST:.2g}, and log10_fixation has their size."
        )
    if not table["unique"].all():
        found.append(
            f"The abundances are not unique{where(~table['unique'])}: more than one strategy or "
            "group of strategies never lost the population, so it matters which comes first. The "
            "numbers are for a first resident that is drawn at random."
        )
    if "trending" in table and table.trending.any():
        found.append(
            f"The abundances differ between the two halves of the measured periods"
            f"{where(table.trending)}. Try a longer burn_in."
        )
    if table.abundance_low.isna().any():
        found.append("One run gives no intervals.")
    return found


def _named(pairs: pd.DataFrame) -> str:
    names = (pairs.mutant + " among " + pairs.resident).unique().tolist()
    return ", ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))


def _abundances(table: pd.DataFrame) -> list[str]:
    is_open = ~table["unique"] & (table.abundance_high == 1)
    return np.where(is_open, "not unique", _texts(table, "abundance", is_chance=True)).tolist()


def _texts(table: pd.DataFrame, name: str, is_chance: bool = False) -> list[str]:
    texts = []
    for value, low, high in table[[name, f"{name}_low", f"{name}_high"]].to_numpy():
        ends = [f"{end:.3g}" if end > SMALLEST else "0" for end in (low, high)]
        if is_chance and value <= SMALLEST:
            texts.append(f"< {np.fmax(high, 1e-300):.2g}")
        elif np.isnan(low) or ends[0] == ends[1]:
            texts.append(f"{value:.3g}")
        else:
            texts.append(f"{value:.3g} ({ends[0]} to {ends[1]})")
    return texts


def _value(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
