"""The q-hypergeometric term with a given ratio, in as few q-Pochhammer symbols as we can find."""

from collections import Counter
from collections.abc import Iterator

from ...algebra.hypergeometric import Kernel, kernel_of
from ...arith import Frac
from ...formulas import (
    ZERO,
    Formula,
    Number,
    Product,
    fresh_name,
    multiply,
    qbinomial,
    qpochhammer,
    shifted,
    symbol,
    value,
)
from ._model import QModel

_LARGEST_STEP = 12

Runs = Counter[tuple[Frac, int]]  # the exponent of each (a; Q^step)_n


def _runs(model: QModel, ratio: Frac) -> tuple[Runs, list[tuple[Frac, int]]]:
    """The ratio, up to shifts and a monomial, as exponents of binomials 1 - a x^step and of other polynomials."""
    line, shift, runs, others, seen = model.line, model.shift, Runs(), [], set()
    members = kernel_of(line, [(ratio, 1)]).members.values()
    pending = [(p, e) for orbit in members for p, e, _ in orbit if p != line.x]
    for p, e in pending:  # it grows: a divisor of x^m - c is the quotient by its cofactor
        powers = ((m, line.remainder(line.x**m, p)) for m in range(line.degree(p), _LARGEST_STEP + line.degree(p)))
        step, c = next(((m, c) for m, c in powers if line.degree(c) == 0), (0, p))
        if not step or (p, -e) in seen:
            others.append((p / line.coefficient(p, 0), e))
            continue
        if step > line.degree(p):
            seen.add((p, e))
            seen.add((p, -e))
            pending += [(factor, -e) for factor, _ in line.factor((line.x**step - c) / p)]
        a, level = c**-1, shift.logarithm(c**-1)
        runs[a if level is None else shift.q ** ((level - 1) % step + 1), step] += e
    return runs, others


def _taken(runs: Runs, *wanted: tuple[tuple[Frac, int], int]) -> int:
    """Divide the symbols by a product of some, with signs as exponents, as often as possible; return how often."""
    counts = [runs[key] * sign for key, sign in wanted]
    count = min(counts, key=abs) if min(counts) > 0 or max(counts) < 0 else 0
    for key, sign in wanted:
        runs[key] -= count * sign
    return count


def _interleaved(runs: Runs, q: Frac) -> Iterator[tuple[Frac, int, int, int]]:
    """Remove the symbols (a q^i; q^step) that together are (a; q^part), and yield a, step, part and the exponent."""
    for a, step in sorted(runs, key=lambda run: -run[1]):
        for part in (d for d in range(1, step) if step % d == 0):
            if e := _taken(runs, *(((a * q**i, step), 1) for i in range(0, step, part))):
                yield a, step, part, e


def _symbols(model: QModel, runs: Runs, n: Formula) -> Iterator[Formula]:
    q, written = model.shift.q, model.fraction
    for step in sorted({step for _, step in runs}):
        p = q**step
        central, base = [((-p, step), 1), ((p, 2 * step), 1)], written(p)
        yield qbinomial(2 * n, n, base) ** _taken(runs, *central, ((p, step), -1))
        yield qpochhammer(base ** (n + 1), base, n) ** _taken(runs, *central)
    for a, step in sorted(runs, key=lambda run: run[1]):
        runs[a * a, 2 * step] += _taken(runs, ((a, step), 1), ((-a, step), 1))
    for a, step, part, e in _interleaved(runs, q):
        yield qpochhammer(written(a), written(q**part), n * (step // part)) ** e
    yield from (qpochhammer(written(a), written(q**step), n) ** e for (a, step), e in runs.items() if e)


def _taken_apart(model: QModel, ratio: Frac) -> tuple[Runs, list[tuple[Frac, int]], Kernel]:
    """The result of ``_runs``, and the kernel of the rest of the ratio, which is a monomial."""
    line, (runs, others) = model.line, _runs(model, ratio)
    known = [(line.one - a * line.x**step, e) for (a, step), e in runs.items()] + others
    return runs, others, kernel_of(line, [(ratio, 1), *((p, -e) for p, e in known)])


def q_infinite_product(model: QModel, ratio: Frac) -> Formula | None:
    """The product of a ratio over x = 1, Q, Q^2, ..., or ``None``. It must be regular there, and 1 at 0; |Q| < 1."""
    runs, others, kernel = _taken_apart(model, ratio)
    if others:
        return None
    q, written, shell = model.shift.q, model.fraction, kernel.shell
    for a, step in sorted(runs, key=lambda run: run[1]):
        if e := _taken(runs, ((a, step), 1), ((-a, step), 1)):
            runs[a * a, 2 * step] += e
    for a, _, part, e in _interleaved(runs, q):
        runs[a, part] += e
    symbols = (qpochhammer(written(a), written(q**step)) ** e for (a, step), e in runs.items() if e)
    return multiply(written(shell.substitute({0: 0}) / shell.substitute({0: 1})), *symbols)


def q_term_with_ratio(model: QModel, ratio: Frac, start: int) -> Formula:
    """The product over start, ..., n - 1, where the ratio has no zero and no pole. The first integer is n."""
    line, name, written = model.line, model.integers[0], model.fraction
    if start < 0:
        return shifted(q_term_with_ratio(model, model.shift(ratio, start), 0), name, -start)
    n, j = symbol(name), fresh_name("j", model.names + model.integers)
    runs, others, kernel = _taken_apart(model, ratio)
    slope, unit = line.degree(kernel.u) - line.degree(kernel.v), line.leading_coefficient(kernel.u)
    assert kernel.u / kernel.v == unit * line.x**slope
    products = (Product(shifted(written(p), name, symbol(j) - n), j, ZERO, n - 1) ** e for p, e in others)
    quadratic = written(model.shift.q) ** (n * (n - 1) * slope / 2)
    term = multiply(written(kernel.shell), written(unit) ** n, quadratic, *_symbols(model, runs, n), *products)
    return term / value(term, {name: Number(start)}, fully=True)


def first_regular(model: QModel, fractions: list[Frac], start: int) -> int:
    """The least value of the first integer, from ``start`` on, past all zeros and poles of the fractions."""
    return max([start, *(j + 1 for f in fractions for side in (f.num, f.den) for j in model.zeros(side))])
