"""What the command line says about one formula."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from sage.misc.latex import latex

from ...arith import tower_of
from ...errors import NoClosedFormError, NoTelescoperError
from ...formulas import Leaf, has_sum, read
from ..definite.proof import prove_identity
from ..definite.summation import definite_sum, sum_recurrence
from ..rational.field import RationalDifferenceField
from ..rational.summation import sum_decomposition
from ..rational.telescopers import telescoper
from ..results._summands import inferred_ring
from ..terms.terms import HypergeometricTerms


class Options(NamedTuple):
    variables: str | None = None
    t: str | None = None
    assuming: str | None = None
    hypergeometric: bool = False
    latex: bool = False

    def shown(self, result: Any) -> str:
        return str(latex(result) if self.latex else result)


def _is_equation(text: str) -> bool:
    """Whether there is a sign of equality outside all brackets."""
    while (shorter := re.sub(r"\([^()]*\)|\{[^{}]*\}|\[[^][]*\]", "", text)) != text:
        text = shorter
    return "=" in text


def report(line: str, options: Options) -> dict[str, Any]:
    """A ``result`` as text, and for a closed form its ``pieces``. The line may end in ``assuming`` and conditions."""
    text, *more = re.split(r"\s+assuming\s+", line, maxsplit=1)
    assuming = ", ".join(filter(None, [options.assuming, *more])) or None
    if _is_equation(text):
        proof = prove_identity(text, assuming=assuming)
        return {"result": options.shown(proof), "is_true": bool(proof)}
    if options.variables or not has_sum(read(text)):
        if assuming:
            raise ValueError("only a definite sum or an identity takes assumptions")
        return {"result": "\n".join(_indefinite(text, options))}
    if options.t:
        return {"result": options.shown(sum_recurrence(text, options.t, assuming=assuming))}
    try:
        found = definite_sum(text, assuming=assuming)
    except NoClosedFormError as error:
        return {"result": str(error) + ("" if error.recurrence is None else f"\n{options.shown(error.recurrence)}")}
    pieces = [{"conditions": conditions, "formula": options.shown(f)} for conditions, f in found.pieces()]
    return {"result": options.shown(found), "pieces": pieces}


def _indefinite(text: str, options: Options) -> Iterator[str]:
    variables, t = options.variables, options.t
    given = [*(variables.split(",") if variables else []), *([t] if t else [])]
    ring = inferred_ring([text], given)
    tower = tower_of(ring)
    names = tower.several_names(variables, [tower.name(t)] if t else [])
    if len(names) > 1 and not variables and not t:
        raise ValueError(f"ambiguous variable: say with --vars which of {', '.join(names)} to sum over")
    formula, summed = read(text, tower.names), ",".join(names)
    is_rational = isinstance(formula, Leaf) and not options.hypergeometric
    parent: Any = HypergeometricTerms if options.hypergeometric else RationalDifferenceField
    f: Any = parent(ring)(text) if is_rational or options.hypergeometric else formula
    yield f"f = {options.shown(f)}"
    if t:
        try:
            operator, certificates = telescoper(f, t, summed, certificate=True)
        except NoTelescoperError as answer:
            yield str(answer)
            return
        yield f"L(f) = {' + '.join(f'Delta_{x}(g_{x})' for x in names)}, where S shifts {t} and"
        yield f"  L = {options.shown(operator)}"
        yield from (f"  g_{x} = {options.shown(g)}" for x, g in zip(names, certificates, strict=True))
        return
    if len(names) == 1 and is_rational:
        yield options.shown(f.discrete_residues(summed))
    decomposition = sum_decomposition(f, summed)
    yield options.shown(decomposition)
    yield f"f is {'not ' if decomposition.remainder else ''}summable in {', '.join(names)}"
