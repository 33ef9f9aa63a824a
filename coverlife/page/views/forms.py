"""The forms: cards of keys, with the tables, lists and named entries within them."""

from collections.abc import Callable, Sequence
from functools import partial

from nicegui import ui

from coverlife.page import form, steps, wording
from coverlife.page.views import adding, controls
from coverlife.page.views.fields import faults, field
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.outputs.options import in_short


def card(screen: Screen, one: steps.Card) -> None:
    tables: list[Path] = [(name,) for name in steps.tables_of(one, screen.checked)]
    holds = [*one.paths, *tables]
    with box("card", "section"):
        if one.folded:
            is_given = any(
                screen.checked.value(path) is not None for path in holds if one.tables != "*"
            )
            is_new = one.tables == "preset" and screen.checked.value(("existing",)) is None
            fold(
                screen,
                one.title,
                holds,
                partial(_card_body, screen, one, tables),
                is_given or is_new,
                "title",
            )
        else:
            heading(one.title)
            _card_body(screen, one, tables)


def _card_body(screen: Screen, one: steps.Card, tables: list[Path]) -> None:
    if one.about:
        ui.label(one.about).classes("intro")
    if one.tables == "*":
        return _keys(screen, tables, [])
    inner = [path for table in tables for path in _within(screen, table) or [table]]
    rest = [path for path in inner if path not in steps.LISTED]
    is_all = one.tables == "preset"
    with box("contents"):
        for table in tables:
            if form.key_at(table).table:
                with box() as place:
                    faults(screen, table, place)
    _keys(screen, [*one.paths, *rest * is_all], [] if is_all else rest)
    with box("line end"):
        for table in tables:
            if form.key_at(table).table and table[0] not in form.ALWAYS:
                _leave_out(screen, table)
    return None


def _within(screen: Screen, path: Path) -> list[Path]:
    """With any that the file has and no table knows, so that it can be cleared."""
    key, own = form.key_at(path), screen.checked.own(path)
    return [
        (*path, name)
        for name in dict.fromkeys(
            [*key.names, *(own if key.table and isinstance(own, dict) else ())]
        )
    ]


def _keys(screen: Screen, first: Sequence[Path], rest: Sequence[Path]) -> None:
    """A key that is given is never hidden."""

    def is_given(path: Path) -> bool:
        return screen.checked.own(path) is not None or (
            screen.checked.source(path).startswith("from ") and not screen.checked.is_preset(path)
        )

    def is_shown(path: Path) -> bool:
        return steps.applies(screen.checked, path) or is_given(path)

    def show(paths: Sequence[Path]) -> None:
        for path in paths:
            screen.when(partial(is_shown, path), partial(node, screen, path, path in steps.LISTED))

    front = [path for path in first if steps.is_first(screen.checked, path) or is_given(path)]
    front += [path for path in rest if is_given(path)]
    show(front)
    if back := [path for path in (*first, *rest) if path not in front]:
        fold(screen, "More", back, partial(show, back), classes="more")


def fold(
    screen: Screen,
    title: str,
    holds: Sequence[Path],
    build: Callable[[], object],
    is_open: bool = False,
    classes: str = "",
) -> ui.expansion:
    """Built when it is first opened. A fault within it opens it."""
    control = (
        ui.expansion(title).props("dense switch-toggle-side duration=0").classes(f"fold {classes}")
    )
    was_faulty = [False]

    def opened() -> None:
        if control.value and not control.default_slot.children:
            with control:
                build()
            screen.update()

    def update() -> None:
        is_faulty = any(
            one.path[: len(path)] == path for one in screen.desk.problems for path in holds
        )
        was, was_faulty[0] = was_faulty[0], is_faulty
        if is_faulty and not was:
            control.set_value(True)

    control.on_value_change(opened)
    control.set_value(is_open)
    screen.follow(control, update)
    return control


def node(screen: Screen, path: Path, is_bare: bool = False) -> None:
    """A group that `is_bare` is all that its card holds, and needs no fold."""
    key, own = form.key_at(path), screen.checked.own(path)
    if key.kind not in form.GROUPS or (
        not isinstance(own, list if key.kind == "listed" else dict | None) and own is not None
    ):
        return field(screen, path)
    if is_bare and path[0] not in ("zones", "capacity"):
        return _group(screen, path)
    is_open = own is not None or steps.is_open(screen.checked, path)
    control = fold(screen, wording.label(path), [path], partial(_group, screen, path), is_open)
    set_props(
        control,
        caption=wording.plain(key.meaning)
        if path[-1] != "changes"
        else "Inputs that differ from the case's",
    )
    return None


def _group(screen: Screen, path: Path) -> None:
    key = form.key_at(path)
    with box("group") as place:
        set_props(place, data_key=keys.dotted(path))
        faults(screen, path, place)
        if key.table:
            inner, first = _within(screen, path), [(*path, name) for name in steps.first_of(path)]
            _keys(screen, first, [one for one in inner if one not in first])
            if not form.key_at(path[:-1]).item:
                with box("line end"):
                    _leave_out(screen, path)
            return
        screen.text(partial(_included, screen, path), "source")
        screen.each(partial(_entries, screen, path), partial(_entry, screen))
        adding.adder(screen, path)


def _included(screen: Screen, path: Path) -> str:
    whole, own = screen.checked.value(path), screen.checked.own(path)
    is_included = isinstance(whole, dict | list) and not screen.checked.is_preset(path)
    more = (
        len(whole) - len(own or ()) if is_included and screen.checked.written.get("include") else 0
    )
    return f"{more} more from an included file, which is where to change them" * (more > 0)


def _entries(screen: Screen, path: Path) -> list[Path]:
    own = screen.checked.own(path)
    pending = [one for one in screen.choices.get("pending", ()) if one[:-1] == path]
    if form.key_at(path).kind == "changes":
        return sorted({*form.leaves(own or {}, path), *pending})
    if isinstance(own, list):
        return [(*path, str(number + 1)) for number in range(len(own))]
    return list(dict.fromkeys([*((*path, name) for name in own or ()), *pending]))


def _entry(screen: Screen, path: Path) -> None:
    def remove() -> None:
        screen.choices["pending"] = [
            one for one in screen.choices.get("pending", ()) if one != path
        ]
        screen.edit({path: None})

    def body() -> None:
        is_whole = isinstance(screen.checked.own(path), dict if form.key_at(path).table else list)
        _group(screen, path) if is_whole else field(screen, path)
        with box("line end"):
            if form.key_at(path[:-1]).kind == "named":
                controls.button("Copy", partial(adding.copy, screen, path), "content_copy")
            controls.button(f"Remove {what}", remove, "delete_outline")

    what = {"strategies": "this option", "materials": "this material", "works": "this work"}.get(
        path[-2], "this"
    )
    if form.key_at(path).kind not in form.GROUPS:
        with box("removable"):
            field(screen, path)
            controls.icon_button(f"Remove {wording.name(path)}", "close", remove)
    elif form.key_at(path[:-1]).kind == "listed":
        with box("item"):
            body()
    else:
        control = fold(screen, path[-1], [path], body, screen.choices.get("added") == path, "entry")
        if path[0] == "strategies" and len(path) == 2:
            screen.follow(control, lambda: set_props(control, caption=_in_short(screen, path[1])))


def _in_short(screen: Screen, name: str) -> str:
    case = screen.checked.case
    return in_short(case.checked, name) if case and name in case.checked.tables.strategies else " "


def _leave_out(screen: Screen, path: Path) -> None:
    def button() -> None:
        controls.button(
            f"Leave out the {wording.label(path).lower()}",
            lambda: screen.edit({path: None}),
            look="flat dense color=blue-grey-7",
        ).classes("quiet")

    screen.when(lambda: screen.checked.own(path) is not None, button)
