import re

import pandas as pd
import pytest

from reputation_model import InputError, Player, simulate
from reputation_model.cli import main
from reputation_model.paper import reproduce
from reputation_model.paper.claims import Evidence, judge
from reputation_model.paper.report import agreement
from reputation_model.paper.settings import FIGURES
from reputation_model.web.phase_map.maps import shipped_runs

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    assert main(["reproduce", "--quick", "--out", str(folder)]) == 0
    return folder


def test_figures_in_three_formats_and_the_data(out):
    for number in range(1, 6):
        assert (out / f"fig{number}.png").read_bytes().startswith(b"\x89PNG")
        assert (out / f"fig{number}.pdf").read_bytes().startswith(b"%PDF")
    assert (out / "fig3.svg").read_text("utf-8").count("<image") == 8
    assert len(pd.read_csv(out / "summary.csv")) == 440
    series = pd.read_csv(out / "series.csv").query("figure == 5 and seed == 2 and inherit_memory")
    alone = simulate(150, **FIGURES[5], seed=2, inherit_memory=True)
    assert series.cooperation.tolist() == pytest.approx(alone.cooperation[1:].tolist())


def test_the_report_is_whole_and_shows_both_verdicts_where_they_part(out):
    html = (out / "report.html").read_text("utf-8")
    assert {url[:5] for url in re.findall(r'(?:src|href)="([^"]*)', html)} == {"data:"}
    claims = re.findall(r"<h3>(.*?)</h3>", html)
    assert len(claims) == 11 and ">differs<" in claims[7] and ">holds<" in claims[0]
    assert ">differs<" in claims[4] and "holds with inherit_memory" in claims[4]


def test_an_edited_model_is_followed_and_kept_out_of_the_papers_folder(
    out, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(Player, "decide", lambda self, recipient: False)
    monkeypatch.setattr(reproduce, "GRID", {"size": 3})
    assert main(["reproduce", "--quick", "--out", str(out)]) == 2
    assert "runs of another model" in capsys.readouterr().err

    def stop_at_the_next(settings, of=reproduce.Experiment.of):
        if "inherit_memory" in settings:
            raise InputError("The first part is enough.")
        return of(settings)

    monkeypatch.setattr(reproduce.Experiment, "of", stop_at_the_next)
    main(["reproduce", "--quick", "--out", str(tmp_path)])
    assert "your edit of Player.decide" in capsys.readouterr().err
    assert pd.read_csv(tmp_path / "runs.csv").cooperation.tolist() == [0, 0]


def test_every_claim_follows_the_data(out):
    grid, series = shipped_runs(), pd.read_csv(out / "series.csv").query("not inherit_memory")
    real = judge(Evidence(grid, grid, grid, series)).groupby("claim").verdict.first()
    assert real[real == "differs"].index.tolist() == [5, 8, 10]

    def flipped(table):
        return table.assign(cooperation=1 - table.cooperation, allc=table.alld, alld=table.allc)

    other = Evidence(flipped(grid), grid, grid, flipped(series))
    assert set(judge(other).verdict) == {"differs"}


def test_agreement_is_the_share_of_cells_on_the_same_side():
    cells = {
        "rule": "shunning",
        "lattice": [0, 0.6, 1, 1],
        "paper": [0, 0, 0, 1],
        "finite-memory": 1,
    }
    assert agreement(pd.DataFrame(cells))["All cells"].tolist() == [0.5, 0.75]
