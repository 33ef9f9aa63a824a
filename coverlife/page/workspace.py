"""All that the page knows. Every open tab shows this one state."""

from collections.abc import Callable
from pathlib import Path

from coverlife.page.desk import Desk
from coverlife.page.editing import Editing
from coverlife.page.live import Live


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder, self.live = folder, Live(self.changed)
        self.desk: Desk | None = None
        self.listeners: list[Callable[[], None]] = []

    def take(self, editing: Editing | None) -> None:
        """Unsaved work on the last case stays in the journal."""
        self.stop()
        self.desk = Desk(self.folder, editing, self.live, self.changed) if editing else None
        self.live.follow(self.desk.checked if self.desk else None, afresh=True)
        self.changed()

    def stop(self) -> None:
        self.live.cancel()
        if desk := self.desk:
            for name in list(desk.studies):
                desk.cancel(name)

    def changed(self) -> None:
        for listener in list(self.listeners):
            listener()
