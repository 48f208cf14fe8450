import threading

from reputation_model.web.server import jobs


def test_jobs_take_turns_and_a_cancelled_one_stops():
    go, done = threading.Event(), []

    def work(name, steps):
        go.wait()
        for _ in range(steps):
            done.append(name)
            yield 0.5

    long, dropped, short = (jobs.submit(work(*each)) for each in [("a", 4), ("x", 9), ("b", 1)])
    dropped.cancel()
    go.set()
    long.outcome.result(60)
    assert short.outcome.done() and done == ["a", "b", "a", "a", "a"]
