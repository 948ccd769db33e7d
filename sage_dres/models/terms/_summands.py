"""What the engine asks of a class of summands, with formulas in and out."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from ...formulas import Formula
from ...ore import Operator


class Telescoped(NamedTuple):
    """The ``operator`` in n, applied to a summand, is the difference in k of the ``certificate``."""

    operator: Operator
    certificate: Formula


class SummandClass(ABC):
    """
    Each method returns ``None`` if the summand is not of this class in the variables that are shifted.

    ``integers`` names the other variables that are integers. A result holds wherever no part of it has a pole.
    """

    @abstractmethod
    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        """A g and an r with f = g(k + 1) - g(k) + r, where r is 0 if that is possible."""

    @abstractmethod
    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        """A telescoper of low order, or ``NoTelescoperError``."""
