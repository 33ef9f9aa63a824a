"""What a result rests on and its reader may not expect. These stand on the first page."""

from collections.abc import Iterable, Iterator, Sequence

from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted, split
from studies.inputs.case.table import Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.words import joined, percent
from studies.solving.problems import sounding_factor

UNUSED = "The observations were not used: they need sampling, and inputs that are distributions."


def with_premises(
    findings: Iterable[str],
    case: CheckedCase,
    sampled: bool,
    strategies: Sequence[str] = (),
    fields: bool = False,
    grid: bool = False,
) -> list[str]:
    """For these strategies, or all. `fields` says whether the study uses surface.fields, and
    `grid` whether it varies the case."""
    names = strategies or list(case.tables.strategies)
    return [
        *[UNUSED] * bool(case.tables.observations and not sampled),
        *findings,
        *(_fixed_inputs(case, names, fields) if sampled else ()),
        *_sounding(case, grid),
        *_cover_line(case, names),
    ]


def _fixed_inputs(case: CheckedCase, names: Sequence[str], fields: bool) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for name in names:
        if fixed := _fixed(case.variant(name).tables, name, fields):
            groups.setdefault(joined(fixed), []).append(f'"{name}"')
    for inputs, group in groups.items():
        under = f" under {joined(group)}" * (len(group) < len(names))
        yield (
            f"The probabilities{under} take these as fixed, with no scatter: {inputs}. Real scatter "
            "usually raises a small risk."
        )


def _fixed(case: CaseTables, strategy: str, fields: bool) -> list[str]:
    random = [path for path, given in inputs_of(case) if given.distribution]
    random += map(split, case.surface.fields) if case.surface and fields else ()
    inputs: dict[str, Path] = {
        "the diffusivity": ("concrete", "diffusivity"),
        "the surface chloride": ("exposure", "surface_chloride"),
        "the threshold": ("steel", "threshold"),
    }
    for material in filter(
        None, (work.table.material for work in timeline.all_works(case, strategy))
    ):
        inputs[f'the diffusivity of "{material}"'] = ("materials", material, "diffusivity")
    # A factor, such as threshold_factor, scatters its input too.
    return [
        words
        for words, path in inputs.items()
        if not any(dotted(one).startswith(dotted(path)) for one in random)
    ]


def _sounding(case: CheckedCase, grid: bool) -> Iterator[str]:
    found = case.tables.existing.damaged_share if case.tables.existing else None
    if found and grid:
        yield (
            "At each point the threshold is fitted anew to the damaged share that the survey found. That "
            "offsets what a varied key does to the past, and can reverse its effect; a change to the "
            "threshold's mean is undone. To see a key act alone, remove existing.damaged_share."
        )
    elif found:
        yield (
            f"The threshold is taken {sounding_factor(case):.2f} times the one written, for new "
            f"steel too, so that {percent(found.value)} of the area is damaged today, as the survey found."
        )


def _cuts_concrete(case: CaseTables, name: str) -> bool:
    works = timeline.all_works(case, name)
    return any(work.table.do in ("rebuild", "overlay", "extract") for work in works)


def _cover_line(case: CheckedCase, names: Sequence[str]) -> Iterator[str]:
    variants = ((name, case.variant(name).tables) for name in names)
    if any(_cuts_concrete(one, name) and not one.steel.diameter for name, one in variants):
        yield (
            "No bar diameter is given, so the steel is the cover line, as in Truong et al.: salt that "
            "a repair leaves on the back of the bars is not counted."
        )
