"""Proofs and refutations of identities."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...formulas import Point, is_integral, read_equation, symbol, to_sage
from ...storage import _stored_as
from .._deferred import proofs, regions, sums
from ..results._sequences import sequences_of
from . import _proof_text as words
from ._asking import Setting, assumptions_on
from ._stored import restored_question, stored_question


def prove_identity(identity: Any, *, assuming: Any = None, sequences: Any = None) -> Proof:
    r"""
    Prove or refute an identity between sums, closed forms, or both.

    Variables in bounds range over the natural numbers. Other variables are generic, but one that is named like an
    integer (`i` to `n`) is taken for a natural number if the proof needs that. The proof says what it has assumed.

    INPUT:

    - ``identity`` -- ``"left = right"`` as text or LaTeX, or a symbolic or SymPy equation
    - ``assuming``, ``sequences`` -- as for :func:`~sage_dres.definite_sum`

    OUTPUT: a :class:`~sage_dres.Proof`, which is true or false. With neither a proof nor a counterexample, the error is
    ``UndecidedError``: agreement on many values is no proof.

    EXAMPLES::

        sage: p = prove_identity("sum(binomial(n,k)^2, k, 0, n) = binomial(2*n,n)")
        sage: bool(p), p.verify()
        (True, True)
        sage: p = prove_identity("sum(binomial(n,k), k, 0, 30) = 2^n"); p
        False at n = 31: the left side is 2147483647, and the right side is 2147483648.
        sage: bool(p), p.counterexample
        (False, {'n': 31})

    TESTS::

        sage: prove_identity("sum(k, k, 0, n)")
        Traceback (most recent call last):
        ...
        ValueError: an identity has two sides: write left = right
    """
    require_main_thread()
    left, right = read_equation(identity, functions=sequences_of(sequences), unknowns=False, whole=True)
    both = proofs.Claim(left, right, ()).question().formula
    return Proof(proofs.Claim(left, right, tuple(assumptions_on(both, both.names, assuming, [identity], Setting()))))


@_stored_as("Proof")
class Proof(SageObject):
    r"""
    The outcome of :func:`~sage_dres.prove_identity`. It is true or false, and prints its reasons as text and as LaTeX.

    The attribute ``counterexample`` is ``None``, or a dictionary with a value for the name of each variable.

    EXAMPLES::

        sage: p = prove_identity("sum(k*k!, k, 1, n) = (n + 1)! - 1")
        sage: bool(p), p.counterexample
        (True, None)
        sage: latex(p)
        \begin{array}{l}
        \text{Proved for }n \geq 0\text{:} \\
        ...
        \end{array}

    TESTS::

        sage: TestSuite(p).run()
    """

    def __init__(self, claim: proofs.Claim) -> None:
        self._claim, self._outcome = claim, proofs.decide(claim)
        self.counterexample = None if self else {x: to_sage(f, QQ) for x, f in sorted(self._point().items())}

    def _point(self) -> Point:
        assert isinstance(self._outcome, dict)
        return self._outcome

    def __bool__(self) -> bool:
        return isinstance(self._outcome, proofs.Argument)

    def verify(self) -> bool:
        """
        Check the proof, or the counterexample, again in exact arithmetic.

        Each certificate is checked, and the boundary terms and initial values are computed anew. No telescoper,
        antidifference or closed form is searched for.

        EXAMPLES::

            sage: prove_identity("sum(binomial(n,k)^2, k, 0, n) = binomial(2*n,n)").verify()
            True
        """
        require_main_thread()
        if isinstance(self._outcome, proofs.Argument):
            return proofs.check(self._outcome)
        return proofs.differ(self._claim.left, self._claim.right, self._point())

    def _conditions(self) -> list[words.Paragraph]:
        if not isinstance(self._outcome, proofs.Argument):
            return []
        claim = self._outcome.claim
        integers, change, _, linear, others = sums.parameters_of(given := claim.conditions())
        signs = [c for c in linear if c.kind != regions.Kind.INTEGER or not is_integral(c.f)]
        (region,) = regions.united([signs], integers) if signs else [()]
        declared = [
            regions.Condition(regions.Kind.INTEGER, symbol(x))
            for x in integers
            if x not in sums.bound_names(claim.question().formula)
        ]
        poles = (regions.Condition(regions.Kind.NONZERO, symbol(x) - f) for x, f in self._outcome.exceptions())
        provisos = (c for case in self._outcome.cases for c in case.provisos)
        stated = given if change else [*declared, *region, *others]
        found: list[words.Paragraph] = [[c] for c in dict.fromkeys([*stated, *poles, *provisos])]
        if any(not case.values and not case.inductions for case in self._outcome.cases):
            found.append(["both sides defined"])
        return found + [[regions.Condition(regions.Kind.GENERIC, symbol(x))] for x in self._outcome.generic()]

    def conditions(self) -> list[str]:
        """
        Return the conditions under which the identity is proved. Variables in bounds are integers.

        For a generic variable, it holds wherever both sides are regular.

        EXAMPLES::

            sage: prove_identity("sum(1/(k*(k + 1)), k, 1, n - 1) = 1 - 1/n").conditions()
            ['n >= 0', 'n != 0']
            sage: prove_identity("sum(x^k, k, 0, n - 1) = (x^n - 1)/(x - 1)").conditions()
            ['n >= 0', 'x generic']
        """
        return [words.as_text([condition]) for condition in self._conditions()]

    def _paragraphs(self) -> list[words.Paragraph]:
        require_main_thread()
        if isinstance(self._outcome, proofs.Argument):
            return words.proof(self._outcome, self._conditions())
        return words.refutation(self._point(), [proofs.value_at(f, self._point()).value for f in self._claim[:2]])

    def _repr_(self) -> str:
        return words.as_text(self._paragraphs())

    def _latex_(self) -> str:
        return words.as_latex(self._paragraphs())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._claim == other._claim

    __hash__ = None  # type: ignore[assignment]

    def _stored(self) -> tuple:
        """The claim alone, so that no file can bring a false proof."""
        return tuple(stored_question(sums.Question(f, self._claim.assumed)) for f in self._claim[:2])

    @staticmethod
    def _restored(*sides: tuple) -> Proof:
        left, right = map(restored_question, sides)
        return Proof(proofs.Claim(left.formula, right.formula, left.assumed))
