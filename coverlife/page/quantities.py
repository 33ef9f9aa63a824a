"""A quantity as a number and a unit, which the page asks for apart; and the parts of a distribution."""

import re
from contextlib import suppress
from math import isfinite
from typing import Any

from coverlife.page import form
from coverlife.page.case_text import Edits
from coverlife.page.checking import Checked
from studies.inputs import units
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.inputs.case.tables import CHLORIDE_KEYS
from studies.inputs.display import SI, US
from studies.inputs.units import Dimension

SEPARATOR = ";"
"""Between the values of a list. A comma might be meant as a decimal mark."""
WITH_UNIT = ("mean", "sd", "lower", "upper", "values")
_FURTHER = {units.CHLORIDE: ["ppm"], units.DIFFUSIVITY: ["mm2/yr"], units.TIME: ["month"]}


def unit_choices(dimension: Dimension) -> list[str]:
    """Those of both systems, and of the key's examples."""
    if dimension == units.SHARE:
        return ["%", ""]
    shown = (units.number_and_unit(one) for one in re.findall('"(.*?)"', dimension.example))
    named = [] if dimension.bare else [found[1] for found in shown if found]
    both = (system.spelling(dimension) for system in (SI, US))
    return list(dict.fromkeys([*both, *named, *_FURTHER.get(dimension, ())]))


def unit_of(written: Any, dimension: Dimension) -> str | None:
    """Of a value, or of the first part that has one. None if nothing says."""
    if isinstance(written, dict | list):
        parts = [written.get(name) for name in WITH_UNIT] if isinstance(written, dict) else written
        return next((unit for one in parts if (unit := unit_of(one, dimension)) is not None), None)
    if written is None or not (found := units.number_and_unit(str(written))):
        return None
    unit = found[1] or SI.spelling(dimension) * dimension.bare
    try:
        units.conversion(unit, dimension)
    except ValueError:
        return None
    return unit if unit or not dimension.unit else None


def usual_unit(checked: Checked, dimension: Dimension) -> str:
    """For an empty field: chloride as elsewhere in the case, and else as its system has it."""
    others = CHLORIDE_KEYS[:2] if dimension == units.CHLORIDE else ()
    found = (unit_of(checked.value(path), dimension) for path in others)
    return next(
        filter(None, found), "%" if dimension == units.SHARE else checked.system.spelling(dimension)
    )


def shown(written: Any, unit: str, dimension: Dimension) -> str:
    """Its number, if it is in this unit; else all of it."""
    if isinstance(written, list):
        return f"{SEPARATOR} ".join(shown(one, unit, dimension) for one in written)
    if written is None or unit_of(written, dimension) != unit:
        bare = isinstance(written, int | float) and dimension == units.SHARE
        return "" if written is None else f"{100 * written:.12g}" if bare else str(written)
    number = str(written).removesuffix(unit).strip()
    found = units.number_and_unit(str(written))
    return number if units.NUMERAL.fullmatch(number) or not found else f"{found[0]:.12g}"


def typed(text: str, unit: str, several: bool = False) -> Any:
    """A number takes the unit; anything else, such as "#5" or "8 in", stands as it is."""
    if several and SEPARATOR in text:
        return [
            one for part in text.split(SEPARATOR) if (one := typed(part, unit)) is not None
        ] or None
    text = text.strip()
    if unit.startswith("/") and re.fullmatch(r"[$€£¥] ?[\d.]+", text):
        return f"{text} {unit}"
    if not units.NUMERAL.fullmatch(text):
        return text or None
    if unit:
        return f"{text} {unit}"
    with suppress(ValueError):
        if isfinite(number := float(text)):
            return int(text) if text.lstrip("+-").isdecimal() and abs(number) < 1e15 else number
    return text


def typed_grid(text: str, unit: str) -> str:
    """The values of a sweep, each with a unit: a bare price would be for a m², and a bare 4 be 400 %."""
    items = [one.strip() for one in re.split("[,;]", text) if one.strip()]
    named = (units.number_and_unit(one.rpartition(":")[2]) for one in reversed(items))
    unit = next((found[1] for found in named if found and found[1]), unit)
    is_bare = (units.NUMERAL.fullmatch(one.rpartition(":")[2].strip()) for one in items)
    return ", ".join(
        f"{one} {unit}".strip() if bare else one for one, bare in zip(items, is_bare, strict=True)
    )


def unit_at(checked: Checked, path: Path) -> str:
    """That in which the field of this input, or of this part of one, shows its number."""
    spec = form.key_at(path).spec or form.key_at(path[:-1]).spec
    if not spec:
        return ""
    found = unit_of(number_at(checked, path), spec.dimension)
    return usual_unit(checked, spec.dimension) if found is None else found


def parts_of(written: Any) -> dict[str, Any]:
    """A single value is its own mean."""
    return (
        dict(written) if isinstance(written, dict) else {} if written is None else {"mean": written}
    )


def doubt(written: Any, dimension: Dimension) -> str:
    """Of a share that may have been meant as one of one."""
    found = units.number_and_unit(str(parts_of(written).get("mean")))
    if dimension != units.SHARE or not (found and found[1] == "%" and 0 < found[0] < 1):
        return ""
    return f"That is under one per cent. For {100 * found[0]:g} %, type {100 * found[0]:g}."


def with_parts(checked: Checked, path: Path, changes: dict[str, Any]) -> Edits:
    """Set some parts of an input. One that an included file gave brings its correlations with it."""
    pairs = checked.value(form.CORRELATIONS)
    is_paired = isinstance(pairs, list) and any(
        keys.dotted(path) in keys.named_in(one) for one in pairs
    )
    moved = (
        {form.CORRELATIONS: pairs} if is_paired and pairs != checked.own(form.CORRELATIONS) else {}
    )
    return {**_with_parts(checked, path, changes), **moved}


def _with_parts(checked: Checked, path: Path, changes: dict[str, Any]) -> Edits:
    """What a preset gives is left to it, so that it still follows the mix."""
    own = checked.own(path)
    base = checked.given(path)
    base = checked.value(path) if base is None and not checked.is_preset(path) else base
    parts = {name: one for name, one in (parts_of(base) | changes).items() if one is not None}
    is_part = isinstance(
        checked.value(path) if base is None else base, dict
    )  # alone, it would lose its scatter
    if not parts or (set(parts) == {"mean"} and not is_part):
        return {path: parts.get("mean")}
    if isinstance(own, dict) and (keys.is_one_input(set(own)) or set(own) == set(parts)):
        return {(*path, name): one for name, one in changes.items() if one != own.get(name)}
    return {
        path: {name: parts[name] for name in sorted(parts, key=lambda name: name != "distribution")}
    }


def number_at(checked: Checked, path: Path) -> Any:
    """`path` is that of an input, or of one of its parts or items."""
    if form.key_at(path[:-1]).spec and path[-1] == "mean":
        return parts_of(checked.value(path[:-1])).get("mean")
    return checked.value(path)


def with_number(checked: Checked, path: Path, value: Any) -> Edits:
    """As `number_at`."""
    whole = checked.value(path[:-1])
    if not form.key_at(path[:-1]).spec:
        return {path: value}
    if isinstance(checked.own(path[:-1]), list):
        return {path: value}
    if isinstance(whole, list):
        return {
            path[:-1]: [
                value if str(k) == path[-1] else one for k, one in enumerate(whole, start=1)
            ]
        }
    return with_parts(checked, path[:-1], {path[-1]: value})
