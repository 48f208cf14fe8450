"""Programs and pickles of release 5886a08 keep working."""

import gzip
import pickle
import tomllib
import warnings
from pathlib import Path

import mesa
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import reputation_model
from reputation_model import ReputationModel, Run, simulate
from reputation_model.inputs.values import InputNotice
from tests.released_subclasses import Copying, Rich, grudger

SMALL = {"size": 5, "periods": 4, "seed": 3, "mutation": 0.1}
PRIVATE = {"records": "private", "witnessing": 0.6, "observation_error": 0.1}
PICKLES = Path(__file__).parent / "data/pickles-2/objects.pickle.gz"
SAVED = pickle.loads(gzip.decompress(PICKLES.read_bytes()))


@pytest.mark.skipif(not mesa.__version__.startswith("3.3"), reason="they hold Mesa 3.3's objects")
@pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
@pytest.mark.parametrize("name", SAVED)
def test_a_released_pickle_goes_on_as_it_did_then(name):
    (loaded, state), table = pickle.loads(SAVED[name][0]), pd.DataFrame(SAVED[name][1])
    loaded = pickle.loads(pickle.dumps(loaded))
    if isinstance(loaded, Run):
        loaded.advance(2)
        assert_frame_equal(loaded.table(), table)
        loaded.rewind(state)
        loaded.advance(3)
        assert_frame_equal(loaded.table(), table)
        assert len(loaded.players()) == 25
    else:
        loaded.step(), loaded.step()
        assert_frame_equal(loaded.datacollector.get_model_vars_dataframe(), table)


@pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
def test_a_released_subclass_plays_as_it_did_then():
    run = Run(model_class=Rich, player_class=Copying, start=2, **SMALL, **PRIVATE)
    run.advance(4)
    assert_frame_equal(run.table(), pd.DataFrame(SAVED["subclass"][1]))
    assert (run.own, run.model.outputs) == ({"start": 2}, ["by wealth"] * 4)


@pytest.mark.parametrize("name", ["start", "imitation", "updating", "population", "outputs"])
@pytest.mark.parametrize("value", ["best", 7, ["x"]])
def test_a_subclass_keeps_a_keyword_that_we_took_later(name, value):
    source = f"""if True:
        class Mine(ReputationModel):
            def __init__(self, {name}=None, **kwargs):
                super().__init__(**kwargs)
                self.{name} = {name}
    """
    exec(source, names := {"ReputationModel": ReputationModel, "__name__": "mine"})
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputNotice)
        run = Run(model_class=names["Mine"], **SMALL, **{name: value})
        run.advance(2)
    assert getattr(run.model, name) == value
    assert_frame_equal(run.table(), simulate(2, **SMALL))


def test_a_subclass_that_passes_such_a_keyword_on_plays_it():
    class Best(ReputationModel):
        def __init__(self, imitation="best", **kwargs):
            super().__init__(imitation=imitation, **kwargs)

    best = simulate(3, engine="agents", imitation="best", **SMALL)
    assert_frame_equal(simulate(3, model_class=Best, **SMALL), best)


def test_a_functions_second_parameter_keeps_its_default():
    def strict(record):
        return grudger(record)

    one, other = (simulate(3, strategies=["alld", f], **SMALL) for f in (grudger, strict))
    assert one.cooperation.equals(other.cooperation)


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    assert reputation_model.__version__ == project["project"]["version"]
