"""Which columns of a table hold depths, and which the chloride at them."""

import re
from collections.abc import Iterator

from studies.inputs import units
from studies.inputs.reading.blocks import Block, text_of
from studies.inputs.reading.headings import Role, unit_in, words
from studies.inputs.reading.numbers import is_number

_ENDS = r"\b(from|to|start|end|top|bottom|min|max)\b"
DEPTH = Role(
    "depth",
    r"\b(depths?|distance|penetration|tiefe|profondeur|profundidade?)\b|^(x|z|from|to)\b",
    r"\b(cover|water|carbonation|bar|rebar)\b",
    units.LENGTH,
    "Depths go down a column, with the chloride beside them.",
)
CHLORIDE = Role(
    "chloride",
    r"chlor|\bcl\b|concentration|\bcontent\b|%|\bppm\b|\bpcy\b|\bkg.?m.?3|\blb.?yd.?3",
    r"(cement|binder|water|air|moisture) content|humidity|threshold|porosity|"
    r"uncertain|\b(sd|std|error)\b|^(cement|binder)\b",
    units.CHLORIDE,
)
AGE = Role(
    "age", r"\b(age|exposure|time|duration)\b|^(years?|days?)$", r"zone|class|date", units.TIME
)
NAME = Role("core", r"\b(cores?|profiles?|specimens?|samples?|id|name|label|location)\b")
_SALTS = r"\b(na ?cl|ca ?cl2|mg ?cl2)\b"


def column_groups(block: Block, unit: str | None) -> Iterator[tuple[list[int], list[int]]]:
    """The column or the two columns of each depth, and the columns of chloride that go with it."""
    depths, chlorides = block.columns(DEPTH), block.columns(CHLORIDE)
    single = [
        k for k in chlorides if not re.search(r"\b(mean|average)\b", words(block.headings[k]))
    ]
    if len(single) > 1 and CHLORIDE.name not in block.source.columns:
        chlorides = single
    if salts := [k for k in chlorides if re.search(_SALTS, words(block.headings[k]))]:
        raise block.source.error(
            f'"{block.heading(salts[0])}" is a salt. Give its chloride ion: 0.607 of NaCl.'
        )
    if not chlorides:
        others = {*depths, *block.columns(AGE)}
        first = block.sheet.rows[block.first]
        chlorides = [
            k
            for k, cell in enumerate(first)
            if k > depths[0] and k not in others and is_number(cell)
        ]
        if not chlorides or not (unit or unit_above(block, chlorides[0])):
            raise block.source.error(
                f"has no heading for the chloride. Name its column with "
                f"{block.source.column_option('chloride')}; or, if every column after the depth is "
                f"a core, give their unit like {block.source.option('unit', '%binder')}."
            )
        chlorides = [
            k
            for k in chlorides
            if k not in block.columns(NAME) or re.search(r"\d|\s", block.headings[k])
        ]
    runs: list[list[int]] = []
    for column in depths:
        if runs and not any(runs[-1][-1] < k < column for k in chlorides):
            runs[-1].append(column)
        else:
            runs.append([column])
    for run, following in zip(
        runs, [*(run[0] for run in runs[1:]), len(block.headings)], strict=True
    ):
        single = [k for k in run if not re.search(_ENDS, words(block.headings[k]))]
        if single or len(run) != 2:
            if not single and DEPTH.name not in block.source.columns:
                raise block.source.error(
                    f'"{block.heading(run[0])}" is one end of a slice. Add the other, or take it as '
                    f"the middle with {block.source.column_option('depth')}."
                )
            run = [block.only(DEPTH, single or run) or 0]
        own = [k for k in chlorides if len(runs) == 1 or run[0] < k < following]
        if not own:
            block.only(DEPTH, depths)
        yield run, own


def unit_above(block: Block, column: int) -> str | None:
    """In the nearest title that names one."""
    for row in reversed(block.sheet.rows[max(block.top - 6, 0) : max(block.top, 0)]):
        for cell in row[column::-1]:
            if CHLORIDE.fits(text_of(cell)) and (unit := unit_in(text_of(cell), units.CHLORIDE)):
                return unit
    return None
