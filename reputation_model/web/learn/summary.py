"""The step that recalls how each experiment came out, at the first place of its slider."""

from ..server.jobs import Work
from .experiment import Experiment
from .lattice_steps import EXPERIMENTS
from .sharing import finish, in_turn
from .step import Data, Exercise, Step
from .worlds import world


class Summary(Step):
    topic, title, view = "summary", "What keeps giving alive?", "learn-summary"

    def content(self, place: int) -> Work[Data]:
        worlds = yield from in_turn([_last_frames(each) for each in EXPERIMENTS])
        takeaways = finish(self.solution())  # of the runs that have just been recorded
        cards = [
            {"topic": each.topic, "title": each.title, "text": text}
            | {"place": each.first_place, "generation": each.generations}
            for each, text in zip(EXPERIMENTS, takeaways, strict=True)
        ]
        return {"cards": cards, "worlds": [world for some in worlds for world in some]}

    def exercise(self) -> Exercise:
        return Exercise("Sum up in your own words what keeps giving alive, and what ruins it.")

    def solution(self) -> Work[list[str]]:
        return in_turn([_takeaway(each) for each in EXPERIMENTS])


def _takeaway(experiment: Experiment) -> Work[str]:
    """Return an experiment's lesson if its run bears that out, and else only its title."""
    result = experiment.result((yield from experiment.recordings(experiment.first_place)))
    return experiment.takeaway if result.reason else experiment.title


def _last_frames(experiment: Experiment) -> Work[list[Data]]:
    place = experiment.first_place
    recordings = yield from experiment.recordings(place)
    worlds = zip(experiment.titles(), experiment.points(place), recordings, strict=True)
    return [
        {"topic": experiment.topic, "title": title}
        | dict(world(p, frames[-1:], experiment.shows_opinions))
        for title, p, frames in worlds
    ]
