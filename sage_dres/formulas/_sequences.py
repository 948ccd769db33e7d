"""A sequence from its recurrence and its first values, as they are written."""

from typing import Any

from ._building import replaced, shifted, substitute
from ._function import FUNCTIONS, Function, is_call
from ._leaves import symbol
from ._recurrent import Recurrent
from ._tree import ONE, ZERO, Formula, Leaf
from .io._equations import listed, read_equation


def require_free_name(name: str) -> None:
    if name in FUNCTIONS and any(FUNCTIONS[name].arities):
        raise ValueError(f"{name} is a known function; give the sequence another name")


def read_definition(name: str, equations: Any) -> tuple[Formula, dict[int, Formula]]:
    """What the recurrence of a sequence says is 0, and its given values."""
    a, recurrences, values = Function.formal(name), [], {}
    for equation in listed(equations):
        left, right = read_equation(equation, functions={name: a}, unknowns=False)
        place = left.parts[0].as_integer() if is_call(left, a) else None
        if place is None or any(is_call(x, a) for x in right.walk()):
            recurrences.append(left - right)
        else:
            values[place] = right
    if len(recurrences) != 1:
        raise ValueError(f"the sequence {name} needs one recurrence, such as {name}(n + 1) = (n + 1)*{name}(n)")
    return recurrences[0], values


def read_sequence(name: str, equations: Any) -> Recurrent:
    """
    The sequence that one recurrence defines, with all its initial values or with none. Without them it starts at 0.

    EXAMPLES::

        sage: from sage_dres.formulas import read_sequence
        sage: read_sequence("a", "a(n + 2) = 2*a(n + 1) + a(n), a(0) = 0, a(1) = 1")(5r)
        29
        sage: read_sequence("a", "a(n + 1) = (n + x)*a(n)")(2r)
        x*(x + 1)*a(0, x)
    """
    require_free_name(name)
    equation, values = read_definition(name, equations)
    start = min(values, default=0)
    if sorted(values) != list(range(start, start + len(values))):
        raise ValueError(f"the initial values of {name} must be consecutive")
    return Recurrent(
        name, *_coefficients(equation, Function.formal(name)), start, [values[place] for place in sorted(values)]
    )


def _coefficients(f: Formula, a: Function) -> tuple[list[Formula], str]:
    """Those of a(n), a(n + 1), ..., and the name of n."""
    calls = {x for x in f.walk() if is_call(x, a)}
    n = min(frozenset().union(*(x.names for x in calls)), default="n")
    offsets = {x: (x.parts[0] - symbol(n)).as_integer() if len(x.parts) == 1 else None for x in calls}
    unknowns = {x: f"term_{offset}" for x, offset in offsets.items() if offset is not None}
    linear = replaced(f, lambda x: symbol(unknowns[x]) if x in unknowns else None)
    origin: dict[str, Formula] = dict.fromkeys(unknowns.values(), ZERO)
    try:
        found = {offsets[x] or 0: substitute(linear, origin | {name: ONE}) for x, name in unknowns.items()}
    except ZeroDivisionError:
        found = {}
    if not isinstance(linear, Leaf) or not found or linear != sum(c * symbol(f"term_{i}") for i, c in found.items()):
        raise ValueError(
            f"the recurrence must be linear and homogeneous in {a.name}({n}), {a.name}({n} + 1), ..., with coefficients"
            " that are rational functions over QQ; with initial values it may have a right side"
        )
    return [shifted(found.get(i, ZERO), n, -min(found)) for i in range(min(found), max(found) + 1)], n
