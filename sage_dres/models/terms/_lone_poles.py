"""
A proof that a sum of terms is not summable, for which its constants need not be independent.

If g(k + 1) - g(k) has a pole in an orbit of the shift where no factor of a term has a zero or a pole, it has two there.
So a pole that is alone in its orbit rules out an antidifference.
"""

from collections.abc import Sequence

from ...algebra.hypergeometric import Term, term_ratio
from ...arith import Frac, Poly, polynomials
from ...constants import is_zero
from ...formulas import ZERO, Formula, substitute
from ...formulas import functions as fn
from ._model import Model


def has_lone_pole(model: Model, terms: Sequence[Term], k: str) -> bool:
    """Whether one of the terms is proved to have such a pole. Only factors of degree 1 and 2 in k are understood."""
    one, index = Frac.constant(model.domain.ring, 1), model.names.index(k)
    poles: list[tuple[Formula, Term | None]] = []
    for term in terms:
        ratio = term_ratio(model.domain, Term(one, term.factors), model.name(k))
        for side, owner in ((term.coefficient.den, term), (ratio.num, None), (ratio.den, None)):
            for p, _ in polynomials.factor(side):
                if (roots := _roots(model, p, index)) is None:
                    return False
                poles += [(root, owner) for root in roots]

    def is_lone(place: int, root: Formula, term: Term) -> bool:
        above = substitute(model.fraction(Frac(term.coefficient.num)), {k: root})
        gaps = (fn.sin(fn.PI * (root - other)) for i, (other, _) in enumerate(poles) if i != place)
        return all(is_zero(x) is False for x in (above, model.formula([Term(one, term.factors)]), *gaps))

    return any(is_lone(place, root, term) for place, (root, term) in enumerate(poles) if term)


def _roots(model: Model, p: Poly, index: int) -> list[Formula] | None:
    powers = {int(e): model.fraction(Frac(c)) for (e,), c in polynomials.collect(p, [index]).items()}
    c, b, a = (powers.get(e, ZERO) for e in range(3))
    if (degree := max(powers)) > 2 or is_zero(powers[degree]) is not False:
        return None
    if degree < 2:
        return [-c / b] if degree else []
    return [(sign * fn.sqrt(b * b - 4 * a * c) - b) / (2 * a) for sign in (1, -1)]
