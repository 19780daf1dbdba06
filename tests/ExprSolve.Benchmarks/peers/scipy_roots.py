"""Runs SciPy's root finders on the models in a JSON file, and prints the last point of each method as JSON.

usage: scipy_roots.py MODELS.json METHOD...
The methods use difference Jacobians and tight tolerances. An inequality g <= 0 becomes max(g, 0).
"""
import json
import math
import operator
import sys
import warnings

import numpy as np
from scipy import optimize


def total(function):
    """Gives NaN where Python would raise, as IEEE arithmetic does."""
    def call(*arguments):
        try:
            return function(*arguments)
        except (ArithmeticError, ValueError):
            return math.nan
    return call


SAME = "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log1p log10 log2 sqrt hypot floor ceil erf erfc"
NAMES = {name.capitalize(): total(getattr(math, name)) for name in SAME.split()} | dict(
    Add=operator.add, Subtract=operator.sub, Multiply=operator.mul, Divide=total(operator.truediv), Negate=operator.neg,
    Power=total(math.pow), PowerInt=total(math.pow), Ln=total(math.log), Cbrt=np.cbrt, Abs=abs, Sign=np.sign, Min=min, Max=max,
    Mod=total(operator.mod), Less=operator.lt, LessEqual=operator.le, Equal=operator.eq, NotEqual=operator.ne, Not=operator.not_,
    And=lambda a, b: a and b, Or=lambda a, b: a or b, Select=lambda c, a, b: a if c else b, Infinity=math.inf, NaN=math.nan)


def solve(model, method):
    scope = dict(NAMES)
    exec("def f(x):\n " + "\n ".join(model["lines"]) + f"\n return [{', '.join(model['residuals'])}]", scope)
    equations, start = np.array(model["equations"]), np.array(model["start"])

    def violations(x):
        values = np.array(scope["f"](x.tolist()), dtype=float)
        values = np.where(equations, values, np.maximum(values, 0))
        return np.concatenate([values, np.zeros(max(0, len(x) - len(values)))])

    if method == "trf":
        bounds = [[float(v) for v in model[side]] for side in ("lower", "upper")]
        return optimize.least_squares(violations, start, bounds=bounds, x_scale="jac", xtol=1e-14, ftol=1e-14, gtol=None, max_nfev=1000).x
    if method == "hybr" and equations.sum() == len(start):
        return optimize.root(lambda x: violations(x)[:len(equations)][equations], start, method="hybr", tol=1e-13).x
    return optimize.root(violations, start, method=method, tol=1e-13).x


def attempt(model, method):
    try:
        point = solve(model, method)
    except (ValueError, TypeError, np.linalg.LinAlgError):  # a shape or a start that the method refuses
        return None
    return point.tolist() if np.isfinite(point).all() else None


warnings.simplefilter("ignore")
with open(sys.argv[1]) as file:
    json.dump([[attempt(model, method) for method in sys.argv[2:]] for model in json.load(file)], sys.stdout)
