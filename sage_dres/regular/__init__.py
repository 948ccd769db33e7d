"""The value of a formula throughout a scope, as a formula that has no pole there."""

from ._continuity import sharpened, without_needless
from ._derivation import Derivation, Limit, Needed, Step
from ._limits import continued, in_gammas
from ._q_factors import q_endings
from ._regular import Regular, supported

__all__ = [
    "Derivation",
    "Limit",
    "Needed",
    "Regular",
    "Step",
    "continued",
    "in_gammas",
    "q_endings",
    "sharpened",
    "supported",
    "without_needless",
]
