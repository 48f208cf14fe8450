import os
import subprocess
import sys

import pytest

from reputation_model.support.digests import user_code_digest

CODE = """
import functools, numpy as np
from random import random
RATES, WEIGHTS = {"low": 0.1}, np.array([1, 2])

@functools.cache
def rate(kind="low"):
    return RATES[kind] if kind in {"low", "high", "none"} else dict(first=1)

def levy(share):
    return lambda: share * random()

class Base:
    floor = 0

class Mine(Base):
    take = staticmethod(levy(0.5))

    @property
    def due(self):
        return [rate() * weight for weight in WEIGHTS] + super().due
"""


def digest_of(code):
    exec(code, space := {"__name__": "__main__"})
    return user_code_digest(space["Mine"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.1", "0.2"),
        ("[1, 2]", "[1, 3]"),
        ('kind="low"', 'kind="high"'),
        ("first=", "second="),
        ("floor = 0", "floor = 1"),
        ("levy(0.5)", "levy(0.6)"),
        ("rate() *", "rate() +"),
    ],
)
def test_whatever_a_class_draws_on_counts(old, new):
    assert digest_of(CODE.replace(old, new)) != digest_of(CODE)


def test_remarks_and_unused_names_do_not_count():
    remarked = CODE.replace("def due(self):", 'def due(self):  # Why.\n        """What."""\n')
    assert digest_of("unused = 1\n" + remarked) == digest_of(CODE)


@pytest.mark.slow
def test_another_process_gets_the_same():
    imports = f"from {user_code_digest.__module__} import user_code_digest"
    script = f"{CODE}\n{imports}\nprint(user_code_digest(Mine))"
    env = os.environ | {"PYTHONHASHSEED": "7"}
    found = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    assert found.strip() == digest_of(CODE)
