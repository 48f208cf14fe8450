"""How an action is spelt and encoded. No other file knows its bits.

An action is two letters, C or D: whether the donor gave, and whether the recipient stood well. In
the paper a recipient stands well if its last act was a gift. Beyond the paper an action can have
two details that its spelling does not show: a third letter, which says whether the donor stood
well, and a mark, which reverses every verdict on it (`verdict_error`).
"""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np

Record = tuple[str, ...]  # M actions, oldest first

ACTIONS = ("CC", "DC", "CD", "DD")  # in the order of their codes, 0 to 3
REFUSED, RECIPIENT_BAD, DONOR_BAD, MARKED = 1, 2, 4, 8  # the bits of a code
TWO_LETTERS = REFUSED | RECIPIENT_BAD
CODES = range(16)
_BOTH = (False, True)


class DetailedAction(str):
    """An action with a bad third letter or a mark. It prints and compares as its two letters."""

    code: int

    def __reduce__(self) -> tuple:
        return spelt, (self.code,)


def _detailed(code: int) -> DetailedAction:
    action = DetailedAction(ACTIONS[code & TWO_LETTERS])
    action.code = code
    return action


_SPELLINGS = (*ACTIONS, *map(_detailed, CODES[len(ACTIONS) :]))
_PLAIN_CODES = {action: code for code, action in enumerate(ACTIONS)}


def spelt(code: int) -> str:
    """The action that has this code."""
    return _SPELLINGS[code]


def code_of(action: str) -> int:
    """The code of an action, with its details."""
    return action.code if type(action) is DetailedAction else _PLAIN_CODES[action]


def action_of(
    gave: bool, recipient_is_good: bool, donor_is_good: bool = True, is_marked: bool = False
) -> str:
    """The action that a record takes."""
    letters = (0 if gave else REFUSED) | (0 if recipient_is_good else RECIPIENT_BAD)
    return _SPELLINGS[letters | (0 if donor_is_good else DONOR_BAD) | (MARKED if is_marked else 0)]


# The same as tables, for loops that a call would slow: BY_LETTERS[a][b][c][d] is
# action_of(a, b, c, d), and LETTERS[action] is (is_gift(action), recipient_was_good(action)).
BY_LETTERS = [
    [[[action_of(a, b, c, d) for d in _BOTH] for c in _BOTH] for b in _BOTH] for a in _BOTH
]
LETTERS = {action_of(a, b): (a, b) for a in _BOTH for b in _BOTH}


def is_gift(action: str) -> bool:
    return action[0] == "C"


def recipient_was_good(action: str) -> bool:
    return action[1] == "C"


def donor_was_good(action: str) -> bool:
    return not code_of(action) & DONOR_BAD


def is_marked(action: str) -> bool:
    return bool(code_of(action) & MARKED)


def all_records(length: int) -> Iterator[Record]:
    """Every record of two-letter actions, in the order of `number_of`."""
    return itertools.product(ACTIONS, repeat=length)


def number_of(record: Iterable[str]) -> int:
    """A record's place in a table: its two-letter codes are the digits, the oldest first."""
    number = 0
    for action in record:
        number = len(ACTIONS) * number + _PLAIN_CODES[action]
    return number


def encoded(records: Sequence[Sequence[str]], with_details: bool = True) -> "np.ndarray":
    """Records of one length as rows of codes. To leave out the details is faster."""
    import numpy as np  # not at the top: `--help` should not load it

    encode = code_of if with_details else _PLAIN_CODES.__getitem__
    codes = bytearray(map(encode, itertools.chain.from_iterable(records)))
    return np.frombuffer(codes, np.uint8).reshape(len(records), -1)


def decoded(codes: "np.ndarray") -> list[deque[str]]:
    """Rows of codes as records that forget their oldest action when they take a new one."""
    import numpy as np

    return [deque(row, len(row)) for row in np.array(_SPELLINGS, object)[codes].tolist()]
