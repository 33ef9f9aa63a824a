"""The price of a repair that the search proposes, where the case leaves some of it out."""

from studies.inputs import units
from studies.inputs.case import timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.prices import is_priced, price_of
from studies.inputs.case.showing import system_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import WorkTable
from studies.inputs.display import US
from studies.questions.plan.telling import material_name


def left_out(case: CaseTables, material: str | None) -> list[str]:
    """What the case's own rebuilds and patches pay for, and the plan's would not."""
    bare = WorkTable.model_construct(do="rebuild", material=material)
    works = [work for name in case.strategies for work in timeline.all_works(case, name)]

    def has(work: WorkTable, key: str) -> bool:
        return work.do == "rebuild" and bool((price := price_of(case, work, key)) and price.value)

    return [
        f"A repair of the plan with {material_name(material)} has no {key}, though "
        f"{dotted(paying[0].path)} has. It may look too cheap: give costs.{key}."
        for key in ("per_area", "closure")
        if case.costs and not has(bare, key) and (paying := [w for w in works if has(w.table, key)])
    ]


def stand_in(case: CaseTables, material: str | None) -> tuple[dict[str, float | str], str]:
    """For a repair that has no price, and so would be made for nothing: that of the case's dearest
    rebuild in this material, or else of patching. With the warning that says so."""
    bare, patch = WorkTable.model_construct(do="rebuild", material=material), timeline.patch(case)
    if not case.costs or is_priced(case, bare):
        return {}, ""
    works = (work for name in case.strategies for work in timeline.planned(case, name))
    own = [w for w in works if (w.table.do, w.table.material) == ("rebuild", material)]

    def price(work: timeline.Planned) -> dict[str, float]:
        given = {
            key: price_of(case, work.table, key) for key in ("per_area", "per_volume", "closure")
        }
        return {key: float(f"{one.value:.6g}") for key, one in given.items() if one and one.value}

    priced = [w for w in own if is_priced(case, w.table)] or [w for w in [patch] if w and price(w)]
    if not priced:
        return {}, ""
    dearest = max(priced, key=lambda work: sum(price(work).values()))
    taken: dict[str, float | str] = dict(price(dearest))
    if system_of(case) == US:  # a bare price is metric
        for key, value in price(dearest).items():
            by = units.PRICE_PER_VOLUME if key == "per_volume" else units.PRICE_PER_AREA
            taken[key] = system_of(case).written(by, value, 6)
    return taken, (
        f"A repair with {material_name(material)} has no price, so the search took that of "
        f"{dotted(dearest.path)}. Give costs.per_area, or the material's, for the price of a planned repair."
    )
