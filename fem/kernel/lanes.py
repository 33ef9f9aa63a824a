"""A compiled value that holds one number for each lane, with ordinary arithmetic.

Plain floats mix in as the same number in every lane. A comparison gives *flags*, which combine with
`&`, `|` and `~`; a loop over flags gives the numbers of the lanes in which they are set. Loops over
all lanes would read much the same, but the compiler vectorises only some of them.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import RefType, iternext_impl
from numba.core.typeconv import Conversion
from numba.core.types.common import SimpleIterableType, SimpleIteratorType
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model

WIDTH = 16
Lanes = Any
Flags = Any

VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_MASK, _BITS = ir.VectorType(ir.IntType(1), WIDTH), ir.IntType(WIDTH)
_CONTRACT = ("contract",)


class _LanesType(types.Type):
    def can_convert_from(self, _: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None


class _WalkType(SimpleIteratorType):
    """Holds the flags that a loop has not yet come to."""


class _FlagsType(SimpleIterableType):
    pass


LANES = _LanesType("coverlife_lanes")
_WALK = _WalkType("coverlife_walk", types.intp)
_FLAGS = _FlagsType("coverlife_flags", _WALK)


def held_as(kind: type, layout: Any) -> None:
    register_model(kind)(lambda manager, own: models.PrimitiveModel(manager, own, layout))


held_as(_LanesType, VECTOR)
held_as(_FlagsType, _MASK)
held_as(_WalkType, _BITS.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    start = builder.insert_element(VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(start, start, ir.VectorType(ir.IntType(32), WIDTH)(None))


lower_cast(types.Number, LANES)(
    lambda context, code, kind, _, value: _spread(
        code, context.cast(code, value, kind, types.float64)
    )
)


def _define(emit: Callable[..., Any], kinds: tuple[Any, ...], result: Any, *symbols: Any) -> None:
    """Give Python's own operators and functions a meaning where an argument is of these kinds."""

    def generic(_: Any, args: Any, __: Any) -> Any:
        return result(*kinds) if kinds[0] in args and len(args) == len(kinds) else None

    for symbol in symbols:
        infer_global(symbol)(type("Template", (AbstractTemplate,), {"generic": generic}))
        lower_builtin(symbol, *kinds)(lambda _, builder, __, args: emit(builder, *args))


def _built_in(name: str) -> Callable[[Any, Any], Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind, full_name = ir.FunctionType(VECTOR, [VECTOR]), f"llvm.{name}.v{WIDTH}f64"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, full_name), [value]
        )

    return emit


def _comparison(sign: str) -> Callable[[Any, Any, Any], Any]:
    """As in Python, NaN is unequal to everything."""
    return lambda code, a, b: (code.fcmp_unordered if sign == "!=" else code.fcmp_ordered)(
        sign, a, b
    )


_PAIR = (LANES, LANES)
_define(
    lambda code, a, b: code.fadd(a, b, "", _CONTRACT), _PAIR, LANES, operator.add, operator.iadd
)
_define(lambda code, a, b: code.fsub(a, b, "", _CONTRACT), _PAIR, LANES, operator.sub)
_define(lambda code, a, b: code.fmul(a, b, "", _CONTRACT), _PAIR, LANES, operator.mul)
_define(lambda code, a, b: code.fdiv(a, b), _PAIR, LANES, operator.truediv)
_define(lambda code, a: code.fneg(a), (LANES,), LANES, operator.neg)
_define(_built_in("fabs"), (LANES,), LANES, abs)
_define(_built_in("sqrt"), (LANES,), LANES, math.sqrt)
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _define(_comparison(_sign), _PAIR, _FLAGS, getattr(operator, _name))
_define(lambda code, a, b: code.and_(a, b), (_FLAGS, _FLAGS), _FLAGS, operator.and_)
_define(lambda code, a, b: code.or_(a, b), (_FLAGS, _FLAGS), _FLAGS, operator.or_)
_define(lambda code, a: code.not_(a), (_FLAGS,), _FLAGS, operator.invert)

lower_builtin("getiter", _FLAGS)(
    lambda _, code, __, args: cgutils.alloca_once_value(code, code.bitcast(args[0], _BITS))
)


def _next_lane(context: Any, builder: Any, _: Any, args: Any, result: Any) -> None:
    left = builder.load(args[0])
    result.set_valid(builder.icmp_unsigned("!=", left, _BITS(0)))
    lowest = builder.cttz(left, ir.IntType(1)(0))
    result.yield_(builder.zext(lowest, context.get_value_type(types.intp)))
    builder.store(builder.and_(left, builder.sub(left, _BITS(1))), args[0])


lower_builtin("iternext", _WALK)(iternext_impl(RefType.UNTRACKED)(_next_lane))


def emitting(signature: Any, emit: Callable[..., Any]) -> Any:
    """What an intrinsic returns, where `emit` takes a builder and the arguments."""
    return signature, lambda _, builder, __, args: emit(builder, *args)


def _choose(_: Any, flags: Any, yes: Any, no: Any) -> Any:
    kind = LANES if flags == _FLAGS or LANES in (yes, no) else types.float64
    return emitting(kind(flags, kind, kind), lambda code, *args: code.select(*args))


def _extreme(sign: str) -> Any:
    def typed(_: Any, a: Any, b: Any) -> Any:
        kind = LANES if LANES in (a, b) else types.float64
        return emitting(
            kind(kind, kind), lambda code, a, b: code.select(code.fcmp_ordered(sign, a, b), a, b)
        )

    return intrinsic(typed)


def _some(code: Any, flags: Any) -> Any:
    return code.icmp_unsigned("!=", code.bitcast(flags, _BITS), _BITS(0))


def _number(code: Any, flags: Any) -> Any:
    return code.zext(code.ctpop(code.bitcast(flags, _BITS)), ir.IntType(64))


def _first(code: Any, value: Any) -> Any:
    return code.extract_element(value, ir.IntType(32)(0))


choose = intrinsic(_choose)
"""`yes` where the flags, or one plain truth value, are set; else `no`."""
larger, smaller = _extreme(">"), _extreme("<")
some = intrinsic(lambda _, flags: emitting(types.boolean(_FLAGS), _some))
number = intrinsic(lambda _, flags: emitting(types.int64(_FLAGS), _number))
first = intrinsic(lambda _, value: emitting(types.float64(LANES), _first))
"""The number in lane 0."""
