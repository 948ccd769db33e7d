"""
Loads Sage and FLINT, and keeps them in the main thread.

Sage's modules import each other in cycles, so one of its own entry points must come first.
"""

import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

# A full SageMath has sage.all alone; passagemath has one entry point for each distribution.
MODULAR = find_spec("sage.all__sagemath_singular") is not None
_ENTRY = "sage.all__sagemath_singular" if MODULAR else "sage.all"

# A fork makes the forking thread the main one, but it keeps its number, and gains no PARI.
_PARI_THREAD = threading.main_thread().ident
_in_transport = ContextVar("in_transport", default=False)


@contextmanager
def transport() -> Iterator[None]:
    """Marks pickling and unpickling, which process pools do in threads, and which need no PARI over the rationals."""
    token = _in_transport.set(True)
    try:
        yield
    finally:
        _in_transport.reset(token)


def has_pari() -> bool:
    """PARI, which Sage too calls behind the scenes, crashes the process when called from another thread."""
    return threading.get_ident() == _PARI_THREAD


def require_main_thread(even_in_transport: bool = False) -> None:
    if has_pari():
        return
    if _in_transport.get():
        if even_in_transport:
            raise RuntimeError("this object needs PARI, which runs only in the main thread; send dumps(object) instead")
    elif threading.current_thread() is threading.main_thread():
        raise RuntimeError(
            "this process was forked outside the main thread, so PARI cannot run in it; use sage_dres.batch, "
            "or a pool from multiprocessing.get_context('spawn')"
        )
    else:
        raise RuntimeError(
            "sage_dres must run in the main thread, as PARI is not thread-safe here; use processes, as batch does"
        )


@contextmanager
def collector_paused() -> Iterator[None]:
    """An import makes no garbage, but enough objects to start a search through all of Sage's."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def imported_whole(name: str) -> ModuleType:
    """Import a module in a thread of its own, where neither Ctrl-C nor an alarm can stop it halfway."""
    if name not in sys.modules:
        thread = threading.Thread(target=import_module, args=[name])
        thread.start()
        thread.join()
    return import_module(name)


def _import_flint_apart() -> None:
    """Sage makes the symbols of its own FLINT global. That is another version, which python-flint must not call."""
    flags = sys.getdlopenflags()
    sys.setdlopenflags(flags | os.RTLD_DEEPBIND)
    try:
        import_module("flint")
    finally:
        sys.setdlopenflags(flags)


if "sage.all" not in sys.modules and _ENTRY not in sys.modules:
    require_main_thread()
    import_module(_ENTRY)
if hasattr(os, "RTLD_DEEPBIND"):
    _import_flint_apart()
