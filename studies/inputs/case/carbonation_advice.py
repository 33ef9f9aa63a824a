"""Warnings about carbonation and cracks that are valid, but may not be what was meant."""

from collections.abc import Iterator

from studies.inputs.case import layout, timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.table import Path, Table
from studies.inputs.case.tables import PRICE_KEYS, CaseTables

USED_WITHOUT_CHLORIDE = (*PRICE_KEYS, "carbonation", "diameter", "spacing", "age_at_exposure")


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
    if case.rusting and not case.rusting.given("section_loss"):
        yield (
            "Carbonation rusts a bar evenly, but the default is pitting, which cracks the cover later and "
            'so is unsafe for it. Set corrosion.section_loss = "uniform" and pitting_factor = 2; or '
            '"pitting" to keep it.'
        )
    if not case.salted:
        yield from _unused(case)
        for coat in coats:
            if not coat.table.carbonation_resistance:
                yield f"{dotted(coat.path)} has no carbonation_resistance, so this coat has no effect."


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
