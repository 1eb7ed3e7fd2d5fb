"""All cores, without the GIL, in a program that forks, has threads, or is interrupted."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import geocell
import h3.api.basic_int as official
import numpy as np
import pytest
from geocell import h3

# Each row is a search across the globe, so this runs for many seconds.
LONG_CALL = """
import numpy as np, geocell
from geocell import h3
geocell.set_threads({threads})
ends = np.full(30_000_000, h3.latlng_to_cell(-10.0, -170.0, 15), np.uint64)
print("started", flush=True)
try:
    h3.grid_distance(h3.latlng_to_cell(10.0, 10.0, 15), ends)
except KeyboardInterrupt:
    print("stopped")
"""

# The signal's handler raises as soon as the work has begun. Indexing such spikes is one long step.
LARGE_SHAPE = """
import os, signal, numpy as np, shapely, geocell
geocell.set_threads(1)
turn = np.linspace(0, 2 * np.pi, 1_000_000)
radius = 10 + 5 * np.random.default_rng(0).random(len(turn))
ring = shapely.Polygon(np.column_stack([radius * np.cos(turn), radius * np.sin(turn)])).wkb
threads = lambda: len(os.listdir("/proc/self/task"))
before = threads()

def interrupt(*_):
    if threads() > before:
        raise KeyboardInterrupt
    signal.setitimer(signal.ITIMER_REAL, 0.01)

signal.signal(signal.SIGALRM, interrupt)
interrupt()
try:
    {call}
except KeyboardInterrupt:
    print(threads() - before, "more thread")
"""


@pytest.fixture(scope="module")
def expected(points):
    return [official.latlng_to_cell(lat, lng, 9) for lat, lng in zip(*points, strict=True)]


@pytest.fixture(autouse=True)
def _all_cores_again():
    yield
    geocell.set_threads(None)


def tag(points):
    return h3.latlng_to_cell(*points, 9).tolist()


@pytest.mark.parametrize("threads", [1, 2, 64])
def test_any_number_of_threads_gives_the_cells_and_the_first_error(points, expected, threads):
    geocell.set_threads(threads)
    assert tag(points) == expected
    lats = np.where(np.arange(200_000) < 123_456, 0.0, 99.0)
    with pytest.raises(ValueError, match="row 123456:"):
        h3.latlng_to_cell(lats, 0, 9)
    with pytest.raises(ValueError, match="at least 1"):
        geocell.set_threads(0)


def test_many_callers_at_once(points, expected):
    with ThreadPoolExecutor(8) as pool:
        assert all(it == expected for it in pool.map(tag, [points] * 32))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_after_a_fork(points, expected):
    geocell.set_threads(4)
    tag(points)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.apply(h3.latlng_to_cell, (points[0][9], points[1][9], 9)) == expected[9]
        assert pool.map_async(tag, [points] * 4).get(timeout=60) == [expected] * 4


def test_python_runs_during_a_call():
    """With no switches of its own, Python gets to the second thread only if the GIL is let go."""
    lats, order, go = np.zeros(4_000_000), [], threading.Event()
    other = threading.Thread(target=lambda: go.wait() and order.append("other"))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        h3.latlng_to_cell(memoryview(lats), 0.0, 9)
        order.append("call")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert order == ["other", "call"]


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_call(threads):
    command = [sys.executable, "-c", LONG_CALL.format(threads=threads)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=10)[0] == "stopped\n"
        finally:
            process.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize(
    "call",
    [
        "geocell.h3.geometry_to_cells([ring], 5, edges='great-circle')",
        "geocell.h3.cells_to_wkb(['8029fffffffffff', '881fb46625fffff'])",
    ],
)
def test_ctrl_c_does_not_wait_for_a_large_shape(call):
    """The call has ended while the thread that works on the shape is still there."""
    command = [sys.executable, "-c", LARGE_SHAPE.format(call=call)]
    assert subprocess.check_output(command, text=True, timeout=120) == "1 more thread\n"


def test_numpy_is_the_only_import():
    script = (
        "import geocell, sys; geocell.h3.cell_to_parent(['8928308280fffff']); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"pandas", "polars", "pyarrow", "duckdb", "pyspark", "shapely"} & set(modules)
