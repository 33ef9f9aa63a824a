"""Long work, followed and cancelled from another thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sampling.progress import Tick


class Cancelled(BaseException):
    """Like Ctrl-C, it passes every handler of errors."""


@dataclass
class Watch:
    """How far the present stage has come. Once it is `cancelled`, no further task begins."""

    label: str = ""
    done: int = 0
    total: int | None = None
    cancelled: bool = False

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    @contextmanager
    def stage(self, label: str, total: int | None) -> Iterator[Tick]:
        """One with no label is not told of."""

        def tick() -> None:
            self.check()
            self.done += bool(label)

        self.check()
        if label:
            self.label, self.done, self.total = label, 0, total
        yield tick


_current: ContextVar[Watch | None] = ContextVar("watch", default=None)
current = _current.get


@contextmanager
def watched(watch: Watch) -> Iterator[None]:
    """Within this, every `Driver` reports to `watch`, in place of the terminal."""
    token = _current.set(watch)
    try:
        yield
    finally:
        _current.reset(token)
