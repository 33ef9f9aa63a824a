"""The result that follows the case: a draft at once, and then the full run."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import coverlife
from coverlife.page import tasks
from coverlife.page.checking import Checked, Problem, problems_of
from fem.kernel.compiling import on_compile
from sampling.watching import Watch
from studies.questions.run.glance import Glance

PATIENCE = 0.3
"""Seconds. An overtaken draft may still finish within this, so that the curves move with a slider."""
REST = 0.35
"""Seconds without an edit, after which the full run begins."""

State = Literal["none", "old", "draft", "full"]


@dataclass(frozen=True, eq=False)
class Shown:
    """A result, and the case that it is of. A draft has no `result`."""

    of: Checked
    glance: Glance
    result: coverlife.RunResult | None = None


class Live:
    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed, self._edited = changed, asyncio.Event()
        self._wanted: Checked | None = None
        self.shown: Shown | None = None
        self.problems: list[Problem] = []
        """Those that only the run finds."""
        self.watch: Watch | None = None
        """Of the work in hand."""
        self.is_compiling = False
        self._is_other = False

    @property
    def state(self) -> State:
        if not (self.shown and self._wanted):
            return "none"
        if self.shown.of.identity != self._wanted.identity or self.problems:
            return "old"
        return "full" if self.shown.result else "draft"

    @property
    def is_busy(self) -> bool:
        return self._edited.is_set() or bool(self.watch and not self.watch.cancelled)

    def follow(self, checked: Checked | None, afresh: bool = False) -> None:
        """`afresh` is for another case, beside which the last result would mean nothing."""
        same = checked and self._wanted and checked.identity == self._wanted.identity
        self._wanted = checked
        if afresh or not same:
            self.shown, self.problems = None if afresh else self.shown, []
            self._is_other = afresh or self._is_other
            self._edited.set()

    def again(self) -> None:
        self._edited.set()
        self._changed()

    def cancel(self) -> None:
        if self.watch:
            self.watch.cancelled = True
            self._changed()

    def start(self) -> None:
        on_compile(lambda: setattr(self, "is_compiling", True))
        tasks.later(self._run())

    async def _run(self) -> None:
        while True:
            await self._edited.wait()
            self._edited.clear()
            self._is_other = False
            if (checked := self._wanted) and checked.case and self.state != "full":
                self.watch = Watch()
                await self._answer(checked, checked.case, self.watch)
                self.watch, self.is_compiling = None, False
            self._changed()

    async def _answer(self, checked: Checked, case: coverlife.Case, watch: Watch) -> None:
        """What is wrong with a draft may be no more than its few samples, so only the run's faults count."""

        def full() -> Shown:
            result = coverlife.run(case)
            return Shown(checked, result.glance(), result)

        self._show(
            await self._until_edited(lambda: Shown(checked, coverlife.draft(case)), watch, PATIENCE)
        )
        with suppress(TimeoutError):
            await asyncio.wait_for(self._edited.wait(), REST)
        if not (self._edited.is_set() or watch.cancelled):
            outcome = await self._until_edited(full, watch, 0.0)
            if outcome.error and not self._edited.is_set():
                self.problems = problems_of(outcome.error)
            self._show(outcome)

    async def _until_edited(
        self, work: Callable[[], Shown], watch: Watch, patience: float
    ) -> tasks.Outcome[Shown]:
        done = tasks.attempt(work, watch)
        await asyncio.wait([done], timeout=patience)
        edited = asyncio.create_task(self._edited.wait())
        either: list[asyncio.Future[Any]] = [done, edited]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        edited.cancel()
        watch.cancelled |= not done.done()
        return done.result() if done.done() else tasks.Outcome()

    def _show(self, outcome: tasks.Outcome[Shown]) -> None:
        if outcome.value and not self._is_other:
            self.shown, self.is_compiling = outcome.value, False
            self._changed()
