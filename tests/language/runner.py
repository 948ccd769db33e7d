"""Many cases, each with a limit on its processor time. They run in a child process, which the limit ends."""

import multiprocessing
import signal
import time
from contextlib import suppress
from typing import NamedTuple

from sage_dres.all import definite_sum
from sage_dres.interface._deferred import load_all

from .checks import outcome


class Result(NamedTuple):
    kind: str
    detail: str
    seconds: float


def _work(cases, seconds, connection):
    signal.signal(signal.SIGPROF, signal.SIG_DFL)  # a handler would have to wait for C code to return
    for case in cases:
        start = time.process_time()
        signal.setitimer(signal.ITIMER_PROF, seconds)
        found = outcome(case, connection.send)
        signal.setitimer(signal.ITIMER_PROF, 0)
        connection.send(Result(*found, time.process_time() - start))


def results(cases, seconds):
    """A ``Result`` for each case of a list, in order. Its detail begins with the last call that was made."""
    load_all()
    definite_sum("sum(binomial(n, k)*harmonic(k) + sin(k), k, 0, 3)", assuming="n in NN")  # loads the rest
    context, done = multiprocessing.get_context("fork"), 0
    while done < len(cases):
        ours, theirs = context.Pipe(duplex=False)
        worker, call = context.Process(target=_work, args=(cases[done:], seconds, theirs), daemon=True), ""
        worker.start()
        theirs.close()
        with suppress(EOFError):
            while True:
                if isinstance(message := ours.recv(), Result):
                    yield message._replace(detail=f"{call[:200]}: {message.detail}")
                    done, call = done + 1, ""
                else:
                    call = message
        worker.join()
        if done < len(cases):
            kind = "overtime" if worker.exitcode == -signal.SIGPROF else "internal error"
            yield Result(kind, f"{call[:200]}: exit code {worker.exitcode}", seconds)
            done += 1
