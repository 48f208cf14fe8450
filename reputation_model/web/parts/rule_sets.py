"""The four rules that Compare and the phase map put side by side."""

from ...charts.labels import title_of
from ...norms import LEADING_EIGHT, RULES, rule_of
from ...parameters import parse
from . import words

Rules = tuple[str, ...]
PAPER_RULES: Rules = tuple(RULES)
_LEADING = tuple(LEADING_EIGHT)
SETS = {"The paper’s four": PAPER_RULES, "L1 to L4": _LEADING[:4], "L5 to L8": _LEADING[4:]}


class RulesReader:
    allowed = "four different rules, with commas between"

    def parse(self, value: object) -> Rules:
        if not isinstance(value, str) or len(names := value.split(",")) != len(PAPER_RULES):
            raise ValueError
        rules = tuple(parse("rule", name) for name in names)
        if len(set(rules)) < len(rules):
            raise ValueError
        return rules


def usual_rules(rule: str) -> Rules:
    """Return the four to show for a link that has this `rule`, and no `rules`."""
    others = PAPER_RULES if rule_of(rule).is_second_order else (rule, *PAPER_RULES[1:])
    return next((rules for rules in SETS.values() if rule in rules), others)


def link_option(rules: Rules, rule: str) -> dict[str, str]:
    """Return what a link with this `rule` needs to show these four."""
    return {} if rules == usual_rules(rule) else {"rules": ",".join(rules)}


def view(rules: Rules, context: str) -> dict[str, object]:
    """Return the data of RuleSet.vue."""
    return {
        "text": ",".join(rules),
        "sets": {title: ",".join(each) for title, each in SETS.items()},
        "rules": [
            {"name": rule, "title": title_of(rule), "table": words.rule_table(rule, context)}
            for rule in rules
        ],
    }
