"""Checks the errors that VectorMath.Transcendental.cs states for its minimax polynomials, with mpmath.

usage: python3 polynomials.py
The coefficients are read from that file, as the doubles that they round to, and the arithmetic is exact. So this is the error of the
approximation alone; VectorMathTests measures it together with the rounding.
"""
import re
import sys
from pathlib import Path

from mpmath import mp, mpf, polyval

mp.dps = 40
SOURCE = (Path(__file__).resolve().parents[3] / "src/ExprSolve/Numerics/VectorMath.Transcendental.cs").read_text(encoding="utf-8")

# An error curve has about a dozen extremes, so this many points find each to four digits.
POINTS = 4000


def body(method):
    return re.search(rf"Lanes {method}\(.*?\n    }}", SOURCE, re.DOTALL).group()


def coefficients(method, name):
    """The numbers on the lines that assign to a name. Horner's rule has them from the highest power down."""
    lines = " ".join(re.findall(rf"\b{name} = .*", body(method)))
    return [mpf(float(number)) for number in re.findall(r"-?\d+\.\d+(?:e-?\d+)?", lines)]


SIN, COS = coefficients("ReducedSin", "sum"), coefficients("ReducedCos", "sum")
EVEN, ODD = coefficients("ReducedExpm1", "even"), coefficients("ReducedExpm1", "odd")


def sin(r):
    return r + r**3 * polyval(SIN, r**2)


def cos(r):
    return 1 - r**2 / 2 + r**4 * polyval(COS, r**2)


def exp(r):
    return 1 + r + r**2 * (polyval(EVEN, r**2) + r * polyval(ODD, r**2))


def holds(method, polynomial, exact, reach):
    """Whether the relative error for |r| <= reach is under the power of two that the method's comment states."""
    comment = SOURCE[SOURCE.rindex("\n\n    //", 0, SOURCE.index(body(method))):]
    digits = re.search("under 2⁻(..)", comment).group(1)
    stated = -int(digits.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")))

    # An even count leaves out r = 0, where the sine has no relative error.
    worst = max(abs(polynomial(r) / exact(r) - 1) for r in mp.linspace(-reach, reach, POINTS))
    print(f"{method}: 2^{float(mp.log(worst, 2)):.2f}, stated 2^{stated}")
    return worst < mpf(2)**stated


results = [
    holds("ReducedSin", sin, mp.sin, mp.pi / 4),
    holds("ReducedCos", cos, mp.cos, mp.pi / 4),
    holds("ReducedExpm1", exp, mp.exp, mp.ln2 / 2),
]
sys.exit(0 if all(results) else 1)
