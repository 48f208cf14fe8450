"""What is played, and what is made of it."""

import base64
import csv
import io
import threading

import pytest
from PIL import Image, ImageColor

from reputation_model import InputError, simulate
from reputation_model.web.server import jobs
from reputation_model.web.tournament import contest, trials
from reputation_model.web.tournament.worlds import ERRORS, FIRST_SETTINGS, WORLDS
from tests.processes import wait_until
from tests.web.tournament.people import at, downloaded, polled, ranked, student, teacher

pytestmark = pytest.mark.slow


def own(view):
    (row,) = [row for row in view["rows"] if row["isOwn"]]
    return row


def pixels(match):
    """Count the picture's pixels of each colour."""
    image = Image.open(io.BytesIO(base64.b64decode(match["image"].partition(",")[2])))
    return {colour: count for count, colour in image.convert("RGB").getcolors()}


def test_the_match_is_the_models_run_and_each_phone_shows_its_own():
    host = teacher()
    ann, _ = student(host, "Ann", "GBBB", 0.3), student(host, "Bo", "GBGG", 0.8)
    host.send("move", stage="match")
    polled(host)
    host.send("show", generation=12)
    strategies = ["GBBB@0.2", "GBGG@0.7", "allc", "alld"]
    strategies += [f"{rule}@0.5" for rule in ("GBBB", "GBBG", "GBGB", "GBGG")]
    shares = simulate(
        12, strategies=strategies, size=20, benefit=FIRST_SETTINGS["benefit"], seed=7
    ).iloc[-1][strategies]
    assert {row["strategy"]: row["share"] for row in host.state["match"]["rows"]} == dict(shares)

    match = polled(ann)["match"]
    row = own(match)
    assert row["names"] == ["Ann"] and row["share"] == shares["GBBB@0.2"] > 0
    assert row["place"] == 1 + sum(shares > row["share"])
    found = pixels(match)
    assert len(found) == 2 and found[ImageColor.getrgb(row["colours"][0])] / 400 == row["share"]


def test_equal_designs_share_a_rank_and_neither_copies_nor_order_change_a_score():
    few, many = teacher(), teacher()
    student(few, "Ann", "GBBB", 0.2), student(few, "Bo", "BGGB", 0.4)
    student(many, "Bo", "BGGB", 0.45)
    twins = [student(many, f"Twin {n}", "GBBB", h) for n, h in enumerate((0.2, 0.25, 0.3))]
    saint = student(many, "Saint", "GGGG", 0.6)
    first, second = (
        [(row["strategy"], row["place"], row["share"], row["low"]) for row in ranked(host)["rows"]]
        for host in (few, many)
    )
    assert first == second and len(first) == 8
    assert {tuple(own(polled(twin)["result"])["names"]) for twin in twins} == {
        ("Twin 0", "Twin 1", "Twin 2")
    }
    assert own(polled(saint)["result"])["house"] == "Always gives"


def test_the_finale_names_the_live_matchs_winner_whether_or_not_it_was_watched():
    watched, skipped = teacher(), teacher()
    for host in (watched, skipped):
        student(host, "Ann", "GBGB", 0)
    watched.send("move", stage="match")
    watched.send("show", generation=100)
    rows = polled(watched)["match"]["rows"]
    winners = [row for row in rows if row["share"] == max(each["share"] for each in rows)]
    assert ranked(watched)["matchWinners"] == winners == ranked(skipped)["matchWinners"]


def test_the_ranking_shows_what_was_entered():
    host = teacher()
    student(host, "Ann", "GBBB", 0.75), student(host, "Bo", "GBBG", 0.5)
    host.send("set", values={"context": "reputation"})
    ranked(host)
    host.send("move", stage="open")
    host.send("set", values={"context": "last-action"})
    result = host.state["result"]
    ann, bo = (next(row for row in result["rows"] if n in row["names"]) for n in ("Ann", "Bo"))
    assert ann["threshold"] == "0.75" and (bo["names"], bo["house"]) == (["Bo"], "Stern judging")
    assert dict(zip(result["actions"], bo["verdicts"], strict=True)) == {
        "Gave to someone trusted": True,
        "Refused someone trusted": False,
        "Gave to someone not trusted": False,
        "Refused someone not trusted": True,
    }


def test_every_entry_keeps_its_colour_whoever_revises_joins_or_leaves():
    def colours(result):
        return {
            name: colour
            for row in result["rows"]
            for name, colour in zip(row["names"] or [row["house"]], row["colours"], strict=True)
        }

    host = teacher()
    ann, bo, _ = (
        student(host, *each) for each in [("Ann", "BGBG"), ("Bo", "BBGG"), ("Cy", "GGBB")]
    )
    before = colours(ranked(host))
    host.send("move", stage="open")
    ann.send("withdraw")
    bo.send("enter", name="Bo", rule="GGBB", intolerance=0.2)  # the same as Cy's
    student(host, "Di", "BBBG")
    after = colours(ranked(host))
    assert len(set(after.values())) == len(after) == 9
    del before["Ann"], after["Di"]
    assert before == after


def test_entries_that_play_as_one_share_its_squares_in_their_own_colours():
    host = teacher()
    twins = [student(host, name) for name in ("Ann", "Bo")]
    host.send("move", stage="match")
    found = pixels(polled(host)["match"])
    counts = [found[ImageColor.getrgb(each.state["entry"]["colour"])] for each in twins]
    assert sum(counts) / sum(found.values()) == own(polled(twins[0])["match"])["share"]


def test_a_named_world_replaces_every_setting_but_the_seeds():
    host = teacher()
    for world in WORLDS:
        assert not host.send("set", values=dict.fromkeys(ERRORS, 0.03))["room"]["world"]
        room = host.send("set", values=world.settings)["room"]
        assert room["world"] == world.name and room["settings"]["seeds"] == "10"
        assert "0.03" not in room["settings"].values()


def test_clearing_entries_leaves_the_last_result_whole():
    student(host := teacher(), "Ann")
    result = ranked(host)
    assert "only while they are open" in host.send("clear")["error"]
    host.send("move", stage="open")
    assert host.send("clear")["room"]["count"] == 0 and host.state["result"] == result


@pytest.mark.parametrize(
    ("alone", "is_local", "priority"),
    [(False, True, "LOCAL_CLASS_ROOM"), (False, False, "CLASS_ROOM"), (True, True, "NORMAL")],
)
def test_a_class_goes_first_in_the_queue(monkeypatch, alone, is_local, priority):
    asked, submit = [], jobs.submit
    monkeypatch.setattr(jobs, "submit", lambda work, p: asked.append(p.name) or submit(work, p))
    host = teacher(alone, site=at(is_local=is_local))
    host.send("enter", name="Mine", rule="GBBB", intolerance=0.2)
    assert ranked(host) and set(asked) == {priority}


def test_the_python_repeats_the_csv_and_names_stay_text_in_both(capsys):
    host = teacher()
    typed = ["=1+1", "+A1", "-2", "@SUM(A1)", "＝1", "007", 'a;=1,"b"', "'''\\\"{x}", "Zoë 🦊"]
    for number, name in enumerate(typed):
        student(host, name, ("GBBB", "GBGG", "BBBB")[number % 3], 0.2)
    values = {"benefit": 2.5, "context": "reputation"} | dict.fromkeys(ERRORS, 0.02)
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
    assert ann.state["room"]["rules"] == ["A gift costs 1, is worth 6", "Gifts that fail: 10%"]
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
    monkeypatch.setattr(trials, "_results", {})
    monkeypatch.setattr(trials, "_playing", threading.Lock())
    dropped, first, same = (
        trials.ranking(trials.trial(FIRST_SETTINGS, strategy))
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


def test_a_result_is_sent_again_after_a_removal_and_a_second_round_but_not_for_each_frame():
    host = teacher()
    ann, _ = student(host, "Ann"), student(host, "Rude", "GBGB")
    ranked(host)
    assert "Rude" in str(polled(ann)["result"])
    host.send("remove", number=2)
    assert "Rude" not in str(polled(ann)["result"]) + str(host.state["result"])
    host.send("move", stage="open")
    host.send("move", stage="match")
    polled(ann)
    host.send("show", generation=1)
    assert "result" not in ann.send("poll")
    assert ann.reloaded().state["result"] == ann.state["result"]
    host.send("move", stage="ranking")
    assert polled(ann)["result"]["number"] == 2


def test_a_failure_is_shown_and_entries_can_be_opened_again(monkeypatch):
    def broken(self):
        yield 1 / 0

    monkeypatch.setattr(contest.Contest, "match", broken)
    student(host := teacher(), "Ann")
    host.send("move", stage="match")
    wait_until(lambda: "ZeroDivisionError" in host.send("poll")["waiting"]["fault"])
    assert host.send("move", stage="open")["room"]["count"] == 1


def test_an_edited_model_is_refused_rather_than_ignored(monkeypatch):
    monkeypatch.setattr("reputation_model.agents.Player.decide", lambda self, other: True)
    student(host := teacher(), "Ann")
    assert "needs the compiled engine" in host.send("move", stage="match")["error"]
    assert polled(host)["room"]["stage"] == "open"


@pytest.mark.parametrize("work", ["match", "ranking"])
def test_so_is_one_that_is_edited_after_entries_have_closed(monkeypatch, work):
    closed = contest.Contest.of(FIRST_SETTINGS, [], seed=1)
    monkeypatch.setattr("reputation_model.agents.Player.decide", lambda self, other: True)
    with pytest.raises(InputError, match="needs the compiled engine"):
        next(getattr(closed, work)())
