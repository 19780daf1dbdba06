# Each paragraph defines one function, after those that it calls. A file gets only the paragraphs that it needs.

$DEGREE = 0.017453292519943295

$TWO_OVER_ROOT_PI = 1.1283791670955126

def $elements(name, *ranges):
    """The names of an array's elements, from the first and last value of each index."""
    firsts = [first for first, _ in ranges]
    offsets = np.ndindex(*(last - first + 1 for first, last in ranges))
    return [name + "[" + ",".join(str(first + k) for first, k in zip(firsts, offset)) + "]" for offset in offsets]

def $counters(*sizes):
    """The counters of nested loops, each as an array with an entry for every pass."""
    return np.indices(sizes).reshape(len(sizes), -1)

def $elementwise(function):
    return np.vectorize(lambda *arguments: function(*map(np.double, arguments)), otypes=[float])

def $choose(condition, then, otherwise):
    """A condition is 1, 0, or NaN where it is undefined. Nothing of the value that is not chosen reaches the result."""
    return np.where(condition == 0, otherwise, np.where(np.isnan(condition), np.nan, then))

def $defined(a, b, value):
    return np.where(np.isnan(a) | np.isnan(b), np.nan, value)

def $less(a, b):
    return $defined(a, b, a < b)

def $at_most(a, b):
    return $defined(a, b, a <= b)

def $equal(a, b):
    return $defined(a, b, a == b)

def $unequal(a, b):
    return $defined(a, b, a != b)

def $whole_power(a, n):
    """By squaring, as the model's own evaluator does."""
    power = a
    for bit in bin(abs(n))[3:]:
        power = power * power * a if bit == "1" else power * power
    return 1.0 / power if n < 0 else power

def $power(a, b):
    """NumPy's NaN^0 and 1^NaN are 1, which would make an undefined point look defined."""
    return $defined(a, b, np.power(a, b))

def $hypotenuse(a, b):
    return $defined(a, b, np.hypot(a, b))

def $round(a):
    """Halves go away from zero."""
    return np.trunc(a) + np.where(np.abs(a - np.trunc(a)) >= 0.5, np.sign(a), 0.0)

def $mod(a, b):
    """a - b * floor(a / b), which has the sign of b."""
    rest = np.fmod(a, b)
    return np.where(rest == 0, 0.0, np.where((rest < 0) != (b < 0), rest + b, rest))

def $nonnegative(a):
    return np.where(a >= 0, a, np.nan)

def $sec(a):
    return 1.0 / np.cos(a)

def $csc(a):
    return 1.0 / np.sin(a)

def $cot(a):
    return 1.0 / np.tan(a)

def $wave(degrees, quadrants_ahead):
    """Whole quadrants are taken off with no rounding, so that the values 0, 1/2 and 1 are exact."""
    turn = np.fmod(degrees, 360.0)
    quadrants = np.rint(turn / 90)
    rest = turn - 90 * quadrants
    quadrant = (quadrants + quadrants_ahead) % 4
    cosine = np.cos(rest * $DEGREE)
    sine = np.where(np.abs(rest) == 30, rest / 60, np.where(np.abs(rest) == 45, rest / 45 * cosine, np.sin(rest * $DEGREE)))
    return np.where(quadrant % 2 == 1, cosine, sine) * np.where(quadrant < 2, 1, -1) + 0.0

def $sind(a):
    return $wave(a, 0)

def $cosd(a):
    return $wave(a, 1)

def $tand(a):
    return $wave(a, 0) / $wave(a, 1)

def $in_degrees(angle, is_whole):
    return np.where(is_whole, np.rint(angle / $DEGREE), angle / $DEGREE)

def $asind(a):
    return $in_degrees(np.arcsin(a), 2 * a == np.floor(2 * a))

def $acosd(a):
    return $in_degrees(np.arccos(a), 2 * a == np.floor(2 * a))

def $atand(a):
    return $in_degrees(np.arctan(a), np.abs(a) == 1)

def $logistic(a):
    return np.exp(np.minimum(a, 0.0)) / (1 + np.exp(-np.abs(a)))

def $logisticpdf(a):
    return np.exp(-np.abs(a)) / np.square(1 + np.exp(-np.abs(a)))

def $softplus(a):
    return np.maximum(a, 0.0) + np.log1p(np.exp(-np.abs(a)))

$erf = $elementwise(math.erf)

$erfc = $elementwise(math.erfc)

@$elementwise
def $exprel(n, x):
    """The nth derivative of (exp(x) - 1) / x: a series of positive terms, or far from zero y[n] = (exp(x) - n * y[n-1]) / x."""
    if n not in range(21):
        return np.nan
    if abs(x) <= 2 * n + 1:
        total = term = 1 / (n + 1)
        k = 1
        while term > 1e-17 * total:
            term *= (x * (n + k) / k if x > 0 else -x) / (n + k + 1)
            total += term
            k += 1
        return total if x > 0 else total * np.exp(x)
    y = np.expm1(x) / x
    for k in range(1, int(n) + 1):
        y = (np.exp(x) - k * y) / x
    return y

@$elementwise
def $erfcx(n, x):
    """The nth derivative of exp(x^2) * erfc(x), by y[n+1] = 2 * x * y[n] + 2 * n * y[n-1]: backward where forward would cancel."""
    if n not in range(21):
        return np.nan
    if x > 5 or x * np.sqrt(2 * n) > 1:
        ratio = 0.0
        product = 1.0
        for k in range(int((np.sqrt(2 * n) + 20 / x) ** 2 / 2) + 12, 0, -1):
            ratio = k / (ratio / 2 - x)
            product *= ratio if k <= n else 1.0
        return product * ($TWO_OVER_ROOT_PI / 2 / (x - ratio / 2))
    y = np.exp(x * x) * math.erfc(x)
    addend = -$TWO_OVER_ROOT_PI
    for k in range(1, int(n) + 1):
        y, addend = 2 * x * y + addend, 2 * k * y
    return y

@$elementwise
def $invert_erf(y, tail):
    """The z with erf(z) = y, given also 1 - |y| with all its digits. Newton's method, in the tails on the logarithm of erfc."""
    if not tail > 0:
        return y * np.inf if tail == 0 else np.nan
    z = abs(y) / $TWO_OVER_ROOT_PI if tail > 0.5 else np.sqrt(-np.log(tail))
    for _ in range(7):
        if tail > 0.5:
            z -= (math.erf(z) - abs(y)) * np.exp(z * z) / $TWO_OVER_ROOT_PI
        else:
            scaled = $erfcx(0, z)
            z += (np.log(scaled) - z * z - np.log(tail)) * scaled / $TWO_OVER_ROOT_PI
    return -z if y < 0 else z

def $erfinv(y):
    return $invert_erf(y, 1 - np.abs(y))

def $norminv(p):
    return math.sqrt(2) * $invert_erf(2 * p - 1, 2 * np.minimum(p, 1 - p))

def $normpdf(x):
    return 0.3989422804014327 * np.exp(-0.5 * x * x)

def $normcdf(x):
    return 0.5 * $erfc(-x / math.sqrt(2))

@$elementwise
def $lambertw(n, x):
    """The nth derivative of Lambert's W. The value comes by Halley's method, from a series at the branch point or Winitzki's form."""
    if n not in range(21) or not x >= -0.36787944117144233:
        return np.nan
    q = np.sqrt(2 * max(math.e * x + 1, 0.0))
    if x < -0.25:
        w = -1 + q * (1 + q * (-1 / 3 + q * (11 / 72 - q * 43 / 540)))
    else:
        w = np.log1p(x) * (1 - np.log1p(np.log1p(x)) / (2 + np.log1p(x)))
    for _ in range(3 if q > 1e-3 else 0):
        miss = w - x * np.exp(-w)
        w -= miss / (1 + w - (w + 2) * miss / (2 * w + 2))
    if n == 0:
        return w
    # A polynomial in 1 / (1 + w), times (exp(-w) / (1 + w))^n.
    c = [1.0]
    for m in range(1, int(n)):
        c = [(k - 2 * m + 1) * own - m * lower for k, (own, lower) in enumerate(zip(c + [0.0], [0.0] + c))]
    return np.polyval(c, 1 / (1 + w)) * (np.exp(-w) / (1 + w)) ** n

@$elementwise
def $gamma(x):
    try:
        return math.gamma(x)
    except (ValueError, OverflowError):
        return np.inf if x > 0 else np.nan

def $factorial(x):
    return $gamma(x + 1)

@$elementwise
def $log_gamma(x):
    try:
        return math.lgamma(x)
    except (ValueError, OverflowError):
        return np.inf if x > 0 else np.nan

def $positive_polygamma(n, x):
    """For x > 0: steps of 1 up to where Stirling's series, with the Bernoulli numbers to B10, is exact."""
    total = 0.0
    while x < 25 + 4 * n:
        total += x ** (-n - 1)
        x += 1
    total += (-np.log(x) if n == 0 else x ** -n / n) + x ** (-n - 1) / 2
    factor = x ** (-n - 2) * (n + 1) / 2
    for k, bernoulli in enumerate([1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66], 1):
        total += factor * bernoulli
        factor *= (2 * k + n) * (2 * k + n + 1) / ((2 * k + 1) * (2 * k + 2) * x * x)
    return (-total if n % 2 == 0 else total) * math.factorial(int(n))

@$elementwise
def $polygamma(n, x):
    """The nth derivative of digamma. By the reflection formula, psi(n, x) - (-1)^n * psi(n, 1 - x) has the period 1."""
    if n not in range(21) or np.isnan(x) or (x <= 0 and x == np.floor(x)):
        return np.nan
    if x > 0:
        return $positive_polygamma(n, x)
    mirrored = $positive_polygamma(n, 1 - x) - $positive_polygamma(n, np.ceil(x) - x)
    return $positive_polygamma(n, x - np.floor(x)) + (mirrored if n % 2 == 0 else -mirrored)

def $cell(knots, count, x):
    """The number of the cell of a table that holds x; NaN outside the table. A knot belongs to the cell after it."""
    return np.where((x >= knots[0]) & (x <= knots[-1]), np.minimum(np.searchsorted(knots, x, "right") - 1, count - 2), np.nan)

def $entry(numbers, index):
    return np.where(np.isnan(index), np.nan, numbers[np.nan_to_num(index).astype(int)])
