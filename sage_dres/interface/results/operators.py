"""Applying, checking and converting recurrence operators."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...arith import add_all, domain_of, tower_of
from ...formulas import Formula, Leaf, Pow, is_formula, read, substitute
from ...formulas import functions as fn
from ...ore import Operator
from .._deferred import models
from ._formula_operators import q_coefficients
from ._identities import is_term, telescopes
from ._ore import dilated_names, shifted_name
from ._sequences import tails_of
from ._summands import Summands, as_list, export, names_of, variable_list
from .expression import ExactExpression, generator_name

_LARGEST_MULTIPLE = 13  # of an angle of the summand, in a coefficient


def _as_summand(f: Any, variables: Sequence[str], sequences: Mapping[str, Any] | None) -> Any:
    """A formula that is not rational becomes an expression that can be shifted."""
    if not is_formula(f) or isinstance(formula := read(f, variables, tails_of(sequences)), Leaf):
        return f
    return ExactExpression(formula, variables)


def _coefficients(operator: Any, summand: ExactExpression) -> list[Formula]:
    """With the constants of a summand in the place of the generators that are named after them."""
    f = read(summand)
    if dilated_names(operator):
        return q_coefficients(operator, f)
    coefficients = [*map(read, operator.list())]
    if all(c.names <= f.names | {_index(operator)} for c in coefficients):
        return coefficients
    atoms = [fn.PI, *models.Model([f], summand._integers()).atoms.values()]
    angles = [-fn.I * x.exponent for x in atoms if isinstance(x, Pow) and x.base == fn.E]
    atoms += [wave(angle * i) for angle in angles for wave in (fn.cos, fn.sin) for i in range(1, _LARGEST_MULTIPLE)]
    point = {name: x for x in atoms if (name := generator_name(x)) not in f.names}
    return [substitute(c, point) for c in coefficients]


def _index(operator: Any) -> str:
    return names[0] if (names := dilated_names(operator)) else shifted_name(operator)


def _applied(operator: Any, f: Any) -> list[Any]:
    """The summands of L(f)."""
    t, coefficients = _index(operator), operator.list()
    if dilated_names(operator):
        f = f if isinstance(f, ExactExpression) else ExactExpression(read(f, [t]), [t])
    if isinstance(f, ExactExpression):
        return [f.sigma(i, t) * c for i, c in enumerate(_coefficients(operator, f))] or [f * 0]
    if is_term(f):
        return [f.parent()(c) * f.sigma(i, t) for i, c in enumerate(coefficients)] or [f.parent().zero()]
    summands = Summands(as_list(f), t)
    for name in tower_of(operator.base_ring()).names:
        summands.tower.name(name)
    domain, fractions = summands.convert([t], coefficients)
    terms = [domain.fraction(c) * g.shift((i,)) for i, c in enumerate(coefficients) for g in fractions]
    return [export(summands.home, domain, term) for term in terms] or [summands.home(0)]


def apply_operator(L: Any, f: Any, sequences: Mapping[str, Any] | None = None) -> Any:
    """
    Return `L(f)` for a recurrence operator and a rational function, a hypergeometric term or any formula.

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: f = 1/(t + 2*x)
        sage: L = f.telescoper(t); L
        S^2 - 1
        sage: apply_operator(L, f) == 1/(t + 2*x + 2) - f
        True
        sage: apply_operator(L, "harmonic(t)")
        (2*t + 3)/((t + 1)*(t + 2))
    """
    terms = _applied(L, _as_summand(f, [_index(L)], sequences))
    if isinstance(terms[0], ExactExpression):
        return ExactExpression(
            models.normal_form(read(sum(terms)), terms[0]._integers(), shortest=True), terms[0]._integers()
        )
    if is_term(terms[0]):
        return sum(terms)
    summands = Summands(terms)
    domain, fractions = summands.convert(())
    return export(summands.home, domain, add_all(domain.ring, fractions))


def verify_telescoper(
    L: Any, f: Any, certificates: Sequence[Any], vars: Any = None, sequences: Mapping[str, Any] | None = None
) -> bool:
    r"""
    Check exactly that `L` is a telescoper of `f`: it is not zero, and `L(f) = \Delta_1(g_1) + \dots + \Delta_n(g_n)`.

    INPUT:

    - ``L`` -- an operator whose coefficients are free of ``vars``
    - ``f`` -- a rational function, a list of summands, a hypergeometric term or any formula
    - ``certificates`` -- the `g_i`, as ``telescoper`` returns them or as functions
    - ``vars`` -- the summation variables; by default all generators but that of ``L``. For a formula, those that
      the certificates were made for
    - ``sequences`` -- as in :func:`is_summable`

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: f = 1/(t + 2*x)
        sage: L, certificates = f.telescoper(t, certificate=True)
        sage: verify_telescoper(L, f, certificates), verify_telescoper(L + 1, f, certificates)
        (True, False)
    """
    t = _index(L)
    told = {name for g in as_list(certificates) if hasattr(type(g), "_integers") for name in g._integers()}
    names = tuple(names_of(variable_list(vars)) or sorted(told - {t}))
    f = _as_summand(f, [t, *names], sequences)
    if isinstance(f, ExactExpression) or dilated_names(L):
        names = names or tuple(sorted(read(f).names - {t, *tower_of(L.base_ring()).names}))
        f, *given = (
            ExactExpression(read(x, names, tails_of(sequences)), [t, *names]) for x in (f, *as_list(certificates))
        )
        is_free = all(c.names.isdisjoint(names) for c in _coefficients(L, f))
        if len(names) == len(given) == 1 and models.has_definite_sum(read(f), [t, *names]):
            # The recurrences of its sums hold once those are long enough, and so does the identity.
            gap = read(sum(_applied(L, f)) - given[0].sigma(1, *names) + given[0])
            return bool(L) and is_free and not ExactExpression(models.related(gap, [t, *names])[0], [t, *names])
        return bool(L) and is_free and telescopes(_applied(L, f), given, names)
    terms = _applied(L, f)
    tower = tower_of(f.parent().base_ring()) if is_term(f) else Summands(terms).tower
    names = tower.several_names(vars, [t])
    if inside := [name for name in names if name in tower_of(L.base_ring()).names]:
        domain = domain_of(tower_of(L.base_ring()), inside, L.list())
        if any(domain.fraction(c).involves(range(len(inside))) for c in L.list()):
            return False
    return bool(L) and telescopes(terms, as_list(certificates) if not is_term(certificates) else [certificates], names)


def operator_coefficients(L: Any) -> list[Any]:
    """
    Return the coefficients of a multiple of `L`, lowest first, as polynomials without a common factor.

    This is the form that other packages take: ``OreAlgebra(QQ['t'], 'St')(operator_coefficients(L))``.

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: L = (t/((2*t + 1)*(t + x))).telescoper(t); L
        S + (-t^2 - 3/2*t - 1/2)/(t^2 + 3/2*t)
        sage: operator_coefficients(L)
        [-2*t^2 - 3*t - 1, 2*t^2 + 3*t]
    """
    t = names[1] if (names := dilated_names(L)) else shifted_name(L)
    if not L:
        return []
    domain = domain_of(tower_of(L.base_ring()), [t], L.list())
    line, monic = domain.line, Operator(map(domain.fraction, L.list())).monic()
    return [domain.export(line.fraction(p), domain.tower.ring) for p in line.cleared(monic)]
