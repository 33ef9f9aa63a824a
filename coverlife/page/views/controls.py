"""Controls that show a value of the workspace, and hand back only what the user does."""

from collections.abc import Callable, Mapping
from typing import Any

from nicegui import events, ui

from coverlife.page.views.screen import Screen, set_props
from studies.inputs import limits

PAUSE = 250
"""Milliseconds after the last key, at which what was typed is taken."""


class _Slider(ui.slider):
    LOOPBACK = None  # an echo from the server would pull the thumb back


def _tie(
    screen: Screen, control: Any, get: Callable[[], Any], put: Callable[[Any], object]
) -> None:
    """A control is not set to what it has just given, which may be half of a word."""
    state: dict[str, Any] = {"busy": False}

    def changed(event: events.ValueChangeEventArguments[Any]) -> None:
        if not state["busy"]:
            state["busy"] = True
            try:
                put(event.value)
            finally:
                state["busy"] = False
            if isinstance(control, ui.select) and not control.is_deleted:
                update(always=True)

    def update(always: bool = False) -> None:
        last, state["shown"] = state.get("shown", state), (now := get())
        if not state["busy"] and (always or now != last):
            state["busy"] = True
            control.set_value(now)
            state["busy"] = False

    control.on_value_change(changed)
    screen.follow(control, update)
    if isinstance(control, ui.input):
        # After the last of what was typed, which leaving the field sends.
        control.on("blur", lambda: update(always=True), js_handler="() => setTimeout(emit, 50)")


def entry(
    screen: Screen,
    name: str,
    get: Callable[[], str],
    put: Callable[[str], object],
    hint: Callable[[], str] = str,
    label: str | None = None,
    classes: str = "",
) -> ui.input:
    """`name` is for a screen reader. The `hint` stands in it while it is empty."""
    control = (
        ui.input(label, value=get())
        .props(f"dense outlined stack-label debounce={PAUSE}")
        .classes(classes)
    )
    set_props(control, aria_label=name, autocomplete="off", maxlength=5000)
    screen.follow(control, lambda: None if get() else set_props(control, placeholder=hint()))
    _tie(screen, control, get, lambda text: put(text or ""))
    return control


def choice(
    screen: Screen,
    name: str,
    options: Callable[[], Mapping[Any, str]],
    get: Callable[[], Any],
    put: Callable[[Any], object],
    classes: str = "",
    **more: Any,
) -> ui.select:
    control = (
        ui.select({}, **more).props("dense outlined options-dense stack-label").classes(classes)
    )
    set_props(control, aria_label=name)
    fitting = [False]

    def offer() -> None:
        if list((now := dict(options())).items()) != list(dict(control.options).items()):
            fitting[0] = True
            control.set_options(now, value=get())
            fitting[0] = False

    screen.follow(control, offer)
    _tie(screen, control, get, lambda value: fitting[0] or put(value))
    return control


def picker(name: str, options: Mapping[Any, str], pick: Callable[[Any], object]) -> ui.select:
    """A list to search, which acts at once and is then empty again."""

    def picked(event: events.ValueChangeEventArguments[Any]) -> None:
        if event.value is not None:
            control.set_value(None)
            pick(event.value)

    control = ui.select(dict(options), with_input=True, on_change=picked)
    set_props(control, placeholder=name, aria_label=name)
    return control.props("dense outlined options-dense").classes("picker")


def slider(
    screen: Screen, name: str, last: int, get: Callable[[], int], put: Callable[[int], object]
) -> ui.slider:
    """Its places count from zero to `last`."""
    control = _Slider(min=0, max=last, value=get()).props("dense thumb-size=18px track-size=4px")
    set_props(control, aria_label=name, title=name)
    own = f"mounted_app.elements[{control.id}].props['model-value']"
    control.on("update:model-value", js_handler=f"place => {own} = place")
    _tie(screen, control, get, lambda place: put(min(max(int(place), 0), last)))
    return control


def chart(
    screen: Screen,
    subject: Callable[[], object],
    options: Callable[[], dict[str, Any]],
    classes: str,
) -> None:
    """Drawn again only for another subject."""
    control = ui.echart({}).classes(f"chart {classes}").props('role=img aria-label="A chart"')

    def draw() -> None:
        control.options.update(options())
        control.update()

    screen.redrawn(subject, draw)


def button(
    words: str, act: Callable[..., object], icon: str | None = None, look: str = "flat"
) -> ui.button:
    return ui.button(words, icon=icon, on_click=act).props(f"no-caps {look}")


def icon_button(name: str, icon: str, act: Callable[..., object]) -> ui.button:
    control = (
        ui.button(icon=icon, on_click=act, color=None).props("flat round dense").classes("quiet")
    )
    set_props(control, aria_label=name, title=name)
    return control


def dialog(screen: Screen) -> ui.dialog:
    """Open; and gone once it is closed, or another tab opens another case."""
    desk = screen.desk
    control = ui.dialog(value=True).props("transition-duration=0")
    screen.follow(control, lambda: None if screen.workspace.desk is desk else control.delete())
    return control.on("hide", control.delete, [])


def drop_zone(screen: Screen, words: str, take: Callable[[str, bytes], object]) -> None:
    """`words` are part of a template, and must not be a user's."""

    async def arrived(event: events.UploadEventArguments) -> None:
        control.reset()
        data = await event.file.read()
        with screen.excused():
            take(event.file.name, data)

    def refused() -> None:
        limit = f"{limits.TABLE_FILE_BYTES / 1e6:g} MB"
        screen.say(f"Give one file, of at most {limit}. Is it the right file?", is_fault=True)

    control = ui.upload(
        auto_upload=True,
        max_file_size=limits.TABLE_FILE_BYTES,
        on_upload=arrived,
        on_rejected=refused,
    )
    set_props(control, url=f"{control.props['url']}?token={screen.token}", flat=True)
    control.classes("drop").add_slot(
        "header",
        f"""<q-btn type="a" flat no-caps icon="upload_file" label="{words}" @click="props.pickFiles">
        <q-uploader-add-trigger /></q-btn>""",
    )
