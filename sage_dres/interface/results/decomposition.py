"""The result of ``sum_decomposition``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from sage.misc.latex import latex, latex_variable_name
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...storage import _stored_as
from ._identities import telescopes
from ._sigma import Sigma
from ._textbook import in_textbook_form


@_stored_as("SumDecomposition")
class SumDecomposition(SageObject):
    r"""
    The identity `f = \Delta_1(g_1) + \dots + \Delta_n(g_n) + r`, where `r = 0` exactly when `f` is summable.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: d = (1/(x^2*(x + 1))).sum_decomposition(); d
        f = Delta_x(g_x) + r, where
          g_x = (x - 1)/x^2
          r = 1/(x + 1)^2

    TESTS::

        sage: loads(dumps(d)) == d
        True
        sage: latex(d)
        \Delta_{x}\left(\frac{x - 1}{x^{2}}\right) + \left(\frac{1}{\left(x + 1\right)^{2}}\right)
    """

    def __init__(
        self,
        function: Any,
        variables: Sequence[str],
        certificates: Sequence[Any],
        remainder: Any,
        shifts: Sequence[tuple[int, ...]] | None = None,
        sigma: tuple | None = None,
    ) -> None:
        # The function may be a list of summands, and the remainder a ``partial`` that computes it.
        self._summands = list(function) if isinstance(function, list) else [function]
        self._variables, self._certificates = tuple(variables), tuple(certificates)
        self._remainder, self._shifts, self._sigma = remainder, shifts, Sigma(*sigma) if sigma else None

    @property
    def certificates(self) -> tuple:
        """
        The `g_i`, one for each summation variable, in their order.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: (1/(x*(x + 1)*y)).sum_decomposition([x, y]).certificates
            (-1/(x*y), 0)
        """
        return self._certificates

    @property
    def remainder(self) -> Any:
        """
        The part `r` that is not summable.

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: (1/x + 1/(x + 5)).sum_decomposition().remainder
            2/(x + 5)
        """
        if isinstance(self._remainder, partial):
            require_main_thread()
            self._remainder = self._remainder()
        return self._remainder

    def verify(self) -> bool:
        """
        Check the identity in exact arithmetic. Long runs of shifts are not expanded.

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: (1/x + 1/(x + 10^12)).sum_decomposition().verify()
            True
        """
        summands = [*self._summands, -self.remainder]
        return telescopes(summands, self._certificates, self._variables, self._shifts, self._sigma)

    def _stored(self) -> tuple:
        sigma = [tuple(self._sigma)] if self._sigma else []
        return self._summands, self._variables, self._certificates, self.remainder, self._shifts, *sigma

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SumDecomposition) and self._stored() == other._stored()

    __hash__ = None  # type: ignore[assignment]

    def _labels(self) -> Sequence[str]:
        return self._variables if self._shifts is None else [str(i + 1) for i in range(len(self._shifts))]

    def _repr_(self) -> str:
        labels = self._labels()
        lines = ["f = " + "".join(f"Delta_{label}(g_{label}) + " for label in labels) + "r, where"]
        for label, shift in zip(labels, self._shifts or (), strict=False):
            lines.append(f"  Delta_{label} is the difference along {shift} in ({', '.join(self._variables)})")
        if self._sigma:
            lines.append(f"  Delta_{labels[0]} is the difference under {self._sigma.text(labels[0])}")
        lines += [f"  g_{label} = {g}" for label, g in zip(labels, self._certificates, strict=True)]
        return "\n".join([*lines, f"  r = {in_textbook_form(self.remainder)}"])

    def _latex_(self) -> str:
        labels = self._labels() if self._shifts else map(latex_variable_name, self._variables)
        parts = [rf"\Delta_{{{x}}}\left({latex(g)}\right)" for x, g in zip(labels, self._certificates, strict=False)]
        return (
            " + ".join(parts + [rf"\left({latex(in_textbook_form(self.remainder))}\right)"] * bool(self.remainder))
            or "0"
        )
