"""Saved objects open whole: in this process, in a new one, and from the files of every released format."""

import pickle
import pickletools
from pathlib import Path

import pytest

from sage_dres import storage
from sage_dres.all import QQ, dumps, load, loads, save

from ..stored_objects import objects
from ..support import run_python

OBJECTS = objects()
DATA = Path(__file__).parent.parent / "data"


def strings_in(value):
    return [argument for _, argument, _ in pickletools.genops(pickle.dumps(value, 2)) if isinstance(argument, str)]


@pytest.mark.parametrize("name", OBJECTS)
def test_round_trip(name):
    value = OBJECTS[name]
    for copy in (loads(dumps(value)), pickle.loads(pickle.dumps(value))):
        assert copy == value and str(copy) == str(value)


@pytest.mark.parametrize("name", OBJECTS)
def test_the_stored_form_names_one_function_of_ours_and_no_library_object(name):
    strings = strings_in(OBJECTS[name])
    assert {s for s in strings if s.startswith("sage_dres")} <= {"sage_dres.storage restore"}
    assert not [s for s in strings if s.startswith(("flint", "cypari2", "sage.libs.pari"))]


def test_every_kind_is_covered():
    assert set(storage._classes) <= set(strings_in(OBJECTS))


def test_a_new_process_needs_no_import(tmp_path):
    save(OBJECTS, str(tmp_path / "all.sobj"))
    script = (
        "import sage.all__sagemath_singular; from sage.misc.persist import load\n"
        f"for value in load({str(tmp_path / 'all.sobj')!r}).values(): print(value)"
    )
    assert run_python(script) == "".join(f"{value}\n" for value in OBJECTS.values())


def test_format_1_opens_and_works():
    old = load(str(DATA / "format_1.sobj"))
    assert len(old) == 27
    for name, value in old.items():
        assert value == OBJECTS[name], name
    assert old["decomposition"].verify() and old["term decomposition"].verify()
    assert old["residues"].at(0, 2) == QQ(-1) / 30
    assert old["closed form"](t=2, v=0) == QQ(5) / 4
    assert old["term recurrence"].initial_values() == [1, 2]
    assert old["sequence"](10) == 550
    assert old["telescoper"].degree() == 2


def test_a_right_side_of_format_1_that_was_called():
    """That of the sum of binomial(2 n, k) a^k over 0 <= k <= n, at n = 2."""
    rhs = load(str(DATA / "format_1_right_side.sobj"))
    assert rhs(3) == rhs(a=3) == (1 + 18 + 135 + 540) - 16 * (1 + 12 + 54)


def test_format_2_opens_and_works():
    old = load(str(DATA / "format_2.sobj"))
    assert len(old) == 37
    for name, value in old.items():
        assert value == OBJECTS[name], name
    assert old["pieces"](n=0) == 1 and old["pieces at a point"](n=4, m=2) == 40
    assert old["solution"](n=10, r=2) == 1023 and old["given recurrence"].terms(5) == [1, 1, 2, 4, 10]
    assert old["proof"].verify() and old["telescoped sum"](n=1) == QQ(5) / 6
