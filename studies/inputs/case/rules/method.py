"""What the closed form cannot represent."""

from collections.abc import Iterator

from studies.inputs.case.keys import dotted
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, Faults


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _closed_form(case)


def _closed_form(case: CaseTables) -> Faults:
    if case.solver.method != "erfc":
        return
    exposure, concrete, existing = case.exposure, case.concrete, case.existing
    months = max(len(exposure.temperature or ()), len(exposure.humidity or ())) > 1
    varies = concrete.aging_exponent or exposure.climate or exposure.warming or months
    beyond = {
        "member.shape": (case.member.shape != "slab", "a section"),
        "steel.obstructs": (case.steel.obstructs, "bars in the way"),
        "zones": (case.zones, "zones"),
        "concrete.binding": (concrete.binding, "binding"),
        "exposure.surface_transfer": (exposure.surface_transfer, "surface transfer"),
        "exposure.build_up": (
            exposure.build_up and varies,
            "build-up while the diffusivity changes",
        ),
        "exposure.surface_chloride": (exposure.has_course, "a table of ages"),
        "patching": (case.patching, "patches"),
        "existing.repairs": (existing and existing.repairs, "repairs"),
        "existing.profile": (existing and existing.profile, "a measured profile"),
    }
    for name, strategy in case.strategies.items():
        beyond[dotted(("strategies", name))] = (strategy.kind != "none", "repairs")
        beyond[dotted(("strategies", name, "coating"))] = (strategy.coating, "a coating")
        beyond[dotted(("strategies", name, "works"))] = (strategy.works, "works")
    for key, (used, what) in beyond.items():
        if used:
            remedy = 'Set solver.method = "fem", which takes the same inputs'
            yield Fault(
                key, f"the erfc solution cannot represent {what}. {remedy}, or remove this."
            )
