"""What there is to know about a named function. Each is one record in ``functions``."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from ..arith.balls import Ball, Series
from ._building import formula_of, replaced
from ._tree import ONE, Call, Formula, Operand

if TYPE_CHECKING:
    from .functions import LucasPair

Rule = Callable[..., Formula | None]

FUNCTIONS: dict[str, "Function"] = {}


@dataclass(frozen=True, eq=False)
class Function:
    """
    A function, or without arguments a constant. Calling it builds the formula. All rules take the arguments.

    Its values. A ``definition`` makes a complete record, from which all else follows.

    - ``value``: a simpler formula that is equal for all values, or ``None``.
    - ``costly``: the same, but used only when an exact value is asked for.
    - ``definition``: a formula in other functions, which is the meaning.
    - ``ends``: the a and b for which this is gamma(a)/gamma(b) times ``cofactor``. If a - b is an integer, the quotient
      is the product b (b + 1) ... (a - 1), also where the gammas have poles.
    - ``ball``: takes Arb's balls, and gives one that holds the value.
    - ``is_unbounded``: the last argument is a length, which may be oo.
    - ``parity``: 1 for an even function and -1 for an odd one.
    - ``zeros``: for a periodic function, the formula that is an integer just where the function is 0.
    - ``endpoint``: for a natural first argument, an equal formula that is hypergeometric in it, or ``None``.

    Its singularities. A record lists all of them, unless they follow from its ``definition`` or its ``ends``.

    - ``pole``: what must be none of 0, -1, -2, ...
    - ``divisors``: the formulas that must not be 0. A call at such constants raises ``ZeroDivisionError``.
    - ``is_infinite``: whether the arguments are a pole, for poles that lie otherwise. The reciprocal is 0 there.
    - ``critical``: takes first the map to values at a point. If the function has a zero or a pole there, it gives the
      factor that causes it, and the value of the rest.
    - ``cuts``: formulas that are real and at most 0 on its branch cuts. Elsewhere it commutes with complex conjugation,
      and so is real at real arguments. With ``keeps_reals`` it is real at all of those.
    - ``order``: the place of an argument at whose integer values it has no cut.
    - ``is_analytic``: false for a function that goes by cases.
    - ``is_polynomial``: at a natural first argument, it is a polynomial in the others.

    Its recurrences and derivatives.

    - ``step``: the place of an argument x, and the function at x + 1 less the function at x.
    - ``three_term``: the c with c[0] f(m) + c[1] f(m + 1) + c[2] f(m + 2) = 0, where m is the first argument.
    - ``contiguous``: for the place of another argument, the c such that adding 1 to it gives c[0] f(m) + c[1] f(m + 1).
    - ``lucas_pair``: the two Lucas sequences of which this is one. They hold its identities.
    - ``derivative``: one for each argument, or ``None`` where the language has no formula for it.

    Its growth. The first three are equal formulas, or ``None``.

    - ``elementary``: in powers, logarithms and functions that have such a form.
    - ``growth``: for a large positive last argument, in divergent series 2F0 that stand for their Borel sums.
    - ``power_series``: for a small last argument, in convergent hypergeometric series.
    - ``taylor``: Arb's function of power series.
    - ``is_sigmoid``: on the reals it rises, and stays between -2 and 2.
    - ``is_dominant``: in its first argument m, it grows as fast as its recurrence allows.
    - ``oscillation``: takes the arguments after m. It gives a margin, a p and a d such that the function oscillates
      like m^p cos(c m^d) where the margin is positive.

    Its spellings.

    - ``latex``: a template for each arity. ``{0}`` is the first argument, and ``{0:p}`` the same in parentheses unless
      it is a name or a number. The default is the name, upright.
    - ``sage``, ``sympy``: the name in that system, or one for each arity, if it is not ours or an alias. What a system
      lacks is exported by its definition, or as a formal function.
    - ``floating``: the value at Sage's floating point numbers, for a function that the symbolic ring lacks.
    - ``in_sage``: a formula with the same values in functions that the symbolic ring has, or ``None``.
    - ``rows``: how many of the first arguments are lists, each a call of ``row``.

    An alias that ends in ``()`` counts only before arguments.
    """

    name: str
    arities: tuple[int, ...] = (1,)
    aliases: tuple[str, ...] = ()
    value: Rule | None = None
    costly: Rule | None = None
    definition: Callable[..., Formula] | None = None
    ends: Callable[..., tuple[Formula, Formula]] | None = None
    cofactor: Callable[..., Formula] = lambda *arguments: ONE
    ball: Callable[..., Ball] | None = None
    parity: int = 0
    zeros: Callable[..., Formula] | None = None
    endpoint: Rule | None = None
    pole: Callable[..., Formula] | None = None
    divisors: Callable[..., tuple[Formula, ...]] = lambda *arguments: ()
    is_infinite: Callable[..., bool] | None = None
    critical: Callable[..., tuple[Formula, Formula] | None] | None = None
    cuts: Callable[..., tuple[Formula, ...]] = lambda *arguments: ()
    keeps_reals: bool = False
    order: int | None = None
    is_analytic: bool = True
    is_polynomial: bool = False
    step: Callable[..., tuple[int, Formula]] | None = None
    three_term: Callable[..., tuple[Formula, ...]] | None = None
    contiguous: Callable[..., dict[int, tuple[Formula, ...]]] = lambda *arguments: {}
    lucas_pair: "LucasPair | None" = None
    derivative: Callable[..., tuple[Formula | None, ...]] | None = None
    elementary: Rule | None = None
    growth: Rule | None = None
    power_series: Rule | None = None
    taylor: Callable[[Series], Series] | None = None
    is_sigmoid: bool = False
    is_dominant: bool = False
    oscillation: Callable[..., tuple[Formula, Formula, Formula]] | None = None
    latex: tuple[str, ...] = ()
    sage: str | tuple[str, ...] = ""
    sympy: str | tuple[str, ...] = ""
    in_sage: Rule | None = None
    floating: Callable[..., Any] | None = None
    is_formal: bool = False
    rows: int = 0
    is_unbounded: bool = False

    def __post_init__(self) -> None:
        if not self.is_formal:
            FUNCTIONS.update(dict.fromkeys((self.name, *self.aliases), self))

    @staticmethod
    @cache
    def formal(name: str) -> "Function":
        """An undefined function. It is not registered, so only a reader that is given it knows it."""
        return Function(name, tuple(range(1, 9)), is_formal=True)

    def __call__(self, *operands: Operand) -> Formula:
        arguments = [formula_of(operand) for operand in operands]
        found = self.value(*arguments) if self.value else None
        if found is not None:
            return found
        call = Call(self, arguments)
        if not call.names and not all(self.divisors(*arguments)):
            raise ZeroDivisionError(f"{call} is infinite")
        return call

    def poles(self, *arguments: Formula) -> tuple[Formula, ...]:
        """The formulas that must be none of 0, -1, -2, ...: the ``pole``, or the variable ones in a lower row."""
        if self.pole:
            return (self.pole(*arguments),)
        return tuple(b for b in arguments[1].parts if b.names) if self.rows else ()


def is_call(f: Formula, *functions: Function) -> bool:
    return isinstance(f, Call) and f.function in functions


def without_calls(f: Formula, function: Function) -> Formula:
    """With its argument for each outermost call of a function."""
    return replaced(f, lambda x: x.parts[0] if is_call(x, function) else None)
