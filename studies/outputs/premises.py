"""What a result rests on most, for the first page."""

from collections.abc import Iterable, Iterator, Sequence

from studies.inputs import units
from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted, split
from studies.inputs.case.showing import mass_of
from studies.inputs.case.table import Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.quantities import stated
from studies.outputs.words import joined, named, percent
from studies.solving.problems import sounding_factor

UNUSED = "The observations were not used: they need sampling, and inputs that are distributions."


ADJUSTED = "The inputs were adjusted to agree with what was observed on the structure."
MEANS_ONLY = (
    "Every input is at its mean, so this is one typical spot. Parts of a real structure will be "
    "worse."
)


def caveat(case: CheckedCase, sampled: bool) -> str:
    return UNUSED * bool(case.tables.observations and not sampled)


def premises(
    case: CheckedCase,
    sampled: bool,
    own: Iterable[str] = (),
    strategies: Sequence[str] = (),
    fields: bool = False,
    varied: Sequence[str] = (),
) -> list[str]:
    """The study's `own`, and those of these strategies, or all. `fields` says whether the study uses
    surface.fields, and `varied` are the keys of its grid."""
    names = strategies or list(case.tables.strategies)
    return [
        *own,
        *_sounding(case, bool(varied)),
        *(_fixed_inputs(case, names, fields) if sampled else [MEANS_ONLY]),
        *_cover_line(case, names),
        *[ADJUSTED] * bool(case.tables.observations and sampled),
        *_main_inputs(case, names, varied, sampled),
    ]


def _main_inputs(
    whole: CheckedCase, names: Sequence[str], varied: Sequence[str], sampled: bool
) -> Iterator[str]:
    variants = whole.variants(names)
    one = next(iter(variants)) if len(variants) == 1 else whole
    case, parts = one.tables, []
    for words, table, key in (
        ("cover", "member", "cover"),
        ("chloride at the surface", "exposure", "surface_chloride"),
        ("threshold", "steel", "threshold"),
        ("diffusivity", "concrete", "diffusivity"),
    ):
        if any(
            split(one)[:2] == (table, key)
            or (split(one)[0] == "preset" and key not in whole.document.get(table, {}))
            for one in varied
        ):
            continue
        given, is_own = getattr(getattr(case, table), key), key in one.document.get(table, {})
        shown = str(stated(case, given, is_own, 3))
        if case.report.chloride and given.spec.dimension == units.CHLORIDE:
            shown = one.display.chloride.text(given.value * (mass_of(case, given.basis) or 1.0))
        parts.append(f"{words} {'up to ' * bool(given.course)}{shown}")
    unless = ", of the basic design" * (len(variants) > 1)
    unless += ", before that adjustment" * bool(case.observations and sampled)
    if parts:
        yield f"The main inputs, as means{unless}: {', '.join(parts)}."


def _fixed_inputs(case: CheckedCase, names: Sequence[str], fields: bool) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for name in names:
        if fixed := _fixed(case.variant(name).tables, name, fields):
            groups.setdefault(joined(fixed), []).append(name)
    for inputs, group in groups.items():
        under = f" under {named(group)}" * (len(group) < len(names))
        yield (
            f"The chances{under} take these as fixed, with no scatter: {inputs}. Real scatter "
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
            "At each point the threshold is fitted anew to the damage that sounding found. That offsets "
            "what a varied input does to the past, and can reverse its effect; a change to the "
            "threshold's mean is undone. To see an input act alone, leave the sounding out."
        )
    elif found:
        factor = sounding_factor(case) or 1.0
        odds = f"The inputs alone predict {'more' if factor > 1 else 'less'}, so the"
        yield (
            f"Sounding found {percent(found.value)} of the area damaged. "
            f"{odds if abs(factor - 1) >= 0.005 else 'The'} threshold is taken {factor:.2f} times the one "
            "given, for new steel too."
        )


def _cuts_concrete(case: CaseTables, name: str) -> bool:
    works = timeline.all_works(case, name)
    return any(work.table.do in ("rebuild", "overlay", "extract") for work in works)


def _cover_line(case: CheckedCase, names: Sequence[str]) -> Iterator[str]:
    variants = ((name, case.variant(name).tables) for name in names)
    if any(_cuts_concrete(one, name) and not one.steel.diameter for name, one in variants):
        yield (
            "No bar diameter is given, so the steel is the cover line, with no thickness: salt that "
            "a repair leaves on the back of the bars is not counted."
        )
