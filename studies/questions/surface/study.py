"""The `surface` study."""

from collections.abc import Iterator, Sequence
from functools import partial

from threadpoolctl import threadpool_limits

from sampling.driver import chunks
from studies.inputs import limits, options
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables.surface import SurfaceTable
from studies.inputs.errors import Fault, InputError
from studies.outputs.cautions import far_side_warnings
from studies.outputs.result import Figures, Result
from studies.questions.surface import weights
from studies.questions.surface.answer import Answer, answer_of
from studies.questions.surface.simulation import STEPS_IN_TASK, Fleet, Sums
from studies.questions.surface.story import story
from studies.questions.surface.summary import summary, tables
from studies.solving.draws import Draws, cut_off_warnings
from studies.solving.problems import problems
from studies.solving.workers import driver_for


def surface(
    case: CaseLike,
    *,
    at: Sequence[str] | str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Result:
    """How much of each member is damaged, and which option of maintenance is cheapest?

    Each sample is one member. `at` replaces the case's report times. Other options are `run`'s.
    """
    given = options.prepared(case, samples, seed)
    whole = given.checked
    table = _checked(whole)
    checked = whole.alone("none", {"kind": "none"})
    assert checked.tables.surface
    asked = [at] if isinstance(at, str) else at or [time.written for time in table.report_at or ()]
    times = [options.moment("at", time, checked) for time in asked] or [whole.tables.life]
    fleet = Fleet(checked, checked.tables.surface, list(dict.fromkeys(times)))

    tasks, sums = chunks(whole.tables.sampling.samples, fleet.step * STEPS_IN_TASK), Sums()
    with driver_for(jobs, progress) as driver, threadpool_limits(1):
        for done in driver.map(fleet.simulate, ((task,) for task in tasks), len(tasks), "Sampling"):
            sums.join(done)

    answer = answer_of(fleet, sums)
    scarce = weights.warnings(fleet, answer.weights, answer.followed)
    found = summary(answer, [*_warnings(whole, checked), *scarce])
    return Result(given, found, tables(answer, found), story(answer), partial(_draw, answer))


def _checked(case: CheckedCase) -> SurfaceTable:
    written = case.tables
    if not (table := written.surface):
        raise InputError(
            case.source, "there is no table [surface]. The example wharf-panels has one."
        )
    beyond = {
        "member.shape": written.member.shape != "slab",
        "steel.obstructs": written.steel.obstructs,
        "zones": written.zones,
        "existing": written.existing,
        "observations": written.observations,
    }
    if used := [
        Fault(key, "surface follows plain slabs from new. Remove this.")
        for key in beyond
        if beyond[key]
    ]:
        raise InputError(case.source, used)
    cells, is_fem = table.batches * table.bars * table.cells, written.solver.method == "fem"
    is_fem = is_fem and written.salted
    most = (limits.SURFACE_SOLVES if is_fem else limits.SURFACE_CLOSED_FORMS) // cells
    if written.sampling.samples > most:
        remedy = ' Or set solver.method = "erfc", which is far faster.' * is_fem
        raise InputError(
            "samples", f"with {cells:,} cells in a member, use at most {most:,}.{remedy}"
        )
    return table


def _warnings(whole: CheckedCase, case: CheckedCase) -> Iterator[str]:
    yield from case.warnings
    yield from cut_off_warnings(case.tables)
    yield from far_side_warnings(case, problems(case, Draws())["none"].member)
    tables = whole.tables
    if any(one.has_works or one.changes for one in tables.strategies.values()):
        yield "surface does not use [strategies]; its repairs are those of surface.maintenance."
    if tables.patching or tables.decision or (tables.rusting and tables.rusting.propagation):
        yield (
            "surface does not use [patching], [decision] or corrosion.propagation; its damage is by "
            "crack width, and its repairs are those of surface.maintenance."
        )


def _draw(answer: Answer) -> Figures:
    from studies.questions.surface import figures

    return figures.draw(answer)
