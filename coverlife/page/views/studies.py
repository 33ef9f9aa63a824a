"""Each further study: its options, a button, its progress and its first page."""

from functools import partial
from typing import Any

from nicegui import ui

import coverlife
from coverlife.page import further, quantities, scales, steps, wording
from coverlife.page.views import adding, controls, forms, status, telling
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs import units
from studies.inputs.case import keys
from studies.inputs.display import typeset
from studies.outputs.words import titled

_FIRST = ("strategy", "strategies", "max_probability", "at", "beta", "budget", "years")
_WORDS = {
    "p_exceeded": "at one time",
    "p_initiated": "at any time until then",
    "form": "FORM",
    "sorm": "SORM",
    "importance": "importance sampling",
}
_HELP = {
    "vary": 'A list, like "40; 50"; or first, last and step, like "40:80:10".',
    "criterion": "When the limit state counts as passed.",
    "strategies": "All of them if none is chosen.",
    "strategy": "Find the best times for its works. With none, the times and depths of rebuilding are found.",
    "materials": "Try only these.",
}
_TIMES = ("at", "min_interval", "max_interval")


def step(screen: Screen) -> None:
    def chosen() -> str:
        return str(screen.choices.get("study", "plan"))

    with box("columns result"):
        with box("stack side"):
            status.problems(screen)
            with box("card todo", "nav"):
                for name, title in further.TITLES.items():
                    control = controls.button(
                        title, partial(screen.choose, "study", name), look="flat align=left"
                    )
                    screen.follow(
                        control,
                        partial(
                            lambda one, own: set_props(
                                one, aria_current=str(chosen() == own).lower()
                            ),
                            control,
                            name,
                        ),
                    )
        screen.redrawn(chosen, lambda: card(screen, chosen()), "stack")


def card(screen: Screen, name: str) -> None:
    options = further.options_of(name)
    first = [one for one in options if one.name in _FIRST or (one.name, name) == ("vary", "sweep")]
    with box("card", "section") as frame:
        set_props(frame, data_study=name)
        heading(further.TITLES[name])
        ui.label(further.question(name)).classes("intro")
        if name == "surface":
            controls.button(
                "Its inputs are under All other settings, Surface",
                partial(status.go_to, screen, steps.OPTIONS, ("surface",)),
            )
        for option in first:
            _option(screen, name, option)
        if rest := [one for one in options if one not in first]:
            is_given = any(screen.desk.editing.options.get(name, {}).get(one.name) for one in rest)
            more = partial(screen.each, lambda: rest, partial(_option, screen, name))
            forms.fold(screen, "More", [], more, is_given, "more")
        screen.redrawn(partial(_stage, screen, name), partial(_actions, screen, name), "line bar")
        screen.redrawn(
            partial(_stage, screen, name),
            partial(_outcome, screen, name),
        )


def _stage(screen: Screen, name: str) -> tuple[further.Study | None, bool]:
    study = screen.desk.studies.get(name)
    return study, bool(study and study.watch)


def _current(screen: Screen, name: str) -> coverlife.Result | None:
    study = screen.desk.studies.get(name)
    return (
        study.result
        if study and study.asked == screen.desk.asked_of(name) and not study.is_stale
        else None
    )


def _actions(screen: Screen, name: str) -> None:
    study = screen.desk.studies.get(name)
    if not (study and (watch := study.watch)):
        controls.button(
            "Run this study", partial(screen.desk.run, name), "play_arrow", "unelevated"
        )
        telling.downloads(screen, partial(_current, screen, name))
        return
    controls.button("Cancel", partial(screen.desk.cancel, name), "stop", "outline")
    screen.text(partial(status.progress, watch), "progress", ticking=True)
    bar = (
        ui.linear_progress(show_value=False)
        .props("instant-feedback rounded size=6px")
        .classes("grow")
    )
    screen.follow(
        bar,
        lambda: set_props(
            bar, indeterminate=not watch.total, value=watch.done / (watch.total or 1)
        ),
        ticking=True,
    )


def _outcome(screen: Screen, name: str) -> None:
    study = screen.desk.studies.get(name)
    if study and study.error:
        ui.label("\n".join(wording.of_error(study.error)[:12])).classes("refusal").props(
            "role=alert"
        )
    if study and study.result:
        old = "Old result, of earlier inputs. Run the study again."
        screen.text(lambda: "" if _current(screen, name) else old, "notice")
        with screen.aging(partial(_current, screen, name)), box("outcome"):
            telling.first_page(study.result, study.picture)
        for option, table in (
            further.found_options(study.result) if name == "plan" else {}
        ).items():
            adopt = partial(
                controls.button,
                "Add it to the case's options",
                partial(_adopt, screen, option, table),
                "add",
                "outline",
            )
            screen.when(partial(_current, screen, name), adopt)


def _adopt(screen: Screen, option: str, table: dict[str, Any]) -> None:
    adding.create(screen, ("strategies", option), table)
    status.go_to(screen, steps.RESULT)


def _option(screen: Screen, study: str, option: further.Option) -> None:
    name, label = option.name, wording.option(option.name)

    def get(absent: Any = "") -> Any:
        return screen.desk.editing.options.get(study, {}).get(name) or absent

    def put(value: Any) -> None:
        screen.desk.editing.options.setdefault(study, {})[name] = value
        screen.desk.keep()

    with box("field"):
        with box("about"):
            ui.label(label + " (yr)" * (name in _TIMES)).classes("name")
            ui.label(
                _HELP.get(name) or wording.plain(option.help).replace("; may be repeated", "")
            ).classes("help")
        with box("given"):
            if name == "vary":
                _grid(screen, partial(get, []), put)
            elif name in ("strategy", "strategies", "materials"):
                own = screen.checked.names("materials" if name == "materials" else "strategies")
                names = [
                    *own,
                    *["concrete"] * (name == "materials"),
                    *(get([]) if option.is_list else [get()]),
                ]
                found = {one: one or "–" for one in ([""] * (not option.is_list) + names)}
                controls.choice(
                    screen,
                    label,
                    lambda: found,
                    partial(get, [] if option.is_list else ""),
                    put,
                    "wide",
                    multiple=option.is_list,
                )
            elif option.choices:
                words = {one: _WORDS.get(one, one) for one in option.choices}
                controls.choice(
                    screen, label, lambda: words, partial(get, option.default), put, "wide"
                )
            elif name in _TIMES:
                shown = partial(quantities.shown, unit="yr", dimension=units.TIME)
                controls.entry(
                    screen,
                    label,
                    lambda: shown(get(None)),
                    lambda text: put(quantities.typed(text, "yr", option.is_list)),
                    lambda: shown(option.default),
                    classes="wide",
                )
            else:
                controls.entry(screen, label, get, put, classes="wide")


def _grid(screen: Screen, get: Any, put: Any) -> None:
    paths = (scales.as_key(screen.checked, path) for path in scales.numbers_in(screen.checked))
    names = {keys.dotted(path): wording.name(path) for path in paths}

    def row(number: int, key: str) -> None:
        def write(text: str | None) -> None:
            put([*get()[:number], *[[key, text]] * (text is not None), *get()[number + 1 :]])

        with box("line"):
            label, unit = names.get(key, key), quantities.unit_at(screen.checked, keys.split(key))
            controls.entry(
                screen,
                f"Values of {label}",
                lambda: get()[number][1],
                lambda text: write(quantities.typed_grid(text, unit)),
                label=titled(label, typeset(unit)) if unit else label,
                classes="wide",
            )
            controls.icon_button(f"Remove {label}", "close", lambda: write(None))

    screen.each(lambda: list(enumerate(key for key, _ in get())), lambda one: row(*one))
    controls.picker("Choose an input", names, lambda key: put([*get(), [key, ""]]))
