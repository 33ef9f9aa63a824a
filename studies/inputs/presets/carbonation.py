"""fib Bulletin 34's values for carbonation, on which the draft JCSS Probabilistic Model Code and the
program Rational-RC agree."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from studies.inputs import units
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import Path
from studies.inputs.errors import Fault
from studies.inputs.presets.filling import Notes, spread

SOURCE = "fib 34"
UNIT, TABLED = "(mm2/yr)/(kg/m3)", 315.36
"""The table is in 1e-11 (m²/s)/(kg/m³), which these sources take as so many of this unit."""
_INVERSE_RESISTANCE = {
    "portland": {0.40: 3.1, 0.45: 5.2, 0.50: 6.8, 0.55: 9.8, 0.60: 13.4},
    "fly-ash": {0.40: 0.3, 0.45: 1.9, 0.50: 2.4, 0.55: 6.5, 0.60: 8.3},
    "silica-fume": {0.35: 3.5, 0.40: 5.5, 0.55: 16.5},
    "slag": {0.40: 8.3, 0.45: 16.9, 0.50: 26.6, 0.55: 44.3, 0.60: 80.0},
}
"""From the accelerated test, by the equivalent water/cement ratio. The cements are CEM I,
that with 22 % fly ash, that with 5 % silica fume, and CEM III/B."""
_OF_THE_MATERIAL = {
    "test_factor": spread("normal", 1.25, sd=0.35),
    "test_error": spread("normal", f"315.5 {UNIT}", sd=f"48 {UNIT}"),
    "curing_exponent": spread("normal", -0.567, sd=0.024),
}
_CO2 = spread("normal", "0.00082 kg/m3", sd="0.0001 kg/m3")
_WEATHER = spread("normal", 0.446, sd=0.163)


def fib_tables(document: dict[str, Any]) -> Iterator[tuple[Path, dict[str, Any]]]:
    """The concrete's and then the materials', where they follow fib 34's law."""
    materials = document.get("materials")
    homes: list[tuple[Path, Any]] = [((), document)]
    if isinstance(materials, dict):
        homes += [(("materials", name), table) for name, table in materials.items()]
    for path, home in homes:
        table = home.get("carbonation") if isinstance(home, dict) else None
        given = set(table) if isinstance(table, dict) else set()
        if (
            table
            and {"cement", "water_cement", "inverse_resistance"} & given
            and not {"rate", "depth"} & given
        ):
            yield (*path, "carbonation"), table


def values(path: Path, table: Mapping[str, Any], concrete: Any, notes: Notes) -> dict[str, Any]:
    """For one of the `fib_tables`; `concrete` is the table [carbonation]. Faulty keys give nothing."""
    shared = concrete if len(path) > 1 and isinstance(concrete, Mapping) else {}
    found = dict(_OF_THE_MATERIAL) | ({} if "co2" in shared else {"co2": _CO2})
    if {"driving_rain", "time_of_wetness"} <= {
        *table,
        *shared,
    } and "weather_exponent" not in shared:
        found["weather_exponent"] = _WEATHER
    own = table.get("inverse_resistance")
    own, mean = own.get("mean") if isinstance(own, Mapping) else own, 0.0
    with suppress(ValueError, KeyError, TypeError):
        if own is None:
            ratio = units.parse(table["water_cement"], units.NUMBER).value
            mean = _tabled(path, _INVERSE_RESISTANCE[table["cement"]], ratio, notes)
        else:
            mean = units.parse(own, units.INVERSE_RESISTANCE).value
            mean /= units.parse(f"{TABLED} {UNIT}", units.INVERSE_RESISTANCE).value
    if mean > 0:
        sd = f"{TABLED * 0.69 * mean**0.78:.6g} {UNIT}"
        found["inverse_resistance"] = spread("normal", own or f"{TABLED * mean:.6g} {UNIT}", sd=sd)
    return found


def _tabled(path: Path, table: Mapping[float, float], ratio: float, notes: Notes) -> float:
    key, low, high = dotted((*path, "water_cement")), min(table), max(table)
    if ratio > high + 1e-9:
        cause = f"fib 34 has values only up to {high:g}, and a wetter mix carbonates faster"
        remedy = "Give inverse_resistance, a rate or a measured depth."
        notes.faults.append(Fault(key, f"{cause}. {remedy}"))
    if ratio < low - 1e-9:
        notes.warnings.append(
            f"{key} is {ratio:g}, under fib 34's table, so {low:g} is taken. That is on the safe side."
        )
    return round(float(np.interp(ratio, list(table), list(table.values()))), 6)
