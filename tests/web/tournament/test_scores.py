"""The ranking's statistics, and the sentence that is drawn from them."""

import numpy as np
import pytest

from reputation_model.web.tournament.leaders import common_trait
from reputation_model.web.tournament.scores import Score, scores


def test_designs_that_the_seeds_do_not_tell_apart_share_a_place():
    held = np.array([[60, 30, 5, 5], [30, 57, 6, 6], [50, 42, 4, 4], [40, 50, 5, 5]])
    found = scores(list("abcd"), held, 100)
    assert [(each.rank, each.place) for each in found] == [(1, 1), (2, 1), (3, 3), (3, 3)]
    # Student's t for three degrees of freedom is 3.182.
    margin = 3.182 * np.std([0.6, 0.3, 0.5, 0.4], ddof=1) / 2
    assert found[0].high == pytest.approx(0.45 + margin, abs=1e-4)


def test_a_steady_lead_wins_though_the_intervals_overlap():
    first, second = scores(list("ab"), np.array([[50, 45], [20, 14], [40, 35], [30, 26]]), 100)
    assert second.high > first.share and (first.place, second.place) == (1, 2)


@pytest.mark.slow
@pytest.mark.parametrize("designs", [2, 7, 30])
def test_among_equal_designs_luck_seldom_names_a_winner_or_drops_one_from_the_tie(designs):
    rng, names = np.random.default_rng(1), list(map(str, range(designs)))
    firsts = []
    for _ in range(1000):
        held = (rng.dirichlet([2] * designs, 50) * 10**6).astype(int)
        firsts.append([each.strategy for each in scores(names, held, 10**6) if each.place == 1])
    # The promised 5%, and two standard errors of 1,000 trials.
    assert np.mean([len(first) == 1 for first in firsts]) < 0.064
    assert np.mean([1 - len(first) / designs for first in firsts]) < 0.064


@pytest.mark.parametrize(
    ("podium", "others", "sentence"),
    [
        (
            "GBGG@0.5 BBBG@0.2 GGBG@0.9",
            "GBGB@0.5 GBBB@0.9 alld",
            "All 3 designs on the podium count “Refused someone who refused” as good, "
            "against none of the other 3.",
        ),
        (
            "GBGB@0.9 BGBG@0.7 alld",
            "GBGB@0.5 BGBG@0.2 BGBG@0.9 GBGB@0",
            "2 of the 3 designs on the podium demand at least 4 good acts in the last 5, "
            "against 1 of the other 4.",
        ),
        (
            "GBGB@0.2 BGBG@0 GBBG@0.2",
            "GBGB@0.4 BGBG@0.5 GBBG@0.9",
            "All 3 designs on the podium give to anyone with 2 or more good acts in the last 5, "
            "against none of the other 3.",
        ),
        ("allc alld GBGB@0.5", "GBBB@0.5", "No switch or threshold sets the designs"),
        ("allc alld GBGB@0.5", "", "All 3 designs are on the podium"),
    ],
)
def test_the_sentence_counts_what_sets_the_podium_apart(podium, others, sentence):
    ranking = [Score(name, 1, 1, 0, 0, 0) for name in podium.split()]
    ranking += [Score(name, 4, 4, 0, 0, 0) for name in others.split()]
    assert common_trait(ranking, "last-action").startswith(sentence)
