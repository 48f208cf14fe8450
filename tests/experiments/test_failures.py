"""A run that fails in a sweep, and a subclass that does not play what it is given."""

import pickle

import pandas as pd
import pytest

from reputation_model import InputError, ReputationModel, sweep

SMALL = {"size": 4, "periods": 3, "generations": 5, "runs": 3, "workers": 1}
pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("no_figures", "no_processes")]


class Brittle(ReputationModel):
    def take_stock(self):
        super().take_stock()
        assert (self.benefit, self.seed, self.generation) != (6, 2, 4), "it broke"


class Forgetful(ReputationModel):
    def __init__(self, benefit=3, **kwargs):
        super().__init__(**kwargs)


class Halving(ReputationModel):
    def __init__(self, **kwargs):
        super().__init__(**kwargs)
        self.change(benefit=self.benefit / 2)


class Older(ReputationModel):
    """Written before its keywords were taken for parameters."""

    model_reporters = {"population": lambda model: model.total}  # noqa: RUF012

    def __init__(self, start=1, imitation="plain", outputs=1, **kwargs):
        self.total = start * outputs + len(imitation)
        super().__init__(**kwargs)


@pytest.mark.parametrize("has_folder", [False, True])
def test_a_failed_run_is_named_and_the_finished_ones_are_kept(tmp_path, has_folder):
    named = r"benefit 6.*seed 2 failed in generation 4\. .*test_failures.py, line \d+.*it broke"
    with pytest.raises(InputError, match=named) as failure:
        sweep(**SMALL, benefit=[2, 6], model_class=Brittle, out=tmp_path if has_folder else None)
    kept = pickle.loads(pickle.dumps(failure.value)).runs
    whole = sweep(**SMALL, benefit=[2, 6], engine="agents")
    assert len(kept) >= 3 and len(kept.merge(whole)) == len(kept)
    assert ("runs.csv" if has_folder else "`runs`") in str(failure.value)
    if has_folder:
        assert pd.read_csv(tmp_path / "runs.csv").seed.tolist() == kept.seed.tolist()


@pytest.mark.parametrize("engine", ["agents", "compiled"])
@pytest.mark.parametrize(
    ("answer", "reason"), [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: "many", "'many'")]
)
def test_an_output_that_fails_names_its_run(engine, answer, reason):
    def poor(players):
        return answer() if players.payoff.max() > 1000 else 0

    with pytest.raises(InputError, match=r"benefit 5000,.*seed 1 failed.*generation \d") as failure:
        settings = SMALL | {"benefit": [2, 5000], "engine": engine, "imitation": "none"}
        sweep(**settings, outputs=[poor])
    assert reason in str(failure.value) and "outputs: poor" in str(failure.value)


def test_a_subclass_that_never_passes_a_parameter_on_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"benefit cannot be 2.*must pass benefit=benefit on"):
        sweep(**SMALL, benefit=[9, 2], model_class=Forgetful, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_subclass_may_change_what_it_is_given_and_the_table_shows_both():
    with pytest.warns(UserWarning, match="see the column played_benefit"):
        runs = sweep(**SMALL, benefit=[4, 8], model_class=Halving)
    assert runs.benefit.tolist() == (2 * runs.played_benefit).tolist() == [4] * 3 + [8] * 3
    assert runs.disc.equals(sweep(**SMALL, benefit=[2, 4], engine="agents").disc)


def test_an_older_subclass_keeps_the_names_that_became_parameters(tmp_path):
    settings = SMALL | {"runs": 1, "model_class": Older, "out": tmp_path}
    for _ in range(2):  # the second time, from the folder
        runs = sweep(**settings, start=[10, 20], imitation="a:b", outputs=2)
        assert runs[["start", "population"]].to_numpy().tolist() == [[10, 23], [20, 43]]
