"""Half-cell potentials, in mV against copper sulphate."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.reading import electrodes
from studies.inputs.reading.electrodes import CSE, Electrode
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import VOLTAGE, Role, family, says
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import option_for, quoted
from studies.inputs.reading.layout.captions import doubt_mixture, without_copies
from studies.inputs.reading.layout.column_units import in_titles, stated
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.readings import Evidence, Readings, find_readings
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

POTENTIAL = Role(
    "potential",
    r"poten[tzc]ial|potentiel|half.?cell|\bmv(cse|sce)?\b|\be ?corr\b|\bhcp\b",
    r"\b(readings?|values?|volts?|voltage)\b|\(v\)",
    r"gradient|differen|/ ?[cm]?m\b|\b(delta|shift|decay|drop|depolari\w+|polari\w+|resistivity|"
    r"cover|rate|current|threshold|limit)\b|\u03b4",
    "corrosion electrode reference versus against wrt cse sce she copper sulphate sulfate cuso "
    "calomel saturated sat silver chloride agcl kcl volt millivolt survey map mapping "
    "steel astm ecs seawater",
    VOLTAGE,
    "Give a grid of numbers, or a column headed Potential (mV).",
)
LOWEST, HIGHEST = -1500.0, 400.0
SAME_CONVERSION = 6.0
"""Tables of electrodes differ by up to so many mV."""


def read_potentials(source: Source, unit: str | None = None, electrode: str | None = None) -> Array:
    """With corrosion negative."""
    chosen = electrodes.given(source, electrode) if electrode else None
    account = Account(source, (POTENTIAL,), (POTENTIAL,))
    tables = find_readings(account, POTENTIAL, bare_is_usual=True)
    unread = [page for page in account.pages if not any(one.table.page is page for one in tables)]
    each = {one.table: _converted(one, unit, chosen, unread) for one in tables}
    kept = without_copies(each, SAME_CONVERSION)
    doubt_mixture(kept)
    values = np.concatenate([each[table] for table in kept])
    if not len(values):
        raise account.missing(POTENTIAL)
    account.close()
    if not LOWEST <= values.min() <= values.max() <= HIGHEST:
        raise source.error(
            f"has values from {values.min():g} to {values.max():g} mV, which are not all potentials. "
            "Check their unit, and empty any cell that marks a gap."
        )
    if above := int((values >= 0).sum()):
        source.doubt(
            f"{above} potential(s) are zero or positive, which is rare. "
            "Check that they are not positions or marks for a gap."
        )
    source.notes.append(
        f"{len(values):,} potentials, from {values.min():g} to {values.max():g} mV."
    )
    return values


def _converted(
    found: Readings, unit: str | None, chosen: Electrode | None, unread: Sequence[Page]
) -> Array:
    """Row by row."""
    source, records = found.table.page.source, found.records
    columns = _one_measure(found, chosen)
    read = [column.plain(records) for column in columns]
    grid = np.array([[own.get(k, np.nan) for own in read] for k in records]).reshape(
        -1, len(columns)
    )
    is_read = ~np.isnan(grid)
    by_size = "V" if abs(grid[is_read]).max(initial=0) < 2 else "mV"
    usual = in_titles(found.table, POTENTIAL, *found.corners) or by_size
    for k, column in enumerate(columns):
        own = stated(column, POTENTIAL, records, unit) or usual
        grid[:, k] *= 1000 if own == "V" else 1
        column.mark(Use.VALUE, records, f"potential, {own}")
    if is_read.any() and abs(grid[is_read]).max() < 2:
        raise source.error(
            f"the potentials under {quoted(columns)} are too small for mV. Correct their unit."
        )
    against = [
        [chosen] * len(records) if chosen else _electrodes(c, found, unread) for c in columns
    ]
    used = {one for own in against for one in own}
    for text in (*(column.heading for column in columns), found.table.caption) if chosen else ():
        if (
            chosen in electrodes.KNOWN.values()
            and electrodes.called(text) not in (None, chosen)
            and "convert" not in text.lower()
        ):
            source.doubt(
                f'"{text[:60]}" names another electrode than the one given, which was used.'
            )
    for one in sorted(used - {CSE}):
        source.notes.append(f"Converted from {one.name} to copper sulphate, by {one.shift:+g} mV.")
        if one.is_guessed:
            source.doubt(
                "the silver chloride electrode was taken to be in saturated KCl; other fillings read up "
                f"to 90 mV lower. If that is right, give {source.option('electrode', 'Ag/AgCl')}."
            )
    shifts = np.array([[one.shift for one in own] for own in against]).T
    sign = _sign(found, grid[is_read], is_negative=any(one.shift > -200 for one in used))
    return np.asarray((sign * grid + shifts)[is_read])


def _one_measure(found: Readings, chosen: Electrode | None) -> list[Column]:
    """Of the same readings against two electrodes, one column is used."""
    source, columns = found.table.page.source, found.columns
    if found.evidence == Evidence.CHOSEN:
        return columns
    names = {column: electrodes.called(column.heading) for column in columns}
    if len(set(names.values())) > 1:
        columns = [column for column in columns if names[column] == (chosen or CSE)] or columns
    named = [c for c in columns if POTENTIAL.names(c.heading) and not c.head.shared]
    has_years = any(says(r"\b20\d\d\b", column.heading) for column in named)
    if len(named) > 1 and (has_years or len({family(column.heading) for column in named}) > 1):
        source.doubt(
            f"{quoted(named)} were pooled. To take one, give {option_for(POTENTIAL, named[:1])}."
        )
    return columns


def _sign(found: Readings, values: Array, is_negative: bool) -> int:
    """Some instruments and sheets leave the minus sign out."""
    texts = [*(column.heading for column in found.columns), *found.titles[:3]]
    if not len(values) or np.median(values) <= 0:
        return 1
    if any(says(r"- ?m?v\b|negative", text) for text in texts):
        found.table.page.source.notes.append("The potentials are written without their minus sign.")
    elif is_negative and np.median(values) > 100:
        found.table.page.source.doubt("the potentials are positive, and were taken as negative.")
    else:
        return 1
    return -1


def _electrodes(column: Column, found: Readings, unread: Sequence[Page]) -> list[Electrode]:
    """For each record: its own, or that of its heading, its caption, its sheet, or a sheet of notes."""
    table, source = found.table, found.table.page.source
    skipped = {part for one in table.numeric for part in one.parts}
    for remarks in (
        one for one in table.columns if one.heading and not says("electrode|ref|cell", one.heading)
    ):
        skipped |= {remarks.texts[record] for record in found.records}

    def texts(pages: Sequence[Page]) -> Iterator[str]:
        for page in pages:
            places = np.argwhere(page.kinds == Kind.TEXT)[:20_000]
            yield from sorted({page.text(*place) for place in places} - skipped)

    def shared() -> Electrode:
        in_cells = {text for text in column.texts if says("[cs][sc]e", text)}
        places = (
            [column.heading],
            in_cells,
            found.corners,
            [table.caption],
            [table.page.sheet.name],
            texts([table.page]),
            texts(unread),
        )
        return next(filter(None, (electrodes.named_in(source, one) for one in places)), CSE)

    for listed in table.columns:
        names = [text_of(listed.filled_down[record]) for record in found.records]
        if (
            not listed.is_numeric
            and not electrodes.called(column.heading)
            and all(map(electrodes.called, set(names)))
        ):
            known = {name: electrodes.named_in(source, [name]) or CSE for name in set(names)}
            return [known[name] for name in names]
    return [shared()] * len(found.records)
