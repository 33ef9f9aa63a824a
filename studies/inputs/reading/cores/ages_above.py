"""Ages that no column gives: in a heading, a title block or a caption."""

import re
from collections.abc import Sequence

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.ages import SAMPLED, read_ages, years_of
from studies.inputs.reading.cores.core import Wanted
from studies.inputs.reading.cores.roles import AGE
from studies.inputs.reading.headings import says, words
from studies.inputs.reading.layout.table import Column, Heading, Records, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.view import Use

_SPAN = r"(?<![\w.,-])\d+(?:\.\d+)? ?(?:years?|yrs?|months?|weeks?|days?)\b"
_OF_EXPOSURE = rf"^{_SPAN}$|\b(age[d:]?|after|exposed|exposure|service|old)\b"
TITLE_ROWS = 40


def age_in(text: str) -> float | None:
    """In years, of a text like Cl after 5 years. None if it has several, or is of something else."""
    spans = re.findall(_SPAN, words(text))
    is_age = len(spans) == 1 and not AGE.bars(text) and not says("life|predict|repair", text)
    return units.parse(spans[0], units.TIME).value if is_age else None


def ages_above(column: Column, records: Records, wanted: Wanted) -> dict[int, float]:
    """Of records of chloride, each from the nearest text that gives one."""
    table = column.table
    if own := age_in(column.heading):
        return dict.fromkeys(records, own)
    if (block := _title_block(column)) and (ages := read_ages(block.columns, [0], wanted)):
        return dict.fromkeys(records, ages[0])
    lines = [text for text in table.titles[:6] if says(r"^(age|exposure)\b", text)]
    by_label = {
        label: _first_age([label, table.caption, table.page.sheet.name, *lines], wanted)
        for label in dict.fromkeys(map(table.label, records))
    }
    return {record: age for record in records if (age := by_label[table.label(record)])}


def _first_age(texts: Sequence[str], wanted: Wanted) -> float | None:
    for text in texts:
        if says(_OF_EXPOSURE, text) and (age := age_in(text)):
            if wanted.ages:
                wanted.account.source.notes.append(f'Age: from "{text[:60]}".')
            return age
    return None


def _title_block(column: Column) -> Table | None:
    """The rows like "Age (years), 20" since the last data above its table, as one record."""
    table, page = column.table, column.table.page
    top = table.area(table.records).top
    rows: dict[int, list[int]] = {}
    for row in reversed(range(max(top - TITLE_ROWS, 0), top)):
        if (page.uses[row] == Use.VALUE).any():
            break
        own = np.flatnonzero(page.kinds[row]).tolist()
        kinds = page.kinds[row, own[:2]].tolist()
        if (
            kinds[:1] == [Kind.TEXT]
            and kinds[1:] >= [Kind.NUMBER]
            and row not in table.heading_lines
        ):
            rows[row] = own
    if not rows:
        return None
    # Cores side by side have a value each.
    places = [column.index if column.index in own[2:] else own[1] for own in rows.values()]
    headings = {row: Heading((page.text(row, own[0]),)) for row, own in rows.items()}
    return Table(page, [], [max(places, key=places.count)], headings, [""], across=True)


def doubt_surveys(columns: Sequence[Column], records: Records, wanted: Wanted) -> None:
    """Of cores from several years, which one age cannot suit."""
    source = wanted.account.source
    years = [float(c.parts[-1]) for c in columns if c.parts and says(r"^(19|20)\d\d$", c.parts[-1])]
    for column in columns:
        if says(SAMPLED, column.heading) and says("date|year|sampled|cored", column.heading):
            first, *_ = [*years_of([column], records), []]
            years += [year for year in first if not np.isnan(year)]
    if years and np.ptp(years) > 1 and not wanted.ages and not source.in_case:
        source.doubt(
            f"its cores were taken from {int(min(years))} to {int(max(years))}, but one age was used "
            "for all. Add a column of ages, or of the date cast."
        )
