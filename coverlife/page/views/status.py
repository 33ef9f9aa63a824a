"""Whether the result on the screen is of the present inputs, and what stands in its way."""

import json
from functools import partial

from nicegui import ui

from coverlife.page import steps, wording
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading, set_props
from sampling.watching import Watch
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.outputs.words import plural

MOST_LISTED = 12


def progress(watch: Watch) -> str:
    done = f"{100 * watch.done // watch.total} %" if watch.total else f"{watch.done} tried"
    return f"{watch.label}: {done}" if watch.label else "Starting"


def words(screen: Screen) -> str:
    live = screen.desk.live
    busy = (
        "Compiling the solver: about 10 seconds, this once."
        if live.is_compiling
        else "Calculating…"
    )
    why = (
        "The case has a fault."
        if screen.desk.problems
        else busy
        if live.is_busy
        else "The run was stopped."
    )
    if not live.shown:
        return "No result yet: the case is not complete." if screen.desk.problems else why
    if live.state == "old":
        return f"Old result, of earlier inputs. {why}"
    samples = live.shown.glance.samples
    basis = f"{samples:,} samples" if samples else "mean values"
    if live.state == "full":
        count = len(live.shown.result.warnings) if live.shown.result else 0
        return f"Full run, from {basis}." + f" It has {plural(count, 'warning')}." * bool(count)
    watch, sharpening = live.watch, "Sharpening…"
    if watch and watch.label == "Sampling" and watch.done < (watch.total or 0):
        sharpening = f"Full run, {progress(watch).lower()}"
    return f"Draft from {basis}{', with 95 % bounds' * bool(samples)}. {sharpening if live.is_busy else why}"


def badge(screen: Screen) -> None:
    live = screen.desk.live
    with box("status") as frame:
        screen.follow(frame, lambda: set_props(frame, data_state=live.state))
        screen.text(partial(words, screen), ticking=True)
        stop = controls.button("Stop", live.cancel, look="flat dense")
        screen.follow(stop, lambda: stop.set_visibility(live.is_busy))
        again = controls.button("Run", live.again, look="flat dense")
        screen.follow(
            again,
            lambda: again.set_visibility(
                not (live.is_busy or screen.desk.problems or live.state == "full")
            ),
        )


def go_to(screen: Screen, step: int, path: Path = ()) -> None:
    screen.desk.editing.step = step
    screen.desk.keep()
    screen.client.run_javascript(
        f"showKey({json.dumps([keys.dotted(path[:n]) for n in range(len(path), 0, -1)])})"
    )


def problems(screen: Screen) -> None:
    """Each leads to its field."""

    def build() -> None:
        found = sorted(screen.desk.problems, key=lambda one: steps.step_of(one.path))
        if found:
            with box("card todo", "section"):
                heading("Still needed" if all(one.is_missing for one in found) else "To mend")
                for one in found[:MOST_LISTED]:
                    said = wording.name(one.path) if one.is_missing else wording.told(one)
                    controls.button(
                        said,
                        partial(go_to, screen, steps.step_of(one.path), one.path),
                        look="flat dense align=left",
                    )
                ui.label(
                    f"And {len(found) - MOST_LISTED} more." if found[MOST_LISTED:] else ""
                ).classes("help")

    screen.redrawn(lambda: screen.desk.problems, build)


def unused(screen: Screen) -> None:
    said = "{} was dropped in, but the case does not use it as it is now read. See Site data."
    screen.text(lambda: "\n".join(map(said.format, screen.desk.unused)), "notice")
