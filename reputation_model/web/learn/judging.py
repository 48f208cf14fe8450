"""Two steps on the rules: make your own, and then watch four of them judge one record."""

from dataclasses import replace
from typing import Any

from ...charts.style import title_of
from ...inputs.values import Whole, read
from ...norms import ACTIONS, DISC, NORMS, RULES, verdicts
from ...run import Run, model_of
from ..parts import words
from ..shell.session import Reply
from ..slow_motion.arithmetic import scored
from ..slow_motion.watching import Watcher
from .activity import OVERRULED, Activity, parameters, wholes
from .sliders import INTOLERANCE

P = parameters(size=3, intolerance=0.5)
UNDECIDED, GOOD = -1, 1  # and 0 is bad
NOBODY = len(RULES)  # the choice after the four rules


def _cases(actions: Any) -> list[dict[str, Any]]:
    told = words.actions(P.context)
    return [{"words": told[a], "gave": a[0] == "C", "theyGave": a[1] == "C"} for a in actions]


class OwnRule(Activity):
    topic, title, view_name = "rules", "You be the judge", "learn-rules"

    def __init__(self, saved: dict[str, Any]) -> None:
        given = saved.get("verdicts", [UNDECIDED] * len(ACTIONS))
        self.verdicts = wholes("verdicts", given, UNDECIDED, GOOD, range(4, 5))

    def saved(self) -> dict[str, Any]:
        return {"verdicts": list(self.verdicts)}

    def choose(self, choice: Any) -> None:
        """Twice the action's place, and one more for good."""
        place, verdict = divmod(read("choice", choice, Whole(0, 2 * len(ACTIONS) - 1)), 2)
        self.verdicts[place] = verdict

    def view(self) -> Reply:
        rules = [
            {"title": title_of(rule), "verdicts": verdicts(rule)}
            | {"isYours": list(verdicts(rule)) == self.verdicts}
            for rule in RULES
        ]
        match = next((title_of(r) for r in RULES if list(verdicts(r)) == self.verdicts), None)
        own = f"Your rule is a rare one. Of the {len(NORMS)} possible, these four are well known."
        is_done = UNDECIDED not in self.verdicts
        return {
            "cases": _cases(ACTIONS),
            "verdicts": self.verdicts,
            "rules": rules if is_done else [],
            "result": is_done * (f"Your rule has a name: {match.lower()}." if match else own),
        }


class FourJudges(Activity):
    topic, title, view_name = "score", "Four judges, one record", "learn-judges"

    def __init__(self, saved: dict[str, Any]) -> None:
        record = saved.get("record", [0, 1, 2, 3, 0])
        self.record = wholes("record", record, 0, len(ACTIONS) - 1, range(P.memory, P.memory + 1))
        self.place = INTOLERANCE.read(saved.get("place", INTOLERANCE.place_of(P)))
        self.guess, self.is_shown = None, saved.get("isShown") is True
        if saved.get("guess") is not None:
            self.guess = read("guess", saved["guess"], Whole(0, NOBODY))

    def saved(self) -> dict[str, Any]:
        case = {"record": list(self.record), "place": self.place}
        return case | {"guess": self.guess, "isShown": self.is_shown}

    def choose(self, choice: Any) -> None:
        guess = read("choice", choice, Whole(0, NOBODY))
        if not self.is_shown:
            self.guess, self.is_shown = guess, True

    # A guess is about one record and one H0, so a change of either takes it away.
    def slide(self, place: Any) -> None:
        self.place, self.guess = INTOLERANCE.read(place), None

    def flip(self, place: Any) -> None:
        place = read("place", place, Whole(0, P.memory - 1))
        self.record[place], self.guess = (self.record[place] + 1) % len(ACTIONS), None

    def view(self) -> Reply:
        p, record = INTOLERANCE.set(P, self.place), [ACTIONS[each] for each in self.record]
        judges = [{"title": title_of(rule), "help": words.rule(rule, p.context)} for rule in RULES]
        view = {"cases": _cases(record), "judges": judges, "slider": INTOLERANCE.view(p)}
        if not self.is_shown:
            return view | {"result": "", "guess": None, "isRight": None}
        turns = [_judge(record, replace(p, rule=rule)) for rule in RULES]
        refusing = [place for place, turn in enumerate(turns) if not turn["gave"]]
        result = {0: "All four give.", len(RULES): "All four refuse."}.get(len(refusing))
        if not result:
            *first, last = (judges[place]["title"].lower() for place in refusing)
            result = f"{', '.join(first)} and {last} refuse." if first else f"Only {last} refuses."
        if any(turn["gave"] != turn["scored"]["trusted"] for turn in turns):
            result += f" {OVERRULED}"
        return view | {
            "judges": [judge | turn for judge, turn in zip(judges, turns, strict=True)],
            "result": result[0].upper() + result[1:],
            "guess": self.guess,
            "isRight": None if self.guess is None else self.guess in (refusing or [NOBODY]),
        }


def _judge(record: list[str], p: Any) -> dict[str, Any]:
    model = model_of(Run(engine="agents", **vars(p)))
    watcher, (judge, judged, *_) = Watcher(model), model.players
    judge.strategy = DISC
    judged.memory.extend(record)
    watcher.donate(judge, judged)
    return {"scored": scored(record, model.norm, p.context), "gave": watcher.donations[0].gave}
