"""Sums of hypergeometric terms, rational functions among them, as a class of summands."""

from collections.abc import Sequence

from ...algebra.hypergeometric import Arrangement, Summand, TermTelescoping
from ...formulas import Formula, IndexShift
from ._model import model_of
from ._summands import SummandClass, Telescoped


class Hypergeometric(SummandClass):
    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        model = model_of(f, (k, *integers))
        if not model.is_hypergeometric(k):
            return None
        arrangement, differences, rests = Arrangement(model.domain, [model.name(k)]), [], []
        for term in model.sums[0].merged:
            summand = Summand(arrangement, term)
            if (g := summand.antidifference()) is not None:
                differences.append(g)
            else:
                rests.append(term)
        return model.formula(differences), model.formula(rests)

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        model = model_of(f, (k, n, *integers))
        if not model.is_hypergeometric(k, n):
            return None
        telescoping = TermTelescoping(model.sums[0], model.name(n), model.name(k))
        operator = telescoping.minimal_operator()
        certificate = model.formula(telescoping.certificate(operator).terms)
        return Telescoped(IndexShift(n).operator(map(model.fraction, operator)), certificate)
