"""Chunks on a Dask cluster, through joblib's Dask back end."""

import logging
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from importlib.metadata import version
from itertools import islice
from typing import Any, TypeVar

R = TypeVar("R")

PATIENCE = 5
"""Seconds to wait for the scheduler, and again for its first worker."""
AT_ONCE = 512
"""Tasks sent together. Their results wait in memory until the last is back."""
LOST = 15
"""Seconds for which a cluster may be without workers, as while one restarts."""
_PYTHON = [str(part) for part in sys.version_info[:2]]


def connect(address: str, package: str) -> Any:
    """A client whose workers all have our version of `package`. Raises `ConnectionError`."""
    try:
        from distributed import Client
    except ImportError:
        raise ConnectionError(
            'Dask is not installed. Install it with: pip install ".[dask]"'
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError):
        raise ConnectionError(
            "no Dask scheduler answers there. Check the address, such as tcp://HOST:8786, and that "
            '"dask scheduler" is running; or leave the option out to work on this machine.'
        ) from None

    try:
        client.wait_for_workers(1, timeout=PATIENCE)
        fault = _mismatch(client, package)
    except TimeoutError:
        fault = f'it has no workers. Start some with "dask worker {address}".'
    if fault:
        client.close()
        raise ConnectionError(fault)
    return client


def _mismatch(client: Any, package: str) -> str | None:
    """No code of ours is sent: its bytecode would kill a worker on another Python."""
    for worker in client.get_versions(check=False)["workers"].values():
        if (theirs := worker["packages"]["python"].split(".")[:2]) != _PYTHON:
            return f"some workers run Python {'.'.join(theirs)}. Use {'.'.join(_PYTHON)} on all."
    ours = version(package)
    for found in client.run(version, package, on_error="return").values():
        if found != ours:
            had = found if isinstance(found, str) else "missing"
            return f"some workers have {package} {had}. Install {ours} on all."
    return None


def results(
    client: Any, function: Callable[..., R], tasks: Iterable[tuple[Any, ...]]
) -> Iterator[R]:
    remaining = iter(tasks)
    while group := list(islice(remaining, AT_ONCE)):
        # Dask waits for ever for a worker to come, so the wait is in a thread that we can leave.
        sent: Future[list[R]] = Future()
        threading.Thread(target=_send, args=(client, function, group, sent), daemon=True).start()
        while not wait([sent], timeout=1).done:
            _need_a_worker(client)
        yield from sent.result()


def _need_a_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=LOST)
    except (OSError, RuntimeError, CancelledError):
        raise ConnectionError(
            'the Dask cluster lost its last worker. Start some with "dask worker", and run it again.'
        ) from None


def _send(
    client: Any, function: Callable[..., R], group: list[tuple[Any, ...]], sent: "Future[list[R]]"
) -> None:
    from distributed import KilledWorker
    from joblib import Parallel, delayed, parallel_config

    try:
        with parallel_config(backend="dask", client=client, wait_for_workers_timeout=2 * LOST):
            # joblib counts a cluster of one thread as no cluster, unless told otherwise.
            jobs = max(sum(client.nthreads().values()), 2)
            parallel = Parallel(jobs, batch_size=1, pre_dispatch="all")
            sent.set_result(parallel(delayed(_call)((function, task)) for task in group))
    except (CancelledError, KilledWorker) as error:
        lost = f"the Dask cluster lost the work ({error!r}). Run it again."
        sent.set_exception(ConnectionError(lost))
    except BaseException as error:
        sent.set_exception(error)


def _call(work: tuple[Callable[..., R], tuple[Any, ...]]) -> R:
    """joblib scatters a large argument to one worker, and it dies with it. A tuple is not scattered."""
    function, task = work
    return function(*task)
