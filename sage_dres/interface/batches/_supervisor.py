"""
A process that loads Sage once, and then runs inputs in a fork of itself, the worker.

It computes nothing, so it is always free to watch the clock, the worker's size and its own caller. A worker that is
lost costs one more fork.
"""

import os
import pickle
import signal
import sys
from contextlib import suppress
from functools import lru_cache
from multiprocessing.connection import Connection, Pipe, wait
from time import monotonic
from typing import NoReturn

import psutil
from cysignals.signals import AlarmInterrupt

from ..._progress import silence
from ...limits import expansion_limit
from .._deferred import load_all
from ._messages import Job, packed, packed_error

_GLANCE = 0.02  # seconds between two looks at the limits
_STARTED = b""  # sent once the function is loaded: its imports do not count against the time
_function = lru_cache(maxsize=1)(pickle.loads)


def _work(connection: Connection) -> NoReturn:
    status = 1
    try:
        while True:
            job, argument = connection.recv()
            expansion_limit(job.expansion_limit)
            try:
                function = _function(job.function)
                connection.send_bytes(_STARTED)
                reply = packed(function(pickle.loads(argument)))
            except Exception as error:
                reply = packed_error(error)
            except AlarmInterrupt:  # no Exception, which is what callers look for among the results
                reply = packed(TimeoutError("stopped by an alarm"))
            sys.stdout.flush()
            connection.send_bytes(reply)
    except SystemExit as request:
        status = request.code if isinstance(request.code, int) else 1
    finally:
        os._exit(status)


class _Worker:
    def __init__(self, caller: Connection) -> None:
        self._caller, (self._connection, far_end) = caller, Pipe()
        if not (pid := os.fork()):
            caller.close()
            self._connection.close()
            _work(far_end)
        far_end.close()
        self._process, self.is_used = psutil.Process(pid), False
        self._first_size = self._size()

    def _size(self) -> int:
        """The resident bytes, but for those of libraries."""
        sizes = self._process.memory_info()
        return sizes.rss - getattr(sizes, "shared", 0)

    def run(self, job: Job, argument: bytes) -> bytes | Exception:
        """The reply; or what went wrong, after which the worker is gone."""
        try:
            outcome = self._watch(job, argument)
        except (EOFError, OSError, psutil.NoSuchProcess):
            outcome = None
        if isinstance(outcome, bytes):
            self.is_used = True
            return outcome
        status = self.stop()
        cause = f"the signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"the status {status}"
        return outcome or ChildProcessError(f"the worker process ended with {cause}")

    def _watch(self, job: Job, argument: bytes) -> bytes | Exception:
        self._connection.send((job, argument))
        started = None
        while True:
            ready = wait([self._connection, self._caller], _GLANCE)
            if self._caller in ready:  # it says nothing while it waits, so it has ended
                raise SystemExit
            if job.memory and self._size() - self._first_size > job.memory:
                return MemoryError(f"stopped at the limit of {job.memory} bytes")
            if ready:
                if (reply := self._connection.recv_bytes()) != _STARTED:
                    return reply
                started = monotonic()
            elif self._process.status() == psutil.STATUS_ZOMBIE and not self._connection.poll():
                raise EOFError  # a child of the worker keeps the connection open
            elif job.timeout and started and monotonic() - started > job.timeout:
                return TimeoutError(f"stopped at the limit of {job.timeout:g} seconds")

    def stop(self) -> int:
        self._process.kill()
        self._connection.close()
        return self._process.wait()


def serve(descriptor: int) -> NoReturn:
    """Answer each request on the connection until it closes. The process must lead a group of its own."""
    silence()
    load_all()
    caller = Connection(descriptor)
    try:
        worker = _Worker(caller)
        with suppress(EOFError, ConnectionError):
            while True:
                request = caller.recv()
                while not isinstance(outcome := worker.run(*request), bytes):
                    # The memory may have been that of earlier inputs.
                    deserves_retry = worker.is_used and isinstance(outcome, MemoryError)
                    worker = _Worker(caller)
                    if not deserves_retry:
                        outcome = packed(outcome)
                        break
                caller.send_bytes(outcome)
    except Exception:
        sys.excepthook(*sys.exc_info())
    finally:
        os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)
