"""Any sum: its range is cut into runs on which the summand is regular, and each goes to the methods for runs."""

from ...constants import is_zero
from ...formulas import Formula, Number, add, shifted, value
from ...models import has_definite_sum
from ...regions import Cut, Run, Stride
from ...regular import Derivation
from ..convergence import require_null_terms
from ..engine import Runs, Stretch, Summer, Whole
from ..telescoping import far_terms, in_sequences, with_few_sums


class _Runs(Runs):
    """With the checks that need the recurrences of inner sums."""

    def __init__(self, problem: Whole, summer: Summer) -> None:
        self._engine = problem.engine
        super().__init__(problem.node, problem.point, summer)

    def _first_zero(self, f: Formula, run: Run) -> int | None:
        defined, start = in_sequences(f, run.name, self._engine)
        start = max(start or 0, 0)
        if early := [j for j in range(start) if is_zero(value(f, {run.name: Number(j)}, fully=True))]:
            return early[0]
        return None if (place := super()._first_zero(shifted(defined, run.name, start), run)) is None else start + place

    def _grouped(self, members: list[Stretch]) -> None:
        """A series may be summed in groups if its terms tend to 0."""
        while members:
            member = members.pop()
            run = Run(self._scope, self._k, member.low, None)
            try:
                term = self._regular.take(self._summand(member, run))
                require_null_terms(far_terms(term, self._k, self._engine), run, self._regular)
            except (Cut, Stride) as reason:
                if reason.scope is not run:
                    raise
                members += (
                    [member._replace(low=reason.place)] if isinstance(reason, Cut) else member.classes(reason.modulus)
                )


def applies(problem: Whole) -> bool:
    return True


def derive(problem: Whole) -> Derivation:
    node, summer, parts = problem.node, problem.engine.on(problem.scope), []
    runs = _Runs(problem, summer)
    for summand, run in runs:
        try:
            parts.append(
                summand if run is None else summer.take(problem.engine.over_run(summand, run, summer.conditions))
            )
        except (Cut, Stride) as reason:
            assert run is not None
            runs.divide(run, reason)
    total = add(*parts)
    return summer.derivation(with_few_sums(total, summer) if has_definite_sum(node.body, [node.index]) else total)
