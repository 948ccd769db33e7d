"""A bar for a loop that turns out to be long, where somebody is watching."""

import sys
from collections.abc import Iterable, Iterator, Sized
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

_DELAY = 2  # seconds
_is_silenced = False


def silence() -> None:
    """For a worker, which shares the terminal of its parent."""
    global _is_silenced
    _is_silenced = True


def _is_watched() -> bool:
    processes = sys.modules.get("multiprocessing")  # its children have it, and others need not load it
    if _is_silenced or (processes and processes.parent_process() is not None) or sys.stderr is None:
        return False
    return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()


def progress(items: Iterable[Item], what: str, total: int | None = None) -> Iterator[Item]:
    """
    Yield the items. From the first step that ends after the delay, count them on a bar, which is erased in the end.

    Until then a step costs one look at the clock, so any loop can afford it.
    """
    if total is None and isinstance(items, Sized):
        total = len(items)
    deadline, rest = monotonic() + _DELAY, iter(items)
    for done, item in enumerate(rest, 1):
        yield item
        if done != total and monotonic() >= deadline:
            yield from _on_a_bar(rest, what, done, total) if _is_watched() else rest
            return


def _on_a_bar(rest: Iterator[Item], what: str, done: int, total: int | None) -> Iterator[Item]:
    from tqdm.auto import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # no thread of its own, which would make a later fork unsafe

    with Bar(desc=what, initial=done, total=total, unit="step", miniters=1, leave=False) as bar:
        for item in rest:
            yield item
            bar.update()
