"""Half-cell potentials, in mV against copper sulphate."""

from collections.abc import Iterator

import numpy as np

from fem.arrays import Array
from studies.inputs.reading import electrodes
from studies.inputs.reading.electrodes import CSE, Electrode
from studies.inputs.reading.headings import VOLTAGE, Role, family, says
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import option_for, quoted
from studies.inputs.reading.layout.column_units import in_titles, stated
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
    "calomel saturated sat silver chloride agcl kcl volt millivolt survey map mapping steel astm seawater",
    VOLTAGE,
    "Give a grid of numbers, or a column headed Potential (mV).",
)
LOWEST, HIGHEST = -1500.0, 400.0


def read_potentials(source: Source, unit: str | None = None, electrode: str | None = None) -> Array:
    """With corrosion negative."""
    chosen = electrodes.given(source, electrode) if electrode else None
    account = Account(source, (POTENTIAL,), (POTENTIAL,))
    tables = find_readings(account, POTENTIAL, bare_is_usual=True)
    values = np.concatenate([np.empty(0), *(_converted(one, unit, chosen) for one in tables)])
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


def _converted(found: Readings, unit: str | None, chosen: Electrode | None) -> Array:
    source, columns = found.table.page.source, found.columns
    against = {column: chosen or _electrode(column, found) for column in columns}
    if (
        len(set(against.values())) > 1
        and CSE in against.values()
        and found.evidence < Evidence.CHOSEN
    ):
        columns = [column for column in columns if against[column] == CSE]
    named = [c for c in columns if POTENTIAL.names(c.heading) and not c.head.shared]
    differ = len({family(c.heading) for c in named}) > 1 or any(
        says(r"\b20\d\d\b", c.heading) for c in named
    )
    if len(named) > 1 and differ and found.evidence < Evidence.CHOSEN:
        source.doubt(
            f"{quoted(named)} were pooled. To take one, give {option_for(POTENTIAL, named[:1])}."
        )
    raw = {column: np.array([*column.plain(found.records).values()]) for column in columns}
    every = np.concatenate([*raw.values()])
    usual = in_titles(found.table, POTENTIAL, *found.titles) or (
        "V" if abs(every).max(initial=0) < 2 else "mV"
    )
    scales = {
        c: 1000 if (stated(c, POTENTIAL, found.records, unit) or usual) == "V" else 1
        for c in columns
    }
    every = np.concatenate([raw[column] * scales[column] for column in columns])
    if len(every) and abs(every).max() < 2:
        raise source.error(
            f"the potentials under {quoted(columns)} are too small for mV. Correct their unit."
        )
    sign = _sign(found, every, any(one.shift > -200 for one in against.values()))
    for column in columns:
        column.mark(Use.VALUE, found.records, f"potential, {'V' if scales[column] > 1 else 'mV'}")
        if (one := against[column]) != CSE:
            source.notes.append(
                f"Converted from {one.name} to copper sulphate, by {one.shift:+g} mV."
            )
    by_record = np.full((len(found.table.lines), len(columns)), np.nan)
    for k, column in enumerate(columns):
        by_record[list(column.plain(found.records)), k] = (
            sign * raw[column] * scales[column] + against[column].shift
        )
    return np.asarray(by_record[~np.isnan(by_record)])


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


def _electrode(column: Column, found: Readings) -> Electrode:
    """That of its heading, or else any that its sheet names."""
    page = found.table.page

    def elsewhere() -> Iterator[str]:
        rivals = {part for one in found.table.numeric for part in one.parts}
        texts = {page.text(*place) for place in np.argwhere(page.kinds == Kind.TEXT)[:20_000]}
        yield from sorted(texts - rivals)
        yield page.sheet.name
        yield from {text for text in column.texts if says("[cs][sc]e", text)}

    places = ([column.heading], found.corners, elsewhere())
    return next(filter(None, (electrodes.named_in(page.source, texts) for texts in places)), CSE)
