"""Each option's works on a line of time, along which they can be dragged."""

from typing import NamedTuple

from nicegui import ui

from coverlife.page import quantities
from coverlife.page.checking import Checked
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs import units
from studies.inputs.case import keys, timeline
from studies.inputs.case.table import Path
from studies.inputs.display import figures
from studies.outputs.options import WORK_NAMES

MOST_HANDLES, MOST_MARKS = 40, 100


class Handle(NamedTuple):
    option: str
    work: str
    path: Path
    """Of the number that it sets."""
    home: Path
    """Of its work."""


def handles(checked: Checked) -> list[Handle]:
    assert checked.case
    found = []
    for name in checked.case.checked.tables.strategies:
        for work in timeline.planned(checked.case.checked.tables, name):
            times = checked.value((*work.path, "times"))
            ends = [("at", "mean")] if work.is_listed else [("first", "mean")]
            if times is not None:
                ends = (
                    [("times", str(k + 1)) for k in range(len(times))]
                    if isinstance(times, list)
                    else [("times", "mean")]
                )
            found += [
                Handle(name, WORK_NAMES[work.table.do], (*work.path, *key), work.path)
                for key in ends
            ]
    return list(dict.fromkeys(found))[:MOST_HANDLES]


def panel(screen: Screen) -> None:
    """While a drag makes the case faulty, as when two works meet, the line stays as it was."""
    last: list[tuple[list[Handle], float]] = [([], 0.0)]

    def subject() -> tuple[list[Handle], float]:
        if case := screen.checked.case:
            last[0] = handles(screen.checked), case.checked.tables.life
        return [one for one in last[0][0] if screen.checked.value(one.home) is not None], last[0][1]

    def build() -> None:
        found, life = subject()
        if found:
            with box("card", "section"):
                heading("Drag a work")
                for handle in found:
                    _row(screen, handle, life)
                with box("line axis"):
                    ui.label(
                        "Today" if screen.checked.value(("existing",)) is not None else "Year 0"
                    )
                    ui.label(f"Year {figures(life)}")

    screen.redrawn(subject, build)


def _row(screen: Screen, handle: Handle, life: float) -> None:
    step = 1.0 if life >= 15 else 0.1 if life >= 1.5 else life / 20
    last, name = (
        max(int(life / step - 1e-9), 1),
        handle.option + f": {handle.work}" * (handle.option != handle.work),
    )

    def times() -> tuple[float, ...]:
        works = (
            timeline.planned(case.checked.tables, handle.option)
            if (case := screen.checked.case)
            else ()
        )
        return next((work.times for work in works if work.path == handle.home), ())

    def time() -> float:
        try:
            return units.parse(quantities.number_at(screen.checked, handle.path), units.TIME).value
        except ValueError:
            return next(iter(times()), 0.0)

    def move(place: int) -> None:
        screen.edit(
            quantities.with_number(screen.checked, handle.path, f"{place * step:.6g} yr"),
            handle.path,
        )

    def marks() -> None:
        for repeat in times()[1:MOST_MARKS] if "times" not in handle.path[-2:] else ():
            box("repeat").style(f"left: {100 * repeat / life:.2f}%")

    with box("slide work") as row:
        set_props(row, data_slider=keys.dotted(handle.path))
        with box("line"):
            ui.label(name).classes("name")
            screen.text(lambda: f"year {figures(time())}", "value")
        with box("track"):
            screen.redrawn(times, marks)
            control = controls.slider(
                screen, f"Year of {name}", last, lambda: min(round(time() / step), last), move
            )
            control.props("selection-color=transparent").style(
                f"width: {100 * last * step / life:.2f}%"
            )
