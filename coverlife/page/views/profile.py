"""The profile through the depth, in any year."""

from functools import partial

from coverlife.page import tasks, wording
from coverlife.page.live import Shown
from coverlife.page.views import charts, controls
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs.display import figures
from studies.questions.run.film import Film


class _Projector:
    """It holds the film of the last full run and one option, and makes one at a time."""

    def __init__(self, screen: Screen) -> None:
        self.screen, self.is_busy, self.fault = screen, False, ""
        self.of: tuple[Shown, str] | None = None
        self.film: Film | None = None

    def option(self) -> str:
        names = self.names()
        return next(
            (name for name in names if name == self.screen.choices.get("option")), next(iter(names))
        )

    def names(self) -> dict[str, str]:
        shown = self.screen.desk.live.shown
        return {name: name for name in (shown.glance.ranking if shown else [""])}

    @property
    def is_current(self) -> bool:
        live = self.screen.desk.live
        return live.state == "full" and self.of == (live.shown, self.option())

    def load(self) -> None:
        live = self.screen.desk.live
        if live.shown and live.state == "full" and not (self.is_current or self.is_busy):
            self.is_busy = True
            tasks.later(self._make(live.shown, self.option()))

    async def _make(self, shown: Shown, option: str) -> None:
        assert shown.result
        outcome = await tasks.attempt(partial(shown.result.film, option))
        self.of, self.film, self.is_busy = (shown, option), outcome.value, False
        self.fault = " ".join(wording.of_error(outcome.error)) if outcome.error else ""
        self.screen.update()

    def place(self) -> int:
        assert self.film
        times = [frame.time for frame in self.film.frames]
        year = self.screen.choices.get("year", times[-1])
        return min(range(len(times)), key=lambda place: abs(times[place] - year))

    def words(self) -> str:
        if not self.is_current:
            return (
                "Old profile, of earlier inputs or another option."
                if self.film
                else "It follows the full run."
            )
        section = " Of a section, the highest at each depth." * bool(
            self.film and self.film.is_section
        )
        return (
            self.fault
            or f"With every input at its mean; in the year of a work, just before it.{section}"
        )


def panel(screen: Screen) -> None:
    projector = _Projector(screen)

    def scrubber() -> None:
        def film() -> Film:
            assert projector.film
            return projector.film

        def go(place: int) -> None:
            screen.choose("year", film().frames[place].time)

        controls.chart(
            screen,
            lambda: (film(), projector.place()),
            lambda: charts.profile(film(), film().frames[projector.place()]),
            "profile",
        )
        with box("line year") as row:
            set_props(row, data_slider="year")
            screen.text(lambda: f"Year {figures(film().frames[projector.place()].time)}", "value")
            screen.redrawn(
                lambda: len(film().frames),
                lambda: controls.slider(
                    screen, "Year of the profile", len(film().frames) - 1, projector.place, go
                ),
            )

    with screen.aging(lambda: projector.is_current, "card", "section") as frame:
        screen.follow(frame, projector.load)
        with box("line"):
            heading("Through the depth")
            controls.choice(
                screen,
                "Option of the profile",
                projector.names,
                projector.option,
                partial(screen.choose, "option"),
            )
        screen.text(projector.words, "intro")
        screen.when(lambda: projector.film, scrubber)
