"""What a column's heading says: its role, and its unit."""

import re
from dataclasses import dataclass

from studies.inputs import units
from studies.inputs.units import Dimension

_UNITS: dict[Dimension, dict[str, str]] = {
    units.LENGTH: {
        "mm": r"\b(mm|millimet(er|re)s?)\b",
        "cm": r"\b(cm|centimet(er|re)s?)\b",
        "m": r"\b(m|met(er|re)s?)\b",
        "in": r'\binch(es)?\b|\bin\b\.?\s*([)\]]|$)|"',
        "ft": r"\b(ft|feet)\b",
    },
    units.TIME: {
        "yr": r"\b(years?|yrs?|y)\b|[(\[]a[)\]]",
        "month": r"\bmonths?\b",
        "week": r"\bweeks?\b",
        "day": r"\b(days?|d)\b",
    },
    units.CHLORIDE: {
        "kg/m3": r"\bkg\b.{0,8}\bm ?\^?-?3",
        "lb/yd3": r"\blbs?\b.{0,8}\b(yd ?\^?-?3|cy|cu\.? ?yd)|\bpcy\b",
        "ppm": r"(\bppm\b|\bmg ?/? ?kg\b)(?!.*(binder|cement))",
        "%binder": r"(%|\bpct\b|\bper ?cent\b).*(binder|[cz]ement|ciment|bindemittel|bwoc)",
        "%concrete": r"(%|\bpct\b|\bper ?cent\b).*(concrete|b[eé]ton|(of|by|wt|mass)\W+sample)",
    },
    units.TEMPERATURE: {
        "degC": r"\b(deg ?c|c|celsius)\b",
        "degF": r"\b(deg ?f|f|fahrenheit)\b",
        "K": r"\b(k|kelvin)\b",
    },
}


def words(heading: str) -> str:
    """In lower case, with spaces for underscores and between run-together words."""
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)
    return " ".join(apart.lower().replace("_", " ").split())


def unit_in(heading: str, dimension: Dimension) -> str | None:
    """None if it names no unit, or more than one."""
    found = [unit for unit, form in _UNITS[dimension].items() if re.search(form, words(heading))]
    return found[0] if len(found) == 1 else None


def unit_names(dimension: Dimension) -> list[str]:
    return list(_UNITS[dimension])


@dataclass(frozen=True)
class Role:
    """A heading has the role if it matches `form`, and not `never`."""

    name: str
    form: str
    never: str = "(?!)"
    dimension: Dimension | None = None
    layout: str = "It needs a column of its own."
    """Said when no such column is found."""

    def fits(self, heading: str) -> bool:
        text = words(heading)
        return (
            len(text) < 80 and bool(re.search(self.form, text)) and not re.search(self.never, text)
        )
