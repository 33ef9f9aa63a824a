"""How kernels see their data.

numba hands a tuple of arrays to a function number by number, and compiling that takes many seconds.
`opened(data)` hands on an address instead. In what it gives, an array of `ROW` has lanes for items.
An array of `rows(...)` has lanes for attributes, as in `work.layers[n].dose`, and without an index
stands for its first item; `in_lane(layer, k)` is the same in plain floats. No index is checked, and
none may be negative.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.types.containers import BaseNamedTuple
from numba.core.types.misc import CPointer
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import infer_getattr, intrinsic, lower_builtin, models, register_model

from fem.kernel.lanes import LANES, VECTOR, WIDTH, emitting, held_as

_NUMBERS = ir.DoubleType().as_pointer()


def rows(names: str) -> np.dtype[np.void]:
    return np.dtype([(name, "f8", (WIDTH,)) for name in names.split()])


ROW = rows("lanes")


class _Opened(types.Type):
    def __init__(self, data: Any) -> None:
        self.data = data
        super().__init__(f"opened({data.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.data


class _Rows(types.Type):
    def __init__(self, names: tuple[str, ...], item: Any) -> None:
        self.names, self.item = names, item
        super().__init__(f"rows({names[0]}, …: {item})")

    @property
    def key(self) -> Any:
        return self.names, self.item


held_as(_Rows, _NUMBERS)
register_model(_Opened)(
    lambda manager, kind: models.PrimitiveModel(
        manager, kind, manager[kind.data].get_value_type().as_pointer()
    )
)


def _seen_as(kind: Any) -> Any:
    if isinstance(kind, BaseNamedTuple):
        return _Opened(kind)
    record = getattr(kind, "dtype", None)
    if not isinstance(record, types.Record) or record.size != 8 * WIDTH * len(record.fields):
        return kind
    names = tuple(name for name, _ in record.members)
    return CPointer(LANES) if names == ROW.names else _Rows(names, LANES)


class _OpenedAttribute(AttributeTemplate):  # type: ignore[misc]
    key = _Opened

    def generic_resolve(self, kind: Any, name: str) -> Any:
        fields = kind.data.fields
        return _seen_as(kind.data[fields.index(name)]) if name in fields else None


class _RowsAttribute(AttributeTemplate):  # type: ignore[misc]
    key = _Rows

    def generic_resolve(self, kind: Any, name: str) -> Any:
        return kind.item if name in kind.names else None


class _RowsItem(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        return args[0](args[0], types.intp) if isinstance(args[0], _Rows) else None


def _part(context: Any, builder: Any, kind: Any, address: Any, name: str) -> Any:
    # The stepper's loops are short. Unrolled, they are slower both to run and to compile.
    builder.function.attributes.add("optsize")
    number = kind.data.fields.index(name)
    own, place = kind.data[number], cgutils.gep_inbounds(builder, address, 0, number)
    if isinstance(seen := _seen_as(own), _Opened):
        return place
    value = builder.load(place)
    return value if seen == own else _start(context, builder, own, value, seen)


def _start(context: Any, builder: Any, kind: Any, value: Any, seen: Any) -> Any:
    """The address of an array's first item, or the address given, as one of another kind."""
    if isinstance(kind, types.Array):
        value = builder.extract_value(
            value, context.data_model_manager[kind].get_field_position("data")
        )
    return builder.bitcast(value, context.get_value_type(seen))


def _field(context: Any, builder: Any, kind: Any, address: Any, name: str) -> Any:
    place = cgutils.gep_inbounds(builder, address, kind.names.index(name) * WIDTH)
    return builder.bitcast(place, context.get_value_type(kind.item).as_pointer())


def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    kind, given = signature.args
    value = context.cast(builder, args[1], given, kind.item)
    builder.store(value, _field(context, builder, kind, args[0], name))


def _item(_: Any, builder: Any, signature: Any, args: Any) -> Any:
    size = args[1].type(len(signature.args[0].names) * WIDTH)
    return builder.gep(args[0], [builder.mul(args[1], size)])


infer_getattr(_OpenedAttribute)
infer_getattr(_RowsAttribute)
infer_global(operator.getitem)(_RowsItem)
lower_getattr_generic(_Opened)(_part)
lower_getattr_generic(_Rows)(lambda context, code, *args: code.load(_field(context, code, *args)))
lower_setattr_generic(_Rows)(_set_field)
lower_builtin(operator.getitem, _Rows, types.intp)(_item)


def _in_lane(_: Any, wide: Any, lane: Any) -> Any:
    signature = _Rows(wide.names, types.float64)(wide, types.intp)
    return emitting(signature, lambda code, address, k: code.gep(address, [k]))


def _flat(_: Any, items: Any) -> Any:
    if isinstance(items, types.Array) and items.layout != "C":
        return None  # it would be misread, so the call does not compile
    seen = CPointer(types.float64 if items.dtype == LANES else items.dtype)
    return seen(items), lambda context, code, _, args: _start(context, code, items, args[0], seen)


def _window(_: Any, numbers: Any, start: Any) -> Any:
    def emit(code: Any, address: Any, index: Any) -> Any:
        return code.load(code.bitcast(code.gep(address, [index]), VECTOR.as_pointer()), align=8)

    return emitting(LANES(numbers, types.intp), emit)


def _fill(_: Any, numbers: Any, start: Any, values: Any, flags: Any) -> Any:
    def emit(code: Any, address: Any, index: Any, new: Any, chosen: Any) -> None:
        place = code.bitcast(code.gep(address, [index]), VECTOR.as_pointer())
        arguments = (new, place, ir.IntType(32)(8), chosen)
        kind = ir.FunctionType(ir.VoidType(), [one.type for one in arguments])
        name = f"llvm.masked.store.v{WIDTH}f64.p0"
        code.call(cgutils.get_or_insert_function(code.module, kind, name), arguments)

    return emitting(types.void(numbers, types.intp, values, flags), emit)


def _copy_fields(_: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, args: Any) -> None:
        record = target if isinstance(target, types.Record) else source
        for name in (source if record is target else target).names:
            if name in record.fields:
                value = context.get_getattr(source, name)(context, builder, source, args[1], name)
                setting = context.get_setattr(name, types.void(target, types.float64))
                setting(builder, (args[0], value))

    return types.void(target, source), generate


opened = intrinsic(lambda _, data: emitting(_Opened(data)(data), cgutils.alloca_once_value))
"""Valid until the function that calls it returns."""
in_lane = intrinsic(_in_lane)
flat = intrinsic(_flat)
"""The plain numbers of rows, or of a contiguous array, under one index."""
window = intrinsic(_window)
"""`WIDTH` of some `flat` numbers, from this index on, as lanes."""
fill = intrinsic(_fill)
"""Write to such a window, in the lanes whose flags are set."""
copy_fields = intrinsic(_copy_fields)
"""Between a record and one lane of rows: the floats that both have."""
