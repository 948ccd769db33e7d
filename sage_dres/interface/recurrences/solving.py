"""Closed forms for linear recurrences."""

from typing import Any

from ..._startup import require_main_thread
from .._deferred import solving
from ..definite.closed_form import ClosedForm
from ..definite.recurrence import Recurrence
from ._reading import read_problem
from ._results import RecurrenceSolution
from .general import GeneralSolution


def solve_recurrence(equation: Any, initial_values: Any = None) -> ClosedForm | GeneralSolution:
    r"""
    Solve a linear recurrence in closed form, or prove that there is none.

    A closed form is built from hypergeometric terms, their interlacings and their nested sums. Powers of conjugate
    numbers come back as ``cos``, ``sin``, ``fibonacci`` or a sum over roots.

    INPUT:

    - ``equation`` -- text, a symbolic or SymPy equation, a recurrence operator, or a :class:`~sage_dres.Recurrence`,
      which has its own initial values. The coefficients are rational in the index `n`, or in `q^n`, and may have
      parameters. The unknown may be summed from a fixed index up to `n`
    - ``initial_values`` -- a dictionary from index to value, or a list of the values from 0 on. They may also stand
      with the equation, in a list or after commas

    OUTPUT: with initial values a :class:`~sage_dres.ClosedForm`, which begins at the first of them; or
    ``NoClosedFormError``, whose ``recurrence`` gives the terms. Without them, a :class:`~sage_dres.GeneralSolution`.

    EXAMPLES::

        sage: solve_recurrence("F(n + 2) = F(n + 1) + F(n)", {0: 0, 1: 1})
        fibonacci(n) for n >= 0
        sage: solve_recurrence("D(n) = (n - 1)*(D(n - 1) + D(n - 2)), D(0) = 1, D(1) = 0")
        factorial(n)*sum((-1)^j/factorial(j), j, 0, n) for n >= 0
        sage: solve_recurrence("(n + 2)*F(n + 2) - (2*n + 3)*F(n + 1) + (n + 1)*F(n) = 0")
        c_1 + c_2*harmonic_number(n) for n >= 0

    TESTS::

        sage: solve_recurrence("F(n + 2) = F(n + 1) + F(n)", {0: 1})
        Traceback (most recent call last):
        ...
        ValueError: too few initial values: the equation does not determine F(1)
        sage: solve_recurrence("F(n + 1) = F(n)^2", {0: 2})
        Traceback (most recent call last):
        ...
        ValueError: the equation is not linear: it has F(n)^2
    """
    require_main_thread()
    if isinstance(equation, Recurrence) and initial_values is None:
        return equation.solve()
    found, values = read_problem(equation, initial_values)
    try:
        return GeneralSolution._of(found) if values is None else RecurrenceSolution._of(found, values)
    except solving.NotRational as error:
        raise ValueError(f"cannot solve {found.formula} = 0: {error}") from None
