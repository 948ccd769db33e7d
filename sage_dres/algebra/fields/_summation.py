"""
Solve c sigma(g) - g = f, and say whether a failure is a proof.

A tower of sums and products is decided by Karr's recursion. So is a sigma that a linear change makes one; but there
the normal poles, and for a linear sigma one ansatz, come first, as they need no eigenvalues. Elsewhere there is only
the search of parallel summation.
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ...arith import Frac, Poly, polynomials
from . import _forms as forms
from . import _special as special
from . import _ungraded as ungraded
from ._flags import NoTower
from ._numerators import over_special
from ._orbits import Factor, Orbit, closure, multiply, presumed_splitting, splitting
from ._poles import Pole, poles_along, with_poles
from ._shifts import Shift
from ._towers import KarrTower, tower

_CHEAP_ANNIHILATOR = 4


class Bounds(NamedTuple):
    hints: Sequence[Poly]
    multiplicity: int
    extra_degree: int
    field_degree: int


class Refutation(NamedTuple):
    """A proof that there is no antidifference. ``reason`` has a place for each of ``factors``."""

    reason: str
    factors: Sequence[Poly] = ()


class Undecided(NamedTuple):
    special: Sequence[Poly]  # the special polynomials that were tried
    needs_larger_field: bool = False


Outcome = Frac | Refutation | Undecided


class _Equation(NamedTuple):
    shift: Shift
    twist: Frac
    f: Frac
    bounds: Bounds


def solve(shift: Shift, twist: Frac, f: Frac, bounds: Bounds) -> Outcome:
    """A g with twist sigma(g) - g = f. It is checked."""
    if not f or not twist:
        return -f
    equation = _Equation(shift, twist, f, bounds)
    has_theory = shift.is_graded and not twist.involves(shift.generators)
    outcome = _graded(equation) if has_theory and not shift.is_triangular else _decide_or_guess(equation)
    if not isinstance(outcome, Frac):
        return outcome
    return checked(shift, twist, outcome, f)


def checked(shift: Shift, twist: Frac, g: Frac, f: Frac) -> Frac:
    """A solution, tidied."""
    g = _without_constant(shift, g) if twist == 1 else g
    if twist * shift(g) != g + f:
        raise ArithmeticError("an antidifference failed its check; please report this input")
    return g


def _decide(equation: _Equation) -> Frac | Refutation | NoTower:
    found = tower(equation.shift, equation.bounds.field_degree)
    if not isinstance(found, KarrTower):
        return found
    ((preimage, remainder),) = found.reduce([equation.f], equation.twist)
    return Refutation("its complete reduction in a tower of sums and products is not 0") if remainder else preimage()


def _decide_or_guess(equation: _Equation) -> Outcome:
    shift, twist, f, bounds = equation
    if not isinstance(outcome := _decide(equation), NoTower):
        return outcome
    g = ungraded.search(shift, twist, f, bounds.hints, bounds.multiplicity, bounds.extra_degree)
    return Undecided(bounds.hints, outcome is NoTower.FIELD_TOO_LARGE) if g is None else g


def _without_constant(shift: Shift, g: Frac) -> Frac:
    """Subtract a constant where that shortens g."""
    above, below = (polynomials.collect(p, [0, *shift.generators]) for p in (g.num, g.den))
    lead = max(below)
    if lead not in above:
        return g
    return min(g - Frac.cancelled(above[lead], below[lead]), g, key=lambda h: len(h.num) + len(h.den))


class _Ansatz:
    """Tries special denominators, each a multiple of the one before. The normal poles are known."""

    def __init__(self, equation: _Equation, poles: list[Pole]) -> None:
        self._shift, self._twist, self._f, self._bounds = equation
        self._poles, self._extra = poles, self._bounds.extra_degree * max(self._shift.weights)
        self._polar: Frac | None = None  # a function with the normal poles, once one is found

    def _polar_part(self, den: Poly) -> Frac | None:
        """A function with the normal poles. Once there is one, its image is taken from f."""
        if self._polar is None:
            self._polar = with_poles(self._shift, self._poles, den, self._degrees(den))
            if self._polar is not None:
                self._f += self._polar - self._twist * self._shift(self._polar)
        return self._polar

    def over(self, den: Poly) -> Frac | None:
        if (polar := self._polar_part(den)) is None:
            return None
        rest = over_special(self._shift, self._twist, self._f, den, self._extra)
        return None if rest is None else polar + rest

    def decide(self, den: Poly) -> Frac | Refutation | NoTower:
        """The normal poles go first if they can, as that needs no eigenvalues."""
        polar = self._polar_part(den) or self._shift.zero
        rest = _decide(_Equation(self._shift, self._twist, self._f, self._bounds))
        return polar + rest if isinstance(rest, Frac) else rest

    def first_outcome(self, den: Poly) -> Frac | Refutation | NoTower:
        """The ansatz has a tight degree only for a linear sigma. Otherwise it is slower than the decision."""
        if not self._shift.is_linear and not isinstance(outcome := self.decide(den), NoTower):
            return outcome
        g = self.over(den)
        return self.refutation() or self.decide(den) if g is None else g

    def refutation(self) -> Refutation | None:
        """
        A proof that the last failure is final. What is left of f must have only special poles.

        If sigma is semisimple, the polynomials over our denominator have a complement that sigma keeps among those
        over any larger one, and a solution can be projected along it. A constant matrix is semisimple over K.
        """
        shift = self._shift
        if self._polar is None or not shift.is_linear or not (shift.is_autonomous or special.is_irreducible(shift)):
            return None
        return Refutation(
            "the system for the numerator has no rational solution, and no other denominator can help, as the "
            "recurrence is completely reducible"
        )

    def _degrees(self, den: Poly) -> range:
        shift, f = self._shift, self._f
        degree = forms.degree(f, shift.weights)
        if shift.is_linear and all(forms.is_homogeneous(p, shift.weights) for p in (f.num, f.den, den)):
            return range(degree, degree + 1)
        lowest = -sum(forms.degree(Frac(p), shift.weights) for p in (den, *(pole.value.den for pole in self._poles)))
        return range(lowest, degree + self._extra + 1)


def _poles(equation: _Equation, orbits: list[Orbit]) -> list[Pole] | Refutation:
    for orbit in orbits:
        if len(orbit) == 1:
            reason = "the factor {} of the denominator is normal, and no other factor is a shift of it"
            return Refutation(reason, [orbit[0][0]])
    poles = []
    for orbit in orbits:
        found = poles_along(equation.shift, equation.f, orbit, equation.twist)
        if found is None:
            return Refutation("the poles at the shifts of the normal factor {} do not cancel", [orbit[0][0]])
        poles += found
    return poles


def _guess(equation: _Equation, factors: list[Factor]) -> Frac | None:
    own, orbits = presumed_splitting(equation.shift, factors)
    poles = _poles(equation, orbits)
    if isinstance(poles, Refutation):
        return None
    ansatz, den = _Ansatz(equation, poles), closure(equation.shift, own)
    outcome = ansatz.over(den) if equation.shift.is_linear else ansatz.first_outcome(den)
    return outcome if isinstance(outcome, Frac) else None


def _is_costly(shift: Shift, factors: list[Factor]) -> bool:
    """Whether proving the factors normal can take annihilators of high order."""
    degree = max((forms.degree(Frac(p), shift.weights) for p, _ in factors), default=0)
    return comb(degree + len(shift.generators) - shift.is_linear, degree) > _CHEAP_ANNIHILATOR


def _graded(equation: _Equation) -> Outcome:
    shift = equation.shift
    factors = shift.factors(equation.f.den)
    # A yes is checked in the end, so it needs no proof that the factors are normal.
    if _is_costly(shift, factors) and (g := _guess(equation, factors)) is not None:
        return g
    own, orbits = splitting(shift, factors)
    poles = _poles(equation, orbits)
    if isinstance(poles, Refutation):
        return poles
    ansatz, den = _Ansatz(equation, poles), closure(shift, own)
    outcome = ansatz.first_outcome(den)
    return _with_new_special(equation, ansatz, den, outcome) if isinstance(outcome, NoTower) else outcome


def _with_new_special(equation: _Equation, ansatz: _Ansatz, den: Poly, reason: NoTower) -> Outcome:
    """Search on where the special factors of f itself were not enough."""
    shift, bounds = equation.shift, equation.bounds
    hints = splitting(shift, shift.factors(multiply(shift, ((p, 1) for p in bounds.hints)))).special
    den *= closure(shift, hints)
    if hints and (g := ansatz.over(den)) is not None:
        return g
    if special.has_no_special(shift):
        return Refutation("the field has no special polynomials, and no numerator fits the denominator bound")
    found = [special.norm(shift, family) for family in special.all_families(shift)]
    step = closure(shift, [(p, 1) for p in found] + hints)
    for _ in range(0 if step.is_one() else bounds.multiplicity):
        den *= step
        if (g := ansatz.over(den)) is not None:
            return g
        if proof := ansatz.refutation():
            return proof
    return Undecided([*found, *(p for p, _ in hints)], reason is NoTower.FIELD_TOO_LARGE)
