"""Complex conjugates. A function commutes with conjugation away from its branch cuts, and only there."""

from sage.rings.qqbar import QQbar

from ..formulas import (
    ONE,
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
    formula_of,
    is_call,
    multiply,
    rebuilt,
)
from ..formulas import functions as fn
from ._balls import cuts_of, rough


def conjugate(f: Formula) -> Formula | None:
    """The complex conjugate, for real values of the variables; ``None`` if an argument may lie on a cut."""
    if isinstance(f, Leaf) or f == fn.INFINITY:
        return f
    if not (isinstance(f, (Add, Mul, Ranged, RootSum)) or is_call(f, fn.row)):
        if not f.names and rough(f).imag.is_zero():
            return f
        if isinstance(f, Algebraic):
            return formula_of(QQbar(f.value).conjugate())
        if isinstance(f, Pow) and f.base == -1:
            return None if (mirrored := conjugate(f.exponent)) is None else (-1) ** -mirrored
        if isinstance(f, Pow) and isinstance(f.base, Number) and f.base.value < 0:
            return conjugate(multiply((-f.base) ** f.exponent, Pow(-ONE, f.exponent)))
        if isinstance(f, Call) and f.function.definition:
            return conjugate(f.function.definition(*f.parts))
        if (cuts := cuts_of(f)) is None or not all(map(_is_off_the_cut, cuts)):
            return None
    parts = [conjugate(part) for part in f.parts]
    return None if None in parts else rebuilt(f, parts)  # type: ignore[arg-type]


def _is_off_the_cut(x: Formula) -> bool:
    return not x.names and bool(not (z := rough(x)).imag.contains(0) or z.real > 0)
