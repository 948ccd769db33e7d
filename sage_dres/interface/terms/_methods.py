"""The methods of summation on hypergeometric terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..._startup import require_main_thread
from ...arith import Tower
from .._deferred import hypergeometric
from ..results._ore import export_operator
from ..results.decomposition import SumDecomposition


class TermSummationMethods:
    """Indefinite summation and creative telescoping, for the elements of ``HypergeometricTerms``."""

    _sum: hypergeometric.TermSum
    _new: Callable[[hypergeometric.TermSum], Any]

    @property
    def _tower(self) -> Tower:
        require_main_thread()
        return self._sum.domain.tower

    def is_summable(self, k: Any = None, certificate: bool = False) -> Any:
        r"""
        Decide by Gosper's algorithm whether this is `G(k+1) - G(k)` for a sum `G` of hypergeometric terms.

        INPUT:

        - ``k`` -- a generator or its name; optional if there is only one
        - ``certificate`` -- boolean (default: ``False``)

        OUTPUT: a boolean, or with ``certificate=True`` either ``(True, (G,))`` or ``(False, None)``

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)").is_summable('k')
            False
            sage: H("(-1)^k * binomial(n,k)").is_summable('k', certificate=True)
            (True, (-(-1)^k*k*binomial(n, k)/n,))

        A sum is summable when each class of similar terms in it is::

            sage: H("binomial(n+1,k)/2^(n+1) - binomial(n,k)/2^n").is_summable('k')
            True
            sage: H("k*k! + 2^k").is_summable('k'), H("k! + 2^k").is_summable('k')
            (True, False)

        TESTS:

        Paule's Example 5.1 says that `x(x-1)^2 y(x+1) - (x-1)^2 y(x) = x` has no rational solution. As `\Gamma(x)`
        has the ratio `x`, that is a statement on a term::

            sage: HypergeometricTerms(QQ['x'])("x*gamma(x)/(x - 1)^2").is_summable(certificate=True)
            (False, None)

        Constant factors that are known to be independent::

            sage: H("k! * (1 + sqrt(pi))").is_summable('k')
            False
        """
        name = self._tower.one_name(k)
        if not certificate:
            return hypergeometric.is_summable(self._sum, name)
        found, failures = hypergeometric.antidifference(self._sum, name)
        return (False, None) if failures else (True, (self._new(found),))

    def antidifference(self, k: Any = None) -> Any:
        r"""
        Return the term `G` with `G(k+1) - G(k)` equal to this one, by Gosper's algorithm.

        INPUT:

        - ``k`` -- a generator or its name; optional if there is only one

        OUTPUT: an element of the same ring, or :class:`~sage_dres.errors.NotSummableError`

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: H("k * k!").antidifference()
            factorial(k)
            sage: H("binomial(2*k,k)/4^k").antidifference()
            2*k*binomial(2*k, k)/4^k
            sage: H("1/k!").antidifference()
            Traceback (most recent call last):
            ...
            sage_dres.errors.NotSummableError: not summable in k: Gosper's equation for 1/factorial(k)
            has no polynomial solution

        With parameters::

            sage: H = HypergeometricTerms(QQ['a,b']['k'])
            sage: H("rising(a,k)/rising(b,k)").antidifference()
            (b + k - 1)*rising_factorial(a, k)/((a - b + 1)*rising_factorial(b, k))
            sage: H("k * a^k").antidifference()
            (a*k - a - k)*a^k/(a - 1)^2

        TESTS:

        The exceptional case of the degree bound: the right side of Gosper's equation is 1, yet its solution has
        degree 2::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: T = H("gamma(k + 1/2)^2/((k + 1)! * (k + 2)!)")
            sage: G = T.antidifference(); G
            4*(k + 1)*(k + 2)*(32*k^2 + 40*k + 9)*gamma(k + 1/2)^2/(9*factorial(k + 1)*factorial(k + 2))
            sage: G.sigma() - G == T
            True

        Rational telescoping is a special case (Paule, section 5.3)::

            sage: H("1/(k*(k + 2))").antidifference()
            -(2*k + 1)/(2*k*(k + 1))
        """
        name = self._tower.one_name(k)
        found, failures = hypergeometric.antidifference(self._sum, name)
        if failures:
            raise hypergeometric.not_summable(self._sum.domain, failures, name)
        return self._new(found)

    def sum_decomposition(self, k: Any = None) -> SumDecomposition:
        r"""
        Write this as `G(k+1) - G(k) + R` with a minimal remainder `R`, which is zero exactly when it is summable.

        This is the modified Abramov-Petkovsek reduction. For each class of similar terms, with a term `H` of
        shift-reduced ratio `u/v` in it, the remainder is `(a/b + q/v) H`. Here `b` has the least possible degree, and
        `q` lies in a fixed complement of the polynomials `u y(k+1) - v y(k)`.

        INPUT:

        - ``k`` -- a generator or its name; optional if there is only one

        OUTPUT: a :class:`~sage_dres.SumDecomposition`

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: d = H("k^3 * k!").sum_decomposition(); d
            f = Delta_k(g_k) + r, where
              g_k = (k^2 - 2*k - 1)*factorial(k)
              r = factorial(k)
            sage: d.verify()
            True
            sage: H("2^k/(k*(k + 1)*(k + 2))").sum_decomposition().remainder
            2^k/(2*(k + 2))

        TESTS::

            sage: H("k * k!").sum_decomposition().remainder
            0
            sage: loads(dumps(d)) == d
            True
        """
        name = self._tower.one_name(k)
        certificate, remainder = hypergeometric.sum_decomposition(self._sum, name)
        return SumDecomposition(self, (name,), (self._new(certificate),), self._new(remainder))

    def _telescoping(self, n: Any, k: Any) -> hypergeometric.TermTelescoping:
        name = self._tower.name(n)
        return hypergeometric.TermTelescoping(self._sum, name, self._tower.one_name(k, [name]))

    def has_telescoper(self, n: Any, k: Any = None) -> bool:
        """
        Decide by Abramov's criterion whether there is a telescoper in ``n`` for the sum over ``k``.

        INPUT:

        - ``n`` -- the variable of the telescoper
        - ``k`` -- the summation variable; optional if there is only one other generator

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)/(n + 2*k)").has_telescoper('n', 'k')
            True
            sage: T = H("binomial(n,k)/(n^2 + k^2)")
            sage: T.has_telescoper('n', 'k')
            False

        Only the poles that summation cannot remove count::

            sage: (T.sigma(1, 'k') - T + H("binomial(n,k)")).has_telescoper('n', 'k')
            True
        """
        return self._telescoping(n, k).obstruction() is None

    def telescoper(self, n: Any, k: Any = None, certificate: bool = False) -> Any:
        r"""
        Return the monic operator `L` of least order in the shift of `n` with `L(T) = G(n, k+1) - G(n, k)`.

        There is no limit on the order. The certificate `G` is computed only if it is asked for.

        INPUT:

        - ``n`` -- the variable of the telescoper
        - ``k`` -- the summation variable; optional if there is only one other generator
        - ``certificate`` -- boolean (default: ``False``)

        OUTPUT: an Ore polynomial `L`, or ``(L, (G,))``; :class:`~sage_dres.errors.NoTelescoperError` if there is none

        EXAMPLES:

        The binomial theorem and Vandermonde's convolution::

            sage: H = HypergeometricTerms(QQ['x,a']['n,k'])
            sage: H("binomial(n,k) * x^k").telescoper('n', 'k', certificate=True)
            (S - x - 1, (-k*x^k*binomial(n, k)/(n - k + 1),))
            sage: H("binomial(x,k) * binomial(a,n-k)").telescoper('n', 'k')
            S + (n - x - a)/(n + 1)

        The sums of Dixon, Franel and Apery::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("(-1)^k * binomial(2*n,k)^3").telescoper('n', 'k')
            S + (27*n^2 + 27*n + 6)/(n^2 + 2*n + 1)
            sage: operator_coefficients(H("binomial(n,k)^3").telescoper('n', 'k'))
            [-8*n^2 - 16*n - 8, -7*n^2 - 21*n - 16, n^2 + 4*n + 4]
            sage: T = H("binomial(n,k)^2 * binomial(n+k,k)^2")
            sage: L, (G,) = T.telescoper('n', 'k', certificate=True)
            sage: operator_coefficients(L)
            [n^3 + 3*n^2 + 3*n + 1, -34*n^3 - 153*n^2 - 231*n - 117, n^3 + 6*n^2 + 12*n + 8]
            sage: G/T
            -4*k^4*(2*n + 3)*(4*n^2 - 2*k^2 + 12*n + 3*k + 8)/((n + 2)^3*(n - k + 1)^2*(n - k + 2)^2)
            sage: verify_telescoper(L, T, [G])
            True

        The Pfaff-Saalschuetz sum::

            sage: H = HypergeometricTerms(QQ['a,b,c']['n,k'])
            sage: T = H("rising(a,k) * rising(b,k) * rising(-n,k) / (k! * rising(c,k) * rising(1+a+b-c-n,k))")
            sage: L = T.telescoper('n', 'k')
            sage: n, a, b, c = L.base_ring().gens()
            sage: L.list() == [-(c - a + n)*(c - b + n)/((c + n)*(c - a - b + n)), 1]
            True

        TESTS::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)/(n^2 + k^2)").telescoper('n', 'k')
            Traceback (most recent call last):
            ...
            sage_dres.errors.NoTelescoperError: no telescoper in n: the denominator factor n^2 + k^2 obstructs,
            as it is not a polynomial in one integer-linear form of n and k
            sage: H("1/(n + 2*k)").telescoper('n', certificate=True)
            (S^2 - 1, (1/(n + 2*k),))
            sage: H(0).telescoper('n'), H("(-1)^k * binomial(n,k)").telescoper('n')
            (1, 1)
        """
        telescoping = self._telescoping(n, k)
        coefficients, (summed, shifted, *_) = telescoping.minimal_operator(), telescoping.domain.names
        operator = export_operator(telescoping.domain, coefficients, shifted, [summed])
        return (operator, (self._new(telescoping.certificate(coefficients)),)) if certificate else operator
