"""Who does a study's work: this machine's cores, or a cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral

from sampling import cluster
from sampling.driver import Driver
from studies.inputs.errors import InputError


@contextmanager
def driver_for(jobs: int | None, progress: bool, scheduler: str | None = None) -> Iterator[Driver]:
    if jobs is not None and not (isinstance(jobs, Integral) and (0 < jobs <= 1024 or jobs == -1)):
        raise InputError("jobs", f"{jobs} is not allowed. Give 1 to 1024, or none for all cores.")
    if scheduler is None:
        yield Driver(jobs, progress)
        return
    try:
        client = cluster.connect(scheduler, "coverlife")
    except ConnectionError as error:
        raise InputError(f"scheduler {scheduler}", str(error)) from None
    with client:
        yield Driver(jobs, progress, client)
