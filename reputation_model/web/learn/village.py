"""The second step: nine players, in slow motion."""

from ...run import Run
from ..server.jobs import Work
from ..slow_motion.film import film
from .step import Data, Exercise, Field, Step, parameters

# Each player has two turns, and this seed starts with three players of each strategy.
P = parameters(
    size=3, periods=2, activation="shuffled", rule="image-scoring", intolerance=0.5, seed=151
)
GOAL = "Watch one generation. Who gets copied, and why?"
COLOURS = "Yellow players always give, the grey never give, and the blue give if deserved."
CLICKER_STOPS = 3  # a presenter's clicker shows this many scenes of each kind, and skips the rest


class Village(Step):
    """Each place is one generation."""

    topic, title, view = "village", "A village in slow motion", "learn-village"
    places = 10

    def fields(self) -> dict[str, Field]:
        return {"scene": Field(0, P.players * (P.periods + 1) + 1)}

    def content(self, place: int) -> Work[Data]:
        played = yield from _film(place)
        kinds = [scene["kind"] for scene in played["scenes"]]
        return {
            "goal": GOAL,
            "film": played,
            "stops": [n for n, kind in enumerate(kinds) if kinds[:n].count(kind) < CLICKER_STOPS],
            "hasNext": place + 1 < self.places,
        }

    def exercise(self) -> Exercise:
        return Exercise(GOAL, background=[COLOURS])

    def solution(self) -> Work[list[str]]:
        """Quote the comparisons with the highest and the lowest chance of copying."""
        scenes = (yield from _film(0))["scenes"]
        comparisons = [scene for scene in scenes if scene["kind"] == "imitation"]
        comparisons.sort(key=lambda scene: -scene["chance"])
        return ["Each player compares its coins with one neighbour’s, and may copy it."] + [
            f"{scene['reason']} The chance to copy is {scene['percent']}."
            for scene in (*comparisons[:1], *comparisons[-1:])
        ]


def _film(generation: int) -> Work[dict]:
    run = Run(engine="agents", **vars(P))
    run.advance(generation)
    return film(run, names="ABCDEFGHJ")
