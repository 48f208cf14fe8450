"""What the Mesa model's data collector records. All of it can be pickled."""

import contextlib
import copy
import inspect
from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import mesa

from ..world.players import player_names
from .user_code import place_of

if TYPE_CHECKING:
    from ..agents import Player
    from .base_model import BaseModel


def collector(model: "BaseModel", collect_players: bool) -> mesa.DataCollector:
    """A collector of the usual columns, the `outputs`, and a subclass's reporters."""
    p, outputs = model.parameters, model._outputs.columns(model.parameters)
    for name in model.model_reporters:
        p.check_column("A reporter", name, [*p.names, *outputs])
    of_model: dict[str, Any] = {"generation": "generation", "cooperation": "cooperation"}
    of_model |= {name: partial(share_of, strategy=name) for name in p.names}
    of_model |= {name: partial(_of_model, name=name) for name in model.model_reporters}
    of_model |= {name: partial(_output, place=place) for place, name in enumerate(outputs)}
    of_players: dict[str, Any] = {}
    if collect_players:
        of_players = {"name": _name}
        of_players |= {name: attrgetter(name) for name in ("strategy", "payoff")}
        of_players |= {"memory": _memory, "position": attrgetter("pos"), "played": _played}
    of_players |= {name: partial(_of_player, name=name) for name in model.agent_reporters}
    return mesa.DataCollector(of_model, of_players)


def share_of(model: "BaseModel", strategy: str) -> float:
    return [player.strategy for player in model.players].count(strategy) / len(model.players)


def report(reporter: Any, subject: "BaseModel | Player") -> Any:
    """What a reporter says, in any of the forms that Mesa allows."""
    if isinstance(reporter, str):
        return getattr(subject, reporter)
    if isinstance(reporter, list):
        first = [subject] if isinstance(subject, mesa.Agent) else []
        return reporter[0](*first, *reporter[1])
    return reporter() if inspect.ismethod(reporter) else reporter(subject)


def own_player_columns(model: "BaseModel") -> dict[str, list]:
    """What the user's reporters say of each player now."""
    usual = (_name, _memory, _played)
    return {
        name: [report(reporter, player) for player in model.players]
        for name, reporter in getattr(model.datacollector, "agent_reporters", {}).items()
        if reporter not in usual and name not in ("strategy", "payoff", "position")
    }


def drop_rows(data: mesa.DataCollector, count: int, after_step: int) -> None:
    """Forget the last rows of the model, and the players' rows of the steps after one."""
    for values in data.model_vars.values():
        del values[max(0, len(values) - count) :]
    for step in [step for step in data._agent_records if step > after_step]:
        del data._agent_records[step]
    if hasattr(data, "_collection_steps"):  # by which Mesa 3.5's `batch_run` finds a row
        data._collection_steps = [step for step in data._collection_steps if step <= after_step]


def set_steps(model: mesa.Model, steps: int) -> None:
    """Set Mesa's count of steps. Mesa 3.5 labels rows with a time, and schedules steps by it."""
    if hasattr(model, "_event_list"):
        for event in model._event_list._events:
            event.time += steps - model.steps
        model.time += steps - model.steps
    model.steps = steps


@contextlib.contextmanager
def reporting_at_the_end(model: "BaseModel") -> Iterator[dict[str, Any]]:
    """Wrap a subclass's `step`, which may go on after its row was collected.

    A reporter that changed only afterwards gets its later value, so that it does not lag a row.
    One that changed both before and after, such as a count that is reset, keeps the collected
    value. The yielded dictionary is filled with each model reporter's value.
    """
    data = model.datacollector
    row: dict[str, Any] = {}
    usual = {"generation", *model.parameters.outputs, *model._outputs.columns(model.parameters)}
    lengths = {name: len(values) for name, values in data.model_vars.items()}
    before: dict[str, Any] = {}
    players_before: dict[str, list] = {}
    with contextlib.suppress(Exception):  # a reporter need not work before the first step
        own = [name for name in data.model_reporters if name not in usual]
        before = {name: copy.deepcopy(report(data.model_reporters[name], model)) for name in own}
        players_before = own_player_columns(model)
    yield row

    def settled(name: str, first: Any, collected: Any, now: Any) -> Any:
        if name in usual or _is_same(collected, first) or _is_same(collected, now):
            return now
        if not _is_same(now, first):
            model.notify_once(
                f"The reporter {name} changes both before and after "
                f"{place_of(type(model), 'step')} collects its row. The row has the earlier value: "
                "for the later one, move that code to the end of mutate."
            )
        return collected

    model._output_row = None
    is_our_row = "collect_row" in model._drawn
    for name, values in data.model_vars.items():
        row[name] = report(data.model_reporters[name], model)
        if len(values) > lengths.get(name, 0):
            row[name] = settled(name, before.get(name), values[-1], row[name])
            if is_our_row:
                values[-1] = copy.deepcopy(row[name])
    if is_our_row and data is model._own_collector and model.steps in data._agent_records:
        columns = list(zip(*data._agent_records[model.steps], strict=True))
        now = list(zip(*data._record_agents(model), strict=True))
        for place, name in enumerate(data.agent_reporters, start=2):  # after the step and the id
            first = players_before.get(name, columns[place])
            columns[place] = settled(name, tuple(first), columns[place], now[place])
        data._agent_records[model.steps] = list(zip(*columns, strict=True))


def _is_same(one: Any, other: Any) -> bool:
    """Equal, or both NaN. What cannot be compared, such as an array, counts as the same."""
    try:
        return bool(one == other or (one != one and other != other))
    except ValueError:
        return True


def _of_model(model: "BaseModel", name: str) -> Any:
    return report(model.model_reporters[name], model)


def _of_player(player: "Player", name: str) -> Any:
    return report(player.model.agent_reporters[name], player)


def _output(model: "BaseModel", place: int) -> float:
    if model._output_row is None:
        model._output_row = model._outputs.row(model.parameters, model.state, model.player_table)
    return model._output_row[place]


def _number(player: "Player") -> int:
    return player.unique_id - player.model.players[0].unique_id


def _name(player: "Player") -> str | int:
    return player_names(player.model.parameters)[_number(player)]


def _played(player: "Player") -> str:
    return player.model._played[_number(player)] if player.model._played else player.strategy


def _memory(player: "Player") -> tuple[str, ...]:
    return tuple(player.memory)
