"""What each strategy does, in an owner's words. A report calls a strategy an option."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from studies.inputs.case import keys, timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Input
from studies.inputs.case.names import plain_name
from studies.inputs.case.showing import system_of
from studies.inputs.case.table import inputs_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import WorkTable
from studies.outputs.causes import by_cause
from studies.outputs.quantities import stated
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import capital, joined, listed, percent, plural, years

WORK_NAMES = {
    "rebuild": "rebuild",
    "overlay": "overlay",
    "coat": "coat",
    "protect": "cathodic protection",
    "extract": "chloride extraction",
    "replace": "replacement",
}
SHORT = 46
"""Characters, in one line of a table's cell."""
FEW = 6
"""With no more strategies than this, each has two lines."""


def when(case: CaseTables, times: Sequence[float]) -> str:
    start = f"in year {times[0]:.4g}" if times[0] else "now" if case.existing else "when new"
    steps = np.diff(times)
    if len(times) > 2 and np.ptp(steps) < 1e-6 and times[-1] + steps[0] > case.life - 1e-6:
        return f"{start}, then every {plural(round(float(steps[0]), 3), 'year').removeprefix('1 ')}"
    return start if len(times) == 1 else f"in years {listed([f'{t:.4g}' for t in times], 12)}"


def in_short(whole: CheckedCase, name: str) -> str:
    """The fullest wording that is short enough."""
    case = whole.variant(name).tables
    changes = list(_changes(case, whole.tables.strategies[name].changes))
    works = [(work.table, when(case, work.times)) for work in _dated(case, name)]
    works += [(repair.table, "as needed")] if (repair := timeline.corrective(case, name)) else []
    kinds = list(dict.fromkeys(_kind(table) for table, _ in works))
    rest = list(dict.fromkeys(_kind(table) for table, _ in works[1:]))
    texts = (
        [*changes, *(f"{_kind(table)}{_depth(case, table)}, {at}" for table, at in works)],
        [*changes, *(f"{_kind(table)}, {at}" for table, at in works)],
        [
            *changes,
            *(f"{_kind(table)}{_depth(case, table)}, {at}" for table, at in works[:1]),
            *rest,
        ],
        [*changes, *(f"{_kind(table)}, {at}" for table, at in works[:1]), *rest],
        [*changes, *kinds],
        [*[plural(len(changes), "change") + " of design"] * bool(changes), *kinds],
    )
    longest = SHORT if len(whole.tables.strategies) > FEW else 2 * SHORT
    fitting = (text for parts in texts if len(text := "; ".join(parts)) <= longest)
    return capital(next(fitting, "; ".join(texts[-1])) or _idle(whole, name))


def _dated(case: CaseTables, name: str) -> list[timeline.Planned]:
    return sorted((w for w in timeline.planned(case, name) if w.times), key=lambda w: w.times[0])


def _kind(work: WorkTable) -> str:
    return "partial " * bool(work.patch_width or work.faces) + WORK_NAMES[work.do]


def _depth(case: CaseTables, work: WorkTable) -> str:
    if work.add:
        return f" of {_length(case, work.add)}"
    if work.do != "rebuild":
        return ""
    (given, *_) = work.depth or work.beyond_cover or ()
    depth = f" {_length(case, given)} {'deep' if work.depth else 'past the cover'}"
    return depth + (f' with "{work.material}"' if work.material else "")


def in_full(whole: CheckedCase, name: str) -> str:
    """As "mill 25 mm and lay 40 mm of "dense" now"."""
    case = whole.variant(name).tables
    parts = [joined(list(_changes(case, whole.tables.strategies[name].changes)))]
    parts += [f"{_work(case, work)}, {when(case, work.times)}" for work in _dated(case, name)]
    if repair := timeline.corrective(case, name):
        parts.append(f"{_work(case, repair)}, {_trigger(case, name)}")
    return "; ".join(filter(None, parts)) or _idle(whole, name)


def _idle(whole: CheckedCase, name: str) -> str:
    if whole.changed and not whole.tables.existing:
        return "the basic design"
    return "patching only" if whole.variant(name).tables.patching else "no repair"


def _trigger(case: CaseTables, name: str) -> str:
    strategy = case.strategies[name]
    level = "the threshold"
    if strategy.trigger.value != 1:
        level = f"{percent(strategy.trigger.value)} of {level}"
    text = f"whenever chloride at the steel reaches {level}"
    share = percent(min(strategy.trigger.value, 1.0))
    front = (
        "reaches the steel" if strategy.trigger.value >= 1 else f"has crossed {share} of the cover"
    )
    text = by_cause(case, text, f"whenever carbonation {front}", f"{text}, or carbonation {front}")
    if strategy.crack_width:
        text = f"whenever a crack is {_length(case, strategy.crack_width)} wide"
    if seen := strategy.inspection_interval:
        text += f", as seen every {years(seen.value)} years"
    return text


def _length(case: CaseTables, given: Input) -> str:
    return system_of(case).length.text(given.value, 4)


def _work(case: CaseTables, work: timeline.Planned) -> str:
    table = work.table
    material = f'"{table.material}"' if table.material else "new concrete"
    lasting = f"{years(table.life.value)} years" if table.life else ""
    share = percent(table.efficiency.value) if table.efficiency else ""
    if table.do == "overlay" and table.add:
        mill = (
            f"mill {_length(case, table.remove)} and "
            if table.remove and table.remove.value
            else ""
        )
        return f"{mill}lay {_length(case, table.add)} of {material}"
    if table.do == "rebuild":
        (given, *_), part = table.depth or table.beyond_cover or (), "the concrete"
        depth = f"{_length(case, given)} {'deep' if table.depth else 'beyond the cover'}"
        if table.patch_width:
            part = f"a strip {_length(case, table.patch_width)} wide"
        if table.faces:
            part += f" on the {joined(table.faces)} face{'s' * (len(table.faces) > 1)}"
        return f"cut out {part}, {depth if given.value else 'to the steel'}, and rebuild it in {material}"
    if table.do == "replace":
        changes = joined(list(_changes(case.successors.get(work.path, case), table.changes)))
        return "replace the member" + f" (with {changes})" * bool(changes)
    effects = [f"keeps off {share} of the salt"] if share else []
    if resistance := table.carbonation_resistance:
        effects.append(f"holds up carbonation like {_length(case, resistance)} of concrete")
    return {
        "coat": f"apply a coat that {joined([*effects, f'wears off in {lasting}'])}",
        "protect": f"install cathodic protection that runs for {lasting}",
        "extract": f"extract {share} of the chloride around and above the steel",
    }[table.do]


def _changes(changed: CaseTables, changes: Mapping[str, Any]) -> Iterator[str]:
    inputs = dict(inputs_of(changed)) if changes else {}
    for key, value in keys.flattened(changes).items():
        path = keys.split(key)
        path = path[:-1] if path[-1] == "mean" else path
        name = plain_name(path).removesuffix(" of the concrete")
        if path == ("steel", "threshold_factor") and value is not None:
            yield f"resistant steel, with {stated(changed, inputs[path], count=3)} times the threshold"
        elif given := inputs.get(path):
            yield f"{name} {stated(changed, given, count=3)}"
        elif value is None or value is False:
            yield f"no {name}"
        else:
            yield (
                f"{name} {value}"
                if isinstance(value, str) and value[:1].isalpha()
                else f"another {name}"
            )


def has_timeline(whole: CheckedCase, names: Sequence[str]) -> bool:
    return any(timeline.steps(whole.variant(name).tables, name) for name in names)


def sections(
    whole: CheckedCase, names: Sequence[str] = (), timed: bool = False
) -> Iterator[Section]:
    """Of these strategies, or all. `timed` says that there are works which the case does not date."""
    case, names = whole.tables, names or list(whole.tables.strategies)
    rows = [[name, capital(in_full(whole, name))] for name in names]
    texts = []
    if patch := timeline.patch(case):
        texts.append(
            f"Under every option, a damaged spot is patched at once: {_work(case, patch)}."
        )
    drawn = "The member is drawn to scale, at mean values."
    drawn += " Of a thick slab, only the part near the surface is shown." * (
        case.member.shape == "slab"
    )
    if not case.steel.diameter:
        drawn += " No bar diameter is given, so the steel is a line at the depth of the cover."
    elif not (case.steel.spacing or (case.capacity and case.member.shape == "rectangle")):
        drawn += " No spacing of the bars is given; the one drawn has no effect on the results."
    has_options = len(names) > 1 or case.strategies[names[0]].has_works
    table = TextTable(["Option", "What is done"], rows, None, "What each option does")
    yield Section(
        "The member" + " and the options" * has_options,
        [*texts, drawn],
        "member",
        table if has_options else None,
        caption="The member in section" + ", with each option's works" * has_options,
    )
    if timed or has_timeline(whole, names):
        text = "Hollow marks are repairs that are made as needed, in a spot with every input at its mean."
        yield Section("Timeline of the works", [text] * timed, "timeline")
