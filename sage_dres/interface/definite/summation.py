"""The functions of definite summation."""

from collections.abc import Mapping
from typing import Any

from .._deferred import sums
from ..results._summands import names_of
from ._asking import Setting, asked, box_of
from .closed_form import ClosedForm
from .recurrence import Recurrence, closed_form_of


def definite_sum(
    f: Any, k: Any = None, a: Any = None, b: Any = None, *, assuming: Any = None, sequences: Any = None, **values: Any
) -> ClosedForm:
    r"""
    Return the sum of `f` over `a \leq k \leq b`, or over a box, or a sum that is written out. An empty range gives 0.

    Variables in bounds range over the natural numbers, and the result covers all of them, in pieces if need be.
    Other variables are generic, and the result says what it assumed of them.

    INPUT:

    - ``f`` -- text or LaTeX, a symbolic or SymPy expression, a fraction, a term or a result
    - ``k`` -- a variable or its name; or, alone, a dictionary that maps each summed variable to its pair of bounds
    - ``a``, ``b`` -- bounds: infinite, or linear in integers, with ``floor``, ``ceil``, ``min`` and ``max``. A fraction
      such as ``n/2`` is rounded inwards
    - ``assuming`` -- conditions, such as ``"m in NN, a > 0"``. Those of Sage's ``assume`` and of SymPy's symbols
      count too
    - ``sequences`` -- a dictionary that maps names of functions in ``f`` to their recurrences
    - ``values`` -- ``initial`` and ``start``, if ``f`` is an element of a :class:`~sage_dres.DifferenceField`

    OUTPUT: a :class:`~sage_dres.ClosedForm`. The errors are ``PoleError`` for a pole of the summand in the range,
    ``DivergentSumError``, and ``NoClosedFormError``, which has a recurrence if there is one.

    EXAMPLES::

        sage: definite_sum("sum(binomial(n,k)^2, k, 0, n)")
        binomial(2*n, n) for n >= 0
        sage: definite_sum("harmonic(k)/k", "k", 1, "n")
        harmonic_number(n, 2)/2 + harmonic_number(n)^2/2 for n >= 0
        sage: definite_sum(r"\sum_{k=1}^\infty \frac{1}{k^2 \binom{2k}{k}}")
        pi^2/18
        sage: definite_sum("x^k", "k", 0, "n")
        (x^(n + 1) - 1)/(x - 1) for n >= 0, x != 1

    Pieces, assumptions and multiple sums::

        sage: definite_sum("2^k", "k", "n", 10)
        2048 - 2^n for n >= 0, n <= 11; 0 for n >= 12
        sage: definite_sum("binomial(k,m)", "k", 0, "n", assuming="m in NN")
        binomial(n + 1, m + 1) for m in NN, n >= 0
        sage: definite_sum("j*k", {"k": (1, "n"), "j": (1, "k")})
        n*(n + 1)*(n + 2)*(3*n + 1)/24 for n >= 0

    TESTS::

        sage: definite_sum("k", {"k": (0, "j"), "j": (0, "k")})
        Traceback (most recent call last):
        ...
        ValueError: the bounds of j and k involve each other
        sage: definite_sum("k", "k", 0, "n", assuming="m > 0")
        Traceback (most recent call last):
        ...
        ValueError: m is not in the sum, so nothing can be assumed of it
    """
    if hasattr(f, "sequence"):
        return f.definite_sum(k, a, b, assuming=assuming, **values)
    if values:
        raise TypeError(f"{', '.join(values)} is no option of definite_sum for this summand")
    is_written = k is None and a is None and b is None and Setting.of(f).home is None
    question, setting = asked(f, None if is_written else box_of(k, a, b), assuming, sequences)
    own = setting.tower.own if setting.tower and setting.has_terms else ()
    return closed_form_of(question, setting, own)


def sum_recurrence(f: Any, n: Any, box: Any = None, *, assuming: Any = None, sequences: Any = None) -> Recurrence:
    r"""
    Return a recurrence in `n` for a sum, with all boundary terms.

    INPUT:

    - ``f``, ``assuming``, ``sequences`` -- as for :func:`~sage_dres.definite_sum`
    - ``n`` -- a variable or its name
    - ``box`` -- a dictionary that maps each summed variable to its pair of bounds; left out if ``f`` is a sum

    OUTPUT: a :class:`~sage_dres.Recurrence`. The errors are ``NoTelescoperError``, ``PoleError`` if the summand has a
    pole in the range for large `n`, and ``UndecidedError`` if that is not known.

    EXAMPLES:

    Apéry's numbers::

        sage: sum_recurrence("binomial(n,k)^2*binomial(n+k,k)^2", "n", {"k": (0, "n")})
        (n + 2)^3*F(n + 2) - (2*n + 3)*(17*n^2 + 51*n + 39)*F(n + 1) + (n + 1)^3*F(n) = 0 for n >= 0

    A bound that cuts through the support leaves a right-hand side::

        sage: sum_recurrence("sum(binomial(2*n,k), k, 0, n)", "n")
        F(n + 1) - 4*F(n) = -binomial(2*n, n)/(n + 1) for n >= 0

    TESTS::

        sage: sum_recurrence("k", "k", {"k": (0, "n")})
        Traceback (most recent call last):
        ...
        ValueError: k cannot be both summed over and the variable of the recurrence
    """
    if box is not None and not isinstance(box, (Mapping, tuple)):
        raise TypeError(f"expected a dictionary such as {{x: (0, t)}}, not a {type(box).__name__}")
    (t,) = names_of([n])
    question, setting = asked(f, None if box is None else box_of(box, None, None), assuming, sequences, [t])
    if t in setting.summed:
        raise ValueError(f"{t} cannot be both summed over and the variable of the recurrence")
    return Recurrence._of(*sums.recurrence(question, t), question, setting)
