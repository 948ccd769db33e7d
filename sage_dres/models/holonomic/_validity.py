"""
Where a relation between definite sums holds.

It is meromorphic in each direction that changes the length of no sum. So a pole of its certificate does no harm, unless
it depends on the lengths alone. Such a pole may leave no trace: the alternating sum of binomial(n, j) is 0, but not
for n = 0.
"""

from collections.abc import Collection, Iterable, Sequence

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from ...formulas import Formula, Fraction, Leaf, Number, frac_of, is_integral, offset_of
from ..generators import Outside

Barrier = tuple[Formula, bool]  # as in ``barriers``


def strongest(forms: Iterable[Formula]) -> list[Formula]:
    """As few of some integral forms as imply that none is negative; ``Outside`` if a constant one is."""
    least: dict[Formula, Formula] = {}
    for form in forms:
        if form.names:
            key = form - offset_of(form)
            least[key] = min(least.get(key, form), form, key=offset_of)
        elif offset_of(form) < 0:
            raise Outside
    return list(least.values())


class Validity:
    def __init__(self, integers: frozenset[str]) -> None:
        self._integers = integers
        self._lengths: list[Formula] = []
        self._poles: list[Barrier] = []
        self._settled: list[Formula] = []

    def rely_on(self, node: Formula, lengths: Sequence[Formula], poles: Iterable[Barrier]) -> None:
        """A relation of a sum needs some forms not to be negative, and has some poles."""
        poles = [(p, is_ray) for p, is_ray in poles if p.names and p.names <= self._integers]
        if len(node.names & self._integers) > 1:
            self._lengths += lengths
            self._poles += poles
        else:  # its recurrence continues it in all directions, so its length restricts no other sum
            self._settled += _past(poles, strongest(lengths))

    def conditions(self, besides: Collection[Formula] = ()) -> list[Formula]:
        """Forms that must not be negative, if those ``besides`` are not 0."""
        poles = [(p, is_ray) for p, is_ray in self._poles if is_ray or p not in besides]
        return strongest([*self._settled, *_past(poles, strongest(self._lengths))])

    def crossings(self) -> list[Formula]:
        """The poles that the lengths determine, and on both sides of which the sums may be long."""
        lengths = strongest(self._lengths)
        linear = dict.fromkeys(p for p, is_ray in self._poles if p.linear and not is_ray)
        return [p for p in linear if _rank([*lengths, p]) == _rank(lengths) and all(_rank([x, p]) > 1 for x in lengths)]


def _past(poles: Sequence[Barrier], lengths: Sequence[Formula]) -> list[Formula]:
    """The lengths, and forms that keep them beyond the poles that they determine."""
    found = list(lengths)
    for p, is_ray in dict.fromkeys(poles):
        if not isinstance(p, Fraction):
            raise Outside
        if _rank([*lengths, p]) > _rank(lengths) or (p.linear is None and _rank([p]) == 1 and not is_ray):
            continue
        if p.linear is None:
            raise Outside
        # Either side of a pole would do; the one on which the sums are long is of use.
        slopes, name = p.linear[0], min(p.names)
        length = next((x for x in lengths if _rank([x, p]) == 1), p if is_ray or sum(slopes.values()) >= 0 else -p)
        if not is_integral(length):
            raise Outside
        scale = slopes[name] / length.linear[0][name]  # type: ignore[index]
        root = length - p / scale  # the length at which p is 0
        assert isinstance(root, Number)
        if is_ray and scale < 0:
            raise Outside
        if is_ray or root.value.q == 1:
            found.append(length - offset_of(root) - 1)
    return found


def _rank(polynomials: Sequence[Formula]) -> int:
    """The least number of linear forms in which they can all be written."""
    names, rows = tuple(sorted(frozenset().union(*(p.names for p in polynomials)))), []
    for p in polynomials:
        assert isinstance(p, Leaf)
        gradient = [dict(frac_of(p, names).num.derivative(i).terms()) for i in range(len(names))]
        rows += [[QQ(str(part.get(m, 0))) for part in gradient] for m in set().union(*gradient)]
    return int(matrix(QQ, rows).rank())
