"""Checks the numbers in recorded.txt against the same models written out in Python. Run: python3 check.py, with SciPy and iapws."""
import cmath
import re
from datetime import datetime, timedelta
from math import acos, asin, atan, cos, degrees, exp, floor, hypot, isclose, isnan, log, nan, pi, radians, sin, sqrt, tan, trunc
from pathlib import Path

import numpy as np
from iapws import IAPWS97
from scipy import constants as si, special as sp, stats
from scipy.integrate import quad
from scipy.interpolate import PchipInterpolator, RegularGridInterpolator
from scipy.optimize import brentq, least_squares


# Models. Each function gives the residuals at a point.

def whole_arrays(*point):
    x, u, triangle = np.split(np.array(point), [3, 7])
    t, A, picked = np.arange(3), np.array([[4, 1, 0], [1, 3, 2], [0, 5, 2]]), [2, 0]
    return [
        *(A @ x + x ** 3 - (t + 1)), *(np.diff(u, 2) - [0, np.sinh(u[2])]), *(x @ A - x * x), *(A[1] - A.T @ x),
        *(x[picked] - A[np.ix_(picked, picked)] @ [u[0], 1]), *(np.array([x[:2], u[2:]]) @ [[1, 2], [3, 4]] - 1).flat,
        *(np.cross(x, t) - x @ t), x.sum() - u.prod(), x.min() - u.max(), A.mean() * x[0] - hypot(*u),
        min(t * x) - max(-u[[0, 2, 3]]), 3 * u[0] - u[3] - 2 * u[1], *(triangle - t)]


def functions(x, y):
    m, n, z = y / 2, x / 2, complex(x, 0.5) / (y * sqrt(2))
    w, halves_away = sp.lambertw(x).real, floor(8 * x + 0.5)
    faddeeva_slope = -2 * z * sp.wofz(z) + 2j / sqrt(pi)
    return [
        1 / cos(x) - 1 / sin(y), 1 / tan(x) - sin(radians(100 * y)), cos(radians(100 * x)) - tan(radians(40 * y)),
        degrees(asin(n) - acos(m)), degrees(atan(x)) - (1 / radians(30) + radians(x + 2 * y)),
        sp.exprel(x) - sp.expit(y), log(1 + exp(x)) - sp.erfcx(y), 2 * halves_away - y,
        sp.gamma(x) - sp.gammaln(y), sp.digamma(x) - sp.gamma(y + 1), sp.beta(x, y) - sp.gammainc(x, y),
        sp.betainc(x, y, 0.25) - sp.erfinv(m), stats.norm.pdf(x) - sp.ndtr(y), sp.ndtri(n) - sp.stdtr(3 * y, x),
        root(lambda t: sp.stdtr(3 * y, t) - n, -9, 9) - sp.chdtr(3 * y, x), sp.jv(1, x) - sp.yv(0, y), sp.iv(0.5, x) - sp.kv(2, y),
        w - sp.ellipk(m), sp.ellipe(n) - sp.voigt_profile(x, y, 0.5),
        sp.polygamma(1, x) - stats.logistic.pdf(y), (exp(x) - sp.exprel(x)) / x - (2 * y * sp.erfcx(y) - 2 / sqrt(pi)),
        w / (x * (1 + w)) - (sp.ellipe(m) - (1 - m) * sp.ellipk(m)) / (2 * m * (1 - m)),
        (sp.ellipe(n) - sp.ellipk(n)) / (2 * n) - sp.beta(x, y) * (sp.digamma(x) - sp.digamma(x + y)),
        stats.gamma.pdf(y, x) - stats.beta.pdf(0.25, x, y), stats.t.pdf(x, 3 * y) - faddeeva_slope.real / (2 * y * y * sqrt(pi))]


def calculus(x, y):
    xs, ys = [0, 0.5, 1, 2], [1, 3, 4, 2]
    grid = RegularGridInterpolator((xs, [0, 1, 2]), [[4, 2, 1], [9, 3, 0], [2, 1, 5], [6, 8, 7]])
    return [
        np.interp(x, xs, ys) - PchipInterpolator(xs, ys)(y), np.interp(x, [0, 1, 2], [1, y, 5]) - grid([x, y])[0],
        np.interp(x + 1, xs, ys, right=nan), 2 * x * sin(y) - 6 * x * y, (1 - x * y) * exp(-x * y) - 12 * x,
        x - (day(2021, 7, 3) - day(2021, 1, 1)), y - 1.25]


def complex_numbers(*parts):
    V, a, b = (complex(*parts[k:k + 2]) for k in (0, 2, 4))
    Z, c = 3 + 4j, cmath
    first = [V - Z * a, V * b.conjugate() - c.rect(2, pi / 6)]
    rest = [
        V / Z - (V * V + c.sqrt(V) + 2 ** V), c.sqrt(V) - c.exp(a), c.log(V) - c.log10(a) - c.log(b, 2),
        c.sin(V) - c.cos(a) - c.tan(b), c.sinh(V) - c.cosh(a) - c.tanh(b), 1 / c.cos(V) - 1 / c.sin(a) - 1 / c.tan(b),
        c.asin(V) - c.acos(a) - c.atan(b), c.asinh(V) - c.acosh(a) - c.atanh(b),
        (a + b) / 2 + a * b - (hypot(*parts[2:]) + a * a + b * b + a + 1j * b), 2j - pi * 1j]
    return [*split(first), V.real + a.imag - abs(V) * c.phase(b), V.real - b.imag, *split(rest)]


def tables(x):
    july_3 = day(2021, 7, 3)
    return [slope * x - right for slope, right in (
        (1200.5, 2.5 + july_3), (1250, 4.5 + july_3 + 2), (1.25, july_3), (2.5, day(2021, 7, 4, 14, 30)), (1, 2), (3, 4),
        (15, july_3 + 0.5), (2.5, july_3 + 1), (july_3, day(2021, 7, 31)), (july_3 + 1, day(2021, 8, 1)), (0.5, july_3), (1.5, july_3 + 1))]


def constants(x):
    def codata(name):
        return si.physical_constants[name][0]
    wien = si.h * si.c / si.k / (5 + sp.lambertw(-5 * exp(-5)).real)
    return [x - value for value in (
        si.g, si.atm, 1e11 * si.G, si.c, si.R, 1e23 * si.k, si.N_A, si.N_A * si.e,
        1e8 * si.sigma, 1e16 * 2 * pi * si.h * si.c ** 2, 1e2 * si.h * si.c / si.k, 1e3 * wien,
        1e19 * si.e, 1e12 * si.epsilon_0, 1e7 * si.mu_0, 1e15 * si.h / (2 * si.e), 1e19 * si.eV,
        1e34 * si.h, 1e34 * si.hbar, 1e3 * si.alpha, si.Rydberg,
        1e11 * codata("Bohr radius"), 1e24 * codata("Bohr magneton"), 1e18 * codata("Hartree energy"),
        1e31 * si.m_e, 1e27 * si.m_p, 1e27 * si.m_n, 1e27 * si.m_u)]


def units(L, W, T, p, turn, v):
    return [
        L - (50 + 3 + 12.7), pi * (W / 1000) ** 2 / 4 - 9e-4, T - (-5 + 50), 2000 / L - 21, v * pi * 0.05 ** 2 / 4 - 3e-3 / 60,
        36 - sqrt(2) - W / 1000, p * si.bar / si.psi - 20, p * si.bar - si.atm - 998 * si.g * 12 * si.foot, sin(radians(turn)) - 0.55]


def nl_operators(x, y):
    p, q = x > 1, y > 0.4
    return [
        sp.expit(x) - y ** 1.5, trunc(-7 * x), x if x <= 1 else 1 + 4 * (x - 1), p + q + (x == 1.8125) + (y == 1.8125),
        (p and q) + 2 * (p or q), (p or not q) + 2 * (p == q), (p + q >= 2) + 2 * (p + q <= 1) + 4 * (p + q == 1), x - 5, -5 - y, -x * y]


def day(*parts):
    return (datetime(*parts) - datetime(1970, 1, 1)) / timedelta(days=1)


def split(numbers):
    return [part for number in numbers for part in (number.real, number.imag)]


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-15)


DECAY = np.array([[0, 1, 2, 3, 4], [101, 62, 39, 21, 14], [4, 3.3, 2.8, 2.4, 2]])
OTHER_DECAY = np.array([[0, 1, 2, 3], [50, 26, 12, 6.5], [2, 2, 1, 1]])
LINE = np.array([1.1, 2.9, 5.2, 6.8])
HEAT = 998 * 4.18 / 60000  # kW for each L/min and kelvin
PIPE = 1000 * pi * 0.05 ** 2 / 4 * 2 / 5  # L/s for each m/s
FALL = sqrt(4 * si.g)

MODELS = {
    "whole-arrays.nle": whole_arrays, "functions.nle": functions, "calculus.nle": calculus, "complex.nle": complex_numbers,
    "tables.nle": tables, "constants.nle": constants, "units.nle": units, "operators.nl": nl_operators,
    "names.nle": lambda s, p, kg, R: [sp.gamma(s) - 2 * (p - 6), kg + 4 - 5 * R],
    "phasor.nle": lambda a, b: split([10j - (3 + 4j) * complex(a, b)]),
    "includes.nle": lambda H, Q: [H - (42 - Q / 20), H - 30 - Q * Q / 100],
    "unit-names.nle": lambda x: [x - 1],
    "heater.nle": lambda T: [24 - 12 * HEAT * (T - 15)],
    "uncertainty.nle": lambda g, total: [2.84 - 2 * pi * sqrt(2 / g), total - 15],
    "weighted.nle": lambda A, tau: (DECAY[1] - A * np.exp(-DECAY[0] / tau)) / DECAY[2],
    "line.nle": lambda a, b: (LINE - a - b * np.arange(4)) / (0.05 * LINE),
    "can.nle": lambda r, h: [330 - pi * r * r * h, h - 12, 2 * pi * r * (r + h) / 1e4],
    "profit.nle": lambda x, y, z: [-(x + y), x + y - 4, z - 2 * log(1 + x) - log(1 + y)],
    "fold.nle": lambda x: [x ** 3 - 3 * x],
    "saved.nle": lambda v, Q: [v - FALL, Q - PIPE * v, -Q],
    "ampl.nl": lambda x, y, z: [x + y - 3, (x - 3) ** 2 + (y - 3) ** 2 + (z - 3) ** 2],
    "infeasible.nl": lambda x: [2 - x],
    "binary.nl": lambda a, b, c, d: [25 - a * b * c * d, a * a + b * b + c * c + d * d - 40, a * d * (a + b + c) + c],
    "minibex.bch": lambda x, y: [sin(y) / y - x, 4 * (x - 1) ** 2 + y],
}

# The lists of unit-names.nle: the unit of each, and its elements, in SI. A column of mercury weighs 13,595.1 kg/m³, by convention.
MERCURY, WATER = 13595.1 * si.g, 1000 * si.g
UNIT_NAMES = [value / unit for unit, values in (
    (1e-12, [1, si.inch, si.foot, si.yard, si.mile, si.nautical_mile, si.angstrom, si.au, 1e3, 1e-6, 1e-6, 1e-9]),
    (1, [si.hectare, si.acre]), (1e-9, [si.liter, 1e-6, si.gallon, si.gallon_imp, si.fluid_ounce, si.barrel]),
    (1, [si.minute, si.hour, si.day, si.week, si.Julian_year]), (1e-3, [1, 1e3, si.pound, si.oz, si.slug, si.short_ton, si.long_ton]),
    (1, [1e3, 1e3 * si.pound]), (1e-6, [1, si.kgf, si.lbf, 1e3 * si.lbf, si.dyn]),
    (1, [si.bar, si.torr, si.atm, si.psi, 1e3 * si.psi, si.psi / 144, MERCURY / 1e3, MERCURY * si.inch]),
    (1, [WATER / 1e3, WATER / 1e2, WATER * si.inch]),
    (1e-9, [1, 1, si.hour, si.calorie, 1e18 * si.eV, si.Btu, 1e3 * si.Btu, 1e6 * si.Btu, si.erg]),
    (1, [1, 1, si.hp, 75 * si.kgf, 12000 * si.Btu / si.hour]), (1, [274.15, 274.15, 460.67 / 1.8, 460.67 / 1.8, 5]), (1e-3, [1, 1 / 1.8]),
    (1e-9, [1e-2, 1e-6, 1]), (1e-6, [1, si.degree, si.degree, si.arcmin, si.arcsec, 2 * pi]), (1, [2 * pi, 1e3, 1]),
    (1e-6, [si.gallon / 60, si.foot ** 3 / 60]), (1e-3, [si.mph, si.knot, 0.1, 1e-3]), (1e-6, [1e-4, 1e-6]), (1e-3, [1, 1e-3, si.hour]),
    (1e-9, [1, 1e-6, 1e-6]), (1, [1, 1e3, 1, 1]), (1e-6, [1, 1e-4, 1]), (1, [1, 1, 1e3, 1, 1, 1])) for value in values]


# Commands. Each function gives facts by their paths, in nested dicts and lists.

def integrals():
    def area(a):
        return quad(lambda t: exp(-a * t * t), 0, a)[0]
    a = root(lambda a: area(a) - 0.5, 0, 2)
    slope = 2 * sin(a * a) - (1 - cos(a * a)) / (a * a)
    return {"variables": {"a": a, **array("I", [sqrt(pi), -4, 0.5, slope, -2, -8 / 3])}}


def water():
    states, wet, boiling = [IAPWS97(P=3, T=T) for T in (300, 700)], IAPWS97(P=3, x=0.25), [IAPWS97(P=3, x=x).h for x in (0, 1)]
    enthalpies = (500, 2000, 3000)
    found = [IAPWS97(P=3, h=h) for h in enthalpies]
    return {"variables": {"hot": found[2].T - 273.15}, "shown": {
        **array("enthalpy", [s.h for s in states]), **array("entropy", [s.s for s in states]), **array("energy", [s.u for s in states]),
        **array("volume", [1000 * s.v for s in states]), **array("capacity", [s.cp for s in states]),
        "psat": IAPWS97(T=500, x=0).P, "tsat": wet.T, "hx": wet.h, "sx": wet.s, "vx": 1000 * wet.v,
        **array("t_ph", [s.T for s in found]), **array("s_ph", [s.s for s in found]),
        **array("x_ph", [(h - boiling[0]) / (boiling[1] - boiling[0]) for h in enthalpies])}}


def gases():
    # The JANAF tables at 298.15 K and 1 bar: cp, the enthalpy of formation and s, for a mole; then the molar mass in grams.
    table = {
        "N2": [29.124, 0, 191.609, 28.0134], "O2": [29.376, 0, 205.147, 31.9988], "CO2": [37.129, -393522, 213.795, 44.0095],
        "H2O": [33.590, -241826, 188.834, 18.01528], "CO": [29.142, -110527, 197.653, 28.0101], "H2": [28.836, 0, 130.680, 2.01588],
        "CH4": [35.639, -74873, 186.251, 16.04246], "Ar": [20.786, 0, 154.845, 39.948]}
    air = {"N2": 0.78084, "O2": 0.209476, "Ar": 0.009365, "CO2": 0.000319}
    table["air"] = sum(share * (np.array(table[gas]) - [0, 0, si.R * log(share), 0]) for gas, share in air.items())
    return {"variables": {
        name: value for gas, (cp, h, s, mass) in table.items()
        for name, value in array(gas, [1000 * cp / mass, 1000 * h / mass, 1000 * (s - si.R * log(2)) / mass, mass]).items()}}


def heater():
    rise = 24 / (6 * HEAT)
    slopes = {"flow": -rise / 6, "rho": -rise / 998, "cp": -rise / 4.18, "Q": rise / 24}
    return {
        "variables": {"Tout": 20 + rise}, "shown": {"rise": rise},
        "sensitivities": {"Tout": {**slopes, "Tin": 1 / 1.8}, "rise": {**slopes, "Tin": 0}}}


def uncertainty():
    g = 4 * pi * pi * 2 / 2.84 ** 2
    none = dict.fromkeys(["L", "T", "share", "m[1]", "m[2]", "w[1]", "w[2]", "twice", "z.re", "z.im"], 0)
    return {"variables": {"g": g, "total": 15}, "shown": {"size": 5}, **budget(
        g={**none, "L": g * 0.01 / 2, "T": 2 * g * 0.02 / 2.84}, size={**none, "z.re": 0.06, "z.im": 0.08},
        total={**none, "m[1]": 0.1, "m[2]": 0.4, "w[1]": 0.1, "w[2]": 0.4, "share": 0.2, "twice": 0.1})}


def budget(**effects):
    """From each result's change for one standard uncertainty of each source."""
    totals = {name: hypot(*changes.values()) for name, changes in effects.items()}
    return {"uncertainties": totals, "contributions": {
        name: {source: (change / totals[name]) ** 2 for source, change in changes.items()} for name, changes in effects.items()}}


def fit(names, curve, slopes, start, y, sigma):
    found = least_squares(lambda p: (y - curve(*p)) / sigma, start, lambda p: -np.array(slopes(*p)).T / sigma[:, None],
                          xtol=1e-15, ftol=1e-15, gtol=1e-15)
    covariance, chi, freedom = np.linalg.inv(found.jac.T @ found.jac), 2 * found.cost, len(y) - 2
    errors = np.sqrt(np.diag(covariance))
    reach = root(lambda t: sp.stdtr(freedom, t) - 0.975, 1, 20) * errors
    return {
        "variables": dict(zip(names, found.x)), "sumOfSquares": chi, "chiSquared": chi, "residuals": list(found.fun),
        "rSquared": 1 - chi / sum(((y - np.average(y, weights=sigma ** -2)) / sigma) ** 2), "standardErrors": dict(zip(names, errors)),
        "confidenceIntervals": {name: [value - r, value + r] for name, value, r in zip(names, found.x, reach)},
        "correlations": {name: dict(zip(names, row)) for name, row in zip(names, covariance / np.outer(errors, errors))},
        "residualStandardDeviation": sqrt(chi / freedom), "observations": len(y), "residualDegreesOfFreedom": freedom}


def decay(t, y, sigma):
    facts = fit(["A", "tau"], lambda A, tau: A * np.exp(-t / tau),
                lambda A, tau: [np.exp(-t / tau), A * t / tau ** 2 * np.exp(-t / tau)], [80, 2], y, sigma)
    facts["shown"] = {"half": log(2) * facts["variables"]["tau"]}
    facts["standardErrors"]["half"] = log(2) * facts["standardErrors"]["tau"]
    facts["confidenceIntervals"]["half"] = [log(2) * end for end in facts["confidenceIntervals"]["tau"]]
    return facts


def line():
    t = np.arange(4)
    facts = fit("ab", lambda a, b: a + b * t, lambda a, b: [t ** 0, t], [1, 1], LINE, 0.05 * LINE)
    errors = facts["standardErrors"]
    return {**facts, **budget(a={"(readings)": errors["a"], "offset": 0.05}, b={"(readings)": errors["b"], "offset": 0})}


def can():
    # The height is the diameter, so lengths grow as the volume to the power 1/3 and the metal to the power 2/3.
    r = (330 / (2 * pi)) ** (1 / 3)
    metal = 6 * pi * r * r / 1e4
    price = 2 * metal / (3 * 330)
    return {
        "variables": {"r": r, "h": 2 * r}, "objective": metal, "shown": {"metal": metal}, "multipliers": {"holds": price, "shelf": 0},
        "active": [{"multiplier": price}], **budget(r={"volume": r / 330}, h={"volume": 2 * r / 330}, metal={"volume": 3 * price})}


def profit(money):
    # Both slopes equal the multiplier: 2/(1 + x) = 1/(1 + y).
    y = (money - 1) / 3
    return {"x": money - y, "y": y, "z": 1, "objective": 2 * log(1 + money - y) + log(1 + y) - 1}


def pipe():
    Q = PIPE * FALL
    facts = budget(Q={"D": 0.02 * Q}, most={"D": 0.02 * Q})
    facts["uncertainties"]["v"] = 0
    return {
        "variables": {"v": FALL, "Q": Q}, "objective": Q, "shown": {"most": Q}, "multipliers": {"fall": PIPE, "carry": 1},
        "active": [{"multiplier": PIPE}, {"multiplier": 1}], **facts}


def array(name, values):
    return {f"{name}[{k}]": value for k, value in enumerate(values, 1)}


def folds(*places):
    return {"events": [{"values": {"p": x ** 3 - 3 * x, "x": x, "square": x * x}} for x in places]}


FLOW = root(lambda Q: 41 - 0.4 * (Q - 20) - 30 - Q * Q / 100, 20, 40)
BEST = profit(4)
NEAREST = {"values": [2.5, 0.5, 5], "duals": [-1], "ipopt_zL_out": [0, 0, 4], "ipopt_zU_out": [0, -4, 0]}

# By a part of the command line. The first that fits is taken.
COMMANDS = {
    "solve includes.nle": {"variables": {"Q": FLOW, "H": 30 + FLOW * FLOW / 100}},
    "eval includes.nle": {"point": {"H": 35, "Q": 10}, "equations": [
        {"residual": 35 - 41.5, "gradient": {"H": 1, "Q": 1 / 20}}, {"residual": 35 - 31, "gradient": {"H": 1, "Q": -0.2}}]},
    "integrals.nle": integrals(), "water.nle": water(), "gases.nle": gases(),
    "--set Z=1+2j": {"variables": {"I.re": 4, "I.im": 2}, "shown": {"S.re": 20, "S.im": 40}},
    "--free Z": {"variables": {"Z.re": 0, "Z.im": 5}},
    "--set flow=6": heater(),
    "--free flow": {"variables": {"flow": 24 / (25 * HEAT)}},
    "roots heater.nle": {"roots": [{"variables": {"Tout": 15 + 2 / HEAT}}]},
    "eval heater.nle": {"point": {"Tout": 40}, "equations": [{"residual": 24 - 300 * HEAT, "gradient": {"Tout": -12 * HEAT}}]},
    "--cases": {"rows": [{"inputs": {"Q": 12}, "values": {"Tout": 15 + 1 / HEAT}}]},
    "solve uncertainty.nle": uncertainty(),
    "--samples": {"variables": {"x": 2}, "samples": {"count": 200}, **budget(x={"a": 0.02 / 12})},
    "a=4,32": {"rows": [{"inputs": {"a": x ** 3 / 2}, "values": {"x": x, "u(x)": 0.02 / (3 * x * x)}} for x in (2, 4)]},
    "decay-2.csv": decay(*OTHER_DECAY), "weighted.nle": decay(*DECAY), "line.nle": line(), "solve can.nle": can(),
    "solve profit.nle": {
        "variables": BEST, "shown": BEST, "objective": BEST["objective"], "multipliers": {"spend": 0.5}, "active": [{"multiplier": 0.5}],
        "sensitivities": {name: {"budget": slope} for name, slope in zip(BEST, (2 / 3, 1 / 3, 0, 0.5))}},
    "minibex.bch": {"variables": {"x": 1, "y": 1}, "objective": 1},
    "eval profit.nle": {"point": {"x": 1, "y": 3, "z": 2}, "equations": [
        {"residual": -4, "gradient": {"x": -1, "y": -1}}, {"residual": 0, "gradient": {"x": 1, "y": 1}},
        {"residual": log(16) - 2, "gradient": {"x": 1, "y": 0.25, "z": -1}}]},
    "sweep profit.nle": {"rows": [{"inputs": {"budget": money}, "values": profit(money)} for money in (4, 7)]},
    "compare profit.nle": {"results": [BEST, BEST]},
    "p=-3:3": folds(-1, 1), "p=3:-3": folds(1, -1), "x^3 = p*x": {"events": [{"values": {"p": 0, "x": 0}}]},
    "objno=2": {"values": [3, 0, 5], "duals": [1], "ipopt_zL_out": [0, -1, -1]}, "-AMPL": NEAREST,
    "saved.nle": pipe(),
}

# These whole numbers are counts, places and codes, which a reader checks. Every other number must have its value above.
COUNT = re.compile(r"""exit | code | objno | \.tables.* | .*\.(line | index | failed)
                     | \.(degreesOfFreedom | unknowns | equations | inequalities | fits | relations | solved)""", re.VERBOSE)

# SciPy before 1.15 has the constants of 2018. The polynomials of the gases are fits to newer data than JANAF's.
TOLERANCES = {"constants.nle": (3e-9, 1e-8), "gases.nle": (4e-3, 1e-2)}


def flatten(value, path):
    if isinstance(value, dict):
        return {leaf: number for key, part in value.items() for leaf, number in flatten(part, f"{path}.{key}").items()}
    if isinstance(value, list):
        return {leaf: number for k, part in enumerate(value) for leaf, number in flatten(part, f"{path}[{k}]").items()}
    return {path: value}


def model_pairs(name, facts):
    for point in "AB":
        expected = MODELS[name](*map(float, facts[f"point {point}"].split()))
        yield from zip(expected, map(float, facts[f"residuals at {point}"].split()), strict=True)
    if name == "unit-names.nle":
        yield from zip(UNIT_NAMES, map(float, facts["their values"].split()), strict=True)


def command_pairs(command, facts):
    answer = next((answer for part, answer in COMMANDS.items() if part in command), {})
    by_path = flatten(answer, "")
    for path, text in facts.items():
        if COUNT.fullmatch(path):
            continue
        if text.endswith(" (number)"):
            yield by_path[path], float(text.split()[0])
        elif "-AMPL" in command:
            yield from zip(answer[path], map(float, text.split()), strict=True)


checked, faults = 0, []
for section in Path(__file__).with_name("recorded.txt").read_text(encoding="utf-8").split("## ")[1:]:
    heading, *lines = section.splitlines()
    kind, subject = heading.split(" ", 1)
    facts = dict(fact.split(" = ", 1) for fact in lines if " = " in fact)
    pairs, usual = (model_pairs, (1e-13, 1e-14)) if kind == "model" else (command_pairs, (1e-8, 1e-12))
    relative, absolute = next((pair for name, pair in TOLERANCES.items() if name in subject), usual)
    for position, (ours, theirs) in enumerate(pairs(subject, facts), 1):
        if not (isclose(ours, theirs, rel_tol=relative, abs_tol=absolute) or isnan(ours) and isnan(theirs)):
            faults.append((heading, position, ours, theirs))
        checked += 1
assert not faults, faults
print(checked, "numbers agree")
