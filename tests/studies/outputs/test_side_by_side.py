import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from coverlife import run
from sampling.driver import Driver, meanwhile
from studies.outputs import forking
from studies.outputs.figures.export import exported
from tests.helpers import simple_case

forks = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs two cores on Linux"
)
pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
PIER = {
    "member": {"shape": "circle", "diameter": "300 mm", "cover": "40 mm"},
    "steel__diameter": "20 mm",
    "steel__spacing": "120 mm",
    "solver__accuracy": "draft",
}


@forks
def test_other_processes_write_the_same_files(tmp_path):
    alone = run(simple_case(**PIER)).save(tmp_path / "alone")
    with forking.allowed(None):
        shared = run(simple_case(**PIER)).save(tmp_path / "shared")
    names = [file.name for file in alone.iterdir() if file.suffix in (".png", ".svg", ".vtu")]
    assert len(names) > 8
    assert all((alone / name).read_bytes() == (shared / name).read_bytes() for name in names)


@forks
def test_a_process_is_copied_only_where_that_was_allowed():
    here, makers = os.getpid(), [os.getpid] * 3
    assert forking.made(makers) == [here] * 3
    with forking.allowed(1):
        assert forking.made(makers) == [here] * 3
    with forking.allowed(2):
        assert here not in forking.made(makers)


@forks
def test_the_work_of_a_process_that_dies_is_not_lost():
    here = os.getpid()
    with forking.allowed(2):
        assert forking.made([lambda: 1, lambda: 2 if os.getpid() == here else os._exit(1)]) == [
            1,
            2,
        ]


@forks
def test_no_process_outlives_one_that_is_killed():
    """The pipe closes only when all of them have ended."""
    code = """if True:
        import os, time
        from studies.outputs import forking
        first = os.getpid()
        with forking.allowed(2):
            forking.made([lambda: time.sleep(50), lambda: os.kill(first, 9)])
    """
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=40)
    assert ended.returncode == -9


def test_a_chore_is_done_once_by_the_thread_that_waits():
    done, tasks = [], [(k, 2) for k in range(4)]
    with meanwhile(lambda: done.append(threading.current_thread())):
        for jobs, chores in ((1, 0), (2, 1), (2, 1)):
            assert list(Driver(jobs).map(pow, tasks, 4)) == [0, 1, 4, 9]
            assert done == [threading.current_thread()] * chores


def test_a_figure_can_still_be_changed_after_it_was_saved():
    figure = run(simple_case()).figures["chloride"]
    before = figure.dpi, figure.get_layout_engine(), figure.canvas
    exported(figure)
    assert (figure.dpi, figure.get_layout_engine(), figure.canvas) == before


def test_the_contours_go_all_around_a_pier():
    """The outer ring is at the surface value, and the middle is clean."""
    figure = run(simple_case(**PIER, service_life="10 yr")).figures["section-1"]
    (canvas := FigureCanvasAgg(figure)).draw()
    pixels, turns = np.asarray(canvas.buffer_rgba()), np.linspace(0, 2 * np.pi, 50)

    def reds(radius):
        points = radius * np.column_stack([np.cos(turns), np.sin(turns)])
        x, y = figure.axes[3].transData.transform(points).round().astype(int).T
        return pixels[len(pixels) - 1 - y, x, 0]

    assert reds(145).max() < 150
    assert reds(20).min() > 235
