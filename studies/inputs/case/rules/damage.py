"""Checks on corrosion and capacity."""

from collections.abc import Iterator

from studies.inputs.case.keys import dotted
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, Faults

KEYS_OF_LAW = {
    "constant": ("current",),
    "two-phase": ("current", "later_current"),
    "liu-weyers": ("chloride", "resistance", "temperature", "steady_until"),
}


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _needs_corrosion(case)
    yield _corrosion(case)
    yield _capacity(case)


def _needs_corrosion(case: CaseTables) -> Faults:
    cracks = [
        dotted(("strategies", name, "crack_width"))
        for name, one in case.strategies.items()
        if one.given("crack_width")
    ]
    for key in (*cracks, *filter(case.given, ("capacity", "surface"))):
        if not case.given("corrosion"):
            yield Fault(key, "it needs the table [corrosion]. Add that.")
        elif not case.rusting:
            yield Fault(key, 'it needs corrosion.current, like "1 uA/cm2". Add that.')
    for name, strategy in case.strategies.items():
        if strategy.given("crack_width") and strategy.given("trigger"):
            yield Fault(dotted(("strategies", name)), "give only one of trigger and crack_width.")


def _corrosion(case: CaseTables) -> Faults:
    if not (table := case.rusting):
        return
    if not case.steel.given("diameter"):
        yield Fault("steel.diameter", 'missing. A corrosion current needs it, like "16 mm".')
    law = table.current_law
    for name in dict.fromkeys(name for names in KEYS_OF_LAW.values() for name in names):
        if name in KEYS_OF_LAW[law] and getattr(table, name) is None:
            example = '"20 degC"' if name == "temperature" else '"1 uA/cm2"'
            alone = ' Or give only propagation, like "6 yr".' * (law == "constant")
            fault = f"missing. The {law} law needs it, like {example}.{alone}"
            yield Fault(f"corrosion.{name}", fault)
        elif name not in KEYS_OF_LAW[law] and table.given(name):
            yield Fault(
                f"corrosion.{name}",
                f"the {law} law does not use it. Remove it, or set current_law.",
            )


def _capacity(case: CaseTables) -> Faults:
    if not (table := case.capacity):
        return
    bar = case.steel.diameter.value if case.steel.diameter else 0.0
    least = 2 * (case.member.cover.value + table.stirrup_diameter.value + bar)
    for name in ("width", "height"):
        size = getattr(table, name) or (
            case.member.shape == "rectangle" and getattr(case.member, name)
        )
        if not size:
            yield Fault(f"capacity.{name}", 'missing. Add it, like "400 mm".')
        elif size.value <= least:
            yield Fault(
                f"capacity.{name}", "the cover, stirrups and bars do not fit in it. Enlarge it."
            )
