"""The queue's shares of time, on a clock that only the jobs' steps move."""

import threading
from collections import Counter

import pytest

from reputation_model.web.server.jobs import SLICE_SECONDS, Priority, Worker


class Bench:
    """A worker whose jobs all start together, when `finish` is first called."""

    def __init__(self):
        self.now, self.steps, self.may_start = 0.0, [], threading.Event()
        self.worker = Worker(lambda: self.now)

    def work(self, name, seconds, steps, progresses=True):
        self.may_start.wait()
        for step in range(1, steps + 1):
            self.now += seconds
            self.steps.append((name, seconds))
            yield step / steps * progresses
        return self.used()

    def used(self):
        used = Counter()
        for name, seconds in self.steps:
            used[name] += seconds
        return used

    def submit(self, name, seconds, steps=10**9, priority=Priority.NORMAL, **options):
        return self.worker.submit(self.work(name, seconds, steps, **options), priority)

    def finish(self, job):
        """Return the seconds that each name had used when the job ended."""
        self.may_start.set()
        return job.outcome.result(60)


@pytest.fixture
def bench():
    yield (bench := Bench())
    bench.worker.stop(60)


def test_jobs_get_equal_time_however_long_their_steps(bench):
    bench.submit("long steps", 0.5)
    used = bench.finish(bench.submit("short steps", 0.002, 5000))
    assert used["long steps"] == pytest.approx(10, abs=0.6)


@pytest.mark.parametrize("tabs", [3, 100])
def test_a_class_room_keeps_ten_parts_in_eleven_beside_any_number_of_tabs(bench, tabs):
    for _ in range(tabs):
        bench.submit("tabs", 0.2)
    used = bench.finish(bench.submit("ranking", 0.02, 1000, Priority.CLASS_ROOM))
    assert used["tabs"] == pytest.approx(2, abs=0.3)


def test_rooms_that_students_open_do_not_hold_up_the_one_at_the_servers_machine(bench):
    for _ in range(20):
        bench.submit("students", 0.02, priority=Priority.CLASS_ROOM)
    used = bench.finish(bench.submit("teacher", 0.02, 500, Priority.LOCAL_CLASS_ROOM))
    assert used["students"] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(("priority", "share"), [(Priority.NORMAL, 1), (Priority.CLASS_ROOM, 0.1)])
def test_a_late_job_is_owed_nothing_for_the_time_before_it_came(bench, priority, share):
    late = []

    def early():
        yield from bench.work("before", 0.1, 500)
        late.append(bench.submit("late", 0.02, 500, priority))
        submitted.set()
        yield from bench.work("after", 0.1, 10**9)

    submitted = threading.Event()
    bench.worker.submit(early())
    bench.may_start.set()
    assert submitted.wait(60)
    assert bench.finish(late[0])["after"] == pytest.approx(10 * share, abs=0.3)


def test_jobs_that_only_wait_take_next_to_no_time(bench):
    working = bench.submit("working", SLICE_SECONDS, 100)
    for _ in range(30):
        bench.submit("waiting", 1e-5, progresses=False)
    assert bench.finish(working)["waiting"] < 0.05


def test_a_cancelled_job_stops_and_a_failed_one_hands_its_error_on(bench):
    bench.submit("first", 0.1, 1)
    bench.submit("cancelled", 0.1).cancel()
    failing = bench.worker.submit(1 / zero for zero in [0])
    assert "cancelled" not in bench.finish(bench.submit("last", 0.1, 5))
    assert isinstance(failing.outcome.exception(), ZeroDivisionError)
