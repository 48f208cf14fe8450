"""The last step: how each experiment came out as it was first set, and the student's guesses."""

from collections.abc import Sequence

from ..server.jobs import Work
from ..shell.session import Reply
from .activity import Activity
from .experiment import Experiment


class Summary(Activity):
    topic, title, view_name = "summary", "What keeps giving alive?", "learn-summary"

    def __init__(self, experiments: Sequence[Experiment]) -> None:
        self.experiments = experiments
        self.ended: list[Experiment] = []

    def work(self) -> Work:
        self.ended = []
        for each in self.experiments:
            as_first_set = type(each)({"guesses": each.guesses, "at": each.generations})
            for share in as_first_set.work():
                yield (len(self.ended) + share) / len(self.experiments)
            self.ended.append(as_first_set)

    def view(self) -> Reply:
        cards: list[Reply] = []
        for each in self.ended.copy():  # a job may be adding to it
            view = each.view()
            text = each.takeaway if view["result"]["moral"] else each.title
            cards.append(
                {"topic": each.topic, "title": each.title, "text": text}
                | {"isRight": view["result"]["isRight"], "worlds": view["worlds"]}
            )
        guesses = [card["isRight"] for card in cards if card["isRight"] is not None]
        tally = f"You predicted {sum(guesses)} of {len(guesses)}." if guesses else ""
        return {"cards": cards, "tally": tally}
