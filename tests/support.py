"""Random inputs, and the definitions that results are compared with. Only Sage's own arithmetic is used."""

import subprocess
import sys
from pathlib import Path

from sage_dres.all import AA, QQ, ZZ, CyclotomicField, NumberField, PolynomialRing, QQbar, QuadraticField, prod

ROOT = Path(__file__).parent.parent


def run_python(*arguments):
    """What a script prints in a new process. One argument is the text of the script."""
    command = [sys.executable, *["-c"] * (len(arguments) == 1), *arguments]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=300)
    assert result.returncode == 0, result.stderr
    return result.stdout


def shifted(f, steps):
    """Add steps[v] to each variable v."""
    ring = f.parent()
    return ring(f.subs({ring(v): ring(v) + step for v, step in steps.items()}))


def delta(f, x):
    return shifted(f, {x: 1}) - f


def coefficient_cases():
    """Pairs of a generator to sum over and a constant that is no rational number, where the ring has one."""
    z = QQ["z"].gen()
    relative = QuadraticField(2, "s").extension(z**2 - 3, "r")
    cases = {
        "ZZ": (ZZ["x"].gen(), 2),
        "QQ": (QQ["x"].gen(), QQ(1) / 3),
        "QQbar": (QQbar["x"].gen(), QQbar(2).sqrt()),
        "AA": (AA["x"].gen(), AA(3).sqrt()),
        "QQ[a,x]": QQ["a,x"].gens()[::-1],
    }
    fields = {
        "quadratic": QuadraticField(-1, "i"),
        "cyclotomic": CyclotomicField(5),
        "non-integral": NumberField(3 * z**2 - 2, "u"),
        "relative": relative,
        "QQ(a)": QQ["a"].fraction_field(),
        "QQ(a,b)": QQ["a,b"].fraction_field(),
        "QQ[a]": QQ["a"],
    }
    cases |= {name: (field["x"].gen(), field.gen(0)) for name, field in fields.items()}
    mixed = PolynomialRing(fields["quadratic"], "x,a")
    return cases | {"quadratic[x,a]": (mixed.gen(0), mixed.gen(1) + fields["quadratic"].gen())}


def random_polynomial(generator, variables, degree, terms=4):
    def monomial():
        return prod(generator.choice(variables) for _ in range(generator.randint(0, degree)))

    return sum((generator.randint(-4, 4) * monomial() for _ in range(terms)), 0 * variables[0])


def random_fraction(generator, x, constant=0, poles=3, order=2):
    """A function whose poles often share orbits."""
    seeds = [x, 2 * x + 1, x**2 + 1, x**2 - 2, x + constant]
    chosen = generator.sample(seeds, 2)
    f = random_polynomial(generator, [x], 2) / (0 * x + 1)
    for _ in range(poles):
        factor = shifted(generator.choice(chosen), {x: generator.randint(-2, 2)})
        f += (generator.randint(-3, 3) * x + generator.randint(1, 3)) / factor ** generator.randint(1, order)
    return f


def residues_by_definition(f):
    """A list of (pole, order, residue), one for each orbit and order, from the Laurent series at each pole."""
    numerator, denominator = f.numerator(), f.denominator()
    found = []
    for factor, multiplicity in denominator.factor():
        for pole in factor.roots(QQbar, multiplicities=False):
            field, alpha, embedding = pole.as_number_field_element()
            u = field[["u"]].gen()
            series = numerator(alpha + u).O(2 * multiplicity) / denominator(alpha + u).O(2 * multiplicity)
            for k in range(1, multiplicity + 1):
                entry = next((e for e in found if e[1] == k and e[0] - pole in ZZ), None)
                if entry is None:
                    found.append(entry := [pole, k, QQbar(0)])
                entry[2] += embedding(series[-k])
    return found
