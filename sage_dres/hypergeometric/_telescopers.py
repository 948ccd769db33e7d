"""Minimal telescopers of sums of terms, by reduction. Variable 0 is k, which is summed over, and variable 1 is n."""

from collections.abc import Iterator, Sequence
from itertools import count

from ..arith._fractions import Frac, add_all
from ..arith._kernels import SparseVector
from ..arith._polynomials import Poly
from ..arith._shift_sums import expand
from ..errors import NoTelescoperError
from ..multivariate._telescopers import Telescoping, drift, least_operator
from ._factors import Term
from ._folding import multiply
from ._independence import require_independent, require_survivor
from ._ratios import Arrangement
from ._reduction import Reducer
from ._summation import Summand
from ._sums import TermSum

_NEXT = (0, 1)


class _Shifts(Summand):
    """The reductions of the shifts of one term in n, each found from the remainder of the one before."""

    def __init__(self, arrangement: Arrangement, term: Term) -> None:
        super().__init__(arrangement, term)
        shell = self.kernel.shell
        self._ratio = multiply(arrangement.one, arrangement.ratio(term.factors, 1)) * shell / shell.shift(_NEXT)
        self._multiplier = self._ratio * self.v / self.v.shift(_NEXT)
        self._reducer = Reducer(self.line, self.kernel)
        self._reductions = [self._reducer.reduce(self.f * self.v)]

    def is_trivial(self) -> bool:
        return not self._reductions[0].remainder()

    def obstruction(self) -> Poly | None:
        """Abramov's criterion: a pole of the remainder that is not a polynomial in one integer-linear form."""
        poles = (self.line.fraction(self._reducer.targets[name].factor).num for name in self._reductions[0].poles)
        return next((p for p in poles if drift(p, 1) is None), None)

    def normal_form(self, order: int) -> SparseVector:
        while len(self._reductions) <= order:
            remainder = self._reductions[-1].remainder()
            self._reductions.append(self._reducer.reduce(remainder.shift(_NEXT) * self._multiplier))
        return {None: self._reductions[order].polynomial, **self._reductions[order].poles}

    def certificate(self, operator: Sequence[Frac]) -> Term:
        g, parts = self.arrangement.one * 0, []
        for coefficient, reduction in zip(operator, self._reductions, strict=True):
            g = g.shift(_NEXT) * self._ratio + reduction.preimage()
            parts.append(g * coefficient)
        return self.multiple(add_all(self.line.ring, parts))


class TermTelescoping:
    """Creative telescoping of ``total``. Operators are lists of fractions of ``domain``, lowest first."""

    def __init__(self, total: TermSum, n: str, k: str) -> None:
        self._total, self._n = total, n
        self._arrangement = Arrangement(total.domain, [k, n])
        self.domain = self._arrangement.domain
        self._rational: Telescoping | None = None
        self._classes: list[_Shifts] = []
        if (f := total.rational()) is not None:
            self._rational = Telescoping(self.domain.ring, [self._arrangement.inward(f)], 1, [0])
        else:
            self._classes = [_Shifts(self._arrangement, term) for term in total.merged]

    def obstruction(self) -> Poly | None:
        """A factor that rules out a telescoper, or ``None`` if there is one."""
        if self._rational:
            factors = self._rational.obstruction()
            return None if factors is None else factors[-1]
        found = [(shifts.term, p) for shifts in self._classes if (p := shifts.obstruction()) is not None]
        require_survivor(self._total.domain, [term for term, _ in found])
        return found[0][1] if found else None

    def minimal_operator(self) -> list[Frac]:
        """The monic telescoper of least order, or ``NoTelescoperError``."""
        if (p := self.obstruction()) is not None:
            raise NoTelescoperError(
                f"no telescoper in {self._n}: the denominator factor {self.domain.export_factor(p)} obstructs, as it"
                f" is not a polynomial in one integer-linear form of {self._n} and {self.domain.names[0]}"
            )
        if self._rational:
            return self._rational.minimal_operator()
        require_independent(self._total.domain, [shifts.term for shifts in self._classes if not shifts.is_trivial()])
        return least_operator(self.domain.ring, self._normal_forms(), [0])

    def _normal_forms(self) -> Iterator[SparseVector]:
        for order in count():
            forms = enumerate(shifts.normal_form(order) for shifts in self._classes)
            yield {(i, key): value for i, form in forms for key, value in form.items() if value}

    def certificate(self, operator: Sequence[Frac]) -> TermSum:
        """The G with operator(total) = Delta_k(G), for the result of ``minimal_operator``."""
        if self._rational:
            (blocks,) = self._rational.certificates(operator)
            return TermSum(self._total.domain, [Term(self._arrangement.outward(expand(self.domain.ring, blocks)))])
        return TermSum(self._total.domain, (shifts.certificate(operator) for shifts in self._classes))
