"""An invasion analysis in a result folder, from Python and from the command."""

import pandas as pd
import pytest

from reputation_model import InputError, invasion, sweep
from reputation_model.cli import main
from reputation_model.experiments.workers.tasks import TaskQueue

pytestmark = pytest.mark.slow
SMALL = {"population": 5, "burn_in": 50, "measured": 50, "workers": 1, "progress": False}


def test_more_benefits_and_selections_need_no_more_runs(tmp_path, monkeypatch):
    invasion(out=tmp_path, benefit=2, selection=1, **SMALL)
    fresh = invasion(benefit=[2, 5], cost=[1, 0.5], selection=[0.1, 1], **SMALL)
    monkeypatch.delattr(TaskQueue, "perform")
    stored = invasion(out=tmp_path, benefit=[2, 5], cost=[1, 0.5], selection=[0.1, 1], **SMALL)
    pd.testing.assert_frame_equal(stored.table, fresh.table)
    written = pd.read_csv(tmp_path / "abundance.csv")
    assert written.abundance.tolist() == pytest.approx(fresh.table.abundance.tolist())


@pytest.mark.filterwarnings("ignore::reputation_model.inputs.values.InputNotice")
@pytest.mark.parametrize("method", ["formula", "simulation"])
def test_a_folder_takes_more_strategies_values_and_runs(tmp_path, method):
    model = SMALL | {"method": method, "selection": 1}
    invasion(out=tmp_path, strategies=["allc", "alld"], runs=2, **model)
    more = model | {"rule": ["stern-judging", "shunning"], "runs": 3}
    pd.testing.assert_frame_equal(invasion(out=tmp_path, **more).table, invasion(**more).table)
    with pytest.raises(InputError, match="holds another experiment"):
        invasion(out=tmp_path, **more | {"population": 6})


def test_a_folder_of_another_kind_is_refused_in_the_users_words(tmp_path):
    invasion(out=tmp_path, **SMALL)
    with pytest.raises(InputError, match="holds an invasion analysis by formula, and not a sweep"):
        sweep(out=tmp_path, size=3)
    with pytest.raises(InputError, match="and not an invasion analysis by simulation"):
        invasion(out=tmp_path, method="simulation", **SMALL)
    with pytest.raises(InputError, match="another burn_in or measured"):
        invasion(out=tmp_path, **SMALL | {"burn_in": 100})


def test_a_sweep_of_an_invasions_file_names_the_right_command(tmp_path):
    (file := tmp_path / "mine.toml").write_text("selection = 1")
    with pytest.raises(InputError, match="selection is not for a sweep: use `invasion`"):
        sweep(file)


def test_the_command_reads_a_file_and_plot_draws_again(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("def never(record):\n    return False\n")
    file, out = tmp_path / "mine.toml", tmp_path / "out"
    file.write_text('strategies = ["allc", "mine.py:never"]\nb = 5\nSelection = 3\nburn-in = 0\n')
    words = ["invasion", str(file), "--population", "9", "--selection", "1", "--out", str(out)]
    assert main([*words, "--measured", "50", "--workers", "1"]) == 0
    assert "0.803" in capsys.readouterr().out
    figure = (out / "invasion.svg").read_text("utf-8")
    (out / "invasion.svg").unlink()
    assert main(["plot", str(out)]) == 0 and (out / "invasion.svg").read_text("utf-8") == figure
    (out / "fixation.csv").write_text("a,b\n1,2\n")
    assert main(["plot", str(out)]) == 2 and "has been changed" in capsys.readouterr().err
