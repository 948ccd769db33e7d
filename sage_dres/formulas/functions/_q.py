"""The q-Pochhammer symbol (a; q)_m = (1 - a)(1 - a q) ... (1 - a q^(m - 1)), and the functions that are made of it."""

from collections.abc import Callable
from itertools import count, takewhile
from math import prod
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ...arith import Dilation
from ...limits import _check_size
from .._building import multiply, signed_sum, substitute
from .._function import Function
from .._leaves import frac_of, fresh_name, is_integral, symbol
from .._tree import ONE, ZERO, Formula, Leaf, Number
from ._elementary import INFINITY, floor
from ._gamma import binomial, factorial

_LONGEST_EXPANDED = 12  # the degree in q grows with the square of the length


def q_logarithm(x: Formula, q: Formula) -> int | None:
    """A j with q^j = x, where both are rational functions."""
    if x == 1 or not (isinstance(x, Leaf) and isinstance(q, Leaf) and q):
        return 0 if x == 1 else None
    variables = tuple(sorted(x.names | q.names)) or ("x",)
    return Dilation(frac_of(q, variables)).logarithm(frac_of(x, variables))


def _product(a: Formula, q: Formula, m: Formula) -> Formula | None:
    """Continued to negative lengths; ``None`` at a pole."""
    if not a:
        return ONE
    if (length := m.as_integer()) is None:
        if q not in (1, -1) or m == INFINITY:
            return None
        return (1 - a) ** m if q == 1 else (1 - a) ** (m - floor(m / 2)) * (1 + a) ** floor(m / 2)
    _check_size(abs(length), "the number of factors of a q-Pochhammer symbol")
    factors = [1 - a * q**i for i in range(min(length, 0), max(length, 0))]
    return multiply(*factors) if length >= 0 else multiply(*factors) ** -1 if all(factors) else None


def _gaussian(n: Formula, k: Formula, q: Formula) -> Formula | None:
    """For integers it is a Laurent polynomial, and so has a value at the roots of unity too."""
    top, length = n.as_integer(), k.as_integer()
    if q == 1:
        return binomial(n, k)
    if q == -1:  # the theorem of Lucas, for this root of unity
        rests = [x - 2 * floor(x / 2) for x in (n, k)]
        return binomial(floor(n / 2), floor(k / 2)) * (1 - (1 - rests[0]) * rests[1])
    if length is None or (top is None and not q and length > 1):
        return None
    if length < 0 or (top is not None and 0 <= top < length):
        return ZERO
    length = length if top is None or top < 0 else min(length, top - length)
    _check_size(length, "the number of factors of a q-binomial")
    base = q if top is None or _is_ordinary(q) else symbol("q")
    result: Formula = ONE
    for i in range(length):
        result *= (1 - base ** (n - i)) / (1 - base ** (i + 1))
    return result if base is q else substitute(result, {"q": q})


def _factorial(n: Formula, q: Formula) -> Formula | None:
    if q == 1:
        return factorial(n)
    if (length := n.as_integer()) is None or length < 0:
        return None
    _check_size(length, "the number of factors of a q-factorial")
    return multiply(*(qbinomial(i, 1, q) for i in range(2, length + 1)))


def _is_ordinary(q: Formula) -> bool:
    """Whether no power of q is 1 or infinite."""
    return isinstance(q, Leaf) and q not in (0, 1, -1)


def _if_short(rule: Callable[..., Formula | None], place: int) -> Callable[..., Formula | None]:
    """The rule, unless it would multiply out a long product with variables in it."""

    def short(*arguments: Formula) -> Formula | None:
        length, numeric = arguments[place].as_integer() or 0, all(isinstance(x, Number) for x in arguments)
        return rule(*arguments) if numeric or length <= _LONGEST_EXPANDED else None

    return short


def _pochhammer(a: Formula, q: Formula, *length: Formula) -> Formula | None:
    return _if_short(_product, 2)(a, q, *length) if length else qpochhammer(a, q, INFINITY)


def _zero_among(x: Formula, q: Formula) -> int | None:
    """The j >= 0 for which the factor 1 - x q^j of (x; q)_oo vanishes."""
    j = q_logarithm(x, q) if _is_ordinary(q) else None
    return -j if j is not None and j <= 0 else None


def _is_infinite(a: Formula, q: Formula, m: Formula) -> bool:
    return (m.as_integer() or 0) < 0 and _product(a, q, m) is None


def _critical(at: Callable[[Formula], Formula], a: Formula, q: Formula, m: Formula) -> tuple[Formula, Formula] | None:
    """(a; q)_m is (a; q)_oo/(a q^m; q)_oo, and has a zero or a pole where just one of the two vanishes."""
    first, base, length = at(a), at(q), at(m)
    above, below = _zero_among(first, base), _zero_among(first * base**length, base)
    if above is not None and below is None:
        return 1 - a * q**above, qpochhammer(first, base, above) * qpochhammer(base, base, length - above - 1)
    if below is not None and above is None:
        rest = qpochhammer(base**-below, base, below) * qpochhammer(base, base, -length - below - 1)
        return (1 - a * q ** (m + below)) ** -1, rest**-1
    return None


def _floating(a: Any, q: Any, m: Any) -> Any:
    """The factors that differ from 1 at this precision."""
    if m == infinity:
        if abs(q) >= 1:
            raise ValueError("an infinite q-Pochhammer symbol needs a base of absolute value below 1")
        return prod(1 - x for x in takewhile(lambda x: 1 + abs(x) != 1, (a * q**j for j in count())))
    if m not in ZZ:
        return _floating(a, q, infinity) / _floating(a * q**m, q, infinity)
    return prod((1 - a * q**j) ** (1 if m > 0 else -1) for j in range(min(ZZ(m), 0), max(ZZ(m), 0)))


def _partials(a: Formula, q: Formula, m: Formula) -> tuple[Formula | None, ...]:
    """The product times the sum of the logarithmic derivatives of its factors. Its length counts as an integer."""
    if isinstance(m, Number) and m.as_integer() is None:
        return None, None, None
    name = fresh_name("j", a.names | q.names | m.names)
    j, last = symbol(name), m if m == INFINITY else m - 1
    slopes = (signed_sum(c / (a * q**j - 1), name, ZERO, last) for c in (q**j, a * j * q ** (j - 1)))
    return *(qpochhammer(a, q, m) * slope for slope in slopes), None


qpochhammer: Function = Function(
    "qpochhammer",
    (2, 3),
    ("QPochhammer", "qpoch"),
    _pochhammer,
    _product,
    is_infinite=_is_infinite,
    is_unbounded=True,
    critical=_critical,
    cuts=lambda a, q, m: () if m == INFINITY or is_integral(m) else (q,),
    derivative=_partials,
    floating=_floating,
    latex=(r"\left({0}; {1}\right)_{{\infty}}", r"\left({0}; {1}\right)_{{{2}}}"),
)
qbinomial = Function(
    "qbinomial",
    (3,),
    ("QBinomial", "q_binomial", "gaussian_binomial"),
    _if_short(_gaussian, 1),
    _gaussian,
    definition=lambda n, k, q: qpochhammer(q ** (n - k + 1), q, k) / qpochhammer(q, q, k),
    latex=(r"\genfrac[]{{0pt}}{{}}{{{0}}}{{{1}}}_{{{2}}}",),
)
qfactorial = Function(
    "qfactorial",
    (2,),
    ("QFactorial", "q_factorial"),
    _if_short(_factorial, 0),
    _factorial,
    definition=lambda n, q: qpochhammer(q, q, n) / (1 - q) ** n,
    is_infinite=lambda n, q: (n.as_integer() or 0) < 0,
    latex=(r"\left[{0}\right]_{{{1}}}!",),
)
# Sage puts the length first.
Function("q_pochhammer", (3,), value=lambda m, a, q: qpochhammer(a, q, m))
Function("q_int", (2,), ("q_number",), lambda n, q: qbinomial(n, 1, q))

Q_FUNCTIONS = qpochhammer, qbinomial, qfactorial
