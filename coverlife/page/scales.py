"""The numbers of a case that can be sliders, and the values that each then offers."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import floor, log10
from typing import Any

from coverlife.page import form, quantities
from coverlife.page.checking import Checked
from studies.inputs import units
from studies.inputs.case.inputs import DISTRIBUTION_KEYS, Spec
from studies.inputs.case.keys import value_at
from studies.inputs.case.table import Path

FIRST = (
    ("member", "cover", "mean"),
    ("exposure", "surface_chloride", "mean"),
    ("carbonation", "depth", "mean"),
    ("costs", "discount_rate", "mean"),
)
"""Shown until the user chooses, if the case has them."""


@dataclass(frozen=True)
class Scale:
    numbers: tuple[float, ...]
    unit: str

    def written(self, place: int) -> Any:
        return quantities.typed(f"{self.numbers[place]:.10g}", self.unit)

    def nearest(self, number: float) -> int:
        return min(range(len(self.numbers)), key=lambda place: abs(self.numbers[place] - number))


def read(checked: Checked, path: Path) -> tuple[float, str] | None:
    written = quantities.number_at(checked, path)
    return units.number_and_unit(str(written)) if isinstance(written, str | int | float) else None


def as_key(checked: Checked, path: Path) -> Path:
    """As a case names this number: a single value has no mean."""
    is_single = path[-1] == "mean" and not isinstance(checked.value(path[:-1]), dict)
    return path[:-1] if is_single else path


def scale_for(checked: Checked, path: Path) -> Scale | None:
    """From about half the present value to twice it, in round steps, and within the key's range."""
    if not (found := read(checked, path)) or (found[0] and not 1e-100 < abs(found[0]) < 1e100):
        return None
    (number, unit), whole = found, form.key_at(path[:-1]).spec
    spec = form.key_at(path).spec or whole
    is_share = bool(spec and spec.dimension in (units.SHARE, units.NUMBER) and not unit)
    size = abs(number) or (0.1 if is_share else 10.0)
    power = 10.0 ** floor(log10(size / 20))
    step = power * next(k for k in (5, 2, 1) if k * power <= size / 19.99)
    step = max(step, 1.0) if isinstance(checked.value(path), int) and not spec else step
    low, high = sorted((number / 2, 2 * number)) if number else (0.0, size)
    low = 0.0 if spec and spec.dimension in (units.SHARE, units.TIME, *units.PRICES) else low
    steps = (float(f"{k * step:.10g}") for k in range(round(low / step), round(high / step) + 1))
    numbers = sorted(
        {number, *(one for one in steps if path[-1] == "sd" or _allowed(spec, one, unit))}
    )
    return Scale(tuple(numbers), unit) if numbers[1:] else None


def _allowed(spec: Spec | None, number: float, unit: str) -> bool:
    with suppress(ValueError):
        return not spec or bool(spec.checked(f"{number!r} {unit}"))
    return False


def numbers_in(checked: Checked) -> Iterator[Path]:
    for path in form.leaves(checked.full):
        key, written = form.key_at(path), value_at(checked.full, path)
        parts = [str(k + 1) for k in range(len(written))] if isinstance(written, list) else []
        parts = parts or [
            name for name in DISTRIBUTION_KEYS if name in quantities.parts_of(written)
        ]
        found = [(*path, part) for part in parts] if key.spec else [path] * (key.kind == "number")
        yield from (one for one in found if read(checked, one))


def has_moved(path: Path, before: Checked, after: Checked) -> bool:
    """Whether it would now be another work's, because one was removed or put back."""
    for count, name in enumerate(path):
        old, new = (value_at(one.full, path[:count]) for one in (before, after))
        if isinstance(old, list) and isinstance(new, list) and len(old) != len(new):
            return bool(value_at(old, (name,)) != value_at(new, (name,)))
    return False
