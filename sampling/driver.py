"""Run chunks of work in parallel, and hand back their results in order."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from sampling import cluster
from sampling.progress import Tick, shown

R = TypeVar("R")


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

    def map(
        self,
        function: Callable[..., R],
        tasks: Iterable[tuple[Any, ...]],
        count: int,
        label: str = "",
    ) -> Iterator[R]:
        """`function(*task)` for each of `count` tasks. With a label, progress is shown."""
        from joblib import Parallel, delayed

        if self.client is not None:
            results = cluster.results(self.client, function, tasks)
        else:
            parallel = Parallel(self.jobs or -1, backend="threading", return_as="generator")
            results = parallel(delayed(function)(*task) for task in tasks)
        with self.bar(label, count) as tick:
            for result in results:
                tick()
                yield result

    def bar(self, label: str, total: int | None) -> AbstractContextManager[Tick]:
        """Shows progress, if it is wanted and has a label. Gives the function that adds one."""
        return shown(label, total) if self.progress and label else nullcontext(lambda: None)
