"""One tab of the browser, and how its parts follow the workspace."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from nicegui import ui

from coverlife.page import steps, wording
from coverlife.page.case_text import Edits
from coverlife.page.checking import Checked, Problem
from coverlife.page.desk import Desk
from coverlife.page.workspace import Workspace
from studies.inputs.case.table import Path
from studies.inputs.errors import InputError

T = TypeVar("T")
Follower = tuple[ui.element, Callable[[], object]]
TICK = 0.25
"""Seconds between two looks at work in progress."""


class Screen:
    def __init__(self, workspace: Workspace, token: str) -> None:
        self.workspace, self.token, self.client = workspace, token, ui.context.client
        self.homes: dict[Path, ui.element] = {}
        """The places at which a key's faults are shown."""
        self.choices: dict[str, Any] = {}
        """What this tab has chosen to look at."""
        self._followers: list[Follower] = []
        self._ticking: list[Follower] = []
        workspace.listeners.append(self.update)
        self.client.on_delete(lambda: workspace.listeners.remove(self.update))
        ui.timer(TICK, lambda: _call(self._ticking))

    @property
    def desk(self) -> Desk:
        assert self.workspace.desk
        return self.workspace.desk

    @property
    def checked(self) -> Checked:
        return self.desk.checked

    def update(self) -> None:
        _call(self._followers)

    def follow(
        self, element: ui.element, update: Callable[[], object], ticking: bool = False
    ) -> None:
        """Call `update` now and after each change, for as long as the element is there."""
        self._followers.append((element, update))
        self._ticking += [(element, update)] * ticking
        _call([(element, update)])

    def redrawn(
        self, subject: Callable[[], object], build: Callable[[], object], classes: str = "contents"
    ) -> None:
        """Built again whenever its subject is another."""
        frame, last = box(classes), list[object]()

        def update() -> None:
            if [now := subject()] != last:
                last[:] = [now]
                with frame.clear(), box("contents") as inner:
                    _call([(inner, build)])

        self.follow(frame, update)

    def each(self, items: Callable[[], Sequence[T]], build: Callable[[T], object]) -> None:
        def every() -> None:
            for item in items():
                build(item)

        self.redrawn(items, every)

    def when(self, holds: Callable[[], object], build: Callable[[], object]) -> None:
        self.redrawn(lambda: bool(holds()), lambda: holds() and build())

    def text(self, words: Callable[[], str], classes: str = "", ticking: bool = False) -> ui.label:
        label = ui.label().classes(classes)
        self.follow(label, lambda: label.set_text(words()), ticking)
        return label

    def aging(
        self, is_current: Callable[[], object], classes: str = "", tag: str = "div"
    ) -> ui.element:
        """A frame whose content fades while it is not of the present inputs."""
        frame = box(f"aging {classes}", tag)
        self.follow(
            frame, lambda: set_props(frame, data_state="current" if is_current() else "old")
        )
        return frame

    def choose(self, name: str, value: object) -> None:
        self.choices[name] = value
        self.update()

    def edit(self, edits: Edits, subject: object = None, origin: str = "") -> None:
        with self.excused():
            self.desk.edit(edits, subject, origin)

    @contextmanager
    def excused(self) -> Iterator[None]:
        """Bad input is said, and changes nothing."""
        try:
            yield
        except InputError as error:
            self.say(" ".join(wording.of_error(error)), is_fault=True)

    def say(self, words: str, is_fault: bool = False) -> None:
        with self.client:
            ui.notify(
                words,
                color="negative" if is_fault else "dark",
                close_button=is_fault,
                multi_line=is_fault,
                timeout=0 if is_fault else 3000,
            )

    def problems_at(self, path: Path) -> list[Problem]:
        """Those that have no nearer place on the screen."""

        def home(problem: Problem) -> Path | None:
            starts = (problem.path[:count] for count in range(len(problem.path), 0, -1))
            return next(
                (p for p in starts if p in self.homes and not self.homes[p].is_deleted), None
            )

        here = (
            one for one in self.desk.problems if steps.step_of(one.path) == self.desk.editing.step
        )
        return [problem for problem in here if home(problem) == path]


def _call(followers: list[Follower]) -> None:
    """The outer parts came first, and may have rebuilt the inner."""
    for element, update in list(followers):
        try:
            if not element.is_deleted:
                update()
                if not element.is_deleted and "broken" in element.classes:
                    element.classes(remove="broken")
        except Exception:  # the rest must still be told, or an old result would pass for new
            logging.getLogger("coverlife").exception("A part of the page could not be drawn")
            element.classes("broken")
    followers[:] = [one for one in followers if not one[0].is_deleted]


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def heading(words: str, level: int = 2) -> None:
    with box(tag=f"h{level}"):
        ui.label(words)


def set_props(element: ui.element, **values: Any) -> None:
    """Only a change is sent. Unlike `props`, this does not parse the text."""
    for name, value in values.items():
        if element.props.get(name := name.replace("_", "-")) != value:
            element.props[name] = value
