"""The errors that summation raises."""

from typing import Any

__all__ = [
    "DivergentSumError",
    "LimitError",
    "NoClosedFormError",
    "NoTelescoperError",
    "NotSummableError",
    "PoleError",
    "SummationError",
    "UndecidedError",
]


class SummationError(ValueError):
    """
    The base class of the errors of this package.

    EXAMPLES::

        sage: issubclass(NotSummableError, SummationError), issubclass(SummationError, ValueError)
        (True, True)
    """


class NotSummableError(SummationError):
    """
    The function is proved not to be a difference.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (1/x^2).antidifference()
        Traceback (most recent call last):
        ...
        sage_dres.errors.NotSummableError: not summable in x: the discrete residue of order 2
        at the orbit of the roots of x is not zero
    """


class NoTelescoperError(SummationError):
    """
    The function is proved to have no telescoper.

    EXAMPLES::

        sage: R.<t,x> = QQ[]
        sage: (1/(t^2 + x^2)).telescoper(t)
        Traceback (most recent call last):
        ...
        sage_dres.errors.NoTelescoperError: no telescoper in t: the denominator factor t^2 + x^2 obstructs...
    """


class PoleError(SummationError):
    """
    A value is asked for at a pole.

    EXAMPLES::

        sage: HypergeometricTerms(QQ['k'])("factorial(k)")(-1)
        Traceback (most recent call last):
        ...
        sage_dres.errors.PoleError: factorial(k) has a pole at k = -1
    """


class DivergentSumError(SummationError):
    """
    An infinite sum diverges.

    EXAMPLES::

        sage: R.<n> = QQ[]
        sage: (n/(n^2 + 1)).definite_sum(n, 0, oo)
        Traceback (most recent call last):
        ...
        sage_dres.errors.DivergentSumError: the series diverges: for large n its terms behave like 1/n
    """

    def __init__(self, message: str = "", *, _leading: Any = None) -> None:
        super().__init__(message)
        self._leading = _leading  # the coefficient of the large terms, if it is known: where it is 0, they are smaller


class UndecidedError(SummationError):
    """
    Neither a certificate nor a proof of the contrary was found.

    EXAMPLES::

        sage: H = HypergeometricTerms(QQ['k'])
        sage: H("factorial(k) * (gamma(1/3) + gamma(1/5))").is_summable()
        Traceback (most recent call last):
        ...
        sage_dres.errors.UndecidedError: cannot decide whether ... are linearly independent...
    """


class _GuardError(UndecidedError):
    """A result was found, but it contradicts the definition at a point."""


class NoClosedFormError(SummationError):
    """
    A sum or a recurrence has no closed form. The message says that this is proved, or else what was not tried.

    The attribute ``recurrence`` is a :class:`~sage_dres.Recurrence` for the sequence, or ``None`` if
    there is none to give. The attribute ``is_proved`` says whether it is proved that there is no closed form.

    EXAMPLES::

        sage: try:
        ....:     definite_sum("binomial(n, k)^3", "k", 0, "n")
        ....: except NoClosedFormError as error:
        ....:     failure = error
        sage: print(failure)
        it is proved that there is no closed form in hypergeometric terms, their interlacings and their nested sums:
        of the solutions of its recurrence, only 0 has one
        sage: failure.recurrence
        (n + 2)^2*F(n + 2) - (7*n^2 + 21*n + 16)*F(n + 1) - 8*(n + 1)^2*F(n) = 0 for n >= 0

    TESTS::

        sage: loads(dumps(failure)).recurrence == failure.recurrence
        True
    """

    is_proved = False  # for the errors that were saved without it

    def __init__(self, message: str = "", recurrence: object = None, *, is_proved: bool = False) -> None:
        super().__init__(message)
        self.is_proved = is_proved
        self.recurrence = recurrence  # pickled with the other attributes of an exception


class LimitError(SummationError):
    """
    The result exists, but is larger than :func:`~sage_dres.limits.expansion_limit` allows.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (1/(x + 10^12) - 1/x).antidifference()
        Traceback (most recent call last):
        ...
        sage_dres.errors.LimitError: the number of terms to expand is 1000000000000, over the limit of 5000;
        expansion_limit(n) raises it
    """
