"""Many readings of one quantity: in a column, in several, along a row, or in a grid."""

from collections.abc import Sequence

import numpy as np

from studies.inputs.reading.headings import Role
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.captions import without_others
from studies.inputs.reading.readings.grids import looks_alike
from studies.inputs.reading.readings.offers import Evidence, Readings, offer, upright
from studies.inputs.reading.readings.settling import settle

__all__ = ["Evidence", "Readings", "find_readings"]


def find_readings(account: Account, role: Role, bare_is_usual: bool) -> list[Readings]:
    """From the tables with the best evidence. If `bare_is_usual`, a bare grid needs no warning."""
    offers = [
        one
        for table in without_others(account.tables, role)
        if (one := offer(upright(table, role), role))
    ]
    if not offers:
        raise account.missing(role)
    single = [one for one in offers if one.evidence != Evidence.SUMMED] or offers
    best = max(one.evidence for one in single)
    main = [one for one in single if one.evidence == best]
    found = [one for one in offers if one in main or _is_more_of(one, main)]
    for one in found:
        settle(one, role, bare_is_usual, is_first=one is found[0])
        values = [column.values[one.records] for column in one.columns]
        account.take(one.table, one.records, [*values, np.concatenate(values)])
    return found


def _is_more_of(other: Readings, main: Sequence[Readings]) -> bool:
    """Whether a grid with no title of its own is laid out like one that has, and holds the like."""
    if other.evidence != Evidence.BARE or len(other.table.lines) < 2:
        return False
    return any(
        one.evidence < Evidence.CHOSEN
        and other.columns[0].index == one.columns[0].index
        and all(looks_alike(column, one.columns) for column in other.columns)
        for one in main
    )
