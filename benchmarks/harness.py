"""Timing in child processes, and the printed report."""

import multiprocessing
import random
import resource
import time
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from sage_dres.all import QQ
from sage_dres.interface._deferred import load_all


class Timing(NamedTuple):
    seconds: float  # the timeout itself if the work did not finish
    megabytes: float
    finished: bool = True


def measure(
    work: Callable[[], Any], timeout: float = 120, repeats: int = 3, wall: bool = False, calls: int = 1
) -> Timing:
    """
    The least CPU time of ``work`` and the peak memory of its process.

    Each run is a fresh fork, so that none gains from the caches of another. Work of over 3 s runs once.
    ``wall`` is for peers that compute in a process of their own. ``calls`` averages work of a few milliseconds, which
    the page faults of a fork would hide.
    """
    load_all()  # the import has a benchmark of its own
    runs = [_run_once(work, timeout, wall, calls)]
    while len(runs) < repeats and runs[0].seconds < 3:
        runs.append(_run_once(work, timeout, wall, calls))
    return min(runs)


def _run_once(work: Callable[[], Any], timeout: float, wall: bool, calls: int) -> Timing:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    clock = time.perf_counter if wall else time.process_time

    def child() -> None:
        start = clock()
        for _ in range(calls):
            work()
        sender.send(Timing((clock() - start) / calls, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))

    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(timeout) else Timing(timeout, 0, finished=False)
    except EOFError:
        raise RuntimeError("the measured work failed; its traceback is above") from None
    finally:
        process.kill()
        process.join()


def random_polynomial(generator: random.Random, degree: int) -> Any:
    """Monic and dense, with coefficients from -100 to 100, as in Arreche and Sitaula's tables."""
    return QQ["x"]([generator.randint(-100, 100) for _ in range(degree)] + [1])


def table_2_denominator(degree: int) -> Any:
    return random_polynomial(random.Random(degree), degree)


@cache
def yardstick() -> Timing:
    """Y: the extended gcd of a random polynomial of degree 500 with its derivative."""
    b = table_2_denominator(500)
    return measure(lambda: b.derivative().xgcd(b))


missed: list[str] = []


def report(
    case: str,
    ours: Timing,
    baseline: Timing | None = None,
    name: str = "Y",
    at_most: float | None = None,
    megabytes: float | None = None,
) -> None:
    """Print one row. ``at_most`` is the target for ours/baseline, and ``megabytes`` that for memory."""
    baseline = baseline or yardstick()
    ratio = ours.seconds / baseline.seconds
    targets = ([f"<= {at_most:.3g}"] if at_most else []) + ([f"< {megabytes} MB"] if megabytes else [])
    met = ours.finished and ratio <= (at_most or ratio) and ours.megabytes < (megabytes or float("inf"))
    verdict = f"  target {', '.join(targets)}: {'met' if met else 'MISSED'}" if targets else ""
    if targets and not met:
        missed.append(case)
    bound = ">" if not ours.finished else "<" if not baseline.finished else " "
    print(
        f"{case:<58} {ours.seconds:8.4f} s {ours.megabytes:5.0f} MB {bound}{ratio:8.3g} x {name}"
        f" ({baseline.seconds:.3g} s){verdict}",
        flush=True,
    )
