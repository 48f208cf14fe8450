"""Give each notice once, though a sweep may meet its cause in many cells and figures."""

import contextvars
from collections.abc import Iterator
from contextlib import contextmanager

from ..inputs.values import notices_to, notify


@contextmanager
def each_notice_once() -> Iterator[None]:
    outside, given = contextvars.copy_context(), set()

    def pass_on(notice: str) -> None:
        if notice not in given:
            given.add(notice)
            outside.run(notify, notice)

    with notices_to(pass_on):
        yield
