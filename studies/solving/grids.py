"""The points of a grid of inputs, all checked before any is solved."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import product
from math import prod
from typing import Any

from studies.inputs import limits
from studies.inputs.case import keys
from studies.inputs.case.changing import IN_GRID
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.inputs.units import number_and_unit


@dataclass(frozen=True)
class Axis:
    key: str
    values: tuple[Any, ...]

    @property
    def texts(self) -> list[str]:
        return [str(value) for value in self.values]

    @property
    def numbers(self) -> tuple[list[float], str] | None:
        """The values and their unit, if they are all numbers in one unit."""
        parts = [number_and_unit(text) for text in self.texts]
        found = [part for part in parts if part]
        if len(found) < len(parts) or len({unit for _, unit in found}) > 1:
            return None
        return [number for number, _ in found], found[0][1]


@dataclass(frozen=True)
class Point:
    """`place` is its index along each axis; `values` is what that sets, by key."""

    place: tuple[int, ...]
    values: dict[str, Any]
    case: CheckedCase


def axes_of(vary: Mapping[str, Any]) -> list[Axis]:
    if not vary:
        raise InputError("vary", 'give at least one key, like "member.cover=40 mm,50 mm".')
    axes = [Axis(key, tuple(_values(key, given))) for key, given in vary.items()]
    for axis in axes:
        if axis.key.partition(".")[0].strip() == "report":
            raise InputError(axis.key, "this changes no result, so it cannot be varied. Use --set.")
        if not axis.values or len(set(axis.texts)) < len(axis.values) or None in axis.values:
            raise InputError(axis.key, "give one value or more, each only once and none empty.")
    if (size := prod(len(axis.values) for axis in axes)) > limits.SWEEP_POINTS:
        raise _too_many("vary", size)
    return axes


def points_of(case: CheckedCase, axes: list[Axis]) -> list[Point]:
    points = []
    for place in product(*(range(len(axis.values)) for axis in axes)):
        changes = {axis.key: axis.values[i] for axis, i in zip(axes, place, strict=True)}
        try:
            points.append(Point(place, changes, case.in_same_units(changes, IN_GRID)))
        except InputError as error:
            where = ", ".join(f"{key} = {value}" for key, value in changes.items())
            raise InputError(f"{error.source} with {where}", error.faults) from None
    paths = [keys.split(axis.key) for axis in axes]
    for first, second in product(range(len(axes)), repeat=2):
        if first != second and paths[second][: len(paths[first])] == paths[first]:
            raise InputError(axes[second].key, f"it overlaps {axes[first].key}. Vary only one.")
    return points


def set_by(case: CheckedCase, axis: Axis) -> list[str]:
    """The strategies whose own changes take the place of the varied value."""
    varied = keys.split(axis.key)
    return [
        name
        for name, one in case.tables.strategies.items()
        if any(
            path[: len(varied)] == varied[: len(path)]
            for path in map(keys.split, keys.flattened(one.changes))
        )
    ]


def unused_values(case: CheckedCase, axes: list[Axis], strategies: Container[str]) -> Iterator[str]:
    for axis in axes:
        for name in (name for name in set_by(case, axis) if name in strategies):
            yield (
                f'Strategy "{name}": it sets {axis.key} itself, so the varied values do not apply to it. '
                "Take that out of its changes to vary it."
            )


def _too_many(key: str, size: int) -> InputError:
    return InputError(
        key, f"{size:,} points are over the limit of {limits.SWEEP_POINTS:,}. Use fewer."
    )


def _values(key: str, given: Any) -> Iterable[Any]:
    if isinstance(given, str):
        given = [keys.value_of(item) for item in _items(given)]
    elif isinstance(given, Mapping) or not isinstance(given, Iterable):
        given = [given]
    for count, item in enumerate(given):
        if count > limits.SWEEP_POINTS:
            raise _too_many(key, count)
        is_range = isinstance(item, str) and re.match(r"\s*[-+.\d$€£][^:]*:", item)
        yield from _range(key, item) if is_range else [keys.plain(item)]


def _items(text: str) -> list[str]:
    """Split at the commas that are outside brackets."""
    items, depth = [""], 0
    for character in text:
        depth += (character in "[{") - (character in "]}")
        if character == "," and depth == 0:
            items.append("")
        else:
            items[-1] += character
    return items


def _range(key: str, text: str) -> list[Any]:
    fault = InputError(
        key, f'"{text}" is not a range. Write FIRST:LAST:STEP in one unit, like "40:80:10 mm".'
    )
    parts = [part for piece in text.split(":") if (part := number_and_unit(piece))]
    named = {unit for _, unit in parts} - {""}
    if len(parts) != 3 or text.count(":") != 2 or len(named) > 1:
        raise fault
    try:
        first, last, step = (Decimal(repr(number)) for number, _ in parts)
        steps = (last - first) / step
    except (InvalidOperation, ArithmeticError):
        raise fault from None
    if steps < 0:
        raise fault
    if steps >= limits.SWEEP_POINTS:
        raise _too_many(key, int(min(steps, Decimal(10**15))) + 1)
    numbers = (f"{float(first + n * step):.12g}" for n in range(int(steps) + 1))
    return [
        f"{number} {next(iter(named))}" if named else keys.value_of(number) for number in numbers
    ]
