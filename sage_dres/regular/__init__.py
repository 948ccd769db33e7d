"""The value of a formula throughout a scope, as a formula that has no pole there."""

from ._continuity import sharpened, without_needless
from ._limits import continued, in_gammas
from ._q_factors import q_endings, q_gamma_argument
from ._regular import Regular, Summing, supported

__all__ = [
    "Regular",
    "Summing",
    "continued",
    "in_gammas",
    "q_endings",
    "q_gamma_argument",
    "sharpened",
    "supported",
    "without_needless",
]
