"""The methods of summation for formulas that lie in none of our rings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...errors import NoTelescoperError, NotSummableError, UndecidedError
from ...formulas import Add, Formula, Pow, add, as_power, is_integral, multiply, read, replaced, substitute, symbol
from .._deferred import models, presentation
from ..results._formula_operators import in_a_field, operator_of
from ..results._summands import as_list, vector_space
from ..results.decomposition import SumDecomposition
from ..results.expression import ExactExpression, generator_name


class FormulaSummand:
    """One formula, or several whose combinations are asked for."""

    def __init__(self, formulas: Sequence[Formula]) -> None:
        self._formulas, self._f = formulas, add(*formulas)

    def _in_no_class(self, *names: str) -> UndecidedError:
        return UndecidedError(f"{self._f} is in none of the known classes of summands in {' and '.join(names)}")

    def _decomposed(self, k: str, minimal: bool = False) -> tuple[ExactExpression, Formula]:
        if (found := models.indefinite(self._f, k, minimal)) is None:
            raise self._in_no_class(k)
        if not found.is_proved:
            raise UndecidedError(f"no antidifference of {self._f} in {k} was found, and no proof that there is none")
        g, rest = found.g, found.r
        if presentation.has_waves(self._f, [k]):
            g, rest = (presentation.in_real_form(x, [k]) for x in (g, rest))
        _require_defined(g, [k])
        return ExactExpression(g, [k]), rest

    def is_summable(self, k: str, certificate: bool = False) -> Any:
        g, rest = self._decomposed(k)
        return not rest if not certificate else (False, None) if rest else (True, (g,))

    def antidifference(self, k: str) -> ExactExpression:
        g, rest = self._decomposed(k)
        if rest:
            raise NotSummableError(
                f"not summable in {k}: the part {rest} has no antidifference in the functions of the summand;"
                " definite_sum looks further"
            )
        return g

    def sum_decomposition(self, k: str) -> SumDecomposition:
        g, rest = self._decomposed(k, minimal=True)
        return SumDecomposition(ExactExpression(self._f, [k]), [k], [g], ExactExpression(rest, [k]))

    def summable_combinations(self, k: str) -> Any:
        if (rows := models.summable_vectors(self._formulas, k)) is None:
            raise UndecidedError(f"cannot decide which combinations of {list(self._formulas)} are summable in {k}")
        rows = [[replaced(c, _in_generators) for c in row] for row in rows]
        count, names = len(self._formulas), sorted(frozenset().union(*(f.names for f in self._formulas)))
        domain, entries = in_a_field([*(c for row in rows for c in row), *map(symbol, names)], k)
        matrix = [entries[count * i : count * (i + 1)] for i in range(len(rows))]
        return vector_space(domain, [name for name in domain.names if name != k], matrix, count)

    def combination_certificate(self, k: str, v: Any) -> tuple[ExactExpression]:
        if len(weights := as_list(v)) != len(self._formulas):
            count = len(self._formulas)
            raise ValueError(f"expected one coefficient for each of the {count} functions, but got {len(weights)}")
        names = frozenset().union(*(f.names for f in self._formulas))
        powers = {generator_name(x := symbol(q) ** symbol(n)): x for q in names for n in names}
        powers = {name: x for name, x in powers.items() if name not in names}
        terms = [substitute(read(c, f.names), powers) * f for c, f in zip(weights, self._formulas, strict=True)]
        return (FormulaSummand(terms).antidifference(k),)

    def _telescoped(self, n: str, k: str) -> models.Telescoped:
        try:
            found = models.any_telescoper(self._f, k, n)
        except NoTelescoperError:
            # The wider classes say themselves when they have no proof.
            if (model := models.Model([self._f], [n, k])).is_faithful() or not model.is_hypergeometric(n, k):
                raise
            raise UndecidedError(f"no telescoper of {self._f} was found, and no proof that there is none") from None
        if found is None:
            raise self._in_no_class(n, k)
        for x in (found.certificate, *found.operator[:-1], 1 / found.operator[-1]):
            _require_defined(x, [n, k])
        return found

    def has_telescoper(self, n: str, k: str) -> bool:
        try:
            return bool(self._telescoped(n, k))
        except NoTelescoperError:
            return False

    def telescoper(self, n: str, k: str, certificate: bool = False) -> Any:
        coefficients, g = self._telescoped(n, k)
        *monic, g = (x / coefficients[-1] for x in (*coefficients, g))
        if presentation.has_waves(self._f, [n, k]):
            monic = [presentation.in_whole_angles(x) for x in monic]
            g = presentation.in_real_form(models.collected(g, [n, k]), [n, k])
        operator = operator_of(monic, n)
        return (operator, (ExactExpression(g, [n, k]),)) if certificate else operator


def _in_generators(f: Formula) -> Formula | None:
    """A power of q in the generators such as ``q_n``, which stands for q^n."""
    if not isinstance(f, Pow) or not f.exponent.names:
        return None
    if not (str(f.base) in f.base.names and is_integral(f.exponent)):
        raise UndecidedError(f"the summable combinations have the coefficient {f}, which is in no field here")
    slopes, offset = f.exponent.linear  # type: ignore[misc]
    return multiply(f.base**offset, *(symbol(generator_name(f.base ** symbol(n))) ** c for n, c in slopes.items()))


def _require_defined(f: Formula, integers: Sequence[str]) -> None:
    """A model takes log(4) and log(2) to be independent, and so may have divided by a zero that it cannot see."""
    for base in {base for base, exponent in map(as_power, f.walk()) if exponent < 0 and isinstance(base, Add)}:
        if base.names.isdisjoint(integers) and not ExactExpression(base, integers):
            raise UndecidedError(f"the constants of the summand have the relation {base} = 0; simplify it with that")
