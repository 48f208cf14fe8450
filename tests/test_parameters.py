import math

import numpy as np
import pytest

from reputation_model import CompiledModel, InputError, ReputationModel, simulate
from reputation_model.parameters import DEFAULTS, Parameters, as_text, full_name, parse


@pytest.mark.parametrize("entry", [simulate, ReputationModel, CompiledModel])
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"rule": "kindness"}, "rule cannot be 'kindness'.*shunning"),
        ({"rule": "GBB"}, "four letters"),
        ({"benefit": math.nan}, "benefit cannot be nan.*from 0"),
        ({"benefit": math.inf}, "benefit cannot be inf"),
        ({"benefit": True}, "benefit cannot be True"),
        ({"benefit": "1,5"}, "decimals with a point"),
        ({"intolerance": 2}, "intolerance cannot be 2.*from 0 to 1"),
        ({"size": 2}, "size cannot be 2.*from 3"),
        ({"size": 10**5000}, "size cannot be so large"),
        ({"memory": 2.5}, "memory cannot be 2.5.*whole"),
        ({"periods": "2.000"}, "periods cannot be '2.000'"),
        ({"seed": "abc"}, "seed cannot be 'abc'"),
        ({"seed": -1}, "seed cannot be -1"),
        ({"shares": (0.5, 0.5, 0.5)}, "add up to 1"),
        ({"shares": 3}, "shares cannot be 3"),
        ({"inherit_memory": "maybe"}, "true or false"),
        ({"topology": "torus"}, "topology cannot be 'torus'.*moore"),
        ({"topology": "ring", "degree": 5}, "degree cannot be 5.*even"),
        ({"topology": "ring", "degree": 10, "size": 3}, "at most 8"),
        ({"size": 1000, "periods": 5000}, "players × periods"),
        ({"benfit": 3}, "'benfit'. Did you mean 'benefit'"),
        ({"H0": 0.3}, "Did you mean 'intolerance'"),
    ],
)
def test_bad_input_names_the_field_the_value_and_what_is_allowed(entry, given, message):
    with pytest.raises(InputError, match=message):
        entry(**given)


@pytest.mark.parametrize(
    ("name", "spellings", "value"),
    [
        ("rule", ["Stern Judging", "stern_judging", " STERN-JUDGING ", "gbbg"], "stern-judging"),
        ("seed", ["42", 42.0, np.int64(42), " 42 "], 42),
        ("intolerance", ["0.3", np.float32(0.3), "3e-1"], 0.3),
        ("inherit_memory", ["TRUE", "yes", 1, np.True_], True),
        ("shares", ["1/2, 1/2, 0", "0.5 0.5 0", {"ALLC": 0.5, "alld": 0.5}], (0.5, 0.5, 0)),
    ],
)
def test_spellings_of_one_value(name, spellings, value):
    assert [parse(name, each) for each in spellings] == [value] * len(spellings)


def test_values_survive_being_written_as_text():
    odd = {"shares": (0.1, 1 / 7, 0.757), "benefit": 0.1 + 0.2, "noise": 1e-300, "seed": 2**63 - 1}
    p = Parameters.of(DEFAULTS | odd)
    assert Parameters.of({name: as_text(value) for name, value in vars(p).items()}) == p


def test_keys_in_files_and_links():
    keys = ["H0", "h", "Recency Weight", "recency-weight", "B", "L"]
    names = ["intolerance", "periods", "recency_weight", "recency_weight", "benefit", "size"]
    assert [full_name(key) for key in keys] == names
    with pytest.raises(InputError, match="ambiguous"):
        full_name("H")


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ({"strategies": "alld,GBBG@0.5", "intolerance": 0.9}, "intolerance"),
        ({"degree": 4}, "degree"),
        ({"topology": "ring", "rewiring": 0.5}, "rewiring"),
    ],
)
def test_a_setting_without_effect_is_told(given, name):
    with pytest.warns(UserWarning, match=f"{name} has no effect here"):
        simulate(0, **given)
