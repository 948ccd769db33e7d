"""Creative telescoping of rational functions (Chen, Du and Fang, section 6, and minimal operators)."""

from typing import Any

from ...errors import NoTelescoperError
from .._deferred import multivariate
from ..results._ore import export_operator
from ..results._summands import Summands, as_list, choice, variable_list
from ..results.certificates import Certificate
from ..terms._doors import for_any_summand


class _Problem:
    def __init__(self, f: Any, t: Any, variables: Any, parameters: bool) -> None:
        self.summands = Summands(as_list(f), [t, *variable_list(variables)])
        tower = self.summands.tower
        self.t = tower.name(t)
        self.names = tower.several_names(variables, [self.t])
        self.domain, fractions = self.summands.convert([*self.names, self.t])
        excluded = [] if parameters else [name for name in tower.own if name not in (*self.names, self.t)]
        self.main = [*self.names, *excluded]
        self.telescoping = multivariate.Telescoping(
            self.domain.ring, fractions, len(self.names), self.domain.indices(self.main)
        )


@for_any_summand
def has_telescoper(f: Any, t: Any, vars: Any = None, parameters: bool = True) -> bool:
    """
    Decide whether a rational function has a telescoper. No operator is searched for.

    The arguments are those of :func:`telescoper`.

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: (1/(t + 2*x)).has_telescoper(t), (1/(t^2 + x^2)).has_telescoper(t)
        (True, False)
    """
    return _Problem(f, t, vars, parameters).telescoping.obstruction() is None


@for_any_summand
def telescoper(
    f: Any, t: Any, vars: Any = None, certificate: bool = False, algorithm: str | None = None, parameters: bool = True
) -> Any:
    r"""
    Return the monic operator `L` in the shift of `t`, of least order, for which `L(f)` is summable.

    If there is none, :class:`~sage_dres.NoTelescoperError` names the factor that obstructs. ``set_verbose(1)`` makes
    a long run report its progress.

    INPUT:

    - ``f`` -- a rational function, or a list of summands; or, with one summation variable, any formula
      (see :doc:`/input`)
    - ``t`` -- the variable of the operator
    - ``vars`` -- the summation variables; by default all generators but `t`
    - ``certificate`` -- whether to return also the `g_i` with `L(f) = \Delta_1(g_1) + \dots + \Delta_n(g_n)`
    - ``algorithm`` -- ``'lclm'`` selects Algorithm 6.13 of Chen, Du and Fang, whose operator is a left multiple
      of the minimal one
    - ``parameters`` -- whether the ring's other generators may occur in `L`; those of its coefficient ring always may

    OUTPUT: an element of Sage's ``OrePolynomialRing``; with ``certificate=True``, ``(L, certificates)``

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: (1/(t + 2*x)).telescoper(t, certificate=True)
        (S^2 - 1, (1/(t + 2*x),))
        sage: f = 1/(t + 2*x) + 1/(t + 2*x + 1)
        sage: f.telescoper(t), f.telescoper(t, algorithm='lclm')
        (S - 1, S^2 - 1)

    With a parameter::

        sage: R.<t,x,a> = QQ[]
        sage: f = (t + a)/(t + x)
        sage: f.telescoper(t, x)
        S + (-t - a - 1)/(t + a)
        sage: f.telescoper(t, x, parameters=False)
        S^2 - 2*S + 1
    """
    choice(algorithm, "algorithm", (None, "lclm"))
    problem = _Problem(f, t, vars, parameters)
    domain, telescoping = problem.domain, problem.telescoping
    if factors := telescoping.obstruction():
        *above, cause = (domain.export_factor(p) for p in factors)
        together = " together with " + " and ".join(map(str, above)) if above else ""
        raise NoTelescoperError(
            f"no telescoper in {problem.t}: the denominator factor {cause} obstructs, as no integer shift of "
            f"{', '.join([problem.t, *problem.names])} that moves {problem.t} fixes it{together}"
        )
    coefficients = telescoping.lclm_operator() if algorithm else telescoping.minimal_operator()
    operator = export_operator(domain, coefficients, problem.t, problem.main)
    if not certificate:
        return operator
    return operator, tuple(
        Certificate(problem.summands.home, domain, g) for g in telescoping.certificates(coefficients)
    )
