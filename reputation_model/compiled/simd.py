"""Numba types for many lanes at once, with NumPy's operators.

Numba's own vectoriser gives up on the donation loop, since it cannot know that donor and recipient
differ. These values are LLVM vectors, which become AVX-512, AVX2 or NEON as the processor allows.
A vector keeps its element type (Numba would widen a byte to 64 bits), and one of a single lane is
a plain number, so the same code plays one run or sixty-four.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import NativeValue, lower_builtin, models, register_model, type_callable, unbox

intrinsic: Any = extending.intrinsic  # its declared type misses that `typing` is not passed

LINE = 64  # bytes in a cache line


class Lanes:
    """An array whose last axis is the lanes, to be passed to compiled code.

    There `lanes[row]` or `lanes[row, field]` is a vector, and an array of one axis is one itself.
    If the array has a single lane, `row` may be a vector too: each lane then reads its own row.
    """

    def __init__(self, array: np.ndarray) -> None:
        self.array, self.address = array, array.ctypes.data
        vector = Vector(numba.from_dtype(array.dtype), array.shape[-1])
        steps = tuple(stride // array.itemsize for stride in array.strides[:-1])
        self._numba_type_ = Rows(vector, steps) if steps else vector

    def __reduce__(self) -> Any:
        raise TypeError("Lanes cannot be copied, since they hold an address.")

    @classmethod
    def zeros(cls, shape: tuple[int, ...], element: Any) -> "Lanes":
        size = int(np.prod(shape)) * np.dtype(element).itemsize
        raw = np.zeros(size + LINE, np.uint8)
        skip = -raw.ctypes.data % LINE  # a vector that straddles two cache lines costs double
        return cls(raw[skip : skip + size].view(element).reshape(shape))

    @classmethod
    def of(cls, values: Any, width: int, element: Any) -> "Lanes":
        """From `values[lane, ...]`. Spare lanes repeat the last."""
        given = np.moveaxis(np.asarray(values), 0, -1)
        lanes = cls.zeros((*given.shape[:-1], width), element)
        lanes.array[..., : len(values)] = given
        lanes.array[..., len(values) :] = given[..., -1:]
        return lanes


class Vector(types.Type):
    def __init__(self, element: Any, width: int) -> None:
        self.element, self.width = element, width
        super().__init__(name=f"Vector({element}, {width})")


class Rows(types.Type):
    def __init__(self, vector: Vector, steps: tuple[int, ...]) -> None:
        self.vector, self.steps = vector, steps
        super().__init__(name=f"Rows({vector}, {steps})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(
            manager, vector, ir.VectorType(element, vector.width) if vector.width > 1 else element
        )


@register_model(Rows)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, rows: Rows) -> None:
        super().__init__(manager, rows, cgutils.voidptr_t)


@unbox(Vector)
@unbox(Rows)
def _unbox(kind: Any, lanes: Any, c: Any) -> Any:
    number = c.pyapi.object_getattr_string(lanes, "address")
    address = c.pyapi.long_as_voidptr(number)
    c.pyapi.decref(number)
    is_rows = isinstance(kind, Rows)
    return NativeValue(address if is_rows else _load(c.context, c.builder, address, kind))


def _load(context: Any, builder: Any, address: Any, vector: Vector) -> Any:
    kind = context.get_value_type(vector)
    return builder.load(builder.bitcast(address, kind.as_pointer()), typ=kind, align=1)


def _places(index: Any) -> tuple:
    return getattr(index, "types", (index,))


def _address(context: Any, builder: Any, signature: Any, args: Any, lane: int = 0) -> Any:
    rows, index = signature.args[:2]
    values = cgutils.unpack_tuple(builder, args[1]) if len(rows.steps) > 1 else [args[1]]
    element = context.get_value_type(rows.vector.element)
    address = builder.bitcast(args[0], element.as_pointer())
    for value, kind, step in zip(values, _places(index), rows.steps, strict=True):
        if isinstance(kind, Vector):
            if kind.width > 1:
                value = builder.extract_element(value, cgutils.int32_t(lane))
            kind = kind.element
        place = context.cast(builder, value, kind, types.intp)
        address = builder.gep(address, [builder.mul(place, place.type(step))])
    return address


@type_callable(operator.getitem)
def _type_of_row(context: Any) -> Callable:
    def typer(rows: Any, index: Any) -> Any:
        if not isinstance(rows, Rows):
            return None
        return Vector(rows.vector.element, getattr(_places(index)[0], "width", rows.vector.width))

    return typer


@lower_builtin(operator.getitem, Rows, types.Any)
def _get_row(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    stored, wanted = signature.args[0].vector, signature.return_type
    if stored == wanted:
        return _load(context, builder, _address(context, builder, signature, args), stored)
    vector = context.get_value_type(wanted)(None)
    for lane in range(wanted.width):
        value = _load(context, builder, _address(context, builder, signature, args, lane), stored)
        vector = builder.insert_element(vector, value, cgutils.int32_t(lane))
    return vector


@type_callable(operator.setitem)
def _type_of_setting(context: Any) -> Callable:
    return lambda rows, index, value: types.none if isinstance(rows, Rows) else None


@lower_builtin(operator.setitem, Rows, types.Any, types.Any)
def _set_row(context: Any, builder: Any, signature: Any, args: Any) -> None:
    value = _converted(context, builder, args[2], signature.args[2], signature.args[0].vector)
    address = _address(context, builder, signature, args)
    builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1)


def _converted(context: Any, builder: Any, value: Any, kind: Any, vector: Vector) -> Any:
    """A number, or a vector of whole numbers or of truths, as this kind of vector."""
    target = context.get_value_type(vector)
    if kind == vector:
        return value
    if getattr(kind, "width", 1) > 1:
        is_signed = getattr(kind.element, "signed", False)
        if vector.element == types.float64:
            return (builder.sitofp if is_signed else builder.uitofp)(value, target)
        if value.type.element.width >= target.element.width:
            return value if value.type == target else builder.trunc(value, target)
        return (builder.sext if is_signed else builder.zext)(value, target)
    number = context.cast(builder, value, getattr(kind, "element", kind), vector.element)
    if vector.width == 1:
        return number
    first = builder.insert_element(target(None), number, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, vector.width)(None))


@intrinsic
def cast(typing: Any, vector: Any, element: Any) -> Any:
    """`vector.astype(element)`."""
    result = Vector(element.instance_type, vector.width)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _converted(context, builder, args[0], vector, result)

    return result(vector, element), generate


@intrinsic
def first_lane(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.extract_element(args[0], cgutils.int32_t(0)) if vector.width > 1 else args[0]

    return vector.element(vector), generate


@intrinsic
def where(typing: Any, mask: Any, if_true: Any, if_false: Any) -> Any:
    result = Vector(if_false.element, mask.width)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        one = _converted(context, builder, args[1], if_true, result)
        return builder.select(args[0], one, _converted(context, builder, args[2], if_false, result))

    return result(mask, if_true, if_false), generate


@intrinsic
def count_ones(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if vector.width == 1:
            return builder.ctpop(args[0])
        name = f"llvm.ctpop.v{vector.width}i{vector.element.bitwidth}"
        kind = ir.FunctionType(args[0].type, [args[0].type])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return vector(vector), generate


def _define(python: Callable, on_integers: str, on_floats: str = "", comparison: str = "") -> None:
    """Define `vector <operator> other`. Both sides take the left's element, and the most lanes."""

    def common(left: Vector, right: Any) -> Vector:
        return Vector(left.element, max(left.width, getattr(right, "width", 1)))

    @type_callable(python)
    def result_type(context: Any) -> Callable:
        def typer(left: Any, right: Any) -> Any:
            if not isinstance(left, Vector):
                return None
            both = common(left, right)
            return Vector(types.boolean, both.width) if comparison else both

        return typer

    @lower_builtin(python, Vector, types.Any)
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        both = common(*signature.args)
        sides = [_converted(context, builder, args[i], signature.args[i], both) for i in (0, 1)]
        instruction = getattr(builder, on_floats if both.element == types.float64 else on_integers)
        return instruction(comparison, *sides) if comparison else instruction(*sides)


_OPERATORS: tuple = (
    (operator.add, "add", "fadd"),
    (operator.iadd, "add", "fadd"),
    (operator.sub, "sub", "fsub"),
    (operator.mul, "mul", "fmul"),
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.lshift, "shl"),
    (operator.rshift, "lshr"),
    (operator.lt, "icmp_unsigned", "fcmp_ordered", "<"),
    (operator.gt, "icmp_unsigned", "fcmp_ordered", ">"),
    (operator.ge, "icmp_unsigned", "fcmp_ordered", ">="),
    (operator.eq, "icmp_unsigned", "fcmp_ordered", "=="),
    (operator.ne, "icmp_unsigned", "fcmp_ordered", "!="),
)
for _each in _OPERATORS:
    _define(*_each)
