"""Chloride profiles: one under another, side by side, one to a row, or one to a sheet."""

from collections import Counter
from dataclasses import replace

from studies.inputs.reading.cores.across import cores_across, upright
from studies.inputs.reading.cores.core import Core, Wanted
from studies.inputs.reading.cores.down import cores_down
from studies.inputs.reading.cores.roles import CHLORIDE, DEPTH, ROLES
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.source import Source

__all__ = ["Core", "read_cores"]


def read_cores(
    source: Source, unit: str | None = None, depth_unit: str | None = None, ages: bool = False
) -> list[Core]:
    """Without `ages`, a column of them only tells profiles apart, and needs no unit."""
    account = Account(source, ROLES, (DEPTH, CHLORIDE))
    wanted = Wanted(account, unit, depth_unit, ages)
    found = [
        (table.page.sheet.name, core)
        for table in map(upright, account.tables)
        for core in cores_across(table, wanted) or cores_down(table, wanted)
    ]
    if not found:
        raise wanted.faults[0] if wanted.faults else account.missing(DEPTH)
    account.close()
    several = len({sheet for sheet, _ in found}) > 1
    names = [" ".join(filter(None, (sheet * several, core.name))) for sheet, core in found]
    names = [name or f"Profile {number}" for number, name in enumerate(names, start=1)]
    counts, seen, cores = Counter(names), Counter[str](), []
    for name, (_, core) in zip(names, found, strict=True):
        seen[name] += 1
        cores.append(replace(core, name=f"{name} ({seen[name]})" if counts[name] > 1 else name))
    return cores
