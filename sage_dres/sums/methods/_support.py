"""Terms that are 0 at one end of the run are left out there."""

from ...formulas import ZERO, Formula, Leaf, substitute
from ...regions import Cut, Run, slope
from ...regular import Derivation, supported
from ..engine import Summand


def applies(problem: Summand) -> bool:
    return not isinstance(problem.f, Leaf)


def derive(problem: Summand) -> Derivation:
    return problem.continued(_trimmed(problem.f, problem.run))


def _trimmed(f: Formula, run: Run) -> Formula:
    """The summand without its terms that are 0. The run is cut for that, unless it needs residue classes."""
    k = run.name

    def is_worth(x: Formula) -> bool:
        """Whether to cut the run where 1/gamma(x) becomes 0."""
        if not run.is_form(x) or k not in x.names:
            return run.outer.known(-x)
        step = slope(x, k).value
        end = run.low if step > 0 else run.high
        if end is not None and not run.outer.known(-substitute(x, {k: end})):
            return False
        rest = substitute(x, {k: ZERO})
        if all((slope(rest, name).value / step).q == 1 for name in rest.names) or run.known(-x):
            return True
        # From here on the terms are 0 too, and the place is linear.
        place = rest * (1 if step < 0 else -1)
        if (
            end is None
            and run.outer.known(rest)
            and step.q == 1
            and all(slope(rest, x).value.q == 1 for x in rest.names)
        ):
            other = run.high if step > 0 else run.low
            if other is None or run.outer.positive((place - other) * (1 if step < 0 else -1)):
                raise Cut(run, run.outer.floor(place) + int(step > 0))
        return end is None

    return supported(f, run, is_worth)
