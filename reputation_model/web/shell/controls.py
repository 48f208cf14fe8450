"""Reads the controls of `model_params`, which has the form that Mesa's SolaraViz takes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...inputs.values import Flag, InputError, Number, Reader, Whole, read, shown, unknown
from .plugins import Control

MOST_CHARACTERS = 200
_ANY_NUMBER = Number(-(10**15), 10**15)
_Clean = Callable[[object], object]
_RANGE = ("min", "max", "step")
_KEYS = {
    "SliderFloat": _RANGE,
    "SliderInt": _RANGE,
    "Select": ("values",),
    "Checkbox": (),
    "InputText": (),
}


@dataclass(frozen=True)
class _Text:
    allowed = f"text of at most {MOST_CHARACTERS} characters"

    def parse(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > MOST_CHARACTERS:
            raise ValueError
        return value


@dataclass(frozen=True)
class _OneOf:
    """A visitor names an option by its text, and the model gets the teacher's own object."""

    values: Mapping[str, object]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.values)

    def parse(self, value: object) -> object:
        if (text := Control.text(value)) not in self.values:
            raise ValueError
        return self.values[text]


def control_options(given: Any) -> Mapping[str, Any] | None:
    """Return a control's options as a dict, or None if `given` is a fixed value.

    Mesa's Slider is recognised by its attributes, because importing mesa.visualization takes
    seconds and needs matplotlib.
    """
    if hasattr(given, "is_float_slider"):
        kind = "SliderFloat" if given.is_float_slider else "SliderInt"
        return {"type": kind} | {key: getattr(given, key) for key in ("label", "value", *_RANGE)}
    is_control = isinstance(given, Mapping) and given.keys() & {"type", "value", "min", "values"}
    return given if is_control else None


def make_control(
    name: str, options: Mapping[str, Any], reader: Reader | None
) -> tuple[Control, object]:
    """Return the control and its first value. Only built-in parameters have a `reader`."""
    kind, label = options.get("type"), str(options.get("label") or name)
    if not isinstance(kind, str) or kind not in _KEYS:
        raise unknown(f"type of the control {name},", kind, _KEYS)
    for key in options.keys() - {"type", "label", "value", *_KEYS[kind]}:
        raise unknown(f"key of the control {name},", key, ["type", "label", "value", *_KEYS[kind]])
    for key in ("value", *_KEYS[kind]):
        if key not in options and key != "step":
            raise InputError(f"The control {name} has no {key!r}, which a {kind} needs.")

    def clean(value: object) -> object:
        return read(name, value, reader) if reader else value

    if kind == "Select":
        choices = _choices(name, options["values"], clean)
        control = Control(name, label, "select", _OneOf(choices), options=tuple(choices))
    elif kind == "Checkbox":
        control = Control(name, label, "checkbox", Flag())
        clean(True)
    elif kind == "InputText":
        number = {int: Whole(-(10**15), 10**15), float: _ANY_NUMBER}.get(type(options["value"]))
        control = Control(name, label, "text", reader or number or _Text())  # type: ignore[arg-type]
    else:
        control = _slider(name, label, options, clean)
    return control, read(name, clean(options["value"]), control.reader)


def _slider(name: str, label: str, options: Mapping[str, Any], clean: _Clean) -> Control:
    is_whole = options["type"] == "SliderInt"
    kind: Any = Whole if is_whole else Number
    span = kind(_ANY_NUMBER.low, _ANY_NUMBER.high)
    low, high = (read(f"The {end} of {name}", options[end], span) for end in ("min", "max"))
    if low >= high:
        raise InputError(
            f"The max of {name} cannot be {high:g}: it must be above its min, {low:g}."
        )
    usual = 1 if is_whole else 10.0 ** math.floor(math.log10((high - low) / 50))
    given = usual if options.get("step") is None else options["step"]
    if not 0 < (step := read(f"The step of {name}", given, span)) <= high - low:
        raise InputError(
            f"The step of {name} cannot be {step:g}: it must be above 0, up to {high - low:g}."
        )
    for reached in (low, round(low + step, 12), high):
        clean(reached)
    return Control(name, label, "slider", kind(low, high), low, high, step)


def _choices(name: str, values: Any, clean: _Clean) -> dict[str, object]:
    is_list = isinstance(values, Sequence) and not isinstance(values, str)
    choices = {Control.text(each): each for each in map(clean, values)} if is_list else {}
    if not choices or len(choices) < len(values):
        raise InputError(
            f"The values of {name} cannot be {shown(values)}: "
            "they must be a list of one or more that read differently."
        )
    return choices
