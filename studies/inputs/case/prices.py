"""Which of a case's prices a work takes."""

from studies.inputs.case.inputs import Input
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import WorkTable


def price_of(case: CaseTables, work: WorkTable, name: str) -> Input | None:
    """The work's own. A rebuild or an overlay falls back on its material's and then on [costs], and
    a replacement does so for its carbon."""
    falls_back = work.do in ("rebuild", "overlay") or (work.do, name) == ("replace", "carbon")
    others = (case.materials.get(work.material or ""), case.costs) if falls_back else ()
    return next(filter(None, (getattr(table, name, None) for table in (work, *others))), None)


def is_priced(case: CaseTables, work: WorkTable) -> bool:
    prices = (price_of(case, work, name) for name in ("per_area", "per_volume", "per_year"))
    return bool(case.costs) and any(price and price.value for price in prices)
