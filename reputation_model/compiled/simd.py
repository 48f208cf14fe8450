"""Numba types for many lanes at once, with NumPy's operators.

Numba's own vectoriser gives up on the donation loop, since it cannot know that donor and recipient
differ. These values are LLVM vectors, which become AVX-512, AVX2 or NEON as the processor allows.
A vector keeps its element type (Numba would widen a byte to 64 bits), and one of a single lane is
a plain number, so the same code plays one run or sixty-four.
"""

import functools
import math
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.datamodel import DataModelManager
from numba.core.pythonapi import _UnboxContext
from numba.core.typing import Context, Signature
from numba.extending import NativeValue, lower_builtin, models, register_model, type_callable, unbox
from numpy.typing import ArrayLike, DTypeLike

from ..support.jit import inlined

intrinsic: Any = extending.intrinsic  # its declared type misses that `typing` is not passed

Builder: TypeAlias = ir.IRBuilder
Values = list[ir.Value]
Generated = tuple[Signature, Callable]  # what an intrinsic returns: its types, and its code

LINE = 64  # bytes in a cache line


class Vector(types.Type):
    """A value for each lane. It is Numba's type of such values, and also their annotation."""

    def __init__(self, element: types.Type, width: int) -> None:
        self.element, self.width = element, width
        super().__init__(name=f"Vector({element}, {width})")

    if TYPE_CHECKING:  # what compiled code can do with one

        def __invert__(self) -> "Vector": ...
        def __add__(self, other: object) -> "Vector": ...

        __sub__ = __mul__ = __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = __add__
        __lt__ = __gt__ = __ge__ = __add__
        __eq__ = __ne__ = __add__


class Rows(types.Type):
    """An array of vectors, with these steps between its rows."""

    def __init__(self, vector: Vector, steps: tuple[int, ...]) -> None:
        self.vector, self.steps = vector, steps
        super().__init__(name=f"Rows({vector}, {steps})")

    if TYPE_CHECKING:

        def __getitem__(self, index: object) -> Vector: ...
        def __setitem__(self, index: object, value: object) -> None: ...


if TYPE_CHECKING:

    class _VectorOrRows(Rows, Vector): ...

else:
    _VectorOrRows = object


class Lanes(_VectorOrRows):
    """An array whose last axis is the lanes, to be passed to compiled code.

    There an array of one axis is a Vector. Any other is Rows, where `rows[row]` or
    `rows[row, field]` is a vector. If the array has a single lane, `row` may be a vector too, and
    each lane then reads its own row.
    """

    def __init__(self, array: np.ndarray) -> None:
        self.array, self.address = array, array.ctypes.data
        self._numba_type_ = _type_of(array.dtype, array.shape[-1], array.strides[:-1])

    def __reduce__(self) -> NoReturn:
        raise TypeError("Lanes cannot be copied, since they hold an address.")

    @classmethod
    def zeros(cls, shape: tuple[int, ...], element: DTypeLike) -> "Lanes":
        if shape[-1] == 1:
            return cls(np.zeros((shape[0] or 1, *shape[1:]), element))
        shape = (shape[0] or 1, *shape[1:])  # an empty array has other strides, and so another type
        raw = np.zeros(math.prod(shape) * np.dtype(element).itemsize + LINE, np.uint8)
        skip = -raw.ctypes.data % LINE  # a vector that straddles two cache lines costs double
        return cls(np.ndarray(shape, element, raw, skip))

    @classmethod
    def of(cls, values: ArrayLike, width: int, element: DTypeLike) -> "Lanes":
        """From `values[lane, ...]`. Spare lanes repeat the last."""
        given = np.asarray(values, element)
        lanes = cls.zeros((*given.shape[1:], width), element)
        lanes.fill(given)
        return lanes

    def fill(self, values: np.ndarray, *index: slice | int) -> None:
        """Set `array[index]` from `values[lane, ...]`. Spare lanes repeat the last."""
        part = self.array[index]
        by_lane = part.transpose(-1, *range(part.ndim - 1))
        by_lane[: len(values)] = values
        if len(values) < len(by_lane):
            by_lane[len(values) :] = values[-1]


@functools.lru_cache(maxsize=256)
def _type_of(element: np.dtype, width: int, strides: tuple[int, ...]) -> Vector | Rows:
    vector = Vector(numba.from_dtype(element), width)
    return Rows(vector, tuple(each // element.itemsize for each in strides)) if strides else vector


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: DataModelManager, vector: Vector) -> None:
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(
            manager, vector, ir.VectorType(element, vector.width) if vector.width > 1 else element
        )


@register_model(Rows)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: DataModelManager, rows: Rows) -> None:
        super().__init__(manager, rows, cgutils.voidptr_t)


@unbox(Vector)
@unbox(Rows)
def _unbox(kind: Vector | Rows, lanes: ir.Value, c: _UnboxContext) -> NativeValue:
    number = c.pyapi.object_getattr_string(lanes, "address")
    address = c.pyapi.long_as_voidptr(number)
    c.pyapi.decref(number)
    is_rows = isinstance(kind, Rows)
    return NativeValue(address if is_rows else _load(c.context, c.builder, address, kind))


def _load(context: BaseContext, builder: Builder, address: ir.Value, vector: Vector) -> ir.Value:
    kind = context.get_value_type(vector)
    return builder.load(builder.bitcast(address, kind.as_pointer()), typ=kind, align=1)


def _places(index: types.Type) -> tuple:
    return getattr(index, "types", (index,))


def _address(
    context: BaseContext, builder: Builder, signature: Signature, args: Values, lane: int = 0
) -> ir.Value:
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
def _type_of_row(context: Context) -> Callable:
    def typer(rows: types.Type, index: types.Type) -> Vector | None:
        if not isinstance(rows, Rows):
            return None
        return Vector(rows.vector.element, getattr(_places(index)[0], "width", rows.vector.width))

    return typer


@lower_builtin(operator.getitem, Rows, types.Any)
def _get_row(
    context: BaseContext, builder: Builder, signature: Signature, args: Values
) -> ir.Value:
    stored, wanted = signature.args[0].vector, signature.return_type
    if stored == wanted:
        return _load(context, builder, _address(context, builder, signature, args), stored)
    vector = context.get_value_type(wanted)(None)
    for lane in range(wanted.width):
        value = _load(context, builder, _address(context, builder, signature, args, lane), stored)
        vector = builder.insert_element(vector, value, cgutils.int32_t(lane))
    return vector


@type_callable(operator.setitem)
def _type_of_setting(context: Context) -> Callable:
    return lambda rows, index, value: types.none if isinstance(rows, Rows) else None


@lower_builtin(operator.setitem, Rows, types.Any, types.Any)
def _set_row(context: BaseContext, builder: Builder, signature: Signature, args: Values) -> None:
    value = _converted(context, builder, args[2], signature.args[2], signature.args[0].vector)
    address = _address(context, builder, signature, args)
    builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1)


def _converted(
    context: BaseContext, builder: Builder, value: ir.Value, kind: types.Type, vector: Vector
) -> ir.Value:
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
def cast(typing: Context, vector: Vector, element: types.NumberClass) -> Generated:
    """`vector.astype(element)`."""
    result = Vector(element.instance_type, vector.width)

    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        return _converted(context, builder, args[0], vector, result)

    return result(vector, element), generate


@intrinsic
def prefetch(typing: Context, rows: Rows, index: types.Type) -> Generated:
    """Start to fetch `rows[index]` into the cache, if it fills a line. It changes no result."""

    def generate(
        context: BaseContext, builder: Builder, signature: Signature, args: Values
    ) -> None:
        if rows.vector.width * rows.vector.element.bitwidth >= 8 * LINE:
            address = builder.bitcast(
                _address(context, builder, signature, args), cgutils.voidptr_t
            )
            kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
            function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
            builder.call(function, [address, *map(cgutils.int32_t, (0, 3, 1))])  # data, to keep

    return types.none(rows, index), generate


@intrinsic
def first_lane(typing: Context, vector: Vector) -> Generated:
    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        return builder.extract_element(args[0], cgutils.int32_t(0)) if vector.width > 1 else args[0]

    return vector.element(vector), generate


@intrinsic
def is_less(typing: Context, left: Vector, right: Vector) -> Generated:
    """`left < right` for numbers whose highest bit is clear. Without AVX-512 it is faster."""
    result = Vector(types.boolean, left.width)
    return result(left, left), lambda _, builder, __, args: builder.icmp_signed("<", *args)


@intrinsic
def all_lanes(typing: Context, mask: Vector) -> Generated:
    """`mask.all()`."""

    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        bits = builder.bitcast(args[0], ir.IntType(mask.width))
        return builder.icmp_signed("==", bits, bits.type(-1))

    return types.boolean(mask), generate


@intrinsic
def as_bits(typing: Context, mask: Vector) -> Generated:
    """A mask of 64 lanes as one word, with the first lane lowest."""

    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        bits = builder.bitcast(args[0], ir.IntType(64))
        # The empty assembly keeps LLVM from turning the word's logic back into that of masks.
        return builder.asm(ir.FunctionType(bits.type, [bits.type]), "", "=r,0", [bits], False)

    return types.uint64(mask), generate


@intrinsic
def do_not_unroll(typing: Context) -> Generated:
    """For a loop of a few rounds, which unrolling makes slower to compile and to run."""

    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> None:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)

    return types.none(), generate


@intrinsic
def as_mask(typing: Context, word: types.Integer) -> Generated:
    """The reverse of `as_bits`."""
    mask, kind = Vector(types.boolean, 64), ir.VectorType(ir.IntType(1), 64)
    return mask(types.uint64), lambda _, builder, __, args: builder.bitcast(args[0], kind)


@intrinsic
def lane_count(typing: Context, vector: Vector) -> Generated:
    """A constant, so that the compiler drops the branches for other widths."""
    return types.intp(vector), lambda *_: cgutils.intp_t(vector.width)


@intrinsic
def bits_per_lane(typing: Context, vector: Vector) -> Generated:
    """The number of bits in each lane, as a constant."""
    return types.intp(vector), lambda *_: cgutils.intp_t(vector.element.bitwidth)


@intrinsic
def where(typing: Context, mask: Vector, if_true: types.Type, if_false: Vector) -> Generated:
    result = Vector(if_false.element, mask.width)

    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        one = _converted(context, builder, args[1], if_true, result)
        return builder.select(args[0], one, _converted(context, builder, args[2], if_false, result))

    return result(mask, if_true, if_false), generate


@inlined
def blend(bits: Vector, if_set: Vector, if_clear: Vector) -> Vector:
    """Like `where`, but bit by bit."""
    return if_clear ^ bits & (if_clear ^ if_set)


@intrinsic
def count_ones(typing: Context, vector: Vector) -> Generated:
    def generate(context: BaseContext, builder: Builder, _: Signature, args: Values) -> ir.Value:
        if vector.width == 1:
            return builder.ctpop(args[0])
        name = f"llvm.ctpop.v{vector.width}i{vector.element.bitwidth}"
        kind = ir.FunctionType(args[0].type, [args[0].type])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return vector(vector), generate


@type_callable(operator.invert)
def _type_of_inverse(context: Context) -> Callable:
    return lambda vector: vector if isinstance(vector, Vector) else None


@lower_builtin(operator.invert, Vector)
def _invert(context: BaseContext, builder: Builder, signature: Signature, args: Values) -> ir.Value:
    return builder.not_(args[0])


def _define(python: Callable, on_integers: str, on_floats: str = "", comparison: str = "") -> None:
    """Define `vector <operator> other`. Both sides take the left's element, and the most lanes."""

    def common(left: Vector, right: types.Type) -> Vector:
        return Vector(left.element, max(left.width, getattr(right, "width", 1)))

    @type_callable(python)
    def result_type(context: Context) -> Callable:
        def typer(left: types.Type, right: types.Type) -> Vector | None:
            if not isinstance(left, Vector):
                return None
            both = common(left, right)
            return Vector(types.boolean, both.width) if comparison else both

        return typer

    @lower_builtin(python, Vector, types.Any)
    def generate(
        context: BaseContext, builder: Builder, signature: Signature, args: Values
    ) -> ir.Value:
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
