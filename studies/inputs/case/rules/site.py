"""Checks on a structure's past, and on observations."""

from collections.abc import Iterator
from itertools import pairwise

from studies.inputs import limits
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import basis, material_exists
from studies.inputs.case.rules.strategies import one_depth
from studies.inputs.case.table import FAULTY, Path
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.files import CoreTable
from studies.inputs.case.tables.site import ObservationTable
from studies.inputs.errors import Fault, Faults

KEYS_OF_KIND = {"core": ("profile", "error"), "corrosion": ("seen", "certainty")}


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _past(case)
    if case.observations is not FAULTY and len(case.observations) > limits.OBSERVATIONS:
        yield iter([Fault("observations", f"at most {limits.OBSERVATIONS} are allowed.")])
    for number, observation in enumerate(
        [] if case.observations is FAULTY else case.observations, 1
    ):
        yield _observation(case, ("observations", str(number)), observation)


def _past(case: CaseTables) -> Faults:
    if not (existing := case.existing):
        return
    if existing.profile:
        yield from _core(("existing", "profile"), existing.profile)
    for number, repair in enumerate(existing.repairs, start=1):
        path = ("existing", "repairs", str(number))
        yield from one_depth(path, repair, 1)
        yield from material_exists(case, path, repair.material)
    ages = [table.age.value for table in existing.repairs] + [existing.age.value]
    if any(later - earlier < 1e-6 for earlier, later in pairwise(ages)):
        yield Fault("existing.repairs", "list them by rising age, all before existing.age.")
    if len(existing.repairs) > limits.DEPTHS:
        yield Fault("existing.repairs", f"at most {limits.DEPTHS} are allowed.")


def _observation(case: CaseTables, path: Path, observation: ObservationTable) -> Faults:
    for kind, names in KEYS_OF_KIND.items():
        for name in names:
            if kind != observation.kind and observation.given(name):
                yield Fault(
                    dotted((*path, name)), f'kind "{observation.kind}" does not use it. Remove it.'
                )
            elif kind == observation.kind and getattr(observation, name) is None:
                meaning = ObservationTable.model_fields[name].description
                yield Fault(dotted((*path, name)), f"missing ({meaning}). Add it.")
    if observation.profile:
        yield from _core((*path, "profile"), observation.profile)
    if observation.error:
        yield from basis((*path, "error"), observation.error, ("concrete",), case.concrete)
    if case.existing and observation.age.value > case.existing.age.value + 1e-9:
        yield Fault(dotted((*path, "age")), "it lies after existing.age. Correct one of them.")


def _core(path: Path, core: CoreTable) -> Faults:
    listed = core.depths is not None and len(core.depths) == len(core.chloride or ())
    if not (listed if core.file is None else core.depths is core.chloride is None):
        yield Fault(
            dotted(path), "give either a file, or depths and chloride as lists of one length."
        )
    elif len({value.basis for value in core.chloride or () if value.value}) > 1:
        yield Fault(
            dotted((*path, "chloride")), "the values mix kinds of unit. Write them all in one."
        )
