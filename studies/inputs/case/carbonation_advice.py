"""Warnings about carbonation and cracks that are valid, but may not be what was meant."""

from collections.abc import Iterator, Mapping
from typing import Any

from studies.inputs.case import layout, timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.table import Path, Table
from studies.inputs.case.tables import PRICE_KEYS, CaseTables
from studies.inputs.case.tables.damage import CorrosionTable

USED_WITHOUT_CHLORIDE = (*PRICE_KEYS, "carbonation", "diameter", "spacing", "age_at_exposure")
MIX = ("cement", "water_cement", "fly_ash", "slag", "silica_fume")


def advice(case: CaseTables) -> Iterator[str]:
    coats = [
        w for name in case.strategies for w in timeline.planned(case, name) if w.table.do == "coat"
    ]
    if not case.carbonation:
        keys = [
            ("materials", name, "carbonation")
            for name, m in case.materials.items()
            if m.carbonation
        ]
        keys_of_coats = [
            (*w.path, "carbonation_resistance") for w in coats if w.table.carbonation_resistance
        ]
        for path in (*keys, *keys_of_coats):
            yield f"{dotted(path)} has no effect without a [carbonation] table."
        return
    yield from _measured(case)
    yield from _two_mixes(case)
    if case.rusting and not _says_how_it_rusts(case.rusting):
        yield (
            "Carbonation rusts a bar evenly, but the defaults are for pitting, which cracks the cover later "
            'and so is unsafe for it. Set both corrosion.section_loss = "uniform" and pitting_factor = 2; '
            'or "pitting" to keep it.'
        )
    if not case.salted:
        yield from _unused(case)
        for coat in coats:
            if not coat.table.carbonation_resistance:
                yield f"{dotted(coat.path)} has no carbonation_resistance, so this coat has no effect."


def _says_how_it_rusts(table: CorrosionTable) -> bool:
    return table.given("section_loss") and (
        table.section_loss == "pitting" or table.given("pitting_factor")
    )


def left_unchanged(
    strategy: str, before: Mapping[str, Any], after: Mapping[str, Any]
) -> Iterator[str]:
    """`before` and `after` are the case as written, and under the strategy's changes."""
    keys = [("concrete", "diffusivity"), *(("preset", name) for name in MIX)]
    changed = [
        f"{table}.{name}"
        for table, name in keys
        if before.get(table, {}).get(name) != after.get(table, {}).get(name)
    ]
    if changed and "carbonation" in after and before.get("carbonation") == after["carbonation"]:
        yield (
            f"{dotted(('strategies', strategy))} changes {changed[0]}, but its concrete carbonates as "
            "before. A mix that keeps salt out may carbonate faster: change [carbonation] too."
        )


def _two_mixes(case: CaseTables) -> Iterator[str]:
    homes: list[tuple[Path, Any]] = [((), case)]
    homes += [(("materials", name), material) for name, material in case.materials.items()]
    for path, home in homes:
        if not (home.preset and home.carbonation):
            continue
        for name in MIX[:2]:
            both = [getattr(table, name) for table in (home.preset, home.carbonation)]
            if all(both) and len({getattr(one, "value", one) for one in both}) > 1:
                salt, air = (getattr(one, "written", one) for one in both)
                yield (
                    f"{dotted((*path, 'preset', name))} is {salt}, but "
                    f"{dotted((*path, 'carbonation', name))} is {air}. Each acts on its own cause only, "
                    "so for one concrete change both."
                )


def _unused(case: CaseTables) -> Iterator[str]:
    tables: list[tuple[Path, Table]] = [(("steel",), case.steel), (("exposure",), case.exposure)]
    keys = [
        dotted((*path, name))
        for path, table in (*tables, *materials_of(case))
        for name in type(table).model_fields
        if table.given(name) and name not in USED_WITHOUT_CHLORIDE
    ]
    if keys:
        yield f"The case has carbonation alone, so its keys for chloride have no effect: {', '.join(keys)}."


def _measured(case: CaseTables) -> Iterator[str]:
    law, existing = case.carbonation, case.existing
    if not (law and law.age):
        return
    head_start = case.exposure.age_at_exposure.value
    if not existing:
        yield (
            "carbonation.depth was measured at an age, but the case has no [existing], so its years count "
            "from new. If this is the structure that was measured, that is unsafe: give existing.age. "
            "If it is a new one, give carbonation.rate."
        )
    if existing and law.age.value > existing.age.value + head_start + 0.5:
        yield (
            "carbonation.age is more than existing.age, so today's depth is taken as less than was "
            "measured, which is unsafe. If the concrete stood before its exposure began, give "
            "exposure.age_at_exposure."
        )
    earlier = [one for one in existing.repairs if one.age.value < law.age.value] if existing else []
    layers: list[layout.CutTable] = [*earlier, *case.zones.values()]
    if any(layout.is_even(case.member, layer) for layer in layers):
        yield (
            "carbonation.depth is taken as that of the original concrete left bare, but another layer "
            "covered it by then. If it was measured through that layer, the result may be unsafe: give "
            "each material's rate."
        )
