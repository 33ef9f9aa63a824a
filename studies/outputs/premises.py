"""What a result rests on and its reader may not expect. These stand on the first page."""

from collections.abc import Iterable, Iterator, Sequence

from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted, split
from studies.inputs.case.table import Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.words import joined

UNUSED = "The observations were not used: they need sampling, and inputs that are distributions."


def with_premises(
    findings: Iterable[str],
    case: CheckedCase,
    sampled: bool,
    strategies: Sequence[str] = (),
    fields: bool = False,
) -> list[str]:
    """For these strategies, or all. `fields` says whether the study uses surface.fields."""
    names = strategies or list(case.tables.strategies)
    return [
        *[UNUSED] * bool(case.tables.observations and not sampled),
        *findings,
        *(_fixed_inputs(case, names, fields) if sampled else ()),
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
    if material := case.strategies[strategy].material:
        inputs[f'the diffusivity of "{material}"'] = ("materials", material, "diffusivity")
    # A factor, such as threshold_factor, scatters its input too.
    return [
        words
        for words, path in inputs.items()
        if not any(dotted(one).startswith(dotted(path)) for one in random)
    ]


def _cover_line(case: CheckedCase, names: Sequence[str]) -> Iterator[str]:
    variants = ((name, case.variant(name).tables) for name in names)
    if any(
        one.strategies[name].kind != "none" and not one.steel.diameter for name, one in variants
    ):
        yield (
            "No bar diameter is given, so the steel is the cover line, as in Truong et al.: salt that "
            "a repair leaves on the back of the bars is not counted."
        )
