"""Sums of q-hypergeometric terms as a class of summands. Fractions in q^k or in Lucas sequences are among them."""

from collections import Counter
from collections.abc import Sequence

from ...algebra import Telescoper, summable_rows
from ...algebra.hypergeometric import Multiples, MultiplesReduction
from ...arith import Dilation, Frac
from ...errors import LimitError, NoTelescoperError, UndecidedError
from ...formulas import Formula, IndexShift, Product, add, as_power, factors_of, fresh_name, multiply, replaced, symbol
from ...formulas import functions as fn
from ..terms import SummandClass, Telescoped, common_root, in_risings
from ._model import QModel, QTerm, is_opaque, separated
from ._similarity import Powers


def q_model(formulas: Sequence[Formula], integers: Sequence[str], any_base: bool = False) -> QModel | None:
    """The model of some formulas, in the base that ``common_root`` chooses; ``None`` if there is no base."""
    formulas = [replaced(f, lambda x: in_risings(x) if isinstance(x, Product) else None) for f in formulas]
    root = common_root(formulas, frozenset(integers), any_base)
    return None if root is None else QModel(formulas, integers, root)


def q_collected(f: Formula, integers: Sequence[str]) -> Formula | None:
    """
    As ``collected``, in q-terms; ``None`` if there is no base, or the result would hide gammas or Lucas sequences.
    """
    if not any(isinstance(x, Product) for x in f.walk()) and common_root([f], frozenset(integers)) is None:
        return None
    groups: dict[frozenset, tuple[Formula, list[Formula]]] = {}
    for coefficient, factors in map(factors_of, separated(f)):
        opaque = [x for x in factors if is_opaque(as_power(x)[0])]
        rest = multiply(coefficient, *(x for x in factors if x not in opaque))
        groups.setdefault(frozenset(Counter(opaque).items()), (multiply(*opaque), []))[1].append(rest)
    try:
        model = q_model([add(*terms) for _, terms in groups.values()], integers)
    except LimitError:
        return None
    if model is None or (any(model.terms) and not model.is_natural()):
        return None
    pairs = zip(groups.values(), model.terms, strict=True)
    return add(*(term * opaque for (opaque, _), terms in pairs for term in _distributed(model, terms, opaque)))


def _distributed(model: QModel, terms: list[QTerm], opaque: Formula) -> list[Formula]:
    return [model.formula(terms)] if opaque == 1 else [model.formula([term]) for term in terms]


def q_zeros(f: Formula, k: str) -> list[int] | None:
    """The integer zeros of a fraction in q^k or in Lucas sequences, for generic parameters; else ``None``."""
    if (root := common_root([f**-1], frozenset([k]))) is None:
        return None
    model = QModel([f], [k], root)
    if not model.is_faithful() or (pair := model.by_parity(model.terms[0])) is None or not all(pair):
        return None
    return sorted(j for r, part in enumerate(pair) for j in model.zeros(part.num) if j % 2 == r)


def _summand_model(f: Formula, k: str, integers: Sequence[str]) -> QModel | None:
    """The model of a summand; ``None`` for Lucas sequences that are better left to the P-recursive class."""
    if common_root([f], frozenset([k])) is None and any(map(fn.lucas_pair_of, f.walk())):
        return None
    return q_model([f], [k, *integers])


def _ratios(model: QModel, index: int) -> list[Powers] | None:
    ratios = [ratio for term in model.terms[0] if (ratio := model.ratio(term, index)) is not None]
    return ratios if len(ratios) == len(model.terms[0]) else None


def q_summable_vectors(summands: Sequence[Formula], k: str) -> list[list[Formula]] | None:
    """As ``summable_vectors``. Dissimilar terms are summed apart, and a constant is summable."""
    unused = fresh_name("n", frozenset([k]).union(*(f.names for f in summands)))
    if (model := q_model(summands, [k, unused])) is None or not model.is_faithful():
        return None
    classes, rows = model.in_common_classes()
    ratios = [model.ratio(QTerm(model.shift.q**0, factors), 0) for factors in classes]
    if None in ratios or any(c.involves(model.hiding(k)) for row in rows for c in row):
        return None
    reduction = MultiplesReduction(model.line, Dilation(model.shift.q, 1), [(ratio or [], []) for ratio in ratios])
    constants = [{i: c.v} for i, c in enumerate(reduction.classes) if c.kernel.is_trivial()]
    found = summable_rows(reduction, [*(reduction.element(*row) for row in rows), *constants])
    return [[model.fraction(c) for c in row[: len(rows)]] for row in found if any(row[: len(rows)])]


class QHypergeometric(SummandClass):
    def decompose(
        self, f: Formula, k: str, integers: Sequence[str], minimal: bool = False
    ) -> tuple[Formula, Formula] | None:
        """Unless a ``minimal`` remainder is asked for, a term that is not a difference stays as it is."""
        if (model := _summand_model(f, k, integers)) is None or (ratios := _ratios(model, 0)) is None:
            return None
        differences, constants, rests = list[QTerm](), list[QTerm](), list[QTerm]()
        for (c, factors), ratio in zip(model.terms[0], ratios, strict=True):
            multiples = Multiples(model.line, ratio)
            if minimal or multiples.kernel.is_trivial():
                g, rest = multiples.decomposition(c)
            else:
                found = multiples.antidifference(c)
                g, rest = (c * 0, c) if found is None else (found, c * 0)
            differences.append(QTerm(g if factors else model.centered(g), factors))
            is_constant = multiples.kernel.is_trivial() and not (rest * multiples.kernel.shell).involves([0])
            (constants if is_constant else rests).append(QTerm(rest, factors))
        return add(model.formula(differences), symbol(k) * model.formula(constants)), model.formula(rests)

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        if (model := _summand_model(f, k, [n, *integers])) is None:
            return None
        if (in_k := _ratios(model, 0)) is None or (in_n := _ratios(model, 1)) is None:
            return None
        terms = model.terms[0]
        reduction = MultiplesReduction(model.line, Dilation(model.shift.q, 1), list(zip(in_k, in_n, strict=True)))
        telescoper = Telescoper(reduction, reduction.element(*(term.coefficient for term in terms)))
        if (pole := telescoper.obstruction()) is not None:
            cause = f"the denominator factor {model.fraction(Frac(pole))} is no polynomial in one power"
            if not model.is_faithful():
                raise UndecidedError(f"{cause}, which rules out a telescoper only if the constants are independent")
            raise NoTelescoperError(f"no telescoper in {n}: {cause}")
        operator, g = telescoper.operator(), telescoper.certificate()
        certificate = model.formula(QTerm(reduction.multiplier(g, i), term.factors) for i, term in enumerate(terms))
        return Telescoped(IndexShift(n).operator(map(model.fraction, operator)), certificate)
