"""Prints reference.txt: values and derivatives of the language's functions, from mpmath.

usage: python3 reference.py [RANDOM_POINTS [SEED]] > reference.txt
A line is: name | arguments | value | gradient | lower triangle of the Hessian. An order has no derivative.
Derivatives are central differences, at a precision that is raised until they are resolved.
"""
import random
import sys

from mpmath import mp, mpf

COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 5
random.seed(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
even = random.uniform


def spread(least, greatest):
    return 10 ** even(least, greatest)


def signed(least, greatest):
    return random.choice([-1, 1]) * spread(least, greatest)


def betainc(a, b, x):
    if x > (a + 1) / (a + b + 2):
        return 1 - betainc(b, a, 1 - x)
    return x ** a * (1 - x) ** b / (a * mp.beta(a, b)) * mp.hyp2f1(a + b, 1, a + 1, x, maxterms=10 ** 6)


def gammainc(a, x):
    return mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, x, maxterms=10 ** 6)


def tcdf(x, df):
    tail = betainc(df / 2, mpf(0.5), df / (df + x * x)) / 2
    return tail if x < 0 else 1 - tail


def quantile(cdf, density, p):
    """Of a symmetric distribution, by Newton's method on the logarithms."""
    if p >= 0.5:
        return mpf(0) if p == 0.5 else -quantile(cdf, density, 1 - p)
    x = -min(mp.sqrt(-2 * mp.log(2 * p)), (1 - 2 * p) / p)
    while True:
        tail = cdf(x)
        step = mp.log(p / tail) * tail / (x * density(x))
        x *= mp.exp(step)
        if abs(step) < mpf(10) ** (-mp.dps // 2):
            return x


def norminv(p):
    return quantile(mp.ncdf, mp.npdf, p)


def tinv(p, df):
    scale = mp.sqrt(df) * mp.beta(df / 2, 0.5)
    return quantile(lambda x: tcdf(x, df), lambda x: (1 + x * x / df) ** (-(df + 1) / 2) / scale, p)


def erfcx(x):
    with mp.extradps(40):
        return mp.exp(x * x) * mp.erfc(x)


def voigt(x, sigma, gamma):
    if sigma == 0:
        return gamma / (mp.pi * (x * x + gamma * gamma))
    with mp.extradps(40 if gamma > 1e-30 else 340):
        return erfcx(mp.mpc(gamma, -x) / (abs(sigma) * mp.sqrt(2))).real / (abs(sigma) * mp.sqrt(2 * mp.pi))


def ellip_d(a):
    return lambda n, m: mp.pi / 2 * mp.rf(a, n) * mp.rf(0.5, n) / mp.factorial(n) * mp.hyp2f1(a + n, 0.5 + n, 1 + n, m)


def nth(function):
    return lambda n, x: mp.diff(function, x, int(n))


def bessel(largest):
    orders = [lambda: random.randint(0, 3), lambda: random.randint(-5, 40), lambda: even(-6, 12)]
    return lambda: (random.choice(orders)(), spread(-2, largest))


def near(centre):
    return centre * spread(-0.3, 0.3)


def order():
    return random.randint(1, 6)


POLES = [1e-100, -1e-9, -1 + 2e-16, -2 - 1e-12, -14 + 1e-11, -100.5, -160.00001]
WAVES = [(0, 1e-20), (1, 1e-60), (0, 2.404825557695773), (2, 0.7), (1, 30.0), (3, 1e5), (0, 1e9), (1, 1e15), (-2.3, 3e8),
         (100, 104.5), (100, 20.0),
         (0.5, 3.0), (-0.5, 1.0), (-3, 2.5), (60, 900.0), (250, 300.0)]
GROWTHS = [(0, 1e-20), (1, 1e-60), (2, 0.7), (1, 30.0), (0, 700.0), (100, 104.5), (100, 2.0), (0.5, 3.0), (-0.5, 1.0), (-3, 2.5),
           (250, 300.0)]

# The function, its chosen points, and a source of random ones.
FUNCTIONS = {
    "sec": (mp.sec, [0.0, 1e-9, 1.5707963267948966, 1e9], lambda: even(-9, 9)),
    "csc": (mp.csc, [1e-90, 3.141592653589793, 1.5707963, 1e9], lambda: even(-9, 9)),
    "cot": (mp.cot, [1e-90, 3.141592653589793, 1.5707963267948966, 1e9], lambda: even(-9, 9)),
    "sind": (lambda x: mp.sinpi(x / 180), [1e-99, 30.0, 180.00000000000003, 89.99999999, 1e15], lambda: even(-720, 720)),
    "cosd": (lambda x: mp.cospi(x / 180), [1e-99, 60.0, 90.00000000000001, 179.9999999, 1e15], lambda: even(-720, 720)),
    "tand": (lambda x: mp.tan(x * mp.pi / 180), [1e-99, 45.0, 90.00000000000001, -270.000001, 1e15], lambda: even(-720, 720)),
    "asind": (lambda x: mp.degrees(mp.asin(x)), [0.5, 1 - 1e-16, -1 + 1e-9], lambda: even(-1, 1)),
    "acosd": (lambda x: mp.degrees(mp.acos(x)), [0.5, 1 - 1e-16, -1 + 1e-9], lambda: even(-1, 1)),
    "atand": (lambda x: mp.degrees(mp.atan(x)), [1e-99, 1.0, -1e20], lambda: signed(-3, 3)),
    "exprel": (lambda x: mp.hyp1f1(1, 2, x), [0.0, 1e-99, -1e-8, 3.9, -4.1, -6.1, 40.0, 715.0, -1e9], lambda: signed(-3, 2)),
    "logistic": (lambda x: 1 / (1 + mp.exp(-x)), [0.0, 1e-12, 40.0, -700.0, 700.0, 3000.0], lambda: signed(-2, 2)),
    "logisticpdf": (lambda x: mp.sech(x / 2) ** 2 / 4, [0.0, 1e-12, -700.0], lambda: signed(-2, 2)),
    "softplus": (lambda x: mp.log1p(mp.exp(x)), [0.0, 1e-12, 40.0, -700.0, 700.0, 3000.0], lambda: signed(-2, 2)),
    "erfcx": (erfcx, [0.0, -26.0, 0.49, 0.72, 3.0, 24.9, 27.0, 1e4, 1e15], lambda: even(-6, 12)),
    "gamma": (mp.gamma, [1.0, 1.4616321449683622, 23.0, 170.2] + POLES, lambda: even(-20, 100)),
    "lgamma": (lambda x: mp.loggamma(x).real, [1 + 2e-16, 1 + 1e-8, 2 - 1e-10, -2.4570247382208006, 1e15, 1e200, -1e9 - 0.5] + POLES,
               lambda: even(-20, 40)),
    "digamma": (mp.digamma, [1.4616321449683622, -0.5040830082644554, 1e15, -1e9 - 0.3] + POLES, lambda: even(-20, 40)),
    "factorial": (mp.factorial, [0.0, 1e-20, 20.0, 127.3, 169.0, -1 + 1e-12, -3.000001], lambda: even(-20, 100)),
    "beta": (mp.beta, [(1.0, 1.0), (1e-9, 2.0), (1e6, 0.5), (3.5, 1e13), (400.0, 500.0)], lambda: (spread(-2, 3), spread(-2, 2))),
    "gammainc": (gammainc, [(1.0, 1.0), (3.0, 1e-40), (1e-8, 0.5), (2.0, 9.0), (5.0, 500.0), (5.0, 2e3), (1e4, 9900.0),
                            (1e6, 1001000.0), (300.0, 30.0)],
                 lambda: (lambda a: (a, near(a + 1)))(spread(-2, 3))),
    "betainc": (betainc, [(2.0, 3.0, 0.3), (1.0, 1.0, 0.7), (0.5, 0.5, 1 - 1e-15), (3.0, 2.0, 1e-40), (1e4, 2e4, 0.33), (1e-6, 5.0, 0.2),
                          (200.0, 30.0, 0.1), (4.0, 300.0, 0.6)], lambda: (spread(-1, 2.5), spread(-1, 2.5), even(0, 1))),
    "erfinv": (mp.erfinv, [0.0, 1e-99, 0.5, 0.75, 1 - 1e-16, -1 + 1e-9], lambda: even(-1, 1)),
    "normpdf": (mp.npdf, [0.0, 1e-9, 20.3, -37.1], lambda: even(-9, 9)),
    "normcdf": (mp.ncdf, [0.0, 1e-9, -0.99, -1.01, 8.0, 30.0, -20.3, -37.1], lambda: even(-9, 9)),
    "norminv": (norminv, [0.5 + 1e-15, 0.975, 1 - 1e-16, 1e-9, 1e-40, 1e-140], lambda: even(0, 1)),
    "tcdf": (tcdf, [(0.0, 4.0), (1e-9, 5.0), (2.0, 1.0), (-2.0, 2.0), (-1e40, 1.5), (-30.0, 1e3), (1.96, 1e6), (40.0, 20.0), (-3.0, 0.01)],
             lambda: (signed(-2, 1.5), spread(-0.5, 3))),
    "tinv": (tinv, [(0.975, 10.0), (0.5 + 1e-12, 3.0), (1e-40, 2.5), (1 - 1e-15, 30.0), (0.025, 1e5), (0.3, 0.05)],
             lambda: (even(0, 1), spread(0, 2.5))),
    "chi2cdf": (lambda x, df: gammainc(df / 2, x / 2), [(3.84, 1.0), (1e-30, 2.0), (900.0, 4.0), (1e4, 1.01e4)],
                lambda: (lambda df: (near(df), df))(spread(-1, 3))),
    "besselj": (mp.besselj, WAVES + [(0, 0.0), (1, 0.0), (2, -7.5), (3, -0.2)], bessel(2.5)),
    "bessely": (mp.bessely, WAVES, bessel(2.5)),
    "besseli": (mp.besseli, GROWTHS + [(0, 0.0), (1, 0.0), (2, -7.5), (3, -0.2), (1, 711.0)], bessel(2.5)),
    "besselk": (mp.besselk, GROWTHS, bessel(1.7)),
    "lambertw": (lambda x: mp.lambertw(x).real, [0.0, 1e-99, -0.3678794411714423, -0.36787944, -0.3678, -0.3, -0.24, 1.0, 1e20, 1e140,
                                                 1e308], lambda: spread(-2, 3) - 0.36),
    "ellipk": (mp.ellipk, [0.0, 1e-12, 0.49, 0.51, -0.51, 1 - 1e-16, 1 - 1e-8, -1e9, -1e100], lambda: 1 - spread(-3, 2)),
    "ellipe": (mp.ellipe, [0.0, 1e-12, 0.49, 0.51, -0.51, 1 - 1e-16, 1 - 1e-8, -1e9, -1e100], lambda: 1 - spread(-3, 2)),
    "voigt": (voigt, [(0.0, 1.0, 1.0), (1e-9, 2.0, 0.1), (7.0, 1.0, 1e-12), (10.9, 1.0, 1e-3), (11.1, 1.0, 1e-28), (20.0, 1.0, 1e-100),
                      (1e6, 0.3, 2.0), (2.0, 1e-7, 1.0), (0.3, 1.0, 10.5)], lambda: (signed(-1, 1.5), spread(-1, 1), spread(-3, 1))),
    "polygamma": (lambda n, x: mp.psi(int(n), x), [(1, 1e-50), (2, -3.5), (1, -7 + 1e-12), (18, 0.7), (18, 40.0), (3, 1e9)],
                  lambda: (order(), even(-9, 30))),
    "exprel_d": (lambda n, x: mp.hyp1f1(n + 1, n + 2, x) / (n + 1), [(18, -37.0), (18, 39.0), (3, 0.0)], lambda: (order(), signed(-1, 2))),
    "erfcx_d": (nth(erfcx), [(18, 0.16), (18, 0.17), (3, 1e3)], lambda: (order(), even(-3, 6))),
    "lambertw_d": (nth(lambda x: mp.lambertw(x).real), [(18, -0.36), (3, 0.0)], lambda: (order(), spread(-2, 3) - 0.36)),
    "ellipk_d": (ellip_d(0.5), [(18, -0.51), (18, 0.49), (3, 0.0)], lambda: (order(), 1 - spread(-3, 2))),
    "ellipe_d": (ellip_d(-0.5), [(18, -0.51), (18, 0.49), (3, 0.0)], lambda: (order(), 1 - spread(-3, 2))),
}


def differences(function, point, free):
    """The value, and the first and second differences with the product of their steps."""
    steps = [mp.ldexp(abs(x) or 1, -110) for x in point]

    def at(*moves):
        moved = list(map(mpf, point))
        for k, sign in moves:
            moved[k] += sign * steps[k]
        return function(*moved)

    value = at()
    sides = {k: (at((k, 1)), at((k, -1))) for k in free}
    first = [(sides[k][0] - sides[k][1], 2 * steps[k]) for k in free]
    second = [(sum(sides[j]) - 2 * value, steps[j] ** 2) if j == k
              else (sum(s * t * at((j, s), (k, t)) for s in (1, -1) for t in (1, -1)), 4 * steps[j] * steps[k])
              for j in free for k in free if k <= j]
    return value, first, second


def line(name, function, point):
    has_order = name.startswith(("bessel", "polygamma")) or name.endswith("_d")
    for mp.dps in (110, 200, 450):
        value, first, second = differences(function, point, range(int(has_order), len(point)))
        noise = abs(value) * mpf(10) ** (22 - mp.dps)
        if all(abs(difference) > noise for difference, _ in first + second):
            break
    derivatives = [[difference / step if abs(difference) > noise else 0 for difference, step in part] for part in (first, second)]
    return " | ".join([name] + [" ".join(repr(float(x)) for x in part) for part in [point, [value]] + derivatives])


for name, (function, chosen, draw) in FUNCTIONS.items():
    drawn = [draw() for _ in range(COUNT * (3 if name.startswith("bessel") else 1))]
    for point in chosen:
        print(line(name, function, point if isinstance(point, tuple) else (point,)), flush=True)
    for point in drawn:
        print(line(name, function, [float(f"{x:.6g}") for x in (point if isinstance(point, tuple) else (point,))]), flush=True)
