"""Discrete residues, and the steps that lead to them (Arreche and Sitaula, sections 4 to 7)."""

from itertools import chain
from typing import Any

from sage.rings.integer_ring import ZZ

from ...algebra.univariate import PartialFractions, decomposition, hermite, residues
from ...algebra.univariate import shift_set as factored_shift_set
from ...arith import Dilation
from .._deferred import mahler
from ..results._summands import Summands, as_list, choice, export, is_several, polynomial_on_line
from ._problems import MahlerProblem, problem_of
from .residue_table import DiscreteResidues

_SHIFT_SETS = {None: factored_shift_set, "factor": factored_shift_set, "resultant": hermite.resultant_shift_set}


def discrete_residues(
    fs: Any,
    x: Any = None,
    compatible: bool = False,
    algorithm: str | None = None,
    shift_set: str | None = None,
    sigma: Any = None,
    twist: int = 0,
) -> Any:
    r"""
    Return the discrete residues, which are all zero exactly when the function is summable.

    The discrete residue of order `k` at the orbit `\alpha + \ZZ` is the sum of the coefficients of
    `(x - \beta)^{-k}` in the partial fraction expansion, over all `\beta` in the orbit.

    INPUT:

    - ``fs`` -- a rational function, or a list of them
    - ``x`` -- the variable; it may be left out when the ring has one generator
    - ``compatible`` -- whether to use one `B` for all orders
    - ``algorithm`` -- ``None`` for local expansions, or ``'hermite'`` for Algorithms 1, 3 and 4 of Arreche and
      Sitaula; the output is the same
    - ``shift_set`` -- with ``'hermite'``, ``'resultant'`` selects their Algorithm 2, so that no denominator is factored
    - ``sigma``, ``twist`` -- another difference, as in :func:`is_summable`; see :doc:`shifts` for its residues

    OUTPUT:

    For one function, :class:`DiscreteResidues`. For a list, ``(B, D)``: ``B`` has one root in each orbit with a
    residue, and there ``D[i][k - 1]`` takes the value of the residue of order `k` of ``fs[i]``. Under ``q*x``
    and ``x^p`` it is ``(B, D, C)``, where ``C[i]`` is the residue at infinity.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (1/x^2 + 2/(x + 5)^2 + 1/(x^2 + 1)).discrete_residues()
        Discrete residues: D(x) at the orbit of each root of B(x)
        order  B        D
        1      x^2 + 1  -1/2*x
        2      x + 5    3
        sage: discrete_residues([1/x, 1/(x + 1)^2, x])
        (x + 1, [[1, 0], [0, 1], [0, 0]])

    Other generators are parameters::

        sage: R.<x,a> = QQ[]
        sage: (1/(x + a) - 1/(x + a + 3)).discrete_residues(x).is_zero()
        True
        sage: (1/(x + a) - 1/(x + 2*a)).discrete_residues(x).at(-2*a, 1)
        -1
    """
    choice(algorithm, "algorithm", (None, "hermite"))
    shifts = _SHIFT_SETS[choice(shift_set, "shift_set", _SHIFT_SETS)]
    if shift_set and not algorithm:
        raise ValueError("shift_set applies to algorithm='hermite' only")
    problem = problem_of(as_list(fs), x, sigma, twist, algorithm=algorithm, one_variable=True)
    domain, line, fractions, out = problem.domain, problem.line, problem.fractions, problem.domain.export_line
    if isinstance(problem, MahlerProblem):  # the coefficients of these parts, which nothing moves any more
        fractions = mahler.residue_parts(line, problem.operator, fractions)
        line = line.under(Dilation(line.fraction(line.one)))
    at_infinity = []
    if isinstance(line.sigma, Dilation):
        at_infinity = [[domain.export(decomposition.residue_at_infinity(PartialFractions(line, f))) for f in fractions]]
    if compatible or is_several(fs):
        if algorithm:
            modulus, table = hermite.compatible_residues(line, fractions, shifts)
        else:
            modulus, table = residues.compatible_residues(line, fractions)
        if is_several(fs):
            return out(modulus), [[out(values) for values in row] for row in table], *at_infinity
        pairs = [(modulus, values) for values in table[0]]
    elif algorithm:
        pairs = hermite.discrete_residues(line, fractions[0], shifts)
    else:
        pairs = residues.discrete_residues(line, fractions[0])
    denominator = out(line.split(problem.fractions[0])[1])
    return DiscreteResidues([(out(b), out(d)) for b, d in pairs], denominator, problem.sigma, *chain(*at_infinity))


def hermite_list(f: Any, x: Any = None, algorithm: str | None = None) -> list[Any]:
    r"""
    Return `f_1, \dots, f_m` with simple poles, where the residues of `f_k` are the coefficients of order `k` of `f`.

    So `f` is its polynomial part plus `\sum_k (-1)^{k-1} f_k^{(k-1)}/(k-1)!`.

    INPUT:

    - ``x`` -- the variable
    - ``algorithm`` -- ``None`` for local expansions, or ``'hermite'`` for iterated Hermite reduction

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (x + 1/x + 5/(x - 1)^3).hermite_list()
        [1/x, 0, 5/(x - 1)]
    """
    route = hermite if choice(algorithm, "algorithm", (None, "hermite")) else residues
    summands = Summands([f], x)
    domain, (fraction,) = summands.on_line(x)
    return [export(summands.home, domain, h) for h in route.hermite_list(domain.line, fraction)]


def shift_set(p: Any, x: Any = None, algorithm: str | None = None) -> list[Any]:
    """
    Return the sorted positive integers `l` for which the polynomials `p(x)` and `p(x + l)` have a common root.

    INPUT:

    - ``x`` -- the variable
    - ``algorithm`` -- ``'factor'`` (the default), or ``'resultant'`` for Algorithm 2 of Arreche and Sitaula

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: p = x*(x + 2)*(x + 3)*(2*x + 1)
        sage: p.shift_set(), p.shift_set(algorithm='resultant')
        ([1, 2, 3], [1, 2, 3])
    """
    route = _SHIFT_SETS[choice(algorithm, "algorithm", _SHIFT_SETS)]
    domain, polynomial = polynomial_on_line(p, x, "the shift set")
    return [ZZ(l) for l in route(domain.line, polynomial)]
