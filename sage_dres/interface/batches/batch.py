"""One function on many inputs."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from math import ceil, inf
from typing import Any

from ..._progress import progress
from ...limits import expansion_limit


def batch(
    function: Callable[[Any], Any],
    inputs: Iterable[Any],
    executor: Any = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Sequence[Any]:
    """
    Return the list of ``function(x)`` for the ``x`` in ``inputs``, computed in worker processes.

    An input that fails has an exception in its place, and costs no other result. That is the exception it raised;
    or ``TimeoutError`` or ``MemoryError`` if it passed a limit; or ``ChildProcessError`` if it crashed its worker.

    INPUT:

    - ``function`` -- a function of one argument; a ``lambda`` will do
    - ``inputs`` -- a list or other iterable
    - ``executor`` -- a Dask ``Client`` or a ``concurrent.futures.Executor``; by default, all cores of this machine
    - ``timeout`` -- the seconds that one input may take
    - ``memory`` -- the bytes that one input may take, beyond those of Sage itself

    It may be called in any thread. Results over number fields can then be read only in the main one.

    EXAMPLES::

        sage: batch(antidifference, ["1/(x*(x + 1))", "1/x", "2*x"])
        [-1/x, NotSummableError('not summable in x: ...'), x^2 - x]
        sage: batch(lambda n: factor(2^n - 1), [11, 1277], timeout=1)
        [23 * 89, TimeoutError('stopped at the limit of 1 seconds')]
    """
    # Not at the top: multiprocessing and its like would add a tenth to the import of the package.
    from ._dispatch import on_executor, on_this_machine
    from ._messages import Job, WaitingResults, can_unpack, packed, packed_error, unpacked

    if not callable(function):
        raise TypeError(f"the first argument must be a function, not {type(function).__name__}")
    if isinstance(inputs, (str, bytes)):
        raise TypeError("the inputs must be a list, not one text: put it in brackets")
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"the executor must be a Dask Client or an Executor, not {type(executor).__name__}")
    seconds, size = _limit(timeout, "timeout", "seconds"), _limit(memory, "memory", "bytes")
    job = Job(packed(function), expansion_limit(), seconds, ceil(size) if size else None)

    arguments, replies = {}, {}
    for place, value in enumerate(inputs):
        try:
            arguments[place] = packed(value)
        except Exception as error:
            replies[place] = packed_error(error)
    arriving = on_this_machine(job, arguments) if executor is None else on_executor(executor, job, arguments)
    with closing(arriving):
        replies.update(progress(arriving, "batch", len(arguments)))
    ordered = [replies[place] for place in range(len(replies))]
    return list(map(unpacked, ordered)) if all(map(can_unpack, ordered)) else WaitingResults(ordered)


def _limit(value: Any, name: str, unit: str) -> float | None:
    if value is None:
        return None
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number of {unit}, not {value!r}")
    if not float(value) > 0:
        raise ValueError(f"{name} must be positive, not {value}")
    return None if float(value) == inf else float(value)
