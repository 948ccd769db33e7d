"""Batches: order, failures of each kind, threads, executors and a Dask cluster."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from cysignals.alarm import alarm

from sage_dres.all import QQ, LimitError, NotSummableError, antidifference, batch, expansion_limit

from ..stored_objects import objects
from ..support import ROOT, coefficient_cases, run_python


@pytest.fixture(scope="module")
def threads():
    """An executor keeps its workers, so that Sage is loaded once for all tests."""
    with ThreadPoolExecutor(1) as executor:
        yield executor


def test_a_failure_costs_no_other_result():
    class Odd(Exception):
        def __init__(self, two, arguments):
            super().__init__("not restored by pickle")

    def odd():
        raise Odd(1, 2)

    def leaves_a_child():
        if not os.fork():
            time.sleep(100)
        os._exit(1)

    failures = [
        (leaves_a_child, ChildProcessError),
        (lambda: (alarm(0.01), time.sleep(1)), TimeoutError),
        (lambda: antidifference("1/x"), NotSummableError),
        (lambda: os.kill(os.getpid(), signal.SIGSEGV), ChildProcessError),
        (os.abort, ChildProcessError),
        (sys.exit, ChildProcessError),
        (lambda: time.sleep(100), TimeoutError),
        (lambda: (b"x" * 10**8, time.sleep(100)), MemoryError),
        (lambda: threading.Lock(), TypeError),
        (threading.Lock(), TypeError),
        (odd, RuntimeError),
    ]
    inputs = [work for i, (failure, _) in enumerate(failures) for work in (failure, lambda i=i: i)]
    results = batch(lambda work: work(), inputs, timeout=1.5, memory=6 * 10**7)
    assert [type(error) for error in results[::2]] == [kind for _, kind in failures]
    assert results[1::2] == list(range(len(failures)))
    assert "antidifference" in results[4].__notes__[0]


def test_every_object_travels_from_any_thread(threads):
    values = [*objects().values(), *(1 / (x**2 + c) for x, c in coefficient_cases().values())]
    assert batch(lambda value: value, values, threads) == values
    with ThreadPoolExecutor(1) as caller:
        results = caller.submit(batch, lambda value: value, values, threads).result()
        assert "main thread" in str(caller.submit(list, results).exception())
        assert results == values and results[-2:] == values[-2:]
        assert caller.submit(batch, antidifference, ["1"], threads).result() == [QQ["x"].gen()]


def test_a_lost_supervisor_is_replaced(threads):
    lost, kept = batch(lambda fatal: fatal and os.kill(os.getppid(), signal.SIGKILL), [True, False], threads)
    assert isinstance(lost, ChildProcessError) and kept is False


def test_the_memory_of_earlier_inputs_does_not_count(threads):
    def hoard(i):
        vars(sys).setdefault("hoard", []).append(b"x" * 3 * 10**7)
        return i

    assert batch(hoard, range(4), threads, memory=5 * 10**7) == [0, 1, 2, 3]


def test_workers_use_the_expansion_limit(threads):
    previous = expansion_limit(10)
    try:
        assert isinstance(batch(antidifference, ["1/(x + 11) - 1/x"], threads)[0], LimitError)
    finally:
        expansion_limit(previous)


def test_bad_arguments():
    assert batch(str, []) == []
    for arguments, message in [
        ((["x"], str), "must be a function"),
        ((str, "1/x"), "not one text"),
        ((str, [1], 4), "Dask Client or an Executor"),
        ((str, [1], None, 0), "timeout must be positive"),
        ((str, [1], None, None, "2GB"), "number of bytes"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            batch(*arguments)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_its_caller(ending):
    script = """
import os, time, sage_dres
sage_dres.batch(lambda _: (print(os.getpid(), flush=True), time.sleep(100)), [0])
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, **pipes) as caller:
        assert psutil.pid_exists(int(caller.stdout.readline()))
        caller.send_signal(ending)
        assert caller.communicate(timeout=30)[0] == b""  # the pipe ends only with the last process that holds it


def test_a_dask_cluster_that_loses_a_worker(tmp_path):
    script = f"""
import os, pathlib, psutil
from dask.distributed import Client
from sage_dres.all import QuadraticField, batch

x = QuadraticField(2, 'a')['x'].gen()
gs = [1/(x**2 + j*x.base_ring().gen()) for j in range(1, 9)]
mark = pathlib.Path({str(tmp_path / "killed")!r})

def work(j):
    if j == 4 and not mark.exists():
        mark.touch()
        dask_worker = psutil.Process().parent().parent()
        assert dask_worker.pid in pids
        dask_worker.kill()
    return (gs[j](x + 1) - gs[j]).antidifference()

with Client(n_workers=2, threads_per_worker=1, host='127.0.0.1', dashboard_address=None) as client:
    pids = list(client.run(os.getpid).values())
    print(batch(work, range(8), client) == gs, mark.exists())
"""
    assert run_python(script) == "True True\n"
