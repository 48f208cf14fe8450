"""The Phase map page: Figs. 1–2 beside the theory, for the paper's settings or the visitor's."""

from dataclasses import replace
from typing import ClassVar

from ...inputs import limits as model_limits
from ...inputs.values import InputError, read
from ...parameters import Parameters
from ...theory.point import TITLES
from ...world.edit_detection import edited
from ..parts import display, limits, plots, rule_sets, words
from ..parts.address import link_of
from ..parts.links import OPTIONS, query_of
from ..parts.offer import PAPER
from ..parts.script import Script
from ..shell.commands import conform
from ..shell.session import Reply, Session, Visit
from . import maps
from .maps import Map

_TOO_SHORT = (
    "Under asynchronous updating, at most {} players have switched by then: "
    "these runs may be far from their end."
)


def _with_percents(rows: list[list[float]]) -> dict[str, list]:
    return {"values": rows, "percents": [list(map(words.percent, row)) for row in rows]}


class PhaseMap(Session):
    _paper_map: ClassVar[Map | None] = None  # with its theories, once any tab has worked them out

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        link = link_of(visit, PAPER, ("computed", "engine", "rules"))
        self.problem, self.parameters = link.problem, link.parameters
        self.rules = link.options.get("rules", rule_sets.usual_rules(link.parameters.rule))
        if link.script.generation or link.script.edits:
            self.problem = "A map has no use for a link's generation and changes by hand."
        self.mine = Map.of(conform("map", visit.kept["map"], dict)) if "map" in visit.kept else None
        self._wanted: tuple[Parameters, rule_sets.Rules] | None = None  # the map under way
        if link.options.get("computed") and not self._is_computed():
            try:
                self.on_compute()
            except InputError as error:
                self.problem = str(error)

    def opening(self) -> Reply:
        return super().opening() | self._find_theories()

    def on_set(self, values: dict[str, object]) -> Reply:
        self.parameters = PAPER.changed(Script(self.parameters), values).start
        return self._settings()

    def on_rules(self, rules: str) -> Reply:
        self.rules = read("rules", rules, OPTIONS["rules"])
        return self._settings()

    def on_paper(self) -> Reply:
        self.mine = None
        return self.on_cancel()

    def on_compute(self) -> Reply:
        p = self.parameters
        if reason := PAPER.why_agents(p):
            raise InputError(
                f"{reason} A map of {len(maps.CELLS) * maps.RUNS:,} runs is too slow on them here. "
                "Replay a cell in the Lab, or use `reputation sweep`."
            )
        limits.limit_effort(p, limits.APP_MAP_EFFORT, "for a map", "Try `reputation sweep`.")
        if p.seed > (most := model_limits.SEED - maps.RUNS + 1):
            raise InputError(f"seed cannot be {p.seed} for a map: it must be at most {most:,}.")
        reply = self.start(maps.computed(p, self.rules), then=self._show)
        self._wanted = p, self.rules
        return reply | self._settings()

    def on_cancel(self) -> Reply:
        self._wanted = None
        return super().on_cancel() | self.view() | self._find_theories()

    def view(self) -> Reply:
        shown = self._shown
        p = shown.parameters
        source = "With your settings" if self.mine else "With the paper’s settings"
        settings = {name: v for name, v in p.unusual().items() if name not in maps.CELL}
        length = f"{shown.runs} runs of {shown.generations:,} generations"
        is_slow = p.updating == "asynchronous" and "updating" not in p.idle()
        theories = {TITLES[name]: maps.rounded(each) for name, each in shown.theories.items()}
        return self._settings() | {
            "label": f"{source}: the mean of {length}.",
            "tooShort": _TOO_SHORT.format(shown.generations) if is_slow else "",
            "madeWith": words.assigned(settings) if self.mine else "",
            "idle": words.idle(p).get("rule", "").replace("No", "The rule, like H0, has no"),
            "isShipped": not self.mine,
            "edited": ", ".join(edited()),
            "spec": plots.phase_map(),
            "strategies": words.strategies(p.names),
            "rules": rule_sets.view(shown.rules, p.context)["rules"],
            "cells": maps.cells_of(shown.rules),
            "lattice": _with_percents(maps.rounded(shown.lattice)),
            "theories": {title: _with_percents(theories[title]) for title in reversed(theories)},
            "whyNot": list(dict.fromkeys(maps.why_no_theory(p, shown.rules).values())),
            "replay": query_of(p, engine="compiled", generations=shown.generations),  # first run
            "kept": {"map": self.mine and self.mine.data()},
        }

    def _settings(self) -> Reply:
        p, rules = self.parameters, self.rules
        is_mine = self._is_computed() or self._wanted == (p, rules)
        remark = words.leading_eight_remark(*(replace(p, rule=rule) for rule in rules))
        query = query_of(p, **rule_sets.link_option(rules, p.rule))
        return {
            "settings": display.settings(p) | {"remark": remark},
            "ruleSet": rule_sets.view(rules, p.context),
            "query": f"{query}&computed=true" if is_mine else query,
            "carry": query_of(p),
            "unlike": self._unlike(),
            "isComputing": self._wanted is not None,
        }

    @property
    def _shown(self) -> Map:
        return self.mine or self._paper_map or maps.shipped()

    def _unlike(self) -> str:
        """Name the settings that the map on the screen does not have."""
        theirs, axes = vars(self._shown.parameters), (*maps.CELL, "seed")
        ours = {name: value for name, value in vars(self.parameters).items() if name not in axes}
        others = words.assigned({name: v for name, v in ours.items() if v != theirs[name]})
        rules = f"rules = {','.join(self.rules)}" * (self.rules != self._shown.rules)
        return ", ".join(filter(None, [rules, others]))

    def _is_computed(self) -> bool:
        has_seed = self.mine is not None and self.mine.parameters.seed == self.parameters.seed
        return has_seed and not self._unlike()

    def _show(self, computed: Map) -> Reply:
        self.mine, self._wanted = computed, None
        return self.view()

    def _find_theories(self) -> Reply:
        def keep(with_theories: Map) -> Reply:
            PhaseMap._paper_map = with_theories
            return self.view()

        is_needed = not (self.mine or self._paper_map or self.job)
        return self.start(maps.with_theories(maps.shipped()), then=keep) if is_needed else {}
