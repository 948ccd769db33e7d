"""
P-recursive summands. Variable 0 is k, which is summed over. Further variables may have shifts; the first is n.

**Elements.** ``SequenceRing(ring, count)`` has shifts in the first ``count`` variables, and a growing list of
generators, numbered from 0 in the order in which they are returned. Elements are those of a ``MonomialRing``, as for
nested sums: a fraction c is ``{(): c}``. ``add``, ``subtract``, ``multiply`` and ``power`` build direct sums, tensor
products and symmetric powers. ``shift(f, variable, steps)`` applies a shift. To add generators:

- ``term(ratios, order)``: a hypergeometric term, with one ratio for each shift; (-1)^k has ``order=2``.
- ``family(family, arguments)``: the vector of a ``Family``, with one fraction for each variable of the family's own
  ring. An index may be integer-linear, as in u(n - 2k + a); the other arguments are free of the shifted variables.
- ``system(matrices, sides)``: a vector t whose shift in variable v is ``matrices[v]`` t + ``sides[v]``. The sides are
  elements in earlier generators, so this gives harmonic numbers, indefinite sums, and sums with boundary terms.

Matrices that are singular, or shifts that do not commute, are a ``ValueError``.

**Families.** ``Family.from_recurrence([a_0, ..., a_r])`` is the vector (u(m), ..., u(m + r - 1)) of a sequence with
sum(a_i u(m + i)) = 0, where m is variable 0. ``Family({variable: matrix})`` is the general case. Add each function
once: ``family.matrix(arguments, targets)`` writes its vector at other arguments in terms of that one.

**Reduction.** ``ModuleReduction(sequences, elements)`` is the ``Reduction`` of the module whose ``basis`` is the
monomials in all shifts of the elements. The remainder of ``reduce(f)`` is empty exactly if f is a difference there, and
then the ``preimages()`` add up to an antidifference. ``Telescoper(reduction, f)`` has ``obstruction()``,
``operator()`` and ``certificate()``.

**What is proved.** Identities are between fractions. They hold for any sequences with these shifts, wherever no
coefficient and no matrix on the way has a pole. But the generators count as independent. If the sequences have further
relations (Cassini's identity, a recurrence that is not minimal, two terms with a rational quotient), then a remainder
or an obstruction proves nothing about them, and a telescoper need not be minimal for them.

EXAMPLES:

Christoffel and Darboux's sum. The generators 0 to 3 are P(k, x), P(k + 1, x), P(k, y) and P(k + 1, y)::

    sage: from sage_dres.algebra import Telescoper, scaled
    sage: from sage_dres.algebra.precursive import Family, ModuleReduction, SequenceRing
    sage: from sage_dres.arith import Frac, polynomials
    sage: ring = polynomials.polynomial_ring(QQ, 3r)
    sage: k, x, y = map(Frac, ring.gens())
    sage: S = SequenceRing(ring, 1r)
    sage: m, z = map(Frac, polynomials.polynomial_ring(QQ, 2r).gens())
    sage: legendre = Family.from_recurrence([m + 1r, -(m*2r + 3r)*z, m + 2r])
    sage: (P, _), (Q, _) = S.family(legendre, [k, x]), S.family(legendre, [k, y])
    sage: f = scaled(S.multiply(P, Q), k*2r + 1r)
    sage: reduced = ModuleReduction(S, [f]).reduce(f)
    sage: reduced.remainder, sorted(S.add(f, *reduced.preimages()).items())
    ({}, [(((0, 1), (3, 1)), (-x0 - 1)/(x1 - x2)), (((1, 1), (2, 1)), (x0 + 1)/(x1 - x2))])

The sum of binomial(n, k) fibonacci(k) has the recurrence of fibonacci(2n)::

    sage: k, n, _ = map(Frac, ring.gens())
    sage: S = SequenceRing(ring, 2r)
    sage: one = Frac.constant(polynomials.polynomial_ring(QQ, 1r), 1r)
    sage: F, _ = S.family(Family.from_recurrence([one, one, -one]), [k])
    sage: f = S.multiply(F, S.term([(n - k)/(k + 1r), (n + 1r)/(n + 1r - k)]))
    sage: Telescoper(ModuleReduction(S, [f]), f).operator()
    [(1)/(1), (-3)/(1), (1)/(1)]
"""

from ._families import Family
from ._reduction import ModuleReduction
from ._ring import SequenceRing

__all__ = ["Family", "ModuleReduction", "SequenceRing"]
