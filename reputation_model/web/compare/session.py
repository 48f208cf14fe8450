"""The Compare page: four rules on one seed, under the same changes."""

from dataclasses import replace

from ...inputs.values import InputError, read
from ...parameters import Parameters
from ..parts import display, limits, plots, rule_sets, words
from ..parts.address import Address, link_of
from ..parts.links import OPTIONS, query_of
from ..parts.offer import PAPER
from ..parts.script import Script
from ..shell.session import Reply, Session, Visit
from .tiles import Tiles


class Compare(Session):
    script: Script
    rules: rule_sets.Rules

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        link = link_of(visit, PAPER, ("stop", "engine", "rules"))
        self.problem, self.stop = link.problem, link.options.get("stop")
        try:
            usual = rule_sets.usual_rules(link.parameters.rule)
            self._begin(link.script, link.options.get("rules", usual))
        except InputError as error:
            self.problem = f"{error} The page shows the defaults."
            self._begin(PAPER.script({}), rule_sets.PAPER_RULES)

    def opening(self) -> Reply:
        """Start any replay. The page has its final address and settings from the start."""
        reply = super().opening()
        if self.tiles.generation < self.script.generation:
            label = f"Playing again, to generation {self.script.generation:,}"
            reply |= self.start(self._replay, label, lambda _: self.view(), blocks=True)
        return reply

    def on_cancel(self) -> Reply:
        super().on_cancel()
        self.script = self.script.until(self.tiles.generation)
        return self.view()

    def on_step(self, generations: object = 1) -> Reply:
        limits.limit_generations(self.tiles.generation)
        is_ahead = (stop := self.stop or 0) > self.tiles.generation
        self.tiles.advance(generations, stop if is_ahead else limits.APP_GENERATIONS)
        self.script.generation = self.tiles.generation
        return self._frame() | {"finished": self.tiles.generation == self.stop}

    def on_stop_at(self, generation: str) -> Reply:
        self.stop = read("Stop at", generation, OPTIONS["stop"]) if generation.strip() else None
        return self.view()

    def on_reset(self) -> Reply:
        self._begin(self.script.latest, self.rules)
        return self.view()

    def on_rules(self, rules: str) -> Reply:
        self._begin(self.script.latest, read("rules", rules, OPTIONS["rules"]))
        return self.view()

    def on_set(self, values: dict[str, object]) -> Reply:
        new = PAPER.changed(self.script.latest, values)
        edit = self.script.edit_to(new)
        if edit is None or "rule" in edit.values:
            self._begin(new, self.rules)
        elif edit.values:
            PAPER.check(new.start, len(self.rules))
            self.script.check_limit(edit)
            for run in self.tiles.runs:
                run.change(**edit.values)
            self.script.add(edit)
        return self.view()

    def on_new_seed(self) -> Reply:
        return self.on_set({"seed": Parameters.of({}).seed})

    def view(self) -> Reply:
        p, self._address = self.script.latest.start, Address(self.script, PAPER)
        remark = words.leading_eight_remark(*(run.parameters for run in self.tiles.runs))
        return self._frame() | {
            "settings": display.settings(p) | {"remark": remark},
            "ruleSet": rule_sets.view(self.rules, p.context),
            "spec": plots.curves(p.outputs, is_small=True),
            "stop": self.stop,
            "whyAgents": PAPER.why_agents(p),
            "carry": query_of(p),
            "kept": self._address.kept(),
        }

    def _frame(self) -> Reply:
        rules = rule_sets.link_option(self.rules, self.script.start.rule)
        at = self.script.generation or None
        return {
            "query": self._address.query(**rules, stop=self.stop, at=at),
            "tiles": self.tiles.view(),
            "marks": plots.marks(self.script.until(self.tiles.generation)),
        }

    def _begin(self, script: Script, rules: rule_sets.Rules) -> None:
        if any("rule" in edit.values for edit in script.edits.values()):
            raise InputError("A link to Compare cannot change the rule: each run has its own.")
        PAPER.check(script.heaviest(), len(rules))
        self.tiles = Tiles([replace(script.start, rule=rule) for rule in rules])
        self.script, self.rules, self._replay = script, rules, self.tiles.replay(script)
        next(self._replay)  # any paint before the first generation
