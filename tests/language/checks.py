"""What the package says of a case, compared with plain addition."""

import traceback
from contextlib import suppress
from functools import cache

from sage_dres import errors, formulas
from sage_dres.all import QQ, SR, definite_sum, prove_identity, sum_recurrence

from . import values
from .reader import SEQUENCES, holds, is_generic, value, words
from .values import Unknown

ANSWERS = "closed form", "no closed form", "pole", "divergent", "undecided", "limit", "refused", "unchecked"
FAILURES = "wrong", "uncovered", "guard", "internal error", "overtime"
_GUARD = errors._GuardError
_CALLS = 6  # most calls do the sum again


class Wrong(Exception):
    """A claim of the package is false."""


class Uncovered(Exception):
    """The sum has a value at a point where no piece holds."""


def expect(claim, *what):
    if not claim:
        raise Wrong(" ".join(map(str, what)))


def agree(a, b):
    """``None`` stands for a pole."""
    return a is b if a is None or b is None else values.close(a, b)


def shown(x):
    return "a pole" if x is None else values.mp.nstr(x, 12) if values.is_float(x) else str(x)


def printed(s):
    return [(conditions, str(f)) for conditions, f in s.pieces()]


def texts_at(pieces, point):
    """The formulas whose conditions hold."""
    return [text for conditions, text in pieces if all(holds(condition, point) for condition in conditions)]


def formula_or_none(text):
    """``None`` if the text itself divides by 0."""
    with suppress(ZeroDivisionError, errors.PoleError):
        return formulas.read(text, functions={name: formulas.Function.formal(name) for name in SEQUENCES})


def is_ordinary(point):
    return "x" not in point or is_generic(point["x"])


class Trial:
    """The checks of one case. ``announce`` is told of each call of the package before it is made."""

    def __init__(self, case, announce):
        self.case, self.announce = case, announce
        self.sequences = {name: entry[0] for name, entry in SEQUENCES.items() if name in words(case.text)} or None
        self.is_series = case.text.endswith("oo)") and case.planted is not None
        self._added = cache(lambda place: value(case.planted if self.is_series else case.text, dict(place)))

    def added(self, point):
        return self._added(tuple(point.items()))

    def known(self):
        """The points that the assumptions allow, with the sum at each."""
        for point in self.case.points:
            with suppress(Unknown):
                if all(holds(claim, point) for claim in self.case.assuming):
                    yield point, self.added(point)

    def ask(self, function, text, *arguments):
        """The result, or the error of the package."""
        assuming = ", ".join(claim for claim in self.case.assuming if words(claim) & self.names) or None
        name = function.__name__ + text.removeprefix(self.case.text)
        return self._attempt(name, lambda: function(text, *arguments, assuming=assuming, sequences=self.sequences))

    def _attempt(self, name, call):
        self.announce(name)
        try:
            found = call()
        except _GUARD:
            raise
        except errors.SummationError as error:
            found = error
        self.announce(f"after {name}")
        return found

    def run(self):
        """One of ``ANSWERS``: "refused" if the text is no question, and "unchecked" if the reader has no value."""
        f = formula_or_none(self.case.text)
        if f is None or not any(isinstance(node, formulas.Ranged) for node in f.walk()):
            return "refused"
        self.names = f.names
        try:
            s = self.ask(definite_sum, self.case.text)
        except ValueError:
            if self.case.may_be_refused:
                return "refused"
            raise
        if isinstance(s, errors.SummationError):
            kind = self.check_error(s)
        else:
            kind = "closed form"
            self.check_pieces(s)
            self.check_calls(s)
            if "conversions" in self.case.extras:
                self.check_conversions(s)
        if "recurrence" in self.case.extras and "n" in self.names and isinstance(f, formulas.Sum) and kind != "pole":
            self.check_recurrence(self.ask(sum_recurrence, self.case.text, "n"))
        if "proofs" in self.case.extras:
            right = self.case.planted or (str(s.pieces()[0][1]) if kind == "closed form" else "0")
            right = "0" if formula_or_none(right) is None else right
            for flaw in ("0", "binomial(n, 6)" if "n" in self.names else "1/1000"):
                self.check_proof(f"{right} + {flaw}")
        return kind if any(self.known()) else "unchecked"

    def check_error(self, error):
        if isinstance(error, errors.PoleError):
            known = list(self.known())
            expect(not known or any(x is None for _, x in known), "there is no pole:", error)
            # An empty range has a value whatever the summand is.
            found = {shown(x) for point, x in known if x is not None and x != 0 and x != 1 and is_ordinary(point)}
            expect(len(found) < 3, "there are values", sorted(found), "but", error)
            return "pole"
        if isinstance(error, errors.DivergentSumError):
            expect(self.case.planted == "oo", "it converges, but", error)
            return "divergent"
        if isinstance(error, errors.NoClosedFormError):
            expect(not (error.is_proved and self.case.planted), "it is", self.case.planted, "but", error)
            if error.recurrence is not None:
                self.check_recurrence(error.recurrence)
            return "no closed form"
        return "limit" if isinstance(error, errors.LimitError) else "undecided"

    def check_pieces(self, s):
        expect(self.case.planted != "oo", "it diverges, but is given as", s)
        pieces = printed(s)
        # A condition on all k is stated where poles are not decided, and may exclude too much.
        is_decided = not any(" for " in condition for conditions, _ in pieces for condition in conditions)
        for point, expected in self.known():
            with suppress(Unknown):
                for text in (texts := texts_at(pieces, point)):
                    found = value(text, point)
                    expect(agree(found, expected), "at", point, "it is", shown(expected), "not", shown(found), "in", s)
                if not texts and expected is not None and is_ordinary(point) and is_decided:
                    raise Uncovered(f"at {point} it is {shown(expected)}, but no piece holds in {s}")

    def _named(self, point):
        return {name: x for name, x in point.items() if name in self.names}

    def check_calls(self, s):
        known = list(self.known())
        step = 1 if "conversions" in self.case.extras else len(known) // _CALLS | 1
        for point, expected in known[len(self.case.text) % step :: step]:
            found = self._attempt(f"the call at {point}", lambda point=point: s(**self._named(point)))
            if isinstance(found, (errors.PoleError, errors.DivergentSumError)):
                expect(expected is None, "it is", shown(expected), "but", found)
            elif isinstance(found, errors.SummationError):
                expect("conversions" not in self.case.extras and not getattr(found, "is_proved", False), found)
            else:
                with suppress(Unknown):
                    numbers = [value(text, point) for text in texts_at(printed(found), point)]
                    is_right = expected is not None and len(numbers) == 1 and agree(numbers[0], expected)
                    expect(is_right, "it is", shown(expected), "not", found)

    def check_conversions(self, s):
        """For a sum whose values are rational."""
        for point, expected in self.known():
            self.announce(f"the conversions at {point}")
            expect(len(texts_at(printed(s), point)) <= 1, "pieces overlap in", s)
            expect(expected is None or QQ(s(**self._named(point))) == expected, "QQ is not", expected)
            if all(holds(condition, point) for condition in s.conditions()) and "sum" not in str(s):
                symbolic = SR(s).subs(**point).n(1000).real().exact_rational()
                expect(agree(values.floating(symbolic), expected), "SR is not", expected)

    def check_recurrence(self, r):
        if isinstance(r, errors.PoleError):
            with suppress(Unknown):
                far = [self.added(self.case.points[0] | {"n": QQ(n)}) for n in range(130, 136)]
                expect(any(x is None for x in far), "there is no pole for large n:", r)
        if isinstance(r, errors.SummationError):
            expect("conversions" not in self.case.extras or isinstance(r, errors.PoleError), r)
            return
        if "F(n" not in str(r) or isinstance(self._attempt("the operator", lambda: r.operator), errors.UndecidedError):
            return  # it is in another variable, or its coefficients lie in no field
        coefficients = [str(c) for c in r.operator.list()]
        known, text = self.names | set(values.CONSTANTS) | set(values.FUNCTIONS), " ".join(coefficients)
        if "?" in text or not words(text) <= known:
            return  # the field has generators of its own for the constants, or is QQbar, which prints decimals
        for point, _ in self.known():
            with suppress(Unknown):
                if point["n"] < r.start or not is_ordinary(point):
                    continue
                texts = texts_at(printed(r.rhs), point)
                expect(texts or len(point) > 1 or "conversions" not in self.case.extras, "no piece at", point, "in", r)
                for text in texts:
                    sums = [self.added(point | {"n": point["n"] + i}) for i in range(len(coefficients))]
                    factors = [value(c, point) for c in coefficients]
                    expect(all(x is not None for x in sums), "the sum has a pole near", point, "in", r)
                    if all(c is not None for c in factors):
                        left = values.total(map(values.times, factors, sums))
                        expect(agree(value(text, point), left), "at", point, "the left side is", shown(left), "in", r)
                        if "conversions" in self.case.extras:
                            expect(QQ(r.rhs(**self._named(point))) == left, "the right side at", point, "is not", left)

    def check_proof(self, right):
        """Whether or not the identity is true, the verdict must agree with the values of its sides."""
        proof = self.ask(prove_identity, f"{self.case.text} = {right}")
        if isinstance(proof, errors.SummationError):
            return
        if not proof:
            point = self.case.points[0] | {name: QQ(x) for name, x in proof.counterexample.items()}
            with suppress(Unknown):
                sides = self.added(point), value(right, point)
                expect(not agree(*sides), "refuted, but both sides are", shown(sides[0]), "at", point)
            return
        for point, left in self.known():
            with suppress(Unknown):
                if left is not None and all(holds(condition, point) for condition in proof.conditions()):
                    found = value(right, point)
                    expect(found is None or agree(found, left), "proved, but false at", point)


def outcome(case, announce=lambda call: None):
    """One of ``ANSWERS`` or ``FAILURES``, and what went wrong."""
    try:
        return Trial(case, announce).run(), ""
    except Wrong as error:
        return "wrong", str(error)
    except Uncovered as error:
        return "uncovered", str(error)
    except _GUARD as error:
        return "guard", str(error)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return "internal error", f"{error!r} in {frame.filename.rpartition('/')[2]}:{frame.lineno} {frame.name}"
