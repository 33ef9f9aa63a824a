"""Chloride profiles: one under another, side by side, one to a row, or one to a sheet."""

from studies.inputs.reading.cores.across import cores_across, upright
from studies.inputs.reading.cores.core import Core, Wanted
from studies.inputs.reading.cores.down import cores_down
from studies.inputs.reading.cores.joining import joined, without_copies
from studies.inputs.reading.cores.roles import CHLORIDE, DEPTH, ROLES
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.captions import doubt_mixture, without_others
from studies.inputs.reading.source import Source

__all__ = ["Core", "read_cores"]


def read_cores(
    source: Source, unit: str | None = None, depth_unit: str | None = None, ages: bool = False
) -> list[Core]:
    """Without `ages`, a column of them only tells profiles apart, and needs no unit."""
    account = Account(source, ROLES, (DEPTH, CHLORIDE))
    wanted = Wanted(account, unit, depth_unit, ages)
    found = {
        table: cores
        for table in without_others([*map(upright, account.tables)], CHLORIDE)
        if (cores := cores_across(table, wanted) or cores_down(table, wanted))
    }
    if not found:
        raise wanted.faults[0] if wanted.faults else account.missing(DEPTH)
    tables = without_copies(found)
    if len({core.age for table in tables for core in found[table]}) < 2:
        doubt_mixture(tables)
    account.close()
    return joined({table: found[table] for table in tables})
