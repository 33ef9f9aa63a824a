"""Run chunks of work in parallel, and hand back their results in order."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from sampling import cluster, watching
from sampling.progress import Tick, shown

R = TypeVar("R")

_chore: ContextVar[Callable[[], object] | None] = ContextVar("chore", default=None)


@contextmanager
def meanwhile(chore: Callable[[], object]) -> Iterator[None]:
    """Within this, the calling thread does `chore` once, if it has to wait for a last task."""
    token = _chore.set(chore)
    try:
        yield
    finally:
        _chore.reset(token)


def chunks(samples: int, size: int) -> list[slice]:
    """The split depends on nothing else, so that results do not depend on who works on it."""
    return [slice(start, min(start + size, samples)) for start in range(0, samples, size)]


@dataclass(frozen=True)
class Driver:
    """`jobs` is the number of threads; None takes every core. `client` is a Dask client."""

    jobs: int | None = None
    progress: bool = False
    client: Any = None

    @property
    def local(self) -> "Driver":
        """For work too small to send away."""
        return replace(self, client=None)

    def for_brief(self, brief: bool = True) -> "Driver":
        """As `local`; but `brief` tasks, which are mostly Python, are done sooner by one thread."""
        return replace(self, client=None, jobs=1 if brief else self.jobs)

    def map(
        self,
        function: Callable[..., R],
        tasks: Iterable[tuple[Any, ...]],
        count: int,
        label: str = "",
    ) -> Iterator[R]:
        """`function(*task)` for each of `count` tasks. With a label, progress is shown."""
        from joblib import Parallel, delayed

        threads = (self.jobs or -1) if count > 1 else 1
        if self.client is not None:
            results = cluster.results(self.client, function, tasks)
        else:
            if watch := watching.current():
                function = partial(_unless_cancelled, watch, function)
            parallel = Parallel(threads, backend="threading", return_as="generator")
            results = parallel(delayed(function)(*task) for task in tasks)
        with self.bar(label, count) as tick:
            for done, result in enumerate(results, start=1):
                tick()
                if done == count - 1 and threads != 1 and (chore := _chore.get()):
                    _chore.set(None)
                    chore()
                yield result

    def bar(self, label: str, total: int | None) -> AbstractContextManager[Tick]:
        """Shows progress, if it is wanted and has a label. Gives the function that adds one."""
        if watch := watching.current():
            return watch.stage(label, total)
        return shown(label, total) if self.progress and label else nullcontext(lambda: None)


def _unless_cancelled(watch: watching.Watch, function: Callable[..., R], *task: Any) -> R:
    watch.check()
    return function(*task)
