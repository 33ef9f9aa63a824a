"""Cover readings, and the batch that each belongs to."""

import re

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.reading.blocks import Block, text_of
from studies.inputs.reading.finding import blocks
from studies.inputs.reading.headings import Role, words
from studies.inputs.reading.source import Source

COVER = Role(
    "cover",
    r"\b(covers?|depths?|readings?|values?|betondeckung|enrobage)\b|\b(mm|cm)\b",
    r"\b(no|nr|number|id|nominal|design|specified|required|min|minimum|max|maximum|"
    r"mean|average|median|sd|std|diameter|spacing|x|y|position|offset|chainage)\b|#",
    units.LENGTH,
    "Readings go down a column, not across a grid.",
)
_BATCH_WORDS = (
    "batch",
    "pour",
    "panel",
    "section",
    "member",
    "element",
    "span",
    "zone",
    "area",
    "group",
)
BATCH = Role("batch", rf"\b({'|'.join(_BATCH_WORDS)})\b")
COUNT = Role("count", r"\b(count|frequency|(number|no\.?) of)\b")
SURELY_MILLIMETRES = 15.0
"""A typical cover of this much or more can be in no other unit."""


def read_survey(source: Source, unit: str | None = None) -> dict[str, Array]:
    """The readings of each batch, in metres. Without batches there is one, with no name."""
    found: dict[str, list[float]] = {}
    tables = blocks(source, (COVER, BATCH, COUNT), headless=True)
    for number, block in enumerate(tables, start=1):
        columns = _cover_columns(block)
        apart = len(columns) > 1 and all(BATCH.fits(block.headings[k]) for k in columns)
        batch = None if apart else _batch_column(block)
        if (counts := block.columns(COUNT)) and COVER.name not in source.columns:
            raise source.error(
                f'"{block.heading(counts[0])}" may count the readings of each row. List each reading on a '
                f"row of its own; or, to pass over that column, give {source.column_option('cover')}."
            )
        for column in columns:
            name = (block.sheet.name or f"table {number}") * (len(tables) > 1 and batch is None)
            name = f"{name} {block.headings[column] * apart}".strip()
            for row, value in _readings(block, column, unit).items():
                cell = "" if batch is None else text_of(block.sheet.rows[row][batch])
                name = (
                    next((known for known in found if known.lower() == cell.lower()), cell)
                    if cell
                    else name
                )
                found.setdefault(name, []).append(value)
    return {name: np.array(values) for name, values in found.items()}


def _cover_columns(block: Block) -> list[int]:
    """Several only if the user named them, or if their headings differ by a number or letter."""
    columns = block.columns(COVER) or [0]
    named = [k for k in columns if "cover" in words(block.headings[k])] or columns
    alike = len({re.sub(r"\d+|\b[a-z]\b", "", words(block.headings[k])) for k in named}) == 1
    if COVER.name in block.source.columns:
        return columns
    if alike:
        return named
    return [block.only(COVER, named) or 0]


def _batch_column(block: Block) -> int | None:
    def rank(column: int) -> int:
        heading = words(block.headings[column])
        return next((k for k, word in enumerate(_BATCH_WORDS) if word in heading), 0)

    column = min(block.columns(BATCH), key=rank, default=None)
    if column is not None:
        block.source.notes.append(f'Batch: "{block.heading(column)}".')
    return column


def _readings(block: Block, column: int, given: str | None) -> dict[int, float]:
    source, rows = block.source, block.data_rows(column)
    values = {row: value for row in rows if (value := block.plain(row, column)) is not None}
    sure = bool(values) and np.median(list(values.values())) >= SURELY_MILLIMETRES
    unit = block.unit(COVER, column, rows, given, "unit", "mm" if sure else None)
    said = (
        block.heading(column),
        given or "",
        text_of(block.sheet.rows[rows[0]][column]) if rows else "",
    )
    if not any(unit in words(text) for text in said) and unit == "mm":
        source.doubts.append(f"{source.name} names no unit. By their size the readings are in mm.")
    scale = units.conversion(unit, units.LENGTH)[0]
    for row, value in values.items():
        if not 0 <= value * scale <= 0.5:
            where = f"{block.sheet.where(row)}: a cover of {value:g} {unit}"
            raise source.error(
                f"{where} is not from 0 to 500 mm. If it marks a gap, empty the cell."
            )
    return {row: value * scale for row, value in values.items()}
