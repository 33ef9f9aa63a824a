"""All that a reliability study finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.questions.reliability.analysis import Analysis
from studies.questions.reliability.finding import Finding, find
from studies.questions.reliability.grid import Series, series
from studies.questions.reliability.mixture import analysis_of
from studies.questions.reliability.subject import Question, Subject
from studies.solving.grids import Axis, Point, points_of, unused_values


@dataclass(frozen=True)
class Answer:
    """`strategies` has the case as it is written; `grid` has each strategy at each of the `points`."""

    case: CheckedCase
    question: Question
    target: float | None
    strategies: dict[str, Finding]
    axes: list[Axis]
    points: list[Point]
    grid: dict[str, list[Finding]]

    @property
    def lines(self) -> list[Series]:
        return [
            line
            for name, found in self.grid.items()
            if found
            for line in series(self.axes, name, found, of_time=self.target is not None)
        ]

    def warnings(self) -> Iterator[str]:
        yield from unused_values(self.case, self.axes, self.strategies)
        for name, found in self.strategies.items():
            yield from (f'Strategy "{name}": {text}' for text in found.warnings)
            for point, one in zip(self.points, self.grid[name], strict=True):
                where = ", ".join(map(str, point.values.values()))
                yield from point.case.warnings
                yield from (f'With {where}, "{name}": {text}' for text in one.warnings)


def search(
    case: CheckedCase,
    names: Sequence[str],
    question: Question,
    time: float,
    target: float | None,
    axes: list[Axis],
    driver: Driver,
) -> Answer:
    def analysis(whole: CheckedCase, name: str) -> Analysis:
        return analysis_of(Subject(whole.variant(name), name, question.state, driver), question)

    points = points_of(case, axes) if axes else []
    strategies: dict[str, Finding] = {}
    grid: dict[str, list[Finding]] = {name: [] for name in names}
    with driver.bar("Searching", len(names) * (1 + len(points))) as tick:
        for name in names:
            strategies[name] = find(analysis(case, name), time, target)
            tick()
            for point in points:
                until = min(time, point.case.tables.life)
                grid[name].append(find(analysis(point.case, name), until, target, in_full=False))
                tick()
    return Answer(case, question, target, strategies, axes, points, grid)
