"""Process pools, Dask, threads and Ctrl-C. What could crash runs in a process of its own."""

import pickle
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ..stored_objects import objects
from ..support import run_python

REMAINDERS = "[1/2/(x^2 + 1/2*x), 0, 1/2/(x^2 + 3/2*x), 0]\n"


@pytest.mark.parametrize("recipe", ["process_pool", "dask_cluster"])
def test_the_recipes_of_the_manual(recipe):
    assert run_python("--", f"doc/examples/{recipe}.py") == REMAINDERS


def test_objects_over_the_rationals_pickle_in_a_thread_as_pools_need():
    with ThreadPoolExecutor(1) as pool:
        for name, value in objects().items():
            if " over " not in name:
                assert pool.submit(lambda v=value: pickle.loads(pickle.dumps(v))).result() == value, name


def test_every_method_in_a_thread_answers_or_refuses():
    script = """
import inspect
from concurrent.futures import ThreadPoolExecutor
from sage_dres.all import *
from sage_dres.interface.rational._methods import RationalMethods
from tests.stored_objects import objects

x = QQ['x'].gen()
calls = [getattr(1/(x**3 + 2), name) for name in dir(RationalMethods) if not name.startswith('_')]
for value in objects().values():
    names = {n for c in type(value).__mro__ if c.__module__.startswith('sage_dres') for n in vars(c)}
    calls += [getattr(value, n) for n in sorted(names) if not n.startswith('_') or n in ('_repr_', '_latex_')]
refused = 0
with ThreadPoolExecutor(1) as pool:
    for call in filter(inspect.isroutine, calls):
        error = pool.submit(call).exception()
        assert error is None or isinstance(error, (RuntimeError, TypeError, ValueError)), (call, error)
        refused += 'main thread' in str(error)
print(refused > 50, (1/(x**3 + 2)).is_summable())
"""
    assert run_python(script) == "True False\n"


def test_a_first_import_in_a_thread_is_refused():
    script = """
from concurrent.futures import ThreadPoolExecutor
print(ThreadPoolExecutor(1).submit(__import__, 'sage_dres').exception())
from sage_dres.all import is_summable
print(is_summable('1/x'))
"""
    error, answer = run_python(script).splitlines()
    assert "main thread" in error and answer == "False"


def test_ctrl_c_leaves_the_process_usable():
    script = """
import os, subprocess
from sage_dres.all import *
H, x, F = HypergeometricTerms(QQ['n,k']), QQ['x'].gen(), PRecursiveField(QQ['x'], [1, 1])
short = [
    lambda: H('binomial(n,k)^5').telescoper('n'),
    lambda: (1/((x**40 + x + 1)*((x + 3)**40 + x + 4))).discrete_residues(),
    lambda: F('1/(t0 (t0 + t1))').antidifference(),
    lambda: (1/(x**3 + 2)).definite_sum(0, oo).n(digits=200),
]
expected = [work() for work in short]
for work in [lambda: H('binomial(n,k)^40').telescoper('n'), *short]:
    subprocess.Popen(['sh', '-c', f'sleep 0.3; kill -INT {os.getpid()}'])
    try:
        while True:
            work()
    except KeyboardInterrupt:
        print([work() for work in short] == expected)
"""
    assert run_python(script) == "True\n" * 5


def test_a_process_forked_from_a_thread_refuses():
    script = """
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from sage_dres import is_summable

fork, f = get_context('fork'), '1/(x^2 + 1)'
with fork.Pool(1, maxtasksperchild=1) as pool:  # a thread forks its second worker
    print(pool.apply(is_summable, [f]))
    try:
        pool.apply_async(is_summable, [f]).get(60)
    except RuntimeError as error:
        print(error)

def in_a_pool():
    with ProcessPoolExecutor(1, fork) as pool:
        return pool.submit(is_summable, f).exception()

print(ThreadPoolExecutor(1).submit(in_a_pool).result())
"""
    answer, *errors = run_python(script).splitlines()
    assert answer == "False" and ["forked outside the main thread" in error for error in errors] == [True, True]


@pytest.mark.skipif(sys.platform != "linux", reason="reads the log of the GNU loader")
def test_python_flint_calls_its_own_flint(tmp_path, monkeypatch):
    monkeypatch.setenv("LD_DEBUG", "bindings")
    monkeypatch.setenv("LD_DEBUG_OUTPUT", str(tmp_path / "log"))
    run_python("import sage_dres")
    log = "".join(path.read_text() for path in tmp_path.iterdir())
    libraries = set(re.findall(r"binding file \S*/flint/types/\S+ \[0\] to (\S*libflint\S*)", log))
    assert libraries and all("python_flint" in library for library in libraries)
