"""What the Mesa model's data collector takes down. All of it can be pickled."""

import inspect
from functools import partial
from operator import attrgetter
from typing import Any

import mesa

from .names import player_names


def collector(model: Any, collect_players: bool) -> mesa.DataCollector:
    p = model.parameters
    for name in model.model_reporters:
        p.check_column("A reporter", name, p.names)
    of_model = {"generation": "generation", "cooperation": "cooperation"}
    of_model |= {name: partial(share_of, strategy=name) for name in p.names}
    of_model |= {name: partial(_of_model, name=name) for name in model.model_reporters}
    of_players: dict[str, Any] = {}
    if collect_players:
        of_players = {"name": _name}
        of_players |= {name: attrgetter(name) for name in ("strategy", "payoff")}
        of_players |= {"memory": _memory, "position": attrgetter("pos")}
    of_players |= {name: partial(_of_player, name=name) for name in model.agent_reporters}
    return mesa.DataCollector(of_model, of_players)


def share_of(model: Any, strategy: str) -> float:
    return [player.strategy for player in model.players].count(strategy) / len(model.players)


def report(reporter: Any, subject: Any) -> Any:
    """What a reporter says, in any of the forms that Mesa allows."""
    if isinstance(reporter, str):
        return getattr(subject, reporter)
    if isinstance(reporter, list):
        first = [subject] if isinstance(subject, mesa.Agent) else []
        return reporter[0](*first, *reporter[1])
    return reporter() if inspect.ismethod(reporter) else reporter(subject)


def _of_model(model: Any, name: str) -> Any:
    return report(model.model_reporters[name], model)


def _of_player(player: Any, name: str) -> Any:
    return report(player.model.agent_reporters[name], player)


def _name(player: Any) -> Any:
    model = player.model
    return player_names(model.parameters)[player.unique_id - model.players[0].unique_id]


def _memory(player: Any) -> tuple[str, ...]:
    return tuple(player.memory)
