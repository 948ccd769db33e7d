"""
Proofs of identities. ``decide`` gives an ``Argument`` or a counterexample, and ``check`` goes through one again.

Variables that are not integers are generic, so that a proved identity holds wherever both sides are regular in them.
"""

from ._derivations import Argument, Case, Claim, check, decide, inner_relations
from ._induction import Induction, Lemma
from ._values import differ, value_at

__all__ = [
    "Argument",
    "Case",
    "Claim",
    "Induction",
    "Lemma",
    "check",
    "decide",
    "differ",
    "inner_relations",
    "value_at",
]
