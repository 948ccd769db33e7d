"""
Minimal telescopers of sums of terms, by reduction. Variable 0 is k, which is summed over, and variable 1 is n.

A telescoper is a relation among the normal forms of consecutive shifts in n. These grow with the distance from the
term itself, so we take the shifts 0, -1, 1, -2, 2, ... and move the relation up at the end.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, count

from sage.misc.verbose import verbose

from ..arith._fractions import Frac, add_all
from ..arith._kernels import SparseVector, first_dependency
from ..arith._polynomials import Poly
from ..arith._shift_sums import expand
from ..errors import NoTelescoperError
from ..multivariate._telescopers import Telescoping, drift
from ._factors import Term
from ._folding import multiply
from ._independence import require_independent, require_survivor
from ._ratios import Arrangement, Kernel, lowered
from ._reduction import Reducer, RegularImage
from ._summation import Summand
from ._sums import TermSum


def _offset(order: int) -> int:
    """The shift that is tried for this order."""
    return -(order + 1) // 2 if order % 2 else order // 2


class _Shifts(Summand):
    """The reductions of the shifts of one term in n, each found from the remainder of its inner neighbour."""

    def __init__(self, arrangement: Arrangement, term: Term) -> None:
        self._written_ratio = multiply(arrangement.one, arrangement.ratio(term.factors, 1))
        super().__init__(arrangement, term)
        ratio = self._ratio(self.kernel)
        self._ratios = {1: ratio, -1: ratio.shift((0, -1)) ** -1}
        self._multipliers = {step: r * (self.v / self.v.shift((0, step))) for step, r in self._ratios.items()}
        self.image = RegularImage(self.line, self.kernel.u, self.kernel.v)
        self._reducer = Reducer(self.line, self.kernel, self.image)
        self._reductions = {0: self._reducer.reduce(self.f * self.v)}

    def _ratio(self, kernel: Kernel) -> Frac:
        """The ratio of H in n."""
        return self._written_ratio * kernel.shell / kernel.shell.shift((0, 1))

    def _chosen(self, kernel: Kernel) -> Kernel:
        """As in Zeilberger's ansatz, H and its next shift become polynomials. With parameters this saves the most."""
        return lowered(self.line, kernel, self.line.split(self._ratio(kernel))[1])

    def obstruction(self) -> Poly | None:
        """Abramov's criterion: a pole of the remainder that is not a polynomial in one integer-linear form."""
        poles = (self.line.fraction(self._reducer.targets[name].factor).num for name in self._reductions[0].poles)
        return next((p for p in poles if drift(p, 1) is None), None)

    def normal_form(self, offset: int) -> SparseVector:
        if offset not in self._reductions:
            step = 1 if offset > 0 else -1
            remainder = self._reductions[offset - step].remainder()
            self._reductions[offset] = self._reducer.reduce(remainder.shift((0, step)) * self._multipliers[step])
        return {None: self._reductions[offset].polynomial, **self._reductions[offset].poles}

    def _shifted(self, g: Frac, step: int) -> Frac:
        """The shift of g H, over H."""
        return g.shift((0, step)) * self._ratios[step]

    def certificate(self, relation: dict[int, Frac], weight: Frac | None) -> Term:
        """``weight`` is the coefficient, in the relation among the normal forms, of the image that was left out."""
        parts = [-self.line.fraction(self.image.left_out()[0]) * weight] if weight else []
        preimages: dict[int, Frac] = {}
        for offset in sorted(relation, key=abs):
            preimages[offset], step = self._reductions[offset].preimage(), 1 if offset > 0 else -1
            if offset:
                preimages[offset] += self._shifted(preimages[offset - step], step)
            parts.append(preimages[offset] * relation[offset])
        g = add_all(self.line.ring, parts)
        for _ in range(-min(relation)):
            g = self._shifted(g, 1)
        return self.multiple(g)


class TermTelescoping:
    """Creative telescoping of ``total``. Operators are lists of fractions of ``domain``, lowest first."""

    def __init__(self, total: TermSum, n: str, k: str) -> None:
        self._total, self._n = total, n
        self._arrangement = Arrangement(total.domain, [k, n])
        self.domain = self._arrangement.domain
        self._rational: Telescoping | None = None
        self._classes: list[_Shifts] = []
        self._weights: dict[int, Frac] = {}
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
        if len(self._classes) > 1:
            require_independent(self._total.domain, [c.term for c in self._classes if not c.is_summable()])
        images = {i: image for i, shifts in enumerate(self._classes) if (image := shifts.image.left_out()[1])}
        known = [{(i, None): self._arrangement.line.fraction(image)} for i, image in images.items()]
        found = first_dependency(self.domain.ring, chain(known, self._normal_forms()), [0])
        relation = {_offset(order): c for order, c in enumerate(found[len(known) :])}
        lead = relation[max(relation)]
        self._weights = {i: weight / lead for i, weight in zip(images, found, strict=False)}
        return [(relation[offset] / lead).shift((0, -min(relation))) for offset in sorted(relation)]

    def _normal_forms(self) -> Iterator[SparseVector]:
        for order in count():
            verbose(f"telescoper: trying order {order}", caller_name="sage_dres")
            forms = enumerate(shifts.normal_form(_offset(order)) for shifts in self._classes)
            yield {(i, key): value for i, form in forms for key, value in form.items() if value}

    def certificate(self, operator: Sequence[Frac]) -> TermSum:
        """The G with operator(total) = Delta_k(G), for the result of ``minimal_operator``."""
        if self._rational:
            (blocks,) = self._rational.certificates(operator)
            return TermSum(self._total.domain, [Term(self._arrangement.outward(expand(self.domain.ring, blocks)))])
        lowest = min(map(_offset, range(len(operator))))
        relation = {lowest + i: c.shift((0, lowest)) for i, c in enumerate(operator)}
        terms = (shifts.certificate(relation, self._weights.get(i)) for i, shifts in enumerate(self._classes))
        return TermSum(self._total.domain, terms)
