"""`make_app`: what app.py calls, to plug its own strategies or model into the Lab."""

import os
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ..inputs.values import InputError, read, shown
from ..mesa_engine.subclasses import own_keywords
from ..parameters import ABOUT, full_name, parse
from .parts.offer import READERS, Offer
from .shell.controls import control_options, make_control
from .shell.plugins import Plugins

if TYPE_CHECKING:
    import solara


def make_app(
    *,
    strategies: object = None,
    model_class: type | None = None,
    player_class: type | None = None,
    model_params: Mapping[str, Any] | None = None,
) -> "list[solara.Route]":
    """Make the app, with a Lab that plays what is given here.

    Args:
        strategies: The competing strategies, as in `Run`: names, functions or both.
        model_class: A subclass of `ReputationModel`, to play instead of it.
        player_class: A subclass of `Player`, to play instead of it.
        model_params: For each parameter, or keyword of your model, a fixed value or a control in
            Mesa's form, such as `{"type": "SliderInt", "value": 2, "min": 1, "max": 9}`.

    Returns:
        The list that app.py must name `routes`, where `solara run` looks for it.
    """
    from . import pages  # imported late, so that `import *` does not load Solara

    reloader = pages.server and pages.server.reloader
    try:
        plugins = plugins_of(strategies, model_class, player_class, model_params)
    except Exception as error:
        if not reloader:
            raise
        reloader.report(error)  # it is shown in the page until the next save
        plugins = Plugins()
    if reloader and isinstance(model_params, Mapping):
        network = model_params.get("topology")
        file = network.get("file") if isinstance(network, Mapping) else network
        if isinstance(file, str | os.PathLike):
            reloader.watched.add(Path(file))
    return pages.routes_for(plugins)


def plugins_of(
    strategies: object,
    model_class: type | None,
    player_class: type | None,
    model_params: Mapping[str, Any] | None,
) -> Plugins:
    """Check the arguments of `make_app`, by making the Lab's first run from them."""
    if not isinstance(model_params, Mapping | None):
        raise InputError(f"model_params cannot be {shown(model_params)}: it must be a dict.")
    if strategies is model_class is player_class is None and not model_params:
        return Plugins()
    own = own_keywords(model_class if isinstance(model_class, type) else None)
    values: dict[str, Any] = {} if strategies is None else {"strategies": strategies}
    controls = []
    for key, given in (model_params or {}).items():
        name = key if key in own else full_name("seed" if key == "rng" else str(key), own)
        if name in values:
            raise InputError(f"{name} is given twice.")
        if options := control_options(given):
            if name in ("strategies", "shares"):
                raise InputError(f"{name} cannot have a control: the Lab has its own for that.")
            control, given = make_control(name, options, None if name in own else READERS[name])
            controls.append(control)
        elif name in ("size", "periods", "population") and name not in own:
            read(name, given, READERS[name])  # before a run of that size is made
        values[name] = given
    if values.get("seed", 0) is None:
        del values["seed"]
    offer = Offer(Plugins(model_class, player_class, values, tuple(controls)))
    p = offer.check(offer.first)
    for name in values.keys() & ABOUT.keys() - own.keys():
        is_list = name == "strategies"
        values[name] = p.strategies if is_list else parse(name, values[name], p.strategies)
    return Plugins(model_class, player_class, MappingProxyType(values), tuple(controls))
