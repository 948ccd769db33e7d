"""Shift equivalence, isotropy groups and orbital decompositions (Chen, Du and Fang, sections 3 and 4)."""

from typing import Any

from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...arith import (
    Frac,
    add_all,
    check_constants,
    common_denominator,
    is_algebraic_closure,
    is_tower,
    to_sage,
    tower_of,
)
from .._deferred import multivariate
from ..results._summands import Summands, as_list, choice, export, require_polynomial


def shift_equivalence(p: Any, q: Any, vars: Any = None, ring: Any = ZZ, cover: str | None = None) -> Any:
    """
    Return all shifts `s` with `p(x + s) = q(x)`, for polynomials `p` and `q`.

    INPUT:

    - ``vars`` -- the generators that are shifted; by default all. The others are parameters
    - ``ring`` -- where the entries of `s` lie: ``ZZ``, ``QQ``, or a field that holds the constants, and perhaps some
      of the parameters
    - ``cover`` -- ``'a-degree'`` or ``'homogeneous'`` selects a cover of Chen, Du and Fang. The default reads the
      shift off one coefficient for each variable, which is faster than both

    OUTPUT: ``None``, or ``(s, M)`` such that the solutions are `s + M`, with `M` a submodule of ``ring^n``

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: s, M = (2*x + 3*y).shift_equivalence(2*x + 3*y + 1); s, M.basis()
        ((-1, 1), [(3, -2)])
        sage: (2*x + 4*y).shift_equivalence(2*x + 4*y + 1) is None
        True
        sage: (2*x + 4*y).shift_equivalence(2*x + 4*y + 1, ring=QQ)[0]
        (1/2, 0)
        sage: (x^2).shift_equivalence((x + 1/y)^2, x, ring=QQ['y'].fraction_field())[0]
        (1/y)
    """
    choice(cover, "cover", (None, *multivariate.COVERS))
    summands = Summands([p, q], vars)
    names = summands.tower.several_names(vars)
    domain, fractions = summands.convert(names)
    count = len(names)
    for f in fractions:
        require_polynomial(domain, f, count, "shift equivalence")
    (first, second), _ = common_denominator(domain.ring, fractions)
    if ring is ZZ or ring is QQ:
        found = multivariate.rational_shifts(first, second, count, ring is ZZ, cover)
        return found and (vector(ring, [to_sage(s) for s in found[0]]), (ring**count).submodule(found[1]))
    scalars = _parameters_of(ring, summands, names)
    solution = multivariate.solve(first, second, count, domain.indices(scalars), cover or "homogeneous")
    if solution is None:
        return None
    field = domain.coefficient_field(scalars)
    point, *basis = ([ring(domain.export(c, field)) for c in v] for v in (solution[0], *solution[1]))
    return vector(ring, point), (ring**count).submodule(basis)


def _parameters_of(field: Any, summands: Summands, shifted: tuple[str, ...]) -> list[str]:
    """Check the field of a shift, and return the variables in it."""
    tower = summands.tower
    if not (hasattr(field, "is_field") and field.is_field() and field.has_coerce_map_from(tower.constants)):
        raise TypeError(f"ring must be ZZ, QQ or a field that holds {tower.constants}, not {field}")
    inner = tower_of(field).names if is_tower(field) else ()
    if not inner:
        check_constants(field)
    if both := set(inner) & set(shifted):
        raise ValueError(f"the shift cannot depend on {', '.join(sorted(both))}, which is shifted")
    return [name for name in tower.names if name in inner]


def isotropy_group(p: Any, vars: Any = None) -> Any:
    """
    Return the lattice of the integer shifts of ``vars`` that fix a polynomial or fraction.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: ((x - 3*y)^2*(y + z) + 1).isotropy_group().basis()
        [(3, 1, -1)]
        sage: (x + 2*y + z).isotropy_group([x, y]).basis()
        [(2, -1)]
    """
    summands = Summands([p], vars)
    names = summands.tower.several_names(vars)
    _, (f,) = summands.convert(names)
    above, below = (
        (ZZ ** len(names)).submodule(multivariate.Translations(q, len(names)).isotropy.basis) for q in (f.num, f.den)
    )
    return above if f.den.is_constant() else above.intersection(below)


def orbital_decomposition(f: Any, vars: Any = None) -> list[Any]:
    """
    Split a rational function by the orbits of the factors of its denominator, and by their powers.

    The partial fractions are those in the first of ``vars``. The function is summable exactly when each part is.

    OUTPUT: the nonzero parts, which add up to `f`; the part that is a polynomial in the first variable comes first

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: f = x/y + 1/(x*y + 1) + 1/(x*y + x + 1)
        sage: f.orbital_decomposition([x, y])
        [x/y, (2*x*y + x + 2)/(x^2*y^2 + x^2*y + 2*x*y + x + 1)]
        sage: len(f.orbital_decomposition(x))
        3
    """
    summands = Summands(as_list(f), vars)
    names = summands.tower.several_names(vars)
    domain, fractions = summands.convert(names)
    if is_algebraic_closure(summands.tower.constants):  # the ground field must hold the absolute factors
        flat = PolynomialRing(summands.tower.constants, summands.tower.names)
        factors = [d for g in fractions for d, _ in domain.export(Frac(g.den), flat).factor()]
        domain, fractions = summands.convert(names, factors)
    reducer = multivariate.Reducer(domain.ring, len(names))
    quotients, pieces = reducer.split(fractions)
    groups = [quotients, *([piece.value() for piece in group] for group in reducer.components(pieces).values())]
    parts = (add_all(domain.ring, group) for group in groups)
    return [export(summands.home, domain, part) for part in parts if part]
