"""The step that shows the result, as it follows the case."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from coverlife import RunResult
from coverlife.page import form, wording
from coverlife.page.live import Shown
from coverlife.page.views import charts, controls, profile, sliders, status, telling, timeline
from coverlife.page.views.screen import Screen, box, heading
from studies.questions.run.glance import Curves


def step(screen: Screen) -> None:
    live = screen.desk.live
    with box("columns result"):
        with box("stack side"):
            status.problems(screen)
            sliders.panel(screen)
            timeline.panel(screen)
        with box("stack"):
            with box("line bar"):
                status.badge(screen)
                pin = controls.button("Pin", partial(_pin, screen), "push_pin", "outline")
                screen.follow(pin, lambda: pin.set_enabled(live.state == "full"))
                telling.downloads(
                    screen,
                    lambda: live.shown.result if live.shown and live.state == "full" else None,
                )
            status.unused(screen)
            screen.when(lambda: live.shown, partial(_found, screen))


def summary(screen: Screen) -> None:
    """Beside the forms."""

    def found() -> None:
        with _aging(screen, "card"):
            heading("So far")
            status.badge(screen)
            screen.text(lambda: " ".join(_shown(screen).glance.answer[:2]), "brief")
            screen.text(lambda: _shown(screen).glance.curves[0].title, "name")
            _chart(screen, lambda: _curves(screen, _shown(screen).glance.curves[0]), "small")

    screen.when(lambda: screen.desk.live.shown, found)
    screen.when(
        lambda: not (screen.desk.live.shown or screen.desk.problems), partial(status.badge, screen)
    )


def _shown(screen: Screen) -> Shown:
    assert screen.desk.live.shown
    return screen.desk.live.shown


def _aging(screen: Screen, classes: str) -> ui.element:
    return screen.aging(lambda: screen.desk.live.state != "old", classes)


def _found(screen: Screen) -> None:
    with _aging(screen, "stack"), box("card", "section"):
        screen.text(
            lambda: (
                "Draft: " * _shown(screen).glance.is_draft + " ".join(_shown(screen).glance.answer)
            ),
            "answer live",
        )
        warned = telling.warnings([])
        screen.follow(warned, lambda: warned.set_content(telling.warnings_html(_warnings(screen))))
        with box("pair"):
            _panels(screen)
        table = telling.table()
        screen.follow(
            table, lambda: table.set_content(telling.table_html(_shown(screen).glance.table))
        )
        screen.text(lambda: _shown(screen).glance.key, "note")

    _premises(screen)
    screen.redrawn(lambda: screen.desk.pinned, partial(_pinned, screen))
    profile.panel(screen)


def _warnings(screen: Screen) -> list[str]:
    """A draft has those of its case."""
    found = _shown(screen).result or _shown(screen).of.case
    return found.warnings if found else []


def _panels(screen: Screen) -> None:
    def titles() -> dict[str, str]:
        return {one.title: one.title for one in _shown(screen).glance.curves}

    def chosen() -> Curves:
        found = _shown(screen).glance.curves
        return next((one for one in found if one.title == screen.choices.get("curves")), found[0])

    def costs() -> None:
        def options() -> charts.Options:
            found, pinned = _shown(screen).glance, screen.desk.pinned
            assert found.costs
            return charts.costs(found, found.costs, pinned.glance if pinned else None)

        with box():
            ui.label("Whole cost in today's money").classes("name chart-title")
            _chart(screen, options, "costs")

    with box():
        controls.choice(
            screen,
            "Curves to show",
            titles,
            lambda: chosen().title,
            partial(screen.choose, "curves"),
        )
        _chart(screen, lambda: _curves(screen, chosen()), "curves")
    screen.when(lambda: _shown(screen).glance.costs, costs)


def _curves(screen: Screen, curves: Curves) -> charts.Options:
    shown, pinned = _shown(screen), screen.desk.pinned
    years = "Years" + " from today" * (shown.of.value(("existing",)) is not None)
    return charts.curves(shown.glance, curves, pinned.glance if pinned else None, years)


def _chart(screen: Screen, options: Callable[[], charts.Options], classes: str) -> None:
    def subject() -> tuple[object, ...]:
        return screen.desk.live.shown, screen.desk.pinned, screen.choices.get("curves")

    controls.chart(screen, subject, options, classes)


def _premises(screen: Screen) -> None:
    """Those of the last full run stay through a draft, so that the page does not jump."""
    live, last = screen.desk.live, list[RunResult]()

    def subject() -> list[RunResult]:
        last[:] = [result] if (result := _shown(screen).result) else last
        return list(last)

    def build(result: RunResult) -> None:
        with screen.aging(lambda: live.state == "full", "card", "section"):
            screen.text(
                lambda: "Of the last full run" if live.state != "full" else "Of this run", "intro"
            )
            heading("The question", 3)
            ui.label(result.story.question)
            heading("What it rests on most", 3)
            telling.bullets(result.story.rests_on)
            heading("What was not modelled", 3)
            ui.label(result.story.left_out)

    screen.each(subject, build)


def _pin(screen: Screen, keep: bool = True) -> None:
    screen.desk.pinned = screen.desk.live.shown if keep else None
    screen.desk.changed()


def _pinned(screen: Screen) -> None:
    if not (pinned := screen.desk.pinned):
        return

    def differences() -> str:
        old, new = pinned.of, screen.checked
        paths = dict.fromkeys([*form.leaves(new.full), *form.leaves(old.full)])
        found = [
            wording.difference(path, old.value(path), new.value(path))
            for path in paths
            if old.value(path) != new.value(path)
        ]
        return "\n".join(found[:12] + ["…"] * bool(found[12:])) or (
            "Nothing has been changed since."
            if old.identity == new.identity
            else "A data file has changed."
        )

    def restore() -> None:
        screen.desk.editing.change(pinned.of.text)
        screen.desk.check()

    with box("card pinned", "section"):
        heading("Pinned result")
        ui.label("It is drawn in thin lines and triangles above.").classes("intro")
        screen.text(differences, "differences")
        ui.label(" ".join(pinned.glance.answer))
        telling.table(pinned.glance.table)
        with box("line end"):
            controls.button("Go back to its inputs", restore, "history")
            controls.button("Unpin", partial(_pin, screen, False), "close")
