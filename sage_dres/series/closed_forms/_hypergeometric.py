"""
The series of a rational multiple f H of a hypergeometric term, from known series f_i H.

The reduction of Abramov and Petkovsek finds constants with f H = sum c_i f_i H + Delta(g H), if there are any. So the
contiguous cases of a theorem need no entry of their own.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, product

from ...algebra.hypergeometric import Reducer, kernel_of
from ...algebra.univariate import PolynomialImage
from ...arith import Frac, combination, left_kernel, line_of
from ...asymptotics.limits import Oracle, limit_of
from ...asymptotics.summands import SeriesTerm, growth, integer_roots, spelled, terms
from ...constants import Constants, angle, looks_negative, root, tidy
from ...errors import UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Number,
    RootSum,
    add,
    factorization,
    frac_of,
    fresh_name,
    leaf_of,
    multiply,
    powers_in,
    shifted,
    substitute,
    symbol,
    trace,
    value,
)
from ...formulas import functions as fn
from ._matching import FARTHEST, Known, known_series, poles, quotient, residue
from ._polylogarithms import lerch

_MOST_KNOWN = 60
_MOST_LOOKED_AHEAD = 24
_MOST_SECTIONS = 8
_MOST_PARAMETERS = 24


def hidden(term: SeriesTerm, constants: Constants) -> SeriesTerm:
    """The term with a name for each constant, so that its parameters are rational functions."""
    hide = constants.hide
    return SeriesTerm(
        hide(term.rational), hide(term.base), tuple(map(hide, term.uppers)), tuple(map(hide, term.lowers))
    )


def _combination(
    term: SeriesTerm, k: str, knowns: Iterable[Known]
) -> tuple[list[tuple[Formula, Known]], Formula] | None:
    """The c_i, each with its known series, and the g of the module's formula. It uses as few series as will do."""
    x = symbol(k)
    variables = (k, *sorted(frozenset().union(*(f.names for f in (*term[:2], *term.uppers, *term.lowers))) - {k}))

    def frac(f: Formula) -> Frac:
        return frac_of(f, variables)  # type: ignore[arg-type]

    ring = frac(x).ring
    line = line_of(ring)
    ratio = [(term.base, 1), *((x + a, 1) for a in term.uppers), *((x + b, -1) for b in term.lowers)]
    kernel = kernel_of(line, [(frac(f), e) for f, e in ratio])
    reducer = Reducer(line, kernel, PolynomialImage(line, kernel.u, kernel.v))
    scale = kernel.shell * line.fraction(kernel.v)
    reductions, used = [reducer.reduce(frac(term.rational) * scale)], list[Known]()
    for known in chain([None], islice(knowns, _MOST_KNOWN)):
        if known:
            reductions.insert(1, reducer.reduce(frac(known.multiplier) * scale))
            used.insert(0, known)
        relations = left_kernel(ring, ([r.remainder()] for r in reductions), [0])
        if relations and (row := relations[0])[0]:
            g = combination(ring, row, (r.preimage() for r in reductions)) / (row[0] * kernel.shell)
            weights = (leaf_of(variables, -c / row[0]) for c in row[1:])
            return [(c, f) for c, f in zip(weights, used, strict=True) if c], leaf_of(variables, g)
        if relations:
            del reductions[1], used[0]
    return None


def _is_far(a: Formula) -> bool:
    return abs((a - residue(a)).as_integer() or 0) > FARTHEST


def _lerch_values(term: SeriesTerm, k: str, constants: Constants) -> Iterator[Known]:
    """The series of z^k/(k + a)^s, with one a in each orbit of poles: that in (0, 1], unless they are far from it."""
    firsts, orders = dict[Formula, Formula](), Counter[Formula]()
    for a, order in poles(term.rational, k).items():  # type: ignore[arg-type]
        orders |= {firsts.setdefault(residue(a), residue(a) if isinstance(a, Number) and not _is_far(a) else a): order}
    for a, order in orders.items():
        for s in range(1, order + 1):
            yield Known((symbol(k) + a) ** -s, lerch(constants.show(term.base), Number(s), constants.show(a)))


def _lerch_values_at_roots(term: SeriesTerm, k: str, constants: Constants) -> Iterator[Known]:
    """The sum of r^j/(k - r)^s over the roots r of an irreducible factor of the denominator is rational in k."""
    x, z = symbol(k), constants.show(term.base)
    index = fresh_name("r", term.rational.names | term.base.names | z.names | {k})
    for p, e in factorization(term.rational)[1]:
        if e > 0 or (degree := max(powers := powers_in(p, k))) < 2:
            continue
        r, polynomial = symbol(index), substitute(p, {k: symbol(index)})
        for s, j in product(range(1, 1 - e), range(degree)):
            body = r**j * fn.lerch_phi(z, s, -r)
            if degree == 2:
                a, b, c = (constants.show(powers.get(i, ZERO)) for i in (2, 1, 0))
                gap = tidy((b * b - 4 * a * c) / (4 * a * a))
                gap = fn.I * root(tidy(-gap), 2) if looks_negative(gap) else root(gap, 2)
                total = add(*(substitute(body, {index: gap * sign - b / (2 * a)}) for sign in (1, -1)))
            else:
                total = RootSum(body, index, constants.show(polynomial))
            yield Known(trace(r**j / (x - r) ** s, index, polynomial), total)  # type: ignore[arg-type]


def from_table(term: SeriesTerm, k: str) -> Formula | None:
    """The sum of a convergent series that is contiguous to the table or to Lerch's series, but is not rational."""
    constants = Constants(k)
    plain = hidden(term, constants)
    knowns, places = known_series(plain, k, constants.show), poles(plain.rational, k)  # type: ignore[arg-type]
    if not term.uppers and not term.lowers:
        knowns = iter(()) if angle(term.base) is not None or any(map(_is_far, places)) else knowns
        knowns = chain(knowns, _lerch_values(plain, k, constants), _lerch_values_at_roots(plain, k, constants))
    if (found := _combination(plain, k, knowns)) is None:
        return None
    weights, g = found
    end: Formula = ZERO
    boundary = term._replace(rational=constants.show(g))
    if g and term.base == 1 and not (size := growth(boundary, k)).factorial and size.power.as_integer() is not None:
        if (limit := limit_of(boundary.formula(k), k, Oracle())) is None:
            return None
        end = limit[0]
    first = constants.show(substitute(g, {k: ZERO}))
    totals = [add(*(constants.show(c) * known.value for c, known in weights), end - first)]
    if weights and (g or len(weights) > 1):  # a later entry may be the very series
        later = ((plain.rational / known.multiplier, known.value) for known in islice(knowns, _MOST_LOOKED_AHEAD))
        totals += [constants.show(c) * total for c, total in later if k not in c.names]
    return min(map(tidy, totals), key=lambda f: len(str(f)))


def _cosets(side: tuple[Formula, ...], m: int) -> list[Formula] | None:
    """The a for which the side is made of the a, a + 1/m, ..., a + (m - 1)/m, up to integers."""
    rest, firsts = Counter(map(residue, side)), []
    while rest:
        firsts.append(residue(next(iter(rest)) * m) / m)
        coset = Counter(residue(firsts[-1] + ONE * i / m) for i in range(m))
        if coset - rest:
            return None
        rest -= coset
    return firsts


def from_sections(term: SeriesTerm, k: str) -> Formula | None:
    """The sum of t(m k) is the mean of the sums of w^k t(k), over the m-th roots of unity w."""
    constants, x = Constants(k), symbol(k)
    plain = hidden(term, constants)
    for m in range(min(_MOST_SECTIONS, max(len(term.uppers), len(term.lowers))), 1, -1):
        if (uppers := _cosets(plain.uppers, m)) is None or (lowers := _cosets(plain.lowers, m)) is None:
            continue
        above, below = ([a + ONE * i / m for a in side for i in range(m)] for side in (uppers, lowers))
        rational = substitute(
            plain.rational * quotient([*plain.uppers, *below], [*plain.lowers, *above], k), {k: x / m}
        )
        z = tidy(term.base * Number(m) ** (m * (len(lowers) - len(uppers))))
        size, turn = (root(tidy(-z), m), 1) if looks_negative(z) else (root(z, m), 0)
        tops, bottoms = (tuple(constants.show(a * m) for a in side) for side in (uppers, lowers))
        whole = SeriesTerm(constants.show(rational), ONE, tops, bottoms)
        start = max([-1, *integer_roots(1 / rational, k)]) // m + 1
        parts: list[Formula | None] = [value(term.formula(k), {k: Number(j)}) for j in range(start)]
        for j in range(m):
            turned = whole._replace(base=tidy(size * (-1) ** (ONE * (2 * j + turn) / m))).formula(k) / m
            parts += [from_table(part, k) for part in terms(shifted(turned, k, m * start), k)]
        if None not in parts:
            return add(*parts)  # type: ignore[arg-type]
    return None


def as_function(term: SeriesTerm, k: str) -> Formula | None:
    """The series as one value of pFq, if all factors of its rational function are linear."""
    constants = Constants(k)
    rational, start = constants.hide(term.rational), max([-1, *integer_roots(term.rational, k)]) + 1
    if start:
        rest = [as_function(part, k) for part in terms(shifted(term.formula(k), k, start), k)]
        head = (value(term.formula(k), {k: Number(j)}) for j in range(start))
        return None if None in rest else add(*head, *rest)  # type: ignore[arg-type]
    count = Counter((*term.uppers, ONE))
    count.subtract(term.lowers)
    for p, e in factorization(rational)[1]:
        if max(powers := powers_in(p, k)) > 1:
            return None
        if 1 in powers:
            a = tidy(constants.show(powers[0] / powers[1]))
            count.update({a + 1: e, a: -e})
    if sum(map(abs, count.values())) > _MOST_PARAMETERS:
        return None
    rows = (fn.row(*sorted(side.elements(), key=_order)) for side in (+count, -count))
    return multiply(constants.show(substitute(rational, {k: ZERO})), fn.hypergeometric(*rows, term.base))


def _order(a: Formula) -> tuple:
    return (0, a.value) if isinstance(a, Number) else (1, str(a))


def over_all_integers(f: Formula, k: str) -> Formula | None:
    """The bilateral sums of Dougall (DLMF 15.4.25) and of the binomial series, and their contiguous cases."""
    try:
        term, *others = terms(spelled(f, k), k) or [SeriesTerm(ZERO)]
    except UndecidedError:
        return None
    if others or term.powers or term.nested or integer_roots(1 / term.rational, k):
        return None
    if any(a.as_integer() is not None for a in term.uppers + term.lowers):
        return None
    constants, shape = Constants(k), (len(term.uppers), len(term.lowers), term.base)
    scale: Formula
    above: tuple[Formula, ...]
    below: tuple[Formula, ...]
    if shape == (2, 2, ONE):
        (a, b), (c, d), scale = term.uppers, term.lowers, ONE
        above, below = (c, d, 1 - a, 1 - b, c + d - a - b - 1), (c - a, c - b, d - a, d - b)
    elif shape == (1, 1, -ONE):
        (a,), (c,) = term.uppers, term.lowers
        above, below, scale = (c, 1 - a), (c - a,), 2 ** (c - a - 1)
    else:
        return None
    if any(map(fn.is_nonpositive_integer, above + below)):
        return None
    known = Known(ONE, scale * multiply(*map(fn.gamma, above)) / multiply(*map(fn.gamma, below)))
    if (found := _combination(hidden(term, constants), k, [known])) is None:
        return None
    weights, g = found
    if g and fn.is_nonpositive_integer(-growth(term._replace(rational=constants.show(g)), k).power):
        return None
    return add(*(constants.show(weight) * known.value for weight, _ in weights))
