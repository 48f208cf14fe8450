"""What is played, and what is made of it."""

import base64
import csv
import io
import threading

import numpy as np
import pytest
from PIL import Image, ImageColor

from reputation_model import InputError, simulate
from reputation_model.web.tournament import contest, trials
from tests.processes import wait_until
from tests.web.tournament.people import downloaded, polled, ranked, student, teacher

pytestmark = pytest.mark.slow


def own(view):
    (row,) = [row for row in view["rows"] if row["isOwn"]]
    return row


def test_the_match_is_the_models_run_and_each_phone_shows_its_own():
    host = teacher()
    ann, _ = student(host, "Ann", "GBBB", 0.3), student(host, "Bo", "GBGG", 0.8)
    host.send("move", stage="match")
    polled(host)
    host.send("show", generation=12)
    strategies = ["GBBB@0.2", "GBGG@0.7", "allc", "alld"]
    strategies += [f"{rule}@0.5" for rule in ("GBBB", "GBBG", "GBGB", "GBGG")]
    shares = simulate(12, strategies=strategies, size=20, benefit=2, seed=7).iloc[-1][strategies]
    assert {row["strategy"]: row["share"] for row in host.state["match"]["rows"]} == dict(shares)

    match = polled(ann)["match"]
    row = own(match)
    assert row["names"] == ["Ann"] and row["share"] == shares["GBBB@0.2"] > 0
    assert row["rank"] == 1 + sum(shares > row["share"])
    image = Image.open(io.BytesIO(base64.b64decode(match["image"].partition(",")[2])))
    colours = {colour: count for count, colour in image.convert("RGB").getcolors()}
    assert len(colours) == 2 and colours[ImageColor.getrgb(row["colour"])] / 400 == row["share"]


def test_equal_designs_share_a_rank_and_neither_copies_nor_order_change_a_score():
    few, many = teacher(), teacher()
    student(few, "Ann", "GBBB", 0.2), student(few, "Bo", "BGGB", 0.4)
    student(many, "Bo", "BGGB", 0.45)
    twins = [student(many, f"Twin {n}", "GBBB", h) for n, h in enumerate((0.2, 0.25, 0.3))]
    saint = student(many, "Saint", "GGGG", 0.6)
    first, second = (
        [(row["strategy"], row["rank"], row["share"], row["low"]) for row in ranked(host)["rows"]]
        for host in (few, many)
    )
    assert first == second and len(first) == 8
    assert {tuple(own(polled(twin)["result"])["names"]) for twin in twins} == {
        ("Twin 0", "Twin 1", "Twin 2")
    }
    assert own(polled(saint)["result"])["house"] == "Always gives"


def test_luck_crowns_nobody():
    held = np.array([[60, 30, 5, 5], [30, 58, 6, 6], [50, 42, 4, 4], [40, 50, 5, 5]])
    scores = contest.scores(list("abcd"), held, 100)
    assert [(s.rank, s.could_be_first) for s in scores] == [
        (1, True), (1, True), (3, False), (3, False)
    ]  # fmt: skip
    # Student's t for three degrees of freedom is 3.182.
    assert scores[0].high == pytest.approx(
        0.45 + 3.182 * np.std([0.6, 0.3, 0.5, 0.4], ddof=1) / 2, abs=1e-4
    )
    steady = contest.scores(list("ab"), np.array([[50, 45], [20, 14], [40, 35], [30, 26]]), 100)
    assert steady[1].high > steady[0].share and not steady[1].could_be_first


def test_the_python_repeats_the_csv_and_names_stay_text_in_both(capsys):
    host = teacher()
    typed = ["=1+1", "+A1", "-2", "@SUM(A1)", "＝1", "007", 'a;=1,"b"', "'''\\\"{x}", "Zoë 🦊"]
    for number, name in enumerate(typed):
        student(host, name, ("GBBB", "GBGG", "BBBB")[number % 3], 0.2)
    values = {"benefit": 2.5, "context": "reputation"} | dict.fromkeys(contest.ERRORS, 0.02)
    host.send("set", values=values)
    shown = {row["strategy"]: row["share"] for row in ranked(host)["rows"]}

    rows = list(csv.DictReader(io.StringIO(downloaded(host, "csv"))))
    assert not any(row["name"][0] in "=+-@＝0" for row in rows)
    assert {row["benefit"] for row in rows} == {"2.5"} and len(rows) == len(typed) + 6
    exec(downloaded(host, "py"), script := {})
    repeated = script["ranking"].to_dict("records")
    assert set(typed) < {row["name"] for row in repeated} and "Zoë" in capsys.readouterr().out
    for row, again in zip(rows, repeated, strict=True):
        assert (row["name"].removeprefix("'"), int(row["rank"])) == (again["name"], again["rank"])
        assert all(float(row[n]) == round(again[n], 6) for n in ("share", "low", "high"))
        assert again["share"] == pytest.approx(shown[row["strategy"]], rel=1e-12)


def test_the_next_round_keeps_entries_and_the_last_result_under_new_rules():
    host = teacher()
    ann = student(host, "Ann")
    before = ranked(host)
    table = downloaded(host, "csv")
    host.send("move", stage="open", times=2)
    host.send("set", values={"benefit": 6, "execution_error": 0.1})
    ann.send("enter", name="Ann II", rule="GBGG", intolerance=0.7)
    assert ann.state["room"]["number"] == 2
    assert ann.state["room"]["rules"] == ["A gift costs 1, is worth 6", "Gifts fail: 10%"]
    assert own(ann.state["result"])["strategy"] == "GBBB@0.2" and downloaded(ann, "csv") == table
    after = ranked(host)
    assert after["number"] == 2 and after["rules"] != before["rules"]
    assert own(polled(ann)["result"])["strategy"] == "GBGG@0.7"


def test_a_trial_is_against_the_house_alone_under_the_rooms_rules():
    host = teacher()
    student(host, "Rival", "BGGB", 0.4)
    ann, shares = student(host), []
    for benefit in (9, 1):
        host.send("set", values={"benefit": benefit})
        ann.send("try", rule="BBBB", intolerance=0.5)
        trial = ann.finish().state["trial"]
        shares.append(own(trial)["share"])
    assert all(row["house"] for row in trial["rows"]) and shares[0] < 0.05 < 0.3 < shares[1]
    assert polled(host)["room"]["count"] == 1


def test_trials_take_turns_are_shared_and_a_dropped_one_blocks_nobody(monkeypatch):
    monkeypatch.setattr(trials, "_known", {})
    monkeypatch.setattr(trials, "_playing", threading.Lock())
    dropped, first, same = (
        trials.ranking(trials.trial(contest.FIRST_SETTINGS, strategy))
        for strategy in ("BGBG@0.2", "GGBG@0.2", "GGBG@0.2")
    )
    assert next(dropped) > 0 and next(first) == next(same) == 0
    dropped.close()
    assert next(first) > 0 and list(first)[-1] == 1 and list(same) == []


def test_one_person_plays_the_house():
    alone = teacher(alone=True)
    alone.send("enter", name="Mine", rule="GBBB", intolerance=0.2)
    result = ranked(alone)
    assert own(result)["names"] == ["Mine"] and len(result["rows"]) == 7
    assert "no room" in student(alone).state["error"]


def test_a_removed_name_is_nowhere_but_a_begun_match_stays_as_it_was():
    host = teacher()
    for name, rule in (("Early", "BGBG"), ("Tardy", "BGGB"), ("Ann", "GBBB")):
        student(host, name, rule)
    host.send("move", stage="match")
    host.send("remove", number=1)
    assert polled(host)["match"]["count"] == 8
    host.send("show", generation=1)
    host.send("remove", number=2)
    assert len(ranked(host)["rows"]) == 8
    everything = str(host.state) + downloaded(host, "csv") + downloaded(host, "py")
    assert "Tardy" not in everything and "Early" not in everything and "(removed)" in everything


def test_a_failure_is_shown_and_entries_can_be_opened_again(monkeypatch):
    def broken(self):
        yield 1 / 0

    monkeypatch.setattr(contest.Contest, "film", broken)
    student(host := teacher(), "Ann")
    host.send("move", stage="match")
    wait_until(lambda: "ZeroDivisionError" in host.send("poll")["waiting"]["fault"])
    assert host.send("move", stage="open")["room"]["count"] == 1


def test_an_edited_model_is_refused_rather_than_ignored(monkeypatch):
    monkeypatch.setattr("reputation_model.agents.Player.decide", lambda self, other: True)
    student(host := teacher(), "Ann")
    assert "needs the compiled engine" in host.send("move", stage="match")["error"]
    assert polled(host)["room"]["stage"] == "open"


@pytest.mark.parametrize("work", ["film", "ranking"])
def test_so_is_one_that_is_edited_after_entries_have_closed(monkeypatch, work):
    closed = contest.Contest.of(contest.FIRST_SETTINGS, [], seed=1)
    monkeypatch.setattr("reputation_model.agents.Player.decide", lambda self, other: True)
    with pytest.raises(InputError, match="needs the compiled engine"):
        next(getattr(closed, work)())
