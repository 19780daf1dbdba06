"""Runs SciPy's root finders on the models in a JSON file, and prints the last point of each method as JSON.

usage: scipy_roots.py MODELS.json METHOD...
The methods use difference Jacobians and tight tolerances. An inequality g <= 0 becomes max(g, 0), and trf gets the bounds.
The points of restarts follow: the methods take turns from random starts, until one looks like a root or the model's time is spent.
"""
import json
import math
import operator
import sys
import time
import warnings

import numpy as np
from scipy import optimize, special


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
NAMES |= {name.capitalize(): getattr(special, name) for name in "exprel erfcx gamma digamma beta gammainc erfinv ellipk ellipe".split()}
NAMES |= dict(
    Sec=total(lambda x: 1 / math.cos(x)), Csc=total(lambda x: 1 / math.sin(x)), Cot=total(lambda x: 1 / math.tan(x)),
    Sind=special.sindg, Cosd=special.cosdg, Tand=special.tandg,
    Asind=lambda x: np.degrees(np.arcsin(x)), Acosd=lambda x: np.degrees(np.arccos(x)), Atand=lambda x: np.degrees(np.arctan(x)),
    Round=lambda x: np.copysign(np.floor(abs(x) + 0.5), x), Logistic=special.expit, Softplus=lambda x: np.logaddexp(0, x),
    LogisticDensity=lambda x: special.expit(x) * special.expit(-x), Nonnegative=lambda x: x if x >= 0 else math.nan,
    Lgamma=special.gammaln, Factorial=lambda x: special.gamma(x + 1), Polygamma=lambda n, x: float(special.polygamma(int(n), x)),
    Normpdf=lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi), Normcdf=special.ndtr, Norminv=special.ndtri,
    Tcdf=lambda x, df: special.stdtr(df, x), Tinv=lambda p, df: special.stdtrit(df, p), Chi2cdf=lambda x, df: special.chdtr(df, x),
    BesselJ=special.jv, BesselY=special.yv, BesselI=special.iv, BesselK=special.kv,
    Lambertw=lambda x: special.lambertw(x).real if x >= -1 / math.e else math.nan,
    betainc=special.betainc, voigt=special.voigt_profile)


def compiled(model):
    scope = dict(NAMES)
    exec("def f(x):\n " + "\n ".join(model["lines"]) + f"\n return [{', '.join(model['residuals'])}]", scope)
    equations = np.array(model["equations"])

    def violations(x):
        values = np.array(scope["f"](x.tolist()), dtype=float)
        values = np.where(equations, values, np.maximum(values, 0))
        return np.concatenate([values, np.zeros(max(0, len(x) - len(values)))])

    return violations


def bounds_of(model):
    return np.array([[float(v) for v in model[side]] for side in ("lower", "upper")])


def solve(model, violations, method, start):
    equations = np.array(model["equations"])
    if method == "trf":
        bounds = bounds_of(model)
        return optimize.least_squares(violations, start, bounds=bounds, x_scale="jac", xtol=1e-14, ftol=1e-14, gtol=None, max_nfev=1000).x
    if method == "hybr" and equations.sum() == len(start):
        return optimize.root(lambda x: violations(x)[:len(equations)][equations], start, method="hybr", tol=1e-13).x
    return optimize.root(violations, start, method=method, tol=1e-13).x


def attempt(model, violations, method, start):
    try:
        point = solve(model, violations, method, start)
    except (ValueError, TypeError, np.linalg.LinAlgError):  # a shape or a start that the method refuses
        return None
    return point.tolist() if np.isfinite(point).all() else None


def looks_solved(model, violations, point):
    """Whether a point is inside the bounds, and each violation is less than a relative change of 1e-9 in the unknowns makes."""
    if point is None:
        return False
    x, (lower, upper) = np.array(point), bounds_of(model)
    here = violations(x)
    changes = sum(abs(violations(x * (1 + 1e-9 * unit)) - here) for unit in np.eye(len(x)))
    return bool((lower <= x).all() and (x <= upper).all() and (abs(here) <= changes).all())


def draw(model, random):
    """Even between two bounds; otherwise within one to three decades of the start, and now and then of the other sign."""
    (lower, upper), start = bounds_of(model), np.array(model["start"])
    decades = random.uniform(-1, 1, len(start)) * random.integers(1, 4)
    spread = np.where(start == 0, 1, start) * 10**decades * np.where(random.random(len(start)) < 0.25, -1, 1)
    spread = np.where((spread < lower) | (spread > upper), -spread, spread)
    return np.where(np.isfinite(upper - lower), lower + random.random(len(start)) * (upper - lower), np.clip(spread, lower, upper))


def run(model, methods):
    violations, random = compiled(model), np.random.default_rng(0)
    points = [attempt(model, violations, method, np.array(model["start"])) for method in methods]
    is_done = any(looks_solved(model, violations, point) for point in points)
    deadline = time.process_time() + model["seconds"]
    while not is_done and time.process_time() < deadline:
        points.append(attempt(model, violations, methods[len(points) % len(methods)], draw(model, random)))
        is_done = looks_solved(model, violations, points[-1])
    return points


warnings.simplefilter("ignore")
with open(sys.argv[1]) as file:
    json.dump([run(model, sys.argv[2:]) for model in json.load(file)], sys.stdout)
