"""Checks the residuals in recorded.txt against the same models written out in Python. Run: python3 check.py"""
from math import (acos, acosh, asin, asinh, atan, atan2, atanh, ceil, copysign, cos, cosh, erf, erfc, exp, expm1, floor, hypot, isclose,
                  isnan, log, log10, log1p, log2, nan, pi, sin, sinh, sqrt, tan, tanh)
from pathlib import Path

LEVELS = [10.1, 6.0, 3.7, 2.2, 1.4]


def statements(T, a, b, c, *rest):
    u, late, h, w = rest[:5], rest[6], 1 / 4, [None, 0.2, 0.5, 0.3]
    k = 5 * exp(-h / T)
    return [
        a + b - 1, b - a, a - b - 0.5, c - T, a - T, b - a, c - 2,
        *(u[i - 1] - 2 * u[i] + u[i + 1] + h * h * exp(u[i]) for i in (1, 2, 3)),
        *(w[i] * u[j] - 1 for i, j in ((1, 2), (1, 3), (2, 3))),
        u[1] - c, u[1] - 2 * c, u[2] - 2 * c, u[1] + u[3] - 1.2 * 1.5 * 1.3,
        a - (k * k / (4 + k * k) if T > 0.5 and b < 1 else 0), late + a + b - (c - T), a - b * k]


def arrays(v1, v2, v3, *rest):
    total = [v1, v1 + v2, v1 + v2 + v3]
    return [
        v2 + v3 / 2 - 1, v1 / 3 - 3, *(L - total[j] - 7 for L, j in zip(rest, (0, 0, 1, 0, 1, 2))),
        1 - 6 * rest[6], 4 * v1 + 12 * v3 - (rest[7] - rest[8])]


def operators(x, y):
    return [x - right for right in (
        512.25, -4 + 2 * y, -1.5 * x * y - 0.5, 152.501, -4, exp(y) + pi, 1 if y > 1 else 12, 1 if 0 < x <= y else 3,
        4 if x <= 1 else 5, 6 if x >= 1 else 7, log(x - 1) if x > 1 else y, 0 if x > 1 else nan,
        (x - 1) ** 3 + sqrt(y - 1) if y > 1 else nan)]


def functions(x, y):
    return [
        sin(x) - cos(y), tan(x) - atan(y), asin(x / 2) - acos(y / 2), atan2(x, -y), sinh(x) - cosh(y), tanh(x) - asinh(y),
        acosh(1 + x) - atanh(y / 2), exp(x) - expm1(y), log(x / y), log1p(x) - log10(y), log2(x) - sqrt(y), -x ** (1 / 3) - x ** y,
        hypot(x, y) - hypot(x, y, 2), abs(x - 1) - copysign(1, y - 1), min(x, y, 1) - max(x, y), floor(-3 * x) - ceil(3 * y),
        (-7 * x) % 2 - (7 * y) % -2, erf(x) - erfc(y), sin(x) - exp(y)]


def typed(x, y, theta, size, xy, j, m, dy, dt):
    return [
        x * x - y, x * x + 1 / x - y ** 23, pi * x - 1 - (2 * x - y / 4), 4 * x ** 3 + 2 * (x + 1) - 2 * pi - 1000 * x, x - y,
        theta + size - xy, x + y - 10, x - 3 - 2 * j, x - 3 * m, x - 1, x - 2011, x - dy / dt, x - y / 2, x + 1, x - 7]


MODELS = {
    "statements.nle": statements, "arrays.nle": arrays, "operators.nle": operators, "functions.nle": functions, "typed.nle": typed,
    "names.nle": lambda g, b, re, im, mean, norm, s, std, kg: [
        g + 100 - (re - im + 9), 2 * g + mean / norm - 8 * b, sin(s) - 5 * std - kg],
    "utf16.nle": lambda x: [x * x - 2],
    "windows-1252.nle": lambda x: [x * x - 6],
    "tables.nle": lambda x: [0.5 * x - 1201.75, 1.5 * x + 23, x - 2.5, 2 * x + 1.25, 1.25 * x - 1200.5, 2.5 * x - 1300],
    "fit.nle": lambda A, k: [level - A * exp(-k * t) for t, level in enumerate(LEVELS)],
    "circle.nle": lambda x, y: [x * x + y * y - 25, x - y - 1],
    "saved.nle": lambda d: [9 * pi * d - 8 * pi, 0.101 - 9.81 * d, 0.06 - 19.62 * d],
    "ampl.nl": lambda flow, head: [flow * head - 6, exp(flow) + 3 * head - 20],
    "minibex.bch": lambda x1, x2, a, b: [x1 * x1 + x2 - 64, x1 * a - b, x2 * a - 2 * b],
}

checked = 0
for section in Path(__file__).with_name("recorded.txt").read_text(encoding="utf-8").split("## model ")[1:]:
    name, *lines = section.split("\n\n")[0].splitlines()
    facts = dict(line.split(" = ") for line in lines if " = " in line)
    for point in "AB":
        expected = MODELS[name](*map(float, facts[f"point {point}"].split()))
        recorded = map(float, facts[f"residuals at {point}"].split())
        for row, (ours, theirs) in enumerate(zip(expected, recorded, strict=True), 1):
            assert isclose(ours, theirs, rel_tol=1e-13, abs_tol=1e-14) or isnan(ours) and isnan(theirs), (name, point, row, ours, theirs)
            checked += 1
print(checked, "residuals agree")
