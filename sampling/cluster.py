"""Chunks on a Dask cluster.

Not through joblib's Dask back end: when a task fails, it can block the client's loop for ever.
"""

import logging
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from importlib.metadata import version
from itertools import islice
from typing import Any, TypeVar

R = TypeVar("R")

PATIENCE = 5
"""Seconds to wait for the scheduler, and again for its first worker."""
AT_ONCE = 512
"""Tasks sent together. Their results wait on the workers until they are read."""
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
        # Dask does not look inside a partial, so no argument is taken for a task or a key.
        sent = deque(client.submit(partial(function, *task), pure=False) for task in group)
        while sent:
            yield _result(client, sent.popleft())


def _result(client: Any, future: Any) -> Any:
    """Dask waits for ever for a worker to come, so we look for one each second."""
    from distributed import KilledWorker

    patience = 1
    try:
        while True:
            try:
                return future.result(timeout=patience)
            except TimeoutError:
                if future.status == "error":  # the task's own
                    return future.result()
                patience *= 2 if future.done() else 1  # it is slow to fetch
                _need_a_worker(client)
    except (CancelledError, KilledWorker) as error:
        raise ConnectionError(
            f"the Dask cluster lost the work ({error!r}). Run it again."
        ) from None


def _need_a_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=LOST)
    except (OSError, RuntimeError, CancelledError):
        raise ConnectionError(
            'the Dask cluster lost its last worker. Start some with "dask worker", and run it again.'
        ) from None
