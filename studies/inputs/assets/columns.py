"""What a heading in a table of assets sets, and the value that a cell gives it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from studies.inputs import units
from studies.inputs.case import keys, schema
from studies.inputs.case.inputs import DISTRIBUTION_KEYS, Spec
from studies.inputs.case.table import Path
from studies.inputs.errors import suggest
from studies.inputs.reading.files.sheet import Cell, text_of
from studies.inputs.reading.headings import Role, unit_in, words
from studies.inputs.reading.layout.table import Column

NAME = Role(
    "name",
    r"^((asset|structure|bridge) )?name$|^name of (the )?(asset|structure)$|^(asset|structure|bridge)s?$",
)
CASE = Role("case", r"^case( file)?$")
PLAIN = {
    Role("area", r"^((exposed|surface|exposed surface|deck) )?area$"): "member.area",
    Role("age", r"^age( today)?$"): "existing.age",
    Role("cover", r"^((mean|average|concrete) )?cover$"): "member.cover",
    Role("thickness", r"^thickness$"): "member.thickness",
    Role("surface_chloride", r"^(mean )?surface chloride$"): "exposure.surface_chloride",
    Role("diffusivity", r"^(mean )?diffusivity$"): "concrete.diffusivity",
    Role("threshold", r"^(mean )?(chloride )?threshold$"): "steel.threshold",
    Role("damaged_share", r"^damaged share$"): "existing.damaged_share",
}
"""Each sets the mean of its key, and keeps the scatter."""
ROLES = (NAME, CASE, *PLAIN)
OF_ALL = ("report", "title", "format", "include", "costs.currency")
_UNIT = re.compile(
    r"(.*?)(?: ?[(\[](.*)[)\]]|, ?(.*)|(?: in)?[ _]((?:[mc]?m|ft|in)2?|y(?:ea)?rs?|%.*))?"
)


def parted(heading: str) -> tuple[str, str]:
    """Its words, and its unit."""
    found = _UNIT.fullmatch(heading[:300])
    assert found
    return found[1].strip(" :*"), next(filter(None, found.groups()[1:]), "").strip()


def role_of(heading: str) -> Role | None:
    return next((role for role in ROLES if role.names(parted(heading)[0])), None)


def is_dotted(heading: str) -> bool:
    """Whether it is meant as a key of a case, rightly spelt or not."""
    text = parted(heading)[0]
    return text == "service_life" or bool(re.match(r'[A-Za-z_]{3,}\.("|\w{2})', text))


@dataclass(frozen=True)
class Setting:
    """A column that sets a key. With `is_mean` it sets only the mean of a distribution there."""

    column: Column
    path: Path
    is_mean: bool
    spec: Spec | None
    unit: str
    """From the heading."""

    def value(self, cell: Cell, usual: str) -> tuple[Any, bool]:
        """As a case file has it; and whether it took the `usual` unit for want of any. Raises
        `ValueError`."""
        text = text_of(cell)
        if self.spec is None:
            return keys.value_of(text.lower() if text.lower() in ("true", "false") else text), False
        try:
            reading = self.column.table.numbers.read(cell)
        except ValueError as error:
            with suppress(ValueError):
                if not re.fullmatch(r"[\d.,]+", text):  # as "#5" or "$14/sf"
                    units.parse(text, self.spec.dimension)
                    return text, False
            raise ValueError(f'"{text[:40]}" {error}') from None
        if reading.is_range or reading.is_limit:
            raise ValueError("a range or a limit cannot be used. Give one number.")
        own = "" if reading.unit == "%" and self.unit.startswith("%") else reading.unit
        if unit := own or self.unit or usual:
            return f"{reading.value:.15g} {unit}", not (own or self.unit)
        return reading.value, False


def setting(column: Column, role: Role | None) -> Setting:
    """Of a column that has one of the `PLAIN` roles, or a key for its heading. Raises `ValueError`."""
    text, unit = parted(column.heading)
    path = keys.split(PLAIN[role] if role else text)
    if not role and not schema.locate(path)[1]:
        path = keys.split(text.lower())
    table, field = schema.locate(path)
    if not field:
        wrong = next(n for n in range(len(path)) if not schema.locate(path[: n + 1])[1])
        raise ValueError(
            f'"{path[wrong]}" is not a key. {suggest(path[wrong], table.model_fields)}'
        )
    if path[0] in OF_ALL or keys.dotted(path) in OF_ALL:
        raise ValueError("this is the same for every asset. Set it in the case.")
    spec, part = schema.spec_of(field), path[-1] if path[-1] in DISTRIBUTION_KEYS else ""
    if schema.table_of(field) or part == "distribution" or path[-1:] == ("file",):
        spec = None
    elif part == "cov":
        spec = Spec(units.SHARE)
    is_mean = bool(role) or (part == "mean" and spec is not None)
    home = path[:-1] if is_mean and not role else path
    return Setting(column, home, is_mean, spec, _spelt(unit, spec) if spec else "")


def _spelt(unit: str, spec: Spec) -> str:
    """As a case file has it."""
    if unit in ("", "-"):
        return ""
    unit = re.sub(r"(?i)^sq\.? ?m$", "m2", unit)
    try:
        units.conversion(unit, spec.dimension)
    except ValueError:
        if unit.isupper():
            return _spelt(unit.lower(), spec)
        in_words = not re.search(r"\d|mean|min|max", words(unit))
        has_names = spec.dimension in (units.LENGTH, units.TIME, units.CHLORIDE)
        if in_words and has_names and (known := unit_in(f"({unit})", spec.dimension)):
            return known
        raise
    return unit
