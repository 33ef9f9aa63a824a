"""A real Dask cluster on loopback."""

import socket
import threading
import time
from importlib import metadata

import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

from coverlife import InputError, portfolio, run, sensitivity, sweep
from sampling import cluster as remote
from tests.helpers import lognormal, simple_case, work

CASE = simple_case(exposure__surface_chloride=lognormal("3 kg/m3", 0.5), sampling__samples=3000)


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as started:
        yield started


@pytest.mark.parametrize(
    "study",
    [run, sensitivity, lambda case, **more: sweep(case, {"member.cover": "3 cm,4 cm"}, **more)],
)
def test_the_numbers_equal_the_local_ones(cluster, study):
    assert study(CASE, scheduler=cluster.scheduler_address).summary == study(CASE).summary


def test_a_portfolio_equals_the_local_one(cluster):
    works = {
        "none": {},
        "coat": {"works": [work("coat", 0, efficiency=0.9, life="90 yr", per_area=9)]},
    }
    keys = {
        "costs": {"discount_rate": 0.02},
        "decision": {"max_probability": 0.7},
        "strategies": works,
    }
    given = (
        CASE.with_values(keys),
        pd.DataFrame({"name": ["a", "b"], "Area (m2)": [10, 20]}),
        200,
        2,
    )
    assert (
        portfolio(*given, scheduler=cluster.scheduler_address).summary == portfolio(*given).summary
    )


def test_a_worker_killed_midway_changes_nothing(cluster):
    killed = []

    def kill_a_busy_worker(client):
        deadline = time.monotonic() + 60
        while not killed and time.monotonic() < deadline:
            busy = [address for address, tasks in client.processing().items() if len(tasks) > 1]
            for nanny in cluster.workers.values():
                if busy and nanny.worker_address == busy[0]:
                    psutil.Process(nanny.pid).kill()
                    killed.append(busy[0])
            time.sleep(0.01)

    with Client(cluster, set_as_default=False) as client:
        killer = threading.Thread(target=kill_a_busy_worker, args=(client,))
        killer.start()
        found = run(CASE, samples=60_000, scheduler=cluster.scheduler_address)
        killer.join()
    assert killed
    assert found.summary == run(CASE, samples=60_000).summary


def test_an_unreachable_scheduler_is_named():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            run(CASE, scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


@pytest.mark.parametrize(
    ("package", "python", "said"),
    [("coverlife", ["2", "7"], "Use 2.7 on all"), ("not-there", None, "not-there missing")],
)
def test_workers_of_another_version_are_refused_and_live(
    cluster, monkeypatch, package, python, said
):
    sent = []

    def spy(self, function, *arguments, **options):
        sent.append(function)
        return real(self, metadata.version, *arguments, **options)

    real = Client.run
    monkeypatch.setattr(Client, "run", spy)
    monkeypatch.setattr(remote, "_PYTHON", python or remote._PYTHON)
    monkeypatch.setattr(remote, "version", lambda _: "0.2")
    with pytest.raises(ConnectionError, match=said):
        remote.connect(cluster.scheduler_address, package)
    assert len(sent) == (python is None)


def test_losing_the_last_worker_is_said(monkeypatch):
    monkeypatch.setattr(remote, "LOST", 1)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False}
    with LocalCluster(n_workers=1, protocol="tcp", **options) as lone, Client(lone) as client:
        threading.Timer(0.5, lone.scale, [0]).start()
        with pytest.raises(ConnectionError, match="lost its last worker"):
            list(remote.results(client, time.sleep, [(0.2,)] * 400))


@pytest.mark.parametrize("fault", [ZeroDivisionError, TimeoutError])
def test_a_fault_in_a_task_comes_back_and_leaves_the_client_usable(cluster, fault):
    def fail_once(number):
        if number == 7:
            raise fault
        return number

    with Client(cluster, set_as_default=False) as client:
        with pytest.raises(fault):
            list(remote.results(client, fail_once, [(n,) for n in range(50)]))
        assert list(remote.results(client, fail_once, [(3,), ((len, "ab"),)])) == [3, (len, "ab")]
