"""The report: one HTML file that needs nothing else."""

from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

import pandas as pd

from ..charts.labels import title_of
from ..charts.population import data_url
from ..experiments.spec.experiment import Experiment
from ..theory.point import TITLES
from .settings import FULL


def report(
    out: Path,
    experiment: Experiment,
    summary: pd.DataFrame,
    verdicts: pd.DataFrame,
    theories: pd.DataFrame,
) -> str:
    names = ["fig1", "fig2", "fig3", "fig4", "fig5", "theory"]
    figures = {
        name: data_url((out / f"{name}.svg").read_bytes(), "image/svg+xml") for name in names
    }
    published = verdicts[~verdicts.inherit_memory].groupby("claim").verdict.first()
    warnings = []
    if experiment.generations < FULL["generations"]:
        warnings.append("A quick, rough run: do not quote its verdicts.")
    if edits := experiment.model.edits:
        warnings.append(
            f"These runs are of your edit of {', '.join(edits)}. "
            "The claims and the theories are of the paper's model."
        )
    return Template(files(__package__).joinpath("report.html").read_text("utf-8")).substitute(
        figures,
        warning="".join(f'<p class="rough">{escape(each)}</p>' for each in warnings),
        holding=(published == "holds").sum(),
        claim_count=len(published),
        runs=experiment.runs,
        generations=experiment.generations,
        average_last=experiment.average_last,
        seed=experiment.seed,
        trending=summary.trending.sum(),
        cells=len(summary),
        claims="\n".join(_claim(rows) for _, rows in verdicts.groupby("claim")),
        agreement=agreement(theories).to_html(border=0, float_format="{:.0%}".format),
    )


def agreement(theories: pd.DataFrame) -> pd.DataFrame:
    """The share of cells where a theory and the lattice fall on the same side of 0.5."""
    right = (theories[list(TITLES)] > 0.5).eq(theories.lattice > 0.5, axis=0)
    table = right.groupby(theories.rule.map(title_of).rename(None), sort=False).mean()
    table.loc["All cells"] = right.mean()
    return table.rename(columns=TITLES).T


def _claim(rows: pd.DataFrame) -> str:
    plain, inherited = rows[~rows.inherit_memory], rows[rows.inherit_memory]
    first, other = plain.iloc[0], inherited.iloc[0]
    badges = f'<span class="{first.verdict}">{first.verdict}</span>'
    if other.verdict != first.verdict:
        badges += f' <span class="{other.verdict}">{other.verdict} with inherit_memory</span>'
    lines = "".join(
        f"<tr><td>{escape(one.measure)}</td><td>{one.criterion}</td>{_value(one)}{_value(two)}</tr>"
        for one, two in zip(plain.itertuples(), inherited.itertuples(), strict=True)
    )
    return (
        f'<h3>{first.claim}. {escape(first.statement)} {badges}</h3><table class="claim"><tr>'
        "<th>Measure</th><th>Criterion</th><th>Measured</th><th>With inherit_memory</th></tr>"
        f"{lines}</table>"
    )


def _value(row: Any) -> str:
    notes = ("" if row.met else " ✗") + (" (close)" if row.close else "")
    return (
        f'<td class="{"" if row.met else "missed"}">{row.value:.3f} ± {row.margin:.3f}{notes}</td>'
    )
