"""Where the steel, repairs and zones lie in a member, and whether they fit."""

from collections.abc import Callable, Iterator
from math import ceil, floor, isclose, pi
from typing import NamedTuple

import numpy as np

from fem.arrays import Value
from fem.shape import FACES, Cut, Face
from studies.inputs import limits
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import FAULTY, DependsOnFault, Path
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.member import STRIP_WIDTH, MemberTable, ZoneTable
from studies.inputs.case.tables.works import RepairTable, WorkTable
from studies.inputs.display import SI, system_in
from studies.inputs.units import LENGTH

Values = Callable[[Input], Value]
CutTable = RepairTable | ZoneTable

THROUGH = 100.0
"""Metres: deeper than any member."""


class Clash(NamedTuple):
    """`impossible` marks the draws in which the `inputs` make the geometry impossible."""

    key: str
    inputs: str
    impossible: object
    fault: str
    remedy: str

    @property
    def draws(self) -> int:
        return int(np.count_nonzero(np.asarray(self.impossible)))


def at_mean(given: Input) -> float:
    return given.value


def size(member: MemberTable, value: Values) -> tuple[Value, Value]:
    """Across and down. A circle is as wide as its girth and as high as its radius."""
    if member.diameter:
        return pi * value(member.diameter), value(member.diameter) / 2
    height = member.height or member.thickness
    assert height
    return value(member.width) if member.width else STRIP_WIDTH, value(height)


def room(member: MemberTable, value: Values, faces: tuple[Face, ...] = ()) -> tuple[Value, str]:
    """How deep something can lie behind these faces, or behind all that are exposed; and in words."""
    down = {"slab": "thickness", "rectangle": "height", "circle": "diameter"}[member.shape]
    options = []
    for length, pair, name in zip(size(member, value), FACES, ("width", down), strict=True):
        if count := len(set(pair) & set(faces or member.exposed)):
            half = "half of " * (count == 2 or name == "diameter")
            options.append((length / count, f"{half}member.{name}"))
    depth, words = min(options, key=lambda option: float(np.mean(option[0])))
    return np.minimum(options[0][0], options[-1][0]), f"{words} ({_shown(member, depth)})"


def volume(member: MemberTable, value: Values) -> Value:
    """Of the whole member, for each m² of its exposed surface."""
    width, height = size(member, value)
    if member.shape == "circle":
        return height / 2
    return width * height / sum(height if face in FACES[0] else width for face in member.exposed)


def steel_thickness(case: CaseTables, value: Values) -> Value | None:
    """From the cover to the back of the bars, which lie inside any stirrups."""
    if not case.steel.diameter:
        return None
    stirrup = value(case.capacity.stirrup_diameter) if case.capacity else 0.0
    return value(case.steel.diameter) + stirrup


def bar_counts(case: CaseTables) -> tuple[int, int]:
    """Across and down, at mean values: no further apart than `spacing`."""
    member, steel = case.member, case.steel
    assert steel.spacing
    assert steel.diameter
    inset, spacing = member.cover.value + steel.diameter.value / 2, steel.spacing.value
    width, height = map(float, size(member, at_mean))
    if member.shape == "circle":
        return max(ceil((width - 2 * pi * inset) / spacing - 1e-6), 3), 1
    if member.shape == "slab":
        return 2 * max(floor((width / spacing - 1) / 2 + 1e-6), 0) + 1, 1
    across, down = (
        max(ceil((side - 2 * inset) / spacing - 1e-6), 1) + 1 for side in (width, height)
    )
    return across, down


def cut_tables(case: CaseTables) -> Iterator[tuple[Path, CutTable]]:
    groups: dict[str, dict[str, ZoneTable] | dict[str, StrategyTable]] = {
        "zones": case.zones,
        "strategies": case.strategies,
    }
    for group, tables in groups.items():
        if tables is not FAULTY:
            yield from (((group, name), table) for name, table in tables.items())
    for name, strategy in ({} if case.strategies is FAULTY else case.strategies).items():
        for number, work in enumerate([] if strategy.works is FAULTY else strategy.works, start=1):
            if work.do is not FAULTY and work.do == "rebuild":
                yield ("strategies", name, "works", str(number)), work
    if case.existing is not FAULTY and case.existing and case.existing.repairs is not FAULTY:
        for number, repair in enumerate(case.existing.repairs, start=1):
            yield ("existing", "repairs", str(number)), repair


def patch_keys(table: CutTable) -> tuple[str, str]:
    prefix = "" if isinstance(table, ZoneTable) else "patch_"
    return f"{prefix}width", f"{prefix}position"


def is_flush(overlay: WorkTable) -> bool:
    """Whether it adds what it removes, in every draw."""
    remove, add = overlay.remove, overlay.add
    fixed = remove and add and not (remove.distribution or add.distribution)
    return bool(fixed and remove and add and isclose(remove.value, add.value, rel_tol=1e-12))


def is_even(member: MemberTable, table: CutTable) -> bool:
    """Whether it takes the whole of every exposed face."""
    faces = set(table.faces or member.exposed)
    return not getattr(table, patch_keys(table)[0]) and faces >= set(member.exposed)


def cuts_of(member: MemberTable, table: CutTable, value: Values, surface: Value = 0.0) -> list[Cut]:
    """Made when the surface lies so far below the original one."""
    if isinstance(table, WorkTable) and table.add:
        depth = surface + (value(table.remove) if table.remove else 0.0)
        return [Cut(depth, surface=None if is_flush(table) else depth - value(table.add))]
    width, position = (
        given and value(given) for given in (getattr(table, k) for k in patch_keys(table))
    )
    faces = table.faces or ()
    if isinstance(table, ZoneTable):
        depths = [value(table.depth) if table.depth else THROUGH]
        faces = faces or tuple(face for face in member.exposed if face in FACES[1])
    else:
        depths = [surface + value(depth) for depth in table.depth or ()]
        depths += [value(member.cover) + value(extra) for extra in table.beyond_cover or ()]
    return [Cut(depth, faces, width, position) for depth in depths]


def steel_clashes(case: CaseTables, value: Values) -> Iterator[Clash]:
    member, steel = case.member, case.steel
    cover, (depth, words) = value(member.cover), room(member, value)
    yield Clash(
        "member.cover",
        "the member's size",
        cover >= depth,
        f"{_shown(member, cover)} is not less than {words}, so the steel lies outside the member",
        "Lower the cover or thicken the member.",
    )
    if not (steel.spacing and steel.diameter):
        return
    diameter, counts = value(steel.diameter), bar_counts(case)
    inset, (width, height) = cover + diameter / 2, size(member, value)
    yield Clash(
        "steel.diameter",
        "member.cover and the member's size",
        cover + diameter >= depth,
        f"with the cover it is not less than {words}, so bars lie outside the member or overlap",
        "Use thinner bars or less cover.",
    )
    pitch = value(steel.spacing)
    if member.shape == "circle":
        pitch = 2 * (height - inset) * np.sin(pi / counts[0])
    elif member.shape == "rectangle":
        rows = [
            (side - 2 * inset) / (count - 1)
            for side, count, faces in zip((width, height), counts, FACES[::-1], strict=True)
            if set(faces) & set(member.exposed)
        ]
        pitch = np.minimum(rows[0], rows[-1])
    yield Clash(
        "steel.spacing",
        "steel.diameter, member.cover and the member's size",
        pitch <= diameter * 1.001,
        f"bars of {_shown(member, diameter)} overlap when they are {_shown(member, pitch)} apart",
        "Widen the spacing or the member, or use thinner bars.",
    )
    patched = any(getattr(table, patch_keys(table)[0]) for _, table in cut_tables(case))
    if member.shape == "slab" and patched:
        outside = (counts[0] - 1) * pitch + diameter >= width
        fault = "the outermost bars lie outside the slab's strip"
        yield Clash("steel.spacing", "member.width", outside, fault, "Widen member.width.")
    crowded = max(counts) > limits.BARS and (patched or member.shape == "rectangle")
    fault = f"there are over {limits.BARS} bars in a row"
    yield Clash("steel.spacing", "", crowded, fault, "Model a smaller part of the member.")


def own_clashes(case: CaseTables, value: Values) -> Iterator[Clash]:
    """Of the steel, the zones and the past repairs, whatever the strategy."""
    yield from steel_clashes(case, value)
    for path, table in cut_tables(case):
        if path[0] != "strategies":
            yield from cut_clashes(case, path, table, value)


def cut_clashes(
    case: CaseTables, path: Path, table: CutTable, value: Values, surface: Value = 0.0
) -> Iterator[Clash]:
    member = case.member
    if value is at_mean and next(steel_clashes(case, value)).draws:
        raise DependsOnFault
    for cut in cuts_of(member, table, value, surface):
        depth, words = room(member, value, cut.faces)
        if isinstance(table, WorkTable) and table.add:
            yield from _overlay_clashes(member, path, cut, value)
        elif cut.depth is not THROUGH:
            name, kind = (
                "depth" if table.depth else "beyond_cover",
                "zone" if path[0] == "zones" else "repair",
            )
            yield Clash(
                dotted((*path, name)),
                "member.cover and " * (not table.depth) + "the member's size",
                cut.depth >= depth,
                f"a {kind} {_shown(member, cut.depth)} deep goes through the whole member",
                f"Keep it less than {words}.",
            )
        for face in (cut.faces or member.exposed) if cut.width is not None else ():
            assert cut.width is not None
            length = size(member, value)[face in FACES[0]]
            middle = length / 2 if cut.position is None else cut.position
            yield Clash(
                dotted((*path, patch_keys(table)[0])),
                "its position and the member's size",
                cut.width / 2 > np.minimum(middle, length - middle) + 1e-9,
                f"{_shown(member, cut.width)} is wider than its face ({_shown(member, length)}), or "
                "passes its end",
                "Narrow it or move it" + ", or give member.width" * (member.shape == "slab") + ".",
            )


def _overlay_clashes(member: MemberTable, path: Path, cut: Cut, value: Values) -> Iterator[Clash]:
    depth, words = room(member, value)
    yield Clash(
        dotted((*path, "remove")),
        "the member's size",
        cut.depth >= depth,
        f"milling to {_shown(member, cut.depth)} below the original surface goes through the whole member",
        f"Keep it less than {words}.",
    )
    if cut.surface is not None:
        yield Clash(
            dotted((*path, "add")),
            "remove and member.cover",
            cut.surface >= value(member.cover),
            f"the new surface lies {_shown(member, cut.surface)} below the original one, so it leaves the "
            "steel with no cover",
            "Remove less, or add more.",
        )


def _shown(member: MemberTable, length: Value) -> str:
    """In the units of the cover."""
    sizes = (member.cover, member.thickness, member.height, member.diameter)
    system = system_in(next((one.written for one in sizes if one is not FAULTY and one), ""))
    mean = float(np.mean(length))
    text = LENGTH.show(round(mean, 4)) if system == SI else system.length.text(mean, 4)
    return "about " * bool(np.ndim(length)) + text
