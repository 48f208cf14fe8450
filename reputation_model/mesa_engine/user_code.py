"""Looking into the user's subclasses: which attributes their code reads and sets, and where."""

import dis
import functools
import inspect
import itertools
import weakref
from collections.abc import Iterator
from types import CodeType

from ..inputs.code import line_of
from ..inputs.values import is_our_module, users_frame
from ..parameters import ABOUT

# Kept apart from the classes, because a result folder knows a class by what is in it.
_bodies: weakref.WeakKeyDictionary[type, CodeType] = weakref.WeakKeyDictionary()
_GIVE_AN_ANSWER = ("COMPARE_OP", "CONTAINS_OP", "IS_OP", "UNARY_NOT", "LOAD_ATTR")


def note_class_body(cls: type) -> None:
    """Keep the code of a class statement that is running now, for its line numbers."""
    frame, _ = users_frame()
    for code in frame.f_code.co_consts:
        is_body = isinstance(code, CodeType) and code.co_name == cls.__name__
        if is_body and code.co_firstlineno <= frame.f_lineno:
            _bodies[cls] = code


def own_classes(cls: type) -> list[type]:
    """The user's classes among this one and its bases."""
    plumbing = ("builtins", "typing")
    return [c for c in cls.__mro__ if not (is_our_module(c.__module__) or c.__module__ in plumbing)]


def place_of(cls: type, name: str) -> str:
    """'Mine.name (mine.py, line 3)', with as much of the place as is known."""
    owner = next((each for each in cls.__mro__ if name in vars(each)), cls)
    lines = [line_of(code) for code in _code_of(vars(owner).get(name))]
    if not lines and (body := _bodies.get(owner)):
        lines = [_line(body, step) for step in _steps(body, "STORE_NAME") if step.argval == name]
    return f"{owner.__name__}.{name}" + (f" ({lines[0]})" if lines else "")


def reads_argument(function: object, name: str) -> bool:
    """Whether a function's code reads one of its arguments."""
    for code in _code_of(function):
        for step in _steps(code, "LOAD_FAST", "LOAD_DEREF", "STORE_FAST_LOAD"):
            if name in (step.argval if isinstance(step.argval, tuple) else [step.argval]):
                return True
    return False


def returns_a_value(function: object) -> bool:
    """Whether a function can return something that it worked out, such as True or a comparison."""
    steps = list(dis.get_instructions(next(_code_of(function))))
    returned = [
        step if step.opname == "RETURN_CONST" else before
        for before, step in itertools.pairwise(steps)
        if step.opname in ("RETURN_CONST", "RETURN_VALUE")
    ]
    return any(
        step.argval is not None if "CONST" in step.opname else step.opname in _GIVE_AN_ANSWER
        for step in returned
    )


class UserCode:
    """What the methods of some classes do with attributes."""

    def __init__(self, classes: tuple[type, ...]) -> None:
        self.read: set[str] = set()  # as an attribute, or by its name in quotes
        self.mentioned: set[str] = set()  # every attribute's name, whatever is done with it
        self.assigned: dict[str, list[tuple[str, str]]] = {}  # each method's name, and the line
        for member in [member for cls in classes for member in vars(cls).values()]:
            if isinstance(member, dict):  # reporters
                self.read |= {each for each in member.values() if isinstance(each, str)}
            for code in _code_of(member):
                self._look_into(code)

    def _look_into(self, code: CodeType) -> None:
        self.mentioned.update(code.co_names)
        previous = None
        for step in dis.get_instructions(code):
            if step.opname == "STORE_ATTR":
                self.assigned.setdefault(step.argval, []).append((code.co_name, _line(code, step)))
            elif step.opname == "LOAD_CONST" and isinstance(step.argval, str | tuple):
                names = step.argval if isinstance(step.argval, tuple) else [step.argval]
                self.read |= {name for name in names if isinstance(name, str)}
            elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and previous:
                is_of_super = previous.opname == "CALL" and step.argval == code.co_name
                is_parameter = previous.argval in ("model", "parameters") and step.argval in ABOUT
                if not (is_of_super or is_parameter):
                    self.read.add(step.argval)
            previous = step

    def line_that_sets(self, *names: str, methods: tuple[str, ...] = ()) -> str:
        """' (mine.py, line 3)' for where one of these attributes is assigned, or ''."""
        places = [place for name in names for place in self.assigned.get(name, ())]
        lines = [line for method, line in places if method in methods or not methods]
        return f" ({' or '.join(dict.fromkeys(lines))})" if lines else ""


@functools.lru_cache(maxsize=16)
def user_code(*classes: type) -> UserCode:
    """The user's code in these classes and their bases."""
    return UserCode(tuple(own for cls in classes for own in own_classes(cls)))


def _code_of(member: object) -> Iterator[CodeType]:
    """The code of a method or a property, with the functions that are nested in it."""
    if isinstance(member, CodeType):
        yield member
        parts = list(member.co_consts)
    elif isinstance(member, property):
        parts = [member.fget, member.fset]
    elif isinstance(member, dict):
        parts = [each for each in member.values() if inspect.isfunction(each)]
    elif inspect.isfunction(member) or isinstance(member, staticmethod | classmethod):
        parts = [getattr(member, "__wrapped__", None) or getattr(member, "__code__", None)]
    else:
        parts = [member.func] if isinstance(member, functools.cached_property) else []
    for part in parts:
        yield from _code_of(part)


def _steps(code: CodeType, *operations: str) -> list[dis.Instruction]:
    return [step for step in dis.get_instructions(code) if step.opname.startswith(operations)]


def _line(code: CodeType, step: dis.Instruction) -> str:
    return line_of(code, step.positions.lineno if step.positions else None)
