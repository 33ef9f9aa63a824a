"""A table of assets: each row is the case with some keys set, or a case file of its own."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studies.inputs import limits, units
from studies.inputs.assets.columns import Setting
from studies.inputs.assets.rows import NO_ASSETS, Register, Slips, registers
from studies.inputs.case import changing, keys
from studies.inputs.case.case import load_case
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Input
from studies.inputs.case.showing import system_of, unit_written
from studies.inputs.case.table import Path as KeyPath
from studies.inputs.case.table import inputs_of
from studies.inputs.errors import Fault, InputError
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.source import Source
from studies.inputs.text_files import check_reach

SOUNDED = ("existing", "damaged_share")
IN_TABLE = "as the table of assets sets it"
Demands = Callable[[CheckedCase], Iterable[Fault]]
"""What a study finds wrong with an asset's case, though it is valid."""


@dataclass(frozen=True, eq=False)
class Asset:
    """`base` is the main case, or that of its own `file`."""

    name: str
    base: CheckedCase
    changes: dict[str, Any]
    file: str = ""

    def case(self) -> CheckedCase:
        """It is made anew each time, so that a long list holds no more than its rows."""
        return self.base.in_same_units(self.changes, IN_TABLE) if self.changes else self.base


def read_assets(
    source: Source, case: CheckedCase, options: Mapping[str, Any], demands: Demands
) -> list[Asset]:
    """`options` are keys to set in the assets' own case files. Raises `InputError` with every fault."""
    reader = _Reader(source, case, options, demands)
    found = registers(source, reader.slips)
    if (count := sum(len(one.records) for one in found)) > limits.ASSETS:
        raise source.error(
            f"has {count:,} assets, and the limit is {limits.ASSETS:,}. Join those that are alike in "
            "one row, with the sum of their areas."
        )
    assets = [reader.asset(one, record) for one in found for record in one.records]
    if faults := [Fault(*slip) for slip in reader.slips]:
        raise InputError(source.name, faults)
    if not assets:
        raise source.error(NO_ASSETS)
    reader.tell_guesses()
    for text in _left_to_the_case(found, case):
        source.doubt(text)
    return list(filter(None, assets))


@dataclass
class _Reader:
    source: Source
    main: CheckedCase
    options: Mapping[str, Any]
    demands: Demands
    slips: Slips = field(default_factory=Slips)
    _seen: dict[str, str] = field(default_factory=dict)
    _own: dict[str, CheckedCase] = field(default_factory=dict)
    _empty: dict[Column, list[str]] = field(default_factory=dict)
    _sound: list[str] = field(default_factory=list)
    _guessed: dict[Column, str] = field(default_factory=dict)

    def asset(self, register: Register, record: int) -> Asset | None:
        """None if it has a fault."""
        table, name = register.table, register.name.texts[record]
        line, named = table.lines[record], register.case
        if not name:
            self.slips.add(table, line, register.name, "it has no name. Give it one.")
        elif (first := self._seen.setdefault(name.lower(), table.where(record))) != table.where(
            record
        ):
            fault = f'"{name[:40]}" is the name at {first} too. Give each asset its own.'
            self.slips.add(table, line, register.name, fault)
        file = named.texts[record] if named and named.kinds[record] > Kind.GAP else ""
        try:
            base = self._case_of(file) if file else self.main
        except InputError as error:
            for one in error.faults:
                self.slips.add(table, line, named, f"{file}: {one}")
            return None
        changes, unread = self._changes(register, record, base)
        asset = Asset(name, base, changes, file)
        try:
            faults = list(self.demands(asset.case()))
        except InputError as error:
            faults = error.faults
        for one in faults:
            cause = next((s for s in register.settings if _bears_on(s, one.key)), None)
            if cause not in unread:
                self.slips.add(table, line, cause.column if cause else None, str(one))
        return asset

    def _case_of(self, file: str) -> CheckedCase:
        """It is reported in the main case's units, and has that one's limits unless it has its own."""
        if file not in self._own:
            path = Path(self.source.name).parent / file.replace("\\", "/")
            check_reach(path)
            if not path.is_file():
                raise InputError(
                    file, "there is no such file. Give its path from the table's folder."
                )
            own = load_case(path).checked
            changes = {**self.options, "report.units": system_of(self.main.tables).name}
            if self.main.tables.decision and not own.tables.decision:
                changes["decision"] = self.main.document["decision"]
            self._own[file] = own.with_values(changes)
        return self._own[file]

    def _changes(
        self, register: Register, record: int, base: CheckedCase
    ) -> tuple[dict[str, Any], list[Setting]]:
        """And the settings whose cells could not be read."""
        changes, unread = dict[str, Any](), []
        random, inputs = changing.random_inputs(base.document), dict(inputs_of(base.tables))
        for one in register.settings:
            column = one.column
            if column.kinds[record] <= Kind.GAP:
                if base is self.main:
                    self._empty.setdefault(column, []).append(register.name.texts[record])
                continue
            try:
                usual = _usual_unit(base, inputs, one)
                value, is_guessed = one.value(column.cells[record], usual)
                has_table = (given := inputs.get(one.path)) and given.course
                if one.is_mean and (has_table or "mean" not in random.get(one.path, ["mean"])):
                    raise ValueError(
                        f"the case gives {keys.dotted(one.path)} by its bounds or by a table, with no "
                        "mean to set. Give it a mean there, or head this column with another key."
                    )
            except ValueError as error:
                self.slips.add(register.table, register.table.lines[record], column, str(error))
                unread.append(one)
                continue
            if one.path == SOUNDED and not column.values[record]:
                self._sound.append(register.name.texts[record])
                changes |= {keys.dotted(SOUNDED): None} if SOUNDED in inputs else {}
                continue
            if is_guessed and not (usual == "yr" and one.path == ("existing", "age")):
                self._guessed[column] = usual
            changes[keys.dotted(one.path) + ".mean" * (one.is_mean and one.path in random)] = value
        return changes, unread

    def tell_guesses(self) -> None:
        for column, unit in self._guessed.items():
            self.source.doubt(
                f'"{column.title}" names no unit, and was read in {unit}, as in the case. If that is '
                f'right, head it "{column.title} ({unit})".'
            )
        for column, names in self._empty.items():
            self.source.doubt(
                f'"{column.title}" is empty for {_some(names)}, so the value of the case is used. Fill '
                "it in."
            )
        if self._sound:
            self.source.doubt(
                f"a sounding that found no damage, as for {_some(self._sound)}, cannot be fitted and was "
                "left out. The inputs alone may predict some."
            )


def _some(names: list[str]) -> str:
    return f'"{names[0]}"' + f" and {len(names) - 1:,} more" * (len(names) > 1)


def _left_to_the_case(found: list[Register], main: CheckedCase) -> Iterator[str]:
    """What a sheet has no column for, though it differs between structures."""
    needed = {one.path: one.column.title for register in found for one in register.settings}
    needed.setdefault(("member", "area"), "Area")
    for register in found:
        files, sheet = register.case, register.table.page.sheet.name
        if files and (files.kinds[register.records] > Kind.GAP).all():
            continue
        own, where = {one.path for one in register.settings}, f'sheet "{sheet}"' if sheet else "it"
        for title in (title for path, title in needed.items() if path not in own):
            yield f'{where} has no column "{title}", so its assets have the value of the case. Add it.'


def _usual_unit(case: CheckedCase, inputs: Mapping[KeyPath, Input], setting: Setting) -> str:
    """That in which the case gives the key. A bare number or price keeps its meaning in a case file."""
    if not setting.spec or not (dimension := setting.spec.dimension).unit:
        return ""
    if setting.path == ("existing", "age"):
        return "yr"
    if given := inputs.get(setting.path) or inputs.get(setting.path[:-1]):
        return unit_written(given)
    is_sure = dimension in (units.LENGTH, units.AREA)
    return system_of(case.tables).spelling(dimension) if is_sure else ""


def _bears_on(setting: Setting, key: str) -> bool:
    own = keys.dotted(setting.path)
    return bool(key) and (f"{key}.".startswith(f"{own}.") or own.rpartition(".")[0] == key)
