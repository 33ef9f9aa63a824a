"""The cores of all the tables of a file: joined over a page break, counted once, and named."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from studies.inputs.reading.cores.core import Core, are_in_proportion
from studies.inputs.reading.layout.captions import leave_copy
from studies.inputs.reading.layout.table import Table

MOST_COMPARED = 50


def without_copies(found: Mapping[Table, Sequence[Core]]) -> list[Table]:
    """Less any whose cores are all in an earlier one, in any layout or unit."""
    kept: list[Table] = []
    for table, cores in found.items():
        earlier = (one for one in kept[:MOST_COMPARED] if len(found[one]) * len(cores) < 10_000)
        same = (
            one for one in earlier if all(any(_is_same(a, b) for a in found[one]) for b in cores)
        )
        if original := next(same, None):
            leave_copy(table, original)
        else:
            kept.append(table)
    return kept


def _is_same(one: Core, other: Core) -> bool:
    if len(one.depths) < 3 or not np.array_equal(one.depths, other.depths) or one.age != other.age:
        return False
    pair = np.array([one.chloride, other.chloride])
    if one.unit == other.unit or not pair.sum(axis=1).all():
        return np.array_equal(*pair)
    return are_in_proportion(pair, 0.01)


def joined(found: Mapping[Table, Sequence[Core]]) -> list[Core]:
    """With names that differ. A core goes on in the next table if its depths do, under no other name."""
    cores: list[tuple[str, Core]] = []
    for table, own in found.items():
        rest = list(own)
        if cores and _goes_on(cores[-1][1], own[0]):
            sheet, last = cores.pop()
            whole = replace(
                last,
                depths=np.append(last.depths, own[0].depths),
                chloride=np.append(last.chloride, own[0].chloride),
                is_limit=np.append(last.is_limit, own[0].is_limit),
            )
            cores.append((sheet, whole))
            said = f"core above goes on at {table.where(0)}."
            if rest.pop(0).name:
                table.page.source.notes.append(f"The {said}")
            else:
                table.page.source.doubt(f"the {said} If that is another, give it a name.")
        cores += [(table.page.sheet.name, core) for core in rest]
    several = len({sheet for sheet, _ in cores}) > 1
    names = [" ".join(filter(None, (sheet * several, core.name))) for sheet, core in cores]
    names = [name or f"Profile {number}" for number, name in enumerate(names, start=1)]
    counts, seen, named = Counter(names), Counter[str](), []
    for name, (_, core) in zip(names, cores, strict=True):
        seen[name] += 1
        named.append(replace(core, name=f"{name} ({seen[name]})" if counts[name] > 1 else name))
    return named


def _goes_on(last: Core, core: Core) -> bool:
    is_alike = (
        core.name in ("", last.name) and core.unit == last.unit and core.age in (None, last.age)
    )
    return is_alike and bool(core.depths[0] > last.depths[-1])
