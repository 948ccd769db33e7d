"""The powers of z in C[z]/(T), up to constant factors. Variable 0 is z, and variable 1 is free for use."""

from ...arith import Frac, Line, Poly, possible_exponents, primitive_part, torsion_order


class Powers:
    """T is monic, and T(0) is not zero. ``period`` is the least j > 0 for which z^j is constant, or ``None``."""

    def __init__(self, line: Line, modulus: Frac) -> None:
        self._line, self._modulus = line, modulus
        self._repeated = line.gcd(modulus, line.derivative(modulus))
        self.period: int | None = None
        if line.degree(modulus) == 1:
            self.period = 1
        elif line.degree(self._repeated) == 0:
            self._base = self._without_scale(line.x)
            if torsion_order(self._base) is not None:
                self.period, power = 1, line.x
                while line.degree(power) > 0:
                    self.period, power = self.period + 1, line.remainder(power * line.x, modulus)

    def _characteristic(self, q: Frac) -> Poly:
        """A polynomial whose roots are the values of q at the roots of T."""
        resultant = self._modulus.num.resultant(q.ring.gen(1) * q.den - q.num, 0)
        return primitive_part(Frac(resultant).swapped(1).num, [0])

    def _without_scale(self, q: Frac) -> Poly | None:
        """The characteristic polynomial of q^deg(T) over its norm, which all constant multiples of q share."""
        line = self._line
        norm = line.coefficient(line.monic(Frac(self._characteristic(q))), 0)
        if not norm:
            return None
        power = line.one
        for _ in range(line.degree(self._modulus)):
            power = line.remainder(power * q, self._modulus)
        return self._characteristic(power / norm)

    def candidates(self, q: Frac) -> list[int]:
        """A short list that holds j if z^j is a constant multiple of q. There is no period."""
        line = self._line
        if line.degree(self._repeated) == 0:
            # Two roots have a ratio that is not a root of unity, and heights tell its exponent.
            target = self._without_scale(q)
            return [] if target is None else possible_exponents(self._base, target)
        # At a repeated root the derivatives agree too: z q' = j q.
        value = line.remainder(q, self._repeated)
        if not value:
            return []
        j = (line.remainder(line.x * line.derivative(q), self._repeated) / value).as_integer()
        return [] if j is None else [j]
