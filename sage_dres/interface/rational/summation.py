"""Indefinite summation of rational functions, in one variable or several."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ...algebra.univariate import decomposition
from ...arith import Domain, add_all
from .._deferred import multivariate
from ..fields._functions import also_in_fields
from ..results._summands import Summands, as_list, choice
from ..results.decomposition import SumDecomposition
from ..terms._doors import for_any_summand
from ._problems import problem_of


@also_in_fields
@for_any_summand
def is_summable(
    f: Any,
    vars: Any = None,
    certificate: bool = False,
    algorithm: str | None = None,
    shifts: Any = None,
    sigma: Any = None,
    twist: int = 0,
) -> Any:
    r"""
    Decide whether `f = \Delta_1(g_1) + \dots + \Delta_n(g_n)` for rational functions `g_i`.

    INPUT:

    - ``f`` -- a rational function, or a list of summands, which are then not brought to one denominator; or any formula
      (see :doc:`/input`), whose `g` is then sought in its own class, in one variable and without the options below
    - ``vars`` -- a generator or a list; by default all generators. The others are constants
    - ``certificate`` -- whether to return the `g_i` too
    - ``algorithm`` -- for one variable, as in :func:`antidifference`
    - ``shifts`` -- independent integer vectors over ``vars``, along which to take the differences instead
    - ``sigma`` -- for one variable `x`, its image: ``x + h``, ``q*x`` or ``x^p``. Then `\Delta(g) = g(\sigma) - g(x)`
    - ``twist`` -- with ``x^p``, an integer `l`. Then `\Delta(g) = p^l g(x^p) - g(x)`
    - ``sequences`` -- for each sequence of your own that `f` names, its recurrence and perhaps its first values

    OUTPUT: a boolean; with ``certificate=True``, ``(True, certificates)`` or ``(False, None)``

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: (1/(x + y)).is_summable(), (1/(x + y)).is_summable(x), (1/(x^2 + y^2)).is_summable()
        (True, False, False)
        sage: (1/(x*(x + 1)*y)).is_summable(x, certificate=True)
        (True, (-1/(x*y),))
        sage: is_summable([1/(x^2 + y^2), -1/((x + 10^9)^2 + (y - 7)^2)])
        True
        sage: (1/(x + y)).is_summable(shifts=[(1, -1)]), (1/(x + y)).is_summable(shifts=[(1, 1)])
        (True, False)
        sage: is_summable("x/((1-x)*(1-q*x))", "x", sigma="q*x"), is_summable("1/(1-x)", "x", sigma="q*x")
        (True, False)
        sage: is_summable("a(k)", sequences={"a": "a(n + 2) = 2*a(n + 1) + a(n)"})
        True
    """
    problem = problem_of(as_list(f), vars, sigma, twist, shifts, algorithm)
    summable = problem.is_summable()
    if not certificate:
        return summable
    return (True, problem.certificates(problem.decompose()[0])) if summable else (False, None)


@also_in_fields
@for_any_summand
def sum_decomposition(
    f: Any,
    vars: Any = None,
    algorithm: str | None = None,
    placement: str | None = None,
    shifts: Any = None,
    sigma: Any = None,
    twist: int = 0,
) -> SumDecomposition:
    r"""
    Write `f = \Delta_1(g_1) + \dots + \Delta_n(g_n) + r`, where `r = 0` exactly when `f` is summable.

    In one variable the denominator of `r` has the least possible degree, unless ``sigma`` is ``x^p``.

    INPUT:

    - ``f``, ``vars``, ``shifts``, ``sigma``, ``twist`` -- as in :func:`is_summable`
    - ``algorithm`` -- for one variable: ``None``, ``'hermite'`` (Arreche and Sitaula), or Paule's ``'iteration'``
      or ``'horowitz'``
    - ``placement`` -- for one variable, where in each orbit the remainder has its pole: at the ``'leftmost'`` pole
      of `f`, at the ``'rightmost'``, or ``'minimal'`` for the certificate whose denominator has least degree

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: f = (x^2 - 11*x + 2)/(x*(x - 1)*(x - 2))
        sage: f.sum_decomposition(placement='rightmost')
        f = Delta_x(g_x) + r, where
          g_x = 1/(x - 1) + 9/(x - 2)
          r = 1/(x - 2)
        sage: f.sum_decomposition(placement='minimal').remainder
        1/x
        sage: R.<x,y> = QQ[]
        sage: d = (1/(x + y) + 1/(x*y)).sum_decomposition(); d.remainder, d.verify()
        (1/(x*y), True)
    """
    if algorithm == "s_form":
        raise ValueError("'s_form' only telescopes; to decompose through S-forms choose 'iteration' or 'horowitz'")
    problem = problem_of(as_list(f), vars, sigma, twist, shifts, algorithm)
    if choice(placement, "placement", (None, *decomposition.PLACEMENTS)) and not problem.is_univariate:
        raise ValueError("placement applies to one summation variable, without shifts")
    sums, leaves = problem.decompose(placement)
    remainder = partial(_exported_sum, problem.summands, problem.domain, leaves)
    certificates = problem.certificates(sums)
    return SumDecomposition(
        problem.summands.at_home(), problem.names, certificates, remainder, problem.shifts, problem.sigma
    )


def _exported_sum(summands: Summands, domain: Domain, leaves: Sequence[multivariate.Leaf]) -> Any:
    return summands.answer(domain, add_all(domain.ring, (leaf.fraction() for leaf in leaves)))


@also_in_fields
@for_any_summand
def antidifference(f: Any, x: Any = None, algorithm: str | None = None, sigma: Any = None, twist: int = 0) -> Any:
    """
    Return the rational function `g` with `g(x + 1) - g(x) = f` whose polynomial part vanishes at 0.

    If there is none, :class:`~sage_dres.NotSummableError` names an orbit and an order that obstruct. For another
    formula (see :doc:`/input`), `g` is a hypergeometric term or an :class:`~sage_dres.ExactExpression`.

    INPUT:

    - ``x`` -- the variable
    - ``algorithm`` -- as in :func:`sum_decomposition`, or ``'s_form'`` for Paule's Theorem 4.1
    - ``sigma``, ``twist`` -- another difference, as in :func:`is_summable`

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (1/(x*(x + 1))).antidifference(), (x^2).antidifference()
        (-1/x, 1/3*x^3 - 1/2*x^2 + 1/6*x)
        sage: antidifference("1/(k^2 - k - 3/4)", algorithm='s_form')
        4*(1 - k)/((2*k - 3)*(2*k - 1))
        sage: (1/(x^3 - 2) - 1/(x - 2)).antidifference(sigma=x^3)
        1/(x - 2)
        sage: antidifference("k*k!"), antidifference("harmonic(k)")
        (factorial(k), k*harmonic_number(k) - k)
        sage: (1/(x^2 + 1)).antidifference()
        Traceback (most recent call last):
        ...
        sage_dres.errors.NotSummableError: not summable in x: the discrete residue of order 1
        at the orbit of the roots of x^2 + 1 is not zero
    """
    problem = problem_of(as_list(f), x, sigma, twist, algorithm=algorithm, one_variable=True)
    return problem.summands.answer(problem.domain, problem.antidifference())
