"""Array types, and batches of inputs."""

import dataclasses
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.int64]
Mask = NDArray[np.bool_]
Value = float | Array
"""One value for the whole batch, or one for each sample."""

T = TypeVar("T")


def each(value: Value, samples: int) -> Array:
    """One value for each sample. It cannot be written to."""
    if isinstance(value, float):  # several times faster than broadcasting
        return np.ndarray((samples,), float, np.float64(value).tobytes(), strides=(0,))
    if isinstance(value, np.ndarray) and value.shape == (samples,) and value.dtype == float:
        view = value.view()
        view.flags.writeable = False
        return view
    return np.broadcast_to(np.asarray(value, dtype=float), (samples,))


def mapped(inputs: T, change: Callable[[Array], Array]) -> T:
    """The same inputs, with every array in nested tuples and dataclasses changed."""
    if isinstance(inputs, float):
        return inputs
    if isinstance(inputs, np.ndarray) and inputs.ndim:
        return cast(T, change(inputs))
    if isinstance(inputs, tuple):
        return cast(T, tuple(mapped(item, change) for item in inputs))
    if dataclasses.is_dataclass(inputs) and not isinstance(inputs, type):
        parts: dict[str, Any] = {
            field.name: mapped(getattr(inputs, field.name), change)
            for field in dataclasses.fields(inputs)
        }
        same = all(part is getattr(inputs, name) for name, part in parts.items())
        return inputs if same else dataclasses.replace(inputs, **parts)
    return inputs


def select(inputs: T, samples: Index | slice) -> T:
    """The same inputs for some of their samples."""
    return mapped(inputs, lambda values: np.ascontiguousarray(values[..., samples]))


def arrays_in(inputs: object) -> Iterator[Array]:
    """Every input that differs between samples, in nested dataclasses."""
    if isinstance(inputs, np.ndarray) and inputs.ndim:
        yield inputs
    elif isinstance(inputs, tuple):
        for item in inputs:
            yield from arrays_in(item)
    elif dataclasses.is_dataclass(inputs):
        for field in dataclasses.fields(inputs):
            yield from arrays_in(getattr(inputs, field.name))


def alike(one: object, other: object) -> bool:
    """Whether two sets of inputs, in nested tuples and dataclasses, have equal values."""
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(alike, one, other))
    if dataclasses.is_dataclass(one) and type(one) is type(other):
        names = (field.name for field in dataclasses.fields(one))
        return all(alike(getattr(one, name), getattr(other, name)) for name in names)
    return one is other or np.array_equal(cast(Array, one), cast(Array, other))
