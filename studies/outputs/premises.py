"""What a result rests on most, for the first page."""

from collections.abc import Iterable, Iterator, Sequence

from fem.laws import carbonation_depth
from studies.inputs import units
from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted, split
from studies.inputs.case.showing import mass_of, system_of
from studies.inputs.case.table import Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.causes import by_cause
from studies.outputs.quantities import stated
from studies.outputs.words import joined, named, percent, years
from studies.solving.draws import Draws
from studies.solving.model.carbonation import law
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
    sounding: bool = True,
) -> list[str]:
    """The study's `own`, and those of these strategies, or all. `fields` says whether the study uses
    surface.fields, `varied` are the keys of its grid, and without `sounding` it tells of that itself."""
    names = strategies or list(case.tables.strategies)
    return [
        *own,
        *(_sounding(case, bool(varied)) if sounding else ()),
        *(_fixed_inputs(case, names, fields) if sampled else [MEANS_ONLY]),
        *_cracks(case, names, sampled),
        *_borrowed_laws(case, names),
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
    )[: None if case.salted else 1]:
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
    if case.carbonation and not any(split(key)[0] == "carbonation" for key in varied):
        parts.append(f"carbonation {_carbonation(case)}")
    unless = ", of the basic design" * (len(variants) > 1)
    unless += ", before that adjustment" * bool(case.observations and sampled)
    if parts:
        yield f"The main inputs, as means{unless}: {', '.join(parts)}."


def _carbonation(case: CaseTables) -> str:
    assert case.carbonation
    if rate := case.carbonation.rate:
        return str(stated(case, rate, count=3))
    age, found = case.carbonation.age, law(case, None, Draws())
    assert found
    time = age.value if age else case.life + (case.existing.age.value if case.existing else 0.0)
    depth = float(carbonation_depth(time, found.rate, found.weather))
    return f"{system_of(case).length.text(depth)} deep at {years(time)} years"


def _cracks(whole: CheckedCase, names: Sequence[str], sampled: bool) -> Iterator[str]:
    cracked = [one for one in whole.variants(names) if one.tables.cracks]
    if not cracked or not (cracks := cracked[0].tables.cracks):
        return
    shares = {table.cracked_share for one in cracked if (table := one.tables.cracks)}
    text = f"{'Up to ' * (len(shares) > 1)}{percent(max(shares))} of the area lies on a crack"
    if ("cracks", "diffusivity_factor") in cracked[0].filled.sources:
        text += ", whose effect is a guess from cores of marine bridges"
    if not sampled and cracks.on_crack.distribution:
        text += f"; the typical spot is {'cracked' if cracks.on_crack.value else 'sound'}"
    yield f"{text}. The bar right under a wet crack can start to rust within a few years."


def _borrowed_laws(whole: CheckedCase, names: Sequence[str]) -> Iterator[str]:
    found = [
        material
        for name in names
        if (case := whole.variant(name).tables).carbonation
        for material in _materials(case, name)
        if not case.materials[material].carbonation
    ]
    if found:
        yield (
            f"With no law of its own, {named(list(dict.fromkeys(found)))} is taken to carbonate as "
            "the old concrete does."
        )


def _materials(case: CaseTables, strategy: str) -> list[str]:
    return [name for work in timeline.all_works(case, strategy) if (name := work.table.material)]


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
    for material in _materials(case, strategy):
        inputs[f'the diffusivity of "{material}"'] = ("materials", material, "diffusivity")
    inputs = inputs if case.salted else {}
    if case.carbonation:
        inputs["the carbonation"] = ("carbonation",)
        for material in _materials(case, strategy):
            if case.materials[material].carbonation:
                inputs[f'the carbonation of "{material}"'] = ("materials", material, "carbonation")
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
            "No bar diameter is given, so the steel is the cover line, with no thickness: "
            f"{by_cause(case.tables, 'salt', 'carbonation', 'salt or carbonation')} that a repair leaves on "
            "the back of the bars is not counted."
        )
