"""The tables of the CSV files in the report's units, with headings in words.

Every column's name ends in its unit, and that is what is read here.
"""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from studies.inputs import units
from studies.inputs.case.names import plain_name
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import SI, Display, Unit, typeset
from studies.inputs.units import Dimension
from studies.outputs.causes import at_risk
from studies.outputs.quantities import from_table_unit
from studies.outputs.words import capital, titled

_WORDS = {
    r"^at_mean_(.*)": r"\1, at mean values",
    r"^(cracked|sound)_": r"\1 spots: ",
    r"p_carbonated": "share of the steel in carbonated concrete",
    r"p_initiated": "chance that corrosion has started",
    r"p_damaged": "share damaged so far",
    r"p_corroding": "share corroding",
    r"(^|_)p_": r"\1chance_",
    r"_at_p0?(\d\d?)$": r" at the \1th percentile",
    r"_p0?(\d\d?)(?![a-z\d])": r", \1th percentile",
    r"_(low|high)(?![a-z])": r", \1 95 % bound",
    r"_sd(?![a-z])": ", standard deviation",
    r"_parts_": ": ",
    r"form_": "FORM ",
}
_OF_SALT = re.compile(r"chloride_error_share|initiated_by_chloride")
_SHARE = re.compile(r"(^|_)(p|share|risk|probability|grade)(_|$)")
_SUFFIXES = {
    "_m2_s": units.DIFFUSIVITY,
    "_m2": units.AREA,
    "_mm": units.LENGTH,
    "_kNm": units.MOMENT,
    "_kN": units.FORCE,
}
_IN_ROW_UNIT = ("value", "mean", "mean_before", "mean_after", "sd_before", "sd_after")
_OF_CORES = (
    *(f"{which}_chloride{end}" for which in ("surface", "initial") for end in ("", "_error")),
    *("residual_sd", "chloride", "fitted", "residual"),
)


class Column(NamedTuple):
    heading: str
    values: list[object]
    is_share: bool


def columns_of(table: pd.DataFrame, display: Display, case: CaseTables | None) -> dict[str, Column]:
    """By their names in the CSV file. One that is empty, or of a cause that is absent, is left out."""
    table, found = _with_row_units(table, display), {}
    exceeded = f"chance {at_risk(case)}" if case else "chance over the threshold"
    if case and not case.salted:
        table = table.drop(columns=[name for name in table if _OF_SALT.search(str(name))])
    for name in table.dropna(axis=1, how="all") if len(table) else table:
        name, values = str(name), table[name]
        if grade := re.fullmatch(
            r"((?:maintenance_)?grade)_(.*)", name, re.DOTALL
        ):  # a user's name
            found[name] = Column(f"{_in_words(grade[1])} {grade[2]}", values.tolist(), True)
            continue
        stem, unit = _unit(name, display)
        if "." in stem and not stem.startswith("share_past"):  # a varied key, as it was written
            key = max(
                (other for other in map(str, table) if name.startswith(f"{other}_")), default=name
            )
            heading = titled(capital(plain_name(key)), typeset(name.removeprefix(key)[1:]))
            found[name] = Column(heading, values.tolist(), False)
            continue
        if unit is display.chloride:
            stem = stem.replace("chloride", display.chloride_word)
        if unit is display.chloride and "strategy" in table:
            values = values / [display.under(strategy).scale for strategy in table["strategy"]]
        elif unit:
            values = values.astype(float) / unit.scale
        is_share = not unit and bool(_SHARE.search(stem))
        words = _in_words(stem.replace("p_exceeded", exceeded))
        found[name] = Column(titled(words, unit), values.tolist(), is_share)
    return found


def _in_words(stem: str) -> str:
    for pattern, words in _WORDS.items():
        stem = re.sub(pattern, words, stem)
    return capital(stem.replace("_", " "))


def _from_si(dimension: Dimension, display: Display) -> Unit:
    """For values that are in the SI unit that is shown, as CSV files have them."""
    own = display.system.unit(dimension)
    return Unit(own.name, own.scale / SI.unit(dimension).scale)


def _unit(name: str, display: Display) -> tuple[str, Unit | None]:
    """The name without its unit, and the report's."""
    system, money = display.system, Unit(display.currency, 1.0)
    if "." in name and not name.startswith("share_past"):
        return name, None
    if width := re.fullmatch(r"share_past_(.*)_mm", name):
        return f"share_past_{system.millimetres.text(float(width[1]))}", None
    for part, unit in (
        ("_kg_m3", display.chloride),
        ("_m3_per_m2", system.removed),
        ("_kg_per_m2", system.carbon),
        ("_per_m2", display.cost),
    ):
        if part in name:
            return name.replace(part, ""), unit
    for suffix, dimension in _SUFFIXES.items():
        if name.endswith(suffix):
            return name.removesuffix(suffix), _from_si(dimension, display)
    if name.endswith("carbon_total_kg"):
        return name.removesuffix("_kg"), Unit(f"{system.mass} CO₂e", system.mass.scale)
    if name.endswith("_yr") and name != "times_yr":
        return name.removesuffix("_yr"), Unit("yr", 1.0)
    named = {"cost_parts_": display.cost, "carbon_parts_": system.carbon, "_total": money}
    return name, next((unit for part, unit in named.items() if part in name), None)


def _with_row_units(table: pd.DataFrame, display: Display) -> pd.DataFrame:
    """A table of inputs, or of cores, has each row's unit in a column."""
    if display.of_cores and "unit" in table:
        own = [display.of_cores.get(unit) for unit in table["unit"]]
        scale = np.array([unit.scale if unit else np.nan for unit in own])
        converted = {name: table[name].astype(float) / scale for name in _OF_CORES if name in table}
        return table.assign(**converted, unit=[unit.name if unit else "" for unit in own])
    if table.empty or not {"input", "unit"} <= set(table):
        return table
    scales, offsets, names = zip(
        *(from_table_unit(one, display) for one in table["unit"]), strict=True
    )
    shown = {
        name: table[name] * np.array(scales) + np.array(offsets) * (not name.startswith("sd"))
        for name in _IN_ROW_UNIT
        if name in table
    }
    return table.assign(**shown, unit=list(names))
