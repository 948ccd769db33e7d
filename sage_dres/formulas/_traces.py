"""Sums over the roots of a polynomial, where the summand is rational in the root."""

from ..arith import Frac, ParametricLine
from ._building import add, multiply
from ._leaves import frac_of, leaf_of
from ._tree import Add, Formula, Leaf, Mul, RootSum


def _modulo(f: Leaf, index: str, polynomial: Leaf) -> tuple[tuple[str, ...], ParametricLine, Frac, Frac]:
    variables = (index, *sorted((f.names | polynomial.names) - {index}))
    fraction, modulus = frac_of(f, variables), frac_of(polynomial, variables)
    line = ParametricLine(modulus.ring)
    num, den = Frac(fraction.num), Frac(fraction.den)
    if line.degree(line.gcd(den, modulus)) > 0:
        raise ZeroDivisionError("the denominator vanishes at a root")
    return variables, line, line.divide_modulo(num, den, modulus), line.monic(modulus)


def reduced(f: Leaf, index: str, polynomial: Leaf) -> Leaf:
    """The polynomial of least degree with the same values at the roots; ``ZeroDivisionError`` at a pole."""
    variables, _, rest, _ = _modulo(f, index, polynomial)
    return leaf_of(variables, rest)


def trace(f: Formula, index: str, polynomial: Leaf) -> Formula:
    """The sum over the roots. For a rational f, the residues of f p'/p add up to one that is read at infinity."""
    if isinstance(f, Leaf):
        variables, line, rest, p = _modulo(f, index, polynomial)
        return leaf_of(variables, line.coefficient(line.remainder(rest * line.derivative(p), p), line.degree(p) - 1))
    if isinstance(f, Add):
        return add(*(trace(term, index, polynomial) for term in f.parts))
    factors = f.parts if isinstance(f, Mul) else (f,)
    moving = multiply(*(x for x in factors if index in x.names))
    if moving != f:
        return multiply(trace(moving, index, polynomial), *(x for x in factors if index not in x.names))
    if isinstance(f, Mul) and (sums := [i for i, x in enumerate(factors) if isinstance(x, Add)]):
        others = multiply(*factors[: sums[0]], *factors[sums[0] + 1 :])
        return add(*(trace(term * others, index, polynomial) for term in factors[sums[0]].parts))
    return RootSum(f, index, polynomial)
