"""A Numba type for all the lanes of a block at once, with NumPy's operators.

Numba's own vectoriser gives up on the donation loop, since it cannot know that donor and recipient
differ. These values are LLVM vectors, which become AVX-512, AVX2 or NEON as the processor allows.
A vector keeps its element type (Numba would widen a byte to 64 bits), and integers are unsigned.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

intrinsic: Any = extending.intrinsic  # its declared type misses that `typing` is not passed


def width_of(word: Any) -> int:
    """Lanes in a block of such words: a cache line of them, except that int64 is one run alone."""
    return 1 if np.dtype(word) == np.int64 else 64 // np.dtype(word).itemsize


class Vector(types.Type):
    def __init__(self, element: types.Type, width: int) -> None:
        self.element, self.width = element, width
        super().__init__(name=f"Vector({element}, {width})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        is_mask = vector.element == types.boolean
        element = ir.IntType(1) if is_mask else manager.lookup(vector.element).get_value_type()
        is_plain = vector.width == 1  # LLVM makes poor code of a vector of one
        super().__init__(
            manager, vector, element if is_plain else ir.VectorType(element, vector.width)
        )


def _address(context: Any, builder: Any, signature: Any, args: Any, vector: Vector) -> Any:
    """A pointer to the lanes at `array[row, field]`."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    place = [context.cast(builder, args[i], signature.args[i], types.intp) for i in (1, 2)]
    place.append(context.get_constant(types.intp, 0))
    shape = [*cgutils.unpack_tuple(builder, array.shape)[:2], place[2].type(vector.width)]
    first = cgutils.get_item_pointer2(context, builder, array.data, shape, None, "C", place)
    return builder.bitcast(first, context.get_value_type(vector).as_pointer())


def _loader(vector: Vector) -> Callable:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, signature, args, vector)
        return builder.load(address, typ=context.get_value_type(vector), align=1)

    return generate


@intrinsic
def load(typing: Any, array: Any, row: Any, field: Any) -> Any:
    """`array[row, field, :]` of an array of words."""
    vector = Vector(array.dtype, width_of(array.dtype.name))
    return vector(array, row, field), _loader(vector)


@intrinsic
def load_beside(typing: Any, array: Any, row: Any, field: Any, words: Any) -> Any:
    """`array[row, field, :]` of any array with as many lanes as the array `words`."""
    vector = Vector(array.dtype, width_of(words.dtype.name))
    return vector(array, row, field, words), _loader(vector)


@intrinsic
def store(typing: Any, array: Any, row: Any, field: Any, vector: Any) -> Any:
    """`array[row, field, :] = vector`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[3], _address(context, builder, signature, args, vector), align=1)

    return (
        (types.void(array, row, field, vector), generate) if array.dtype == vector.element else None
    )


def _spread(context: Any, builder: Any, value: Any, kind: Any, vector: Vector) -> Any:
    """A vector as it is, or a number or a mask converted to this kind of vector."""
    target = context.get_value_type(vector)
    if kind == vector:
        return value
    if isinstance(kind, Vector):
        return (builder.uitofp if vector.element == types.float64 else builder.zext)(value, target)
    number = context.cast(builder, value, kind, vector.element)
    if vector.width == 1:
        return number
    first = builder.insert_element(target(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.width)(None))


@intrinsic
def where(typing: Any, mask: Any, if_true: Any, if_false: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = _spread(context, builder, args[1], if_true, if_false)
        return builder.select(args[0], chosen, args[2])

    return if_false(mask, if_true, if_false), generate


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
    """Define `vector <operator> other`. The right side is converted to the left side's type."""

    @type_callable(python)
    def result_type(context: Any) -> Callable:
        def typer(left: Any, right: Any) -> Any:
            if isinstance(left, Vector):
                return Vector(types.boolean, left.width) if comparison else left
            return None

        return typer

    @lower_builtin(python, Vector, types.Any)
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        left, right = signature.args
        operands = [args[0], _spread(context, builder, args[1], right, left)]
        instruction = getattr(builder, on_floats if left.element == types.float64 else on_integers)
        return instruction(comparison, *operands) if comparison else instruction(*operands)


_define(operator.add, "add", "fadd")
_define(operator.sub, "sub", "fsub")
_define(operator.mul, "mul", "fmul")
_define(operator.and_, "and_")
_define(operator.or_, "or_")
_define(operator.xor, "xor")
_define(operator.lshift, "shl")
_define(operator.rshift, "lshr")
for _python, _sign in ((operator.lt, "<"), (operator.ge, ">="), (operator.eq, "==")):
    _define(_python, "icmp_unsigned", "fcmp_ordered", _sign)
