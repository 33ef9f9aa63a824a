"""Cover readings, the batch that each belongs to, and any depths of carbonation."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.reading.carbonation import CARBONATION, ages_beside, read_depths
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import (
    MEMBERS,
    STATISTICS,
    Role,
    family,
    is_tag,
    says,
    statistic,
    words,
)
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import choice, option_for, quoted
from studies.inputs.reading.layout.captions import doubt_mixture, without_copies
from studies.inputs.reading.layout.column_units import in_titles, spelled, stated, unit_of
from studies.inputs.reading.layout.summaries import check_column
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.readings import Evidence, Readings, find_readings
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

COVER = Role(
    "cover",
    r"\b(covers?|coverage|covermeter|betondeckung|[uü]berdeckung|enrobage|recubrimiento|copriferro|(beton)?dekking)\b|"
    r"\bdepth (to|of) (the )?(re)?(bars?|steel|reinforcement)\b|\b(re)?bar depth\b",
    r"\b(depths?|readings?|values?|measured|measurements?)\b|\b(mm|cm|inch(es)?)\b|\(in\b",
    r"\b(nominal|design|specified|spec|required|target|allowable|diameter|dia|spacing|size|"
    r"carbonat\w+|karbonat\w+|chloride|crack|thickness|width|deviation|difference|deficit|loss|"
    r"remaining|residual|tolerance|error|signal|potential|resistivity|rebound|offset|chainage|half.cell|mv)\b|%|ø",
    "rebar steel reinforcement clear meter survey built",
    units.LENGTH,
    "Readings go down columns, or in a grid.",
)
_BATCH_WORDS = "batch pour panel section member element span zone area group".split()  # noqa: SIM905
BATCH = Role("batch", rf"\b({'|'.join(_BATCH_WORDS)})\b")
_MEMBERS = f"{BATCH.form}|{MEMBERS}"
COUNT = Role("count", STATISTICS["count"])
SURELY_MILLIMETRES = 15.0
"""A typical cover of this much or more can be in no other unit."""
USUAL = (0.008, 0.2)
"""A typical cover, in metres."""


@dataclass(frozen=True)
class Survey:
    """In metres. Without batches there is one, with no name."""

    batches: dict[str, Array]
    carbonation: Array
    beside: Array
    """The least cover in the row of each depth of carbonation; NaN where it has none."""
    ages: set[float]
    """Those that the file gives beside the depths."""


def read_survey(source: Source, unit: str | None = None, needs_depths: bool = False) -> Survey:
    account = Account(source, (COVER, BATCH, COUNT, CARBONATION), (COVER,))
    tables = find_readings(account, COVER, bare_is_usual=False)
    covers = {one.table: _covers(one, unit) for one in tables}
    values = {table: np.array(list(own.values())) for table, own in covers.items()}
    kept = without_copies(values, 1e-9)
    doubt_mixture(kept)
    tables = [one for one in tables if one.table in kept]
    found: dict[str, list[float]] = {}
    spellings: dict[str, str] = {}
    for number, one in enumerate(tables, start=1):
        batches, as_written = _batches(one, _table_name(one, number, tables)), defaultdict(list)
        for (column, record), value in covers[one.table].items():
            name = batches.get(column) or batches[record]
            found.setdefault(name := spellings.setdefault(name.lower(), name), []).append(value)
            as_written[name].append(column.values[record])
        account.take(one.table, one.records, map(np.array, as_written.values()))
    depths = read_depths(account, tables, source.lengths[0], needs_depths)
    account.close()
    least: dict[tuple[Table, int], float] = {}
    for table, own in covers.items():
        for (_, record), value in own.items():
            least[table, record] = min(value, least.get((table, record), value))
    typical = np.median([value for values in found.values() for value in values] or USUAL)
    if not USUAL[0] <= typical <= USUAL[1]:
        source.doubt(
            f"a typical cover of {source.system.length.text(float(typical))} is rare. Check the "
            "column and its unit."
        )
    return Survey(
        {name: np.array(values) for name, values in found.items()},
        np.array(list(depths.values())),
        np.array([least.get((column.table, record), np.nan) for column, record in depths]),
        ages_beside(depths),
    )


def _refuse_rivals(found: Readings) -> None:
    """Several columns are pooled only if their headings differ by a number or a letter."""
    if found.evidence == Evidence.CHOSEN:
        return
    table, columns = found.table, found.columns
    suiting = [
        column for column in columns if COVER.suits(column.heading) and not column.head.shared
    ]
    years = {
        word
        for column in suiting
        for word in words(column.heading).split()
        if says(r"^\W*(19|20)\d\d\W*$", word)
    }
    in_units = {stated(column, COVER, found.records, None) for column in suiting} - {None}
    if (
        len({family(column.heading) for column in suiting}) > 1
        or len(years) > 1
        or len(in_units) > 1
    ):
        raise choice(COVER, columns, "to pool them")
    for count in table.numeric:
        is_count = COUNT.names(count.heading) or words(count.heading) == "n"
        if (
            is_count
            and count not in columns
            and not check_column(count, columns, found.records, "count")
        ):
            raise table.page.source.error(
                f'"{count.title}" may count the readings of each row. List each reading on a row of its '
                f"own; or, to pass over that column, give {option_for(COVER, columns)}."
            )


def _table_name(found: Readings, number: int, tables: list[Readings]) -> str:
    if len(tables) == 1:
        return ""
    sheet, caption = found.table.page.sheet.name, found.table.caption
    if sheet and sum(one.table.page is found.table.page for one in tables) == 1:
        return sheet
    is_own = caption and sum(one.table.caption == caption for one in tables) == 1
    return (
        caption[-40:]
        if is_own and not says(r"\b(page|continued)\b", caption)
        else sheet or f"table {number}"
    )


def _batches(found: Readings, fallback: str) -> dict[Column | int, str]:
    """By column if the headings name them; else by record, from a column or from labels between."""
    table, columns = found.table, found.columns
    if len(columns) > 1 and all(says(_MEMBERS, column.heading) for column in columns):
        own = {c: [part for part in c.parts if says(_MEMBERS, part)] or c.parts for c in columns}
        return {column: " ".join([fallback, *own[column]]).strip() for column in columns}

    def rank(column: Column) -> int:
        return next(k for k, word in enumerate(_BATCH_WORDS) if word in words(column.heading))

    others = [c for c in table.columns if c not in columns and c.kinds.any()]
    suiting = [
        c for c in table.free(BATCH, others) if BATCH.names(c.heading) and not statistic(c.heading)
    ]
    if chosen := table.named(BATCH) or sorted(suiting, key=rank):
        chosen[0].mark(Use.LABEL, found.records, "batch")
        table.page.source.notes.append(f'Batch: "{chosen[0].title}".')
        return {k: text_of(chosen[0].filled_down[k]) or fallback for k in found.records}
    labels = {record: table.label(record) for record in found.records}
    if len(set(labels.values())) < 2:
        return dict.fromkeys(found.records, fallback)
    first = table.titles[0] if BATCH.names(table.titles[0]) or is_tag(table.titles[0]) else fallback
    return {record: label or first for record, label in labels.items()}


def _scales(found: Readings, given: str | None) -> list[float]:
    source, records, columns = found.table.page.source, found.records, found.columns
    said = [stated(column, COVER, records, given) for column in columns]
    fallback = next(filter(None, said), None) or in_titles(found.table, COVER, *found.titles)
    values = np.concatenate([column.values[records] for column in columns])
    if (
        not fallback
        and np.median(np.nan_to_num(values[~np.isnan(values)].tolist() or [0]))
        >= SURELY_MILLIMETRES
    ):
        fallback = "mm"
        source.doubt(
            "names no unit. By their size the readings are in mm; if so, give "
            f"{source.option('unit', 'mm')}.",
            joint=" ",
        )
    found_units = [unit_of(column, COVER, records, given, "unit", fallback) for column in columns]
    for column, unit in zip(columns, found_units, strict=True):
        column.mark(Use.VALUE, records, f"cover, {unit}")
    source.lengths.extend(found_units)
    source.notes.append(f"Cover: {quoted(columns)}, in {spelled(found_units[0])}.")
    return [units.conversion(unit, units.LENGTH)[0] for unit in found_units]


def _covers(found: Readings, unit: str | None) -> dict[tuple[Column, int], float]:
    """In metres, by column and record."""
    _refuse_rivals(found)
    covers = {}
    for column, scale in zip(found.columns, _scales(found, unit), strict=True):
        for record, value in column.plain(found.records).items():
            if not 0 <= value * scale <= 0.5:
                shown = column.table.page.source.system.length.text
                fault = f"a cover of {shown(value * scale, 6)} is not from 0 to {shown(0.5)}."
                raise column.fault(record, f"{fault} If it marks a gap, empty the cell.")
            covers[column, record] = value * scale
    return covers
