"""Threads, panics and refused allocations."""

import os
import pickle
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import compact_vec as cv
import numpy as np
import pytest
from support import run_python


def test_threads_read_while_others_widen():
    length = 100_000
    rising = [np.arange(length) % 60_000 + 1.0, np.arange(length) * 7 + 1.0, np.sqrt(np.arange(length) + 1.0)]

    def write(array):
        for values in rising:
            array[1:] = values[1:]
            array[5] = np.pi

    def read(array):
        for _ in range(3):
            assert array[0] == 1 and array.min() >= 1 and array.sum() >= length and (array > 0).all()
            assert len(array.take(np.arange(length))) == len(pickle.loads(pickle.dumps(array))) == length
            assert array._concat_same_type([array, array])[length] == 1

    with ThreadPoolExecutor(6) as pool:
        for _ in range(5):
            array = cv.CompactArray(np.ones(length))
            for future in [pool.submit(work, array) for work in (read, write, read, read, write, read)]:
                future.result(timeout=120)
            np.testing.assert_array_equal(array[6:], rising[-1][6:])


@pytest.mark.parametrize("call", ["sum", "copy", "min"])
def test_long_calls_release_the_gil(call):
    array, go, ran = cv.CompactArray(np.arange(1, 2_000_000) / 10), threading.Event(), []
    other = threading.Thread(target=lambda: (go.wait(), ran.append(True)))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so the other thread runs only if this one lets it
    try:
        go.set()
        deadline = time.monotonic() + 30
        while not ran and time.monotonic() < deadline:
            getattr(array, call)()
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_a_forked_child_can_use_an_array_that_a_thread_was_using():
    run_python(
        """
        import os, signal, threading
        import numpy as np, compact_vec as cv

        array, stop = cv.CompactArray(np.arange(3_000_000) % 100.0), threading.Event()

        def use(call):
            while not stop.is_set():
                call()

        calls = [array.sum, lambda: array > array, lambda: array.__setitem__(slice(1, 500_000), 5)]
        threads = [threading.Thread(target=use, args=[call], daemon=True) for call in calls]
        for thread in threads:
            thread.start()
        for _ in range(10):
            if (child := os.fork()) == 0:
                signal.alarm(120)
                array[0] = 7
                os._exit(int(array[:1].sum() != 7))
            assert os.waitpid(child, 0)[1] == 0
        stop.set()
        for thread in threads:
            thread.join()
        """
    )


def test_a_panic_is_an_ordinary_exception_and_frees_the_lock():
    array = cv.CompactArray([1, 2])
    with pytest.raises(RuntimeError, match="panicked"):
        array._store.set(2, 0.0)
    with pytest.raises(RuntimeError, match="panicked"):
        array._store.sum((0, 3), True)
    array[0] = 5
    assert array.sum() == 7


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_a_refused_allocation_is_a_memory_error():
    run_python(
        """
        import pickle, resource
        import numpy as np, pytest, compact_vec as cv

        values = np.arange(8_000_000) % 100.0
        array, indices, mask = cv.CompactArray(values), np.arange(len(values)), values >= 0
        pickled = pickle.dumps(array)
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + 30_000_000, resource.RLIM_INFINITY))
        for call in [
            "cv.CompactArray(values)", "array.copy()", "array.take(indices)", "array[mask]", "-array",
            "array.to_numpy()", "pickle.loads(pickled)", "array._concat_same_type([array] * 9)",
        ]:
            with pytest.raises(MemoryError):
                eval(call)
        assert array.sum() == values.sum()
        """
    )
