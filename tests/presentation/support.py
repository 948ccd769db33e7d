"""Printed answers against plain addition, by a reader that shares no code with the package."""

from itertools import product

from sage_dres.all import QQ, definite_sum

from ..language.checks import agree
from ..language.reader import holds, value

OTHERS = {"x": QQ(2) / 3, "y": QQ(-7) / 5, "r": QQ(3) / 4, "q": QQ(2) / 7, "z": QQ(9) / 4}


def _holds(claim, point):
    return any(all(holds(x, point) for x in either.split(" and ")) for either in claim.split(" or "))


def checked(text, assuming=None, **ranges):
    """The answer, once exactly one of its printed rows and one of its pieces give the sum at each point."""
    s, ranges = definite_sum(text, assuming=assuming), ranges or {"n": range(9)}
    rows = [row.split(" for ", 1) for row in str(s).split("; ")]
    for numbers in product(*ranges.values()):
        point = OTHERS | dict(zip(ranges, map(QQ, numbers), strict=True))
        found = [f for f, claims in rows if all(_holds(x, point) for x in claims.split(", "))]
        (row,) = [f for f in found if not f.endswith("otherwise,")] or [f.removesuffix(" otherwise,") for f in found]
        (piece,) = (str(f) for claims, f in s.pieces() if all(holds(x, point) for x in claims))
        assert row == piece and agree(value(row, point), value(text, point)), (point, s)
    return s
