"""Decide many sums on a Dask cluster."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import cloudpickle
import dask
from dask.distributed import Client, WorkerPlugin


class MainThreadExecutor(ProcessPoolExecutor):
    """Runs tasks in the main thread of another process. Cloudpickle sends functions defined at a prompt too."""

    def submit(self, function, *arguments):
        return super().submit(cloudpickle.loads, cloudpickle.dumps(Call(function, arguments)))


class Call:
    """Unpickling this calls the function."""

    def __init__(self, function, arguments):
        self.call = function, arguments

    def __reduce__(self):
        return self.call


class InMainThread(WorkerPlugin):
    def setup(self, worker):
        worker.executors["default"] = MainThreadExecutor(1, mp_context=get_context("spawn"))


def decompose(text):
    from sage_dres.all import dumps, sum_decomposition

    return dumps(sum_decomposition(text))


if __name__ == "__main__":
    from sage_dres.all import loads

    summands = [f"1/(x*(2*x + {j}))" for j in range(1, 5)]
    dask.config.set({"distributed.worker.daemon": False})
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        client.register_plugin(InMainThread())
        print([loads(result).remainder for result in client.gather(client.map(decompose, summands))])
