"""Progress and cancelling, from another thread."""

import pytest

from sampling.driver import Driver
from sampling.watching import Cancelled, Watch, watched


def test_a_watch_follows_the_stages_that_have_a_label():
    with watched(watch := Watch()):
        seen = [(watch.done, watch.total) for _ in Driver(2).map(abs, [(-1,)] * 3, 3, "Sampling")]
        assert list(Driver(1).map(abs, [(-2,)], 1)) == [2]
    assert seen == [(1, 3), (2, 3), (3, 3)]
    assert watch == Watch("Sampling", 3, 3)


@pytest.mark.parametrize("jobs", [1, 2])
def test_no_task_begins_once_it_is_cancelled(jobs):
    watch, begun = Watch(), []

    def task(number):
        begun.append(number)
        watch.cancelled |= len(begun) >= 5

    with watched(watch), pytest.raises(Cancelled):
        list(Driver(jobs).map(task, ((k,) for k in range(1000)), 1000))
    assert 5 <= len(begun) <= 4 + jobs
    assert list(Driver(jobs).map(abs, [(-2,)], 1)) == [2]
