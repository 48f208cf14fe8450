"""Wrote objects.pickle.gz, with release 5886a08 and the repository's root on the path."""

import gzip
import pickle
from pathlib import Path

from reputation_model import CompiledModel, ReputationModel, Run
from tests.released_subclasses import Copying, Rich, grudger

SMALL = {"size": 5, "periods": 4, "seed": 3, "mutation": 0.1}
PRIVATE = {"records": "private", "witnessing": 0.6, "observation_error": 0.1}
RIVALS = {"strategies": ["alld", "GBBG@0.5", grudger], "memory": 2}
made = {
    "compiled": Run(**SMALL, **RIVALS),
    "compiled, private": Run(**SMALL, **PRIVATE),
    "agents": Run(engine="agents", topology="small-world", **SMALL, **PRIVATE),
    "subclass": Run(model_class=Rich, player_class=Copying, start=2, **SMALL, **PRIVATE),
    "model": ReputationModel(collect_players=True, topology="well-mixed", **SMALL, **RIVALS),
    "compiled model": CompiledModel(**SMALL),
}
saved = {}
for name, each in made.items():
    is_run = isinstance(each, Run)
    step = each.advance if is_run else each.step
    step()
    state = each.state if is_run else None
    step()
    before = pickle.dumps((each, state))
    step(), step()
    table = each.table() if is_run else each.datacollector.get_model_vars_dataframe()
    saved[name] = before, table.to_dict("list")
Path(__file__).with_name("objects.pickle.gz").write_bytes(
    gzip.compress(pickle.dumps(saved), mtime=0)
)
