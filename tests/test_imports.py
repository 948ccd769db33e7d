"""What importing the package does to a process, and the direction of its own imports."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

from .support import ROOT, run_python

# A module may import from its own layer and those before it. The first prefix that matches, from the end, counts.
LAYERS = [
    ["_startup", "_progress", "errors", "limits", "storage"],
    ["arith"],
    ["ore"],
    ["formulas"],
    ["constants"],
    ["algebra"],
    ["recurrences"],
    ["models"],
    ["regions"],
    ["regular"],
    ["presentation"],
    ["solving"],
    ["asymptotics"],
    ["series"],
    ["sums"],
    ["proofs"],
    ["interface"],
    ["__init__", "all", "__main__", "kernel"],
]


def imports():
    """For each module, the modules of the package and the other top-level packages that it imports."""
    own, foreign = {}, {}
    paths = {
        ".".join(p.relative_to(ROOT / "sage_dres").with_suffix("").parts): p for p in ROOT.glob("sage_dres/**/*.py")
    }
    for name, path in paths.items():
        own[name], foreign[name] = set(), set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = [*name.split(".")[: -node.level], *filter(None, [node.module])]
                targets = {".".join([*base, last]) for last in ("__init__", *(alias.name for alias in node.names))}
                targets |= {".".join([*base, alias.name, "__init__"]) for alias in node.names}
                inside = not base or (name.startswith(".".join(base)) and node.level == 1)
                own[name] |= ({".".join(base)} | targets) & set(paths) - (
                    {".".join([*base, "__init__"])} if inside else set()
                )
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                foreign[name] |= {node.module} if isinstance(node, ast.ImportFrom) else {a.name for a in node.names}
    return own, foreign


def layer(module):
    return max(i for i, prefixes in enumerate(LAYERS) for p in prefixes if f"{module}.".startswith(f"{p}."))


def test_imports_run_one_way():
    own, _ = imports()
    assert "arith.__init__" in own["algebra.univariate.residues"]
    assert not [(a, b) for a, targets in own.items() for b in targets if layer(b) > layer(a)]
    own["formulas._tree"] -= {"formulas._building", "formulas._function", "formulas.io._printing"}  # its operators
    own["formulas._function"] -= {"formulas.functions.__init__"}  # the type of a field
    TopologicalSorter(own).prepare()  # raises on a cycle


def test_packages_import_only_what_others_offer():
    def package(module):
        return "interface" if module.startswith("interface.") else module.rpartition(".")[0]

    def is_private(module):
        return package(module) and re.search(r"\._[a-z]", module)

    def may_import(a, b):
        # The folders of formulas are built on its tree, which it can offer only once they are loaded.
        return package(b) == package(a) or (package(b) == "formulas" and a.startswith("formulas."))

    own, _ = imports()
    own["formulas.__init__"] = {b for b in own["formulas.__init__"] if package(b) != "formulas.io"}  # it offers them
    own["formulas._tree"] -= {"formulas.io._printing"}
    assert not [(a, b) for a, targets in own.items() for b in targets if is_private(b) and not may_import(a, b)]


def test_only_arith_calls_flint_and_pari():
    _, foreign = imports()
    callers = {
        a for a, targets in foreign.items() if any(b.startswith(("flint", "cypari2", "sage.libs")) for b in targets)
    }
    assert {name.split(".")[0] for name in callers} == {"arith"}


@pytest.mark.parametrize(
    "first",
    ["import sage_dres", "import sage.all__sagemath_singular", "import sage.all__sagemath_symbolics", "import flint"],
)
def test_any_order_of_imports(first):
    script = f"{first}\nfrom sage_dres.all import *\nx = QQ['x'].gen()\nprint((1/(x*(x + 1))).antidifference())"
    assert run_python(script) == "-1/x\n"


def test_the_large_packages_load_on_first_use():
    script = """
import sys
from sage_dres import *
from sage_dres.interface._deferred import __all__ as deferred, load_all
from sage.rings.rational_field import QQ

def missing():
    return [x for x in deferred if not {f'sage_dres.{x}', f'sage_dres.algebra.{x}'} & set(sys.modules)]

x = QQ['x'].gen()
print((1/(x*(x + 1))).antidifference(), missing() == deferred, 'islpy' in sys.modules)
print(definite_sum('k', 'k', 1, 'n'))
load_all()
print(missing())
"""
    assert run_python(script) == "-1/x True False\nn*(n + 1)/2 for n >= 0\n[]\n"


def test_an_interrupt_while_isl_loads_does_no_harm():
    script = """
import enum, os, signal, sys, time
from sage_dres import definite_sum

def interrupting(*arguments, make=enum.EnumType._create_, **options):
    found = make(*arguments, **options)
    if 'islpy' in sys.modules and not sent:  # it is making its enumerations
        sent.append(os.kill(os.getpid(), signal.SIGINT))
        time.sleep(0.05)
    return found

sent, enum.EnumType._create_ = [], interrupting
try:
    definite_sum('k', 'k', 1, 'n')
except KeyboardInterrupt:
    print(definite_sum('k', 'k', 1, 'n'))
"""
    assert run_python(script) == "n*(n + 1)/2 for n >= 0\n"


def test_sage_is_unchanged():
    script = """
import gc, signal, sys
from sage.all__sagemath_singular import QQ, ZZ, pari
x = QQ['x'].gen()

def state():
    defaults = [str(pari.default(name)) for name in ('realprecision', 'parisizemax', 'factor_proven', 'nbthreads')]
    methods = [dict(vars(cls)) for v in (x, 1/x) for cls in type(v).__mro__]
    return defaults, methods, signal.getsignal(signal.SIGINT), sys.getrecursionlimit(), sys.getdlopenflags()

before, names = state(), set(dir(x)) | set(dir(1/x))
import sage_dres
(1/(x**3 + 2)).discrete_residues()
assert state() == before and gc.isenabled()
assert x.shift(1) == x**2 and not hasattr(ZZ(2), 'is_summable') and not hasattr(QQ(2), 'telescoper')
assert 'sage.symbolic.constants' not in sys.modules
from sage_dres.interface.rational._methods import RationalMethods
print(sorted(name for name in dir(RationalMethods) if not name.startswith('_') and name in names))
"""
    assert run_python(script) == "[]\n"
