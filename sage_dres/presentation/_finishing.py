"""From the regular formula of a sum to the one that is shown."""

from collections.abc import Sequence
from contextlib import suppress

from ..constants import is_algebraic
from ..errors import LimitError
from ..formulas import (
    Add,
    Algebraic,
    Call,
    Formula,
    Leaf,
    Mul,
    Number,
    Pow,
    Ranged,
    RootSum,
    Sum,
    is_call,
    is_integral,
    qpochhammer,
    terms_of,
    value,
)
from ..formulas import functions as fn
from ..models import aligned, in_fibonacci, normal_form
from ..regions import Cell, Cut, Singular, Stride
from ..regular import Derivation, Regular, supported
from ._textbook import textbook, with_joined_powers
from ._waves import in_real_form
from ._windows import with_short_sums, without_zero_ends

_MOST_CONSTANTS = 20  # in a constant that is put in normal form, where each is a variable or raises a degree


def finished(f: Formula, cell: Cell, has_terms: bool) -> Derivation:
    """
    The formula to show for a regular one, with the conditions under which it is regular in the cell.

    It has no 1/(-1)!, so that other systems can evaluate it. ``has_terms`` says that more than rational functions were
    summed. The scope is cut where a term of the formula becomes 0.
    """
    f = with_joined_powers(supported(f, cell))
    is_plain = isinstance(f, Leaf) or (f.names.isdisjoint(cell.integers) and _count_constants(f) > _MOST_CONSTANTS)
    if is_plain or not (has_terms or any(is_call(x, fn.gamma, qpochhammer) or fn.lucas_pair_of(x) for x in f.walk())):
        return Regular(cell).derived(f, {})._replace(value=_in_one_field(f))
    # The normal form and the moved sums may have a pole or a reversed range where the formula has none.
    variants = (x for g in _rivals(f, cell) for x in dict.fromkeys([with_short_sums(g, sorted(cell.integers)), g]))
    for shown in (textbook(x, cell) for x in variants):
        with suppress(Cut, Stride, Singular):
            return Regular(cell, strict=True, as_gammas=True).derived(shown, {})._replace(value=shown)
    if (trimmed := without_zero_ends(f, cell)) != f:
        return finished(trimmed, cell, has_terms)
    return Regular(cell).derived(f, {})._replace(value=f)


def _count_constants(f: Formula) -> int:
    return sum(not is_algebraic(x) for x in set(f.walk()) if isinstance(x, Call))


def _rivals(f: Formula, cell: Cell) -> list[Formula]:
    """The formula and its normal form, the better one first: that with fewer terms, sums or nodes."""
    try:
        normal = normal_form(f, cell.integers, shortest=True)
    except (LimitError, ZeroDivisionError):  # a divisor may be 0 on a residue class
        return [f]
    powers = (x for x in normal.walk() if isinstance(x, Pow) and x.exponent.names & cell.integers)
    if not all(isinstance(x.base, Leaf) and is_integral(x.exponent) for x in powers):
        normal = in_fibonacci(in_real_form(normal, cell.integers), cell.integers)

    def size(g: Formula) -> tuple[int, int]:
        nodes = list(g.walk())
        return sum(isinstance(x, Sum) for x in nodes), len(nodes) // 8  # a near tie goes to the normal form

    both = list(dict.fromkeys([normal, f]))
    return both if normal == f or len(terms_of(normal)) < len(terms_of(f)) else sorted(both, key=size)


def _in_one_field(f: Formula) -> Formula:
    """A number such as 1/(1 + I) + 1/(2 + I), added up. Many different roots would need a field of high degree."""
    if f.names or isinstance(f, Leaf) or not all(isinstance(x, (Number, Algebraic, Add, Mul, Pow)) for x in f.walk()):
        return f
    roots = {x for x in f.walk() if isinstance(x, Pow) and x.exponent.as_integer() is None}
    fields = {x.value.parent() for x in f.walk() if isinstance(x, Algebraic)}
    if len(roots) + 2 * len(fields) > 2 or not all(isinstance(x.base, Number) and x.exponent == fn.HALF for x in roots):
        return f
    return min(normal_form(f), f, key=lambda g: len(list(g.walk())))


def added_up(f: Formula, integers: Sequence[str]) -> Formula:
    """With short sums and differences such as H(n + 50) - H(n) written out; ``LimitError`` if that is too long."""
    if isinstance(f, Leaf) or not any(
        isinstance(x, (Ranged, RootSum)) or is_call(x, fn.harmonic, fn.psi) for x in f.walk()
    ):
        return f
    f = value(aligned([f], fully=True)[0], {}, fully=True)
    return normal if isinstance(normal := normal_form(f, integers), Leaf) else f


def has_tails(f: Formula) -> bool:
    """Whether it has polygamma values, by any name. In a finite sum they cancel, by relations that no model knows."""
    return any(
        is_call(x, fn.psi, fn.cot, fn.coth) or (is_call(x, fn.harmonic) and not is_integral(x.parts[0]))
        for x in f.walk()
    )
