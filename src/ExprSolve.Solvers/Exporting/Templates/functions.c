// Each paragraph defines one function, after those that it calls. A file gets only the paragraphs that it needs.
// C# shares them: see CodeTemplates.ToCSharp for the little that is translated.

static const double $PI = 3.141592653589793;

static const double $DEGREE = 0.017453292519943295;

static const double $ROOT_TWO = 1.4142135623730951;

static const double $TWO_OVER_ROOT_PI = 1.1283791670955126;

// A condition is 1, 0, or NaN where it is undefined. Nothing of the value that is not chosen reaches the result.
static inline double $choose(double condition, double then, double otherwise)
{
    return condition == 0.0 ? otherwise : isnan(condition) ? condition : then;
}

static inline double $less(double a, double b) { return a < b ? 1.0 : a >= b ? 0.0 : NAN; }

static inline double $at_most(double a, double b) { return a <= b ? 1.0 : a > b ? 0.0 : NAN; }

static inline double $equal(double a, double b) { return a == b ? 1.0 : a < b || a > b ? 0.0 : NAN; }

static inline double $unequal(double a, double b) { return 1.0 - $equal(a, b); }

static inline double $square(double a) { return a * a; }

// By squaring, for n from -16 to 16.
static inline double $whole_power(double a, int n)
{
    int size = n < 0 ? -n : n;
    double power = 1.0;
    for (int bit = 16; bit > 0; bit /= 2)
        power = (size & bit) != 0 ? power * power * a : power * power;
    return n < 0 ? 1.0 / power : power;
}

// The library's NaN^0 and 1^NaN are 1, which would make an undefined point look defined.
static inline double $power(double a, double b) { return isnan(a) || isnan(b) ? NAN : pow(a, b); }

static inline double $hypotenuse(double a, double b) { return isnan(a) || isnan(b) ? NAN : hypot(a, b); }

static inline double $sign(double a) { return a > 0.0 ? 1.0 : a < 0.0 ? -1.0 : a == 0.0 ? 0.0 : NAN; }

static inline double $min(double a, double b) { return a <= b || isnan(a) ? a : b; }

static inline double $max(double a, double b) { return a >= b || isnan(a) ? a : b; }

// a - b * floor(a / b), which has the sign of b.
static inline double $mod(double a, double b)
{
    double rest = fmod(a, b);
    return rest == 0.0 ? 0.0 : (rest < 0.0) != (b < 0.0) ? rest + b : rest;
}

static inline double $nonnegative(double a) { return a >= 0.0 ? a : NAN; }

static inline double $sec(double a) { return 1.0 / cos(a); }

static inline double $csc(double a) { return 1.0 / sin(a); }

static inline double $cot(double a) { return 1.0 / tan(a); }

// Whole quadrants are taken off with no rounding, so that the values 0, 1/2 and 1 are exact.
static inline double $wave(double degrees, int quadrants_ahead)
{
    if (!isfinite(degrees))
        return NAN;
    double turn = fmod(degrees, 360.0);
    double quadrants = round(turn / 90.0);
    double rest = turn - 90.0 * quadrants;
    int quadrant = ((int)quadrants + 4 + quadrants_ahead) % 4;
    double size = quadrant % 2 == 1 ? cos(rest * $DEGREE)
        : fabs(rest) == 30.0 ? rest / 60.0
        : fabs(rest) == 45.0 ? rest / 45.0 * cos(rest * $DEGREE)
        : sin(rest * $DEGREE);
    return size == 0.0 ? 0.0 : quadrant < 2 ? size : -size;
}

static inline double $sind(double a) { return $wave(a, 0); }

static inline double $cosd(double a) { return $wave(a, 1); }

static inline double $tand(double a) { return $wave(a, 0) / $wave(a, 1); }

static inline double $in_degrees(double angle, bool is_whole) { return is_whole ? round(angle / $DEGREE) : angle / $DEGREE; }

static inline double $asind(double a) { return $in_degrees(asin(a), 2.0 * a == floor(2.0 * a)); }

static inline double $acosd(double a) { return $in_degrees(acos(a), 2.0 * a == floor(2.0 * a)); }

static inline double $atand(double a) { return $in_degrees(atan(a), fabs(a) == 1.0); }

static inline double $logistic(double a) { return a >= 0.0 ? 1.0 / (1.0 + exp(-a)) : exp(a) / (1.0 + exp(a)); }

static inline double $logisticpdf(double a) { return exp(-fabs(a)) / $square(1.0 + exp(-fabs(a))); }

static inline double $softplus(double a) { return (a > 0.0 ? a : 0.0) + log1p(exp(-fabs(a))); }

static inline bool $is_order(double n) { return n >= 0.0 && n <= 20.0 && n == floor(n); }

// The nth derivative of (exp(x) - 1) / x: a series of positive terms, or far from zero y[n] = (exp(x) - n * y[n-1]) / x.
static inline double $exprel(double n, double x)
{
    if (!$is_order(n))
        return NAN;
    if (fabs(x) <= 2.0 * n + 1.0) {
        double term = 1.0 / (n + 1.0);
        double sum = term;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= (x > 0.0 ? x * (n + k) / k : -x) / (n + k + 1.0);
            sum += term;
        }
        return x > 0.0 ? sum : sum * exp(x);
    }
    double y = expm1(x) / x;
    for (int k = 1; k <= n; k++)
        y = (exp(x) - k * y) / x;
    return y;
}

// The nth derivative of exp(x^2) * erfc(x), by y[n+1] = 2 * x * y[n] + 2 * n * y[n-1]: backward where forward would cancel.
static inline double $erfcx(double n, double x)
{
    if (!$is_order(n))
        return NAN;
    if (x > 5.0 || x * sqrt(2.0 * n) > 1.0) {
        double ratio = 0.0;
        double product = 1.0;
        for (int k = (int)($square(sqrt(2.0 * n) + 20.0 / x) / 2.0) + 12; k >= 1; k--) {
            ratio = k / (ratio / 2.0 - x);
            product *= k <= n ? ratio : 1.0;
        }
        return product * ($TWO_OVER_ROOT_PI / 2.0 / (x - ratio / 2.0));
    }
    double y = exp(x * x) * erfc(x);
    double addend = -$TWO_OVER_ROOT_PI;
    for (int k = 1; k <= n; k++) {
        double next = 2.0 * x * y + addend;
        addend = 2.0 * k * y;
        y = next;
    }
    return y;
}

// The z with erf(z) = y, given also 1 - |y| with all its digits. Newton's method, in the tails on the logarithm of erfc.
static inline double $invert_erf(double y, double tail)
{
    if (!(tail > 0.0))
        return tail == 0.0 ? y * INFINITY : NAN;
    double z = tail > 0.5 ? fabs(y) / $TWO_OVER_ROOT_PI : sqrt(-log(tail));
    for (int k = 0; k < 7; k++) {
        if (tail > 0.5) {
            z -= (erf(z) - fabs(y)) * exp(z * z) / $TWO_OVER_ROOT_PI;
        } else {
            double scaled = $erfcx(0, z);
            z += (log(scaled) - z * z - log(tail)) * scaled / $TWO_OVER_ROOT_PI;
        }
    }
    return y < 0.0 ? -z : z;
}

static inline double $erfinv(double y) { return $invert_erf(y, 1.0 - fabs(y)); }

static inline double $norminv(double p) { return $ROOT_TWO * $invert_erf(2.0 * p - 1.0, 2.0 * (p < 0.5 ? p : 1.0 - p)); }

static inline double $normpdf(double x) { return 0.3989422804014327 * exp(-0.5 * x * x); }

static inline double $normcdf(double x) { return 0.5 * erfc(-x / $ROOT_TWO); }

// The nth derivative of Lambert's W. The value comes by Halley's method, from a series at the branch point or from Winitzki's form.
static inline double $lambertw(double n, double x)
{
    if (!$is_order(n) || !(x >= -0.36787944117144233))
        return NAN;
    double q = sqrt(2.0 * $max(2.718281828459045 * x + 1.0, 0.0));
    double w = x < -0.25
        ? -1.0 + q * (1.0 + q * (-1.0 / 3.0 + q * (11.0 / 72.0 - q * 43.0 / 540.0)))
        : log1p(x) * (1.0 - log1p(log1p(x)) / (2.0 + log1p(x)));
    for (int k = 0; k < 3 && q > 1e-3; k++) {
        double miss = w - x * exp(-w);
        w -= miss / (1.0 + w - (w + 2.0) * miss / (2.0 * w + 2.0));
    }
    if (n == 0.0)
        return w;
    // A polynomial in 1 / (1 + w), times (exp(-w) / (1 + w))^n.
    double c[20] = {0};
    c[0] = 1.0;
    for (int m = 1; m < n; m++) {
        for (int k = m; k >= 0; k--)
            c[k] = (k - 2 * m + 1) * c[k] - (k > 0 ? m * c[k - 1] : 0.0);
    }
    double sum = 0.0;
    for (int k = 0; k < n; k++)
        sum = sum / (1.0 + w) + c[k];
    return sum * pow(exp(-w) / (1.0 + w), n);
}

static inline bool $is_gamma_pole(double x) { return x <= 0.0 && x == floor(x); }

static inline double $gamma(double x) { return $is_gamma_pole(x) ? NAN : tgamma(x); }

static inline double $factorial(double x) { return $gamma(x + 1.0); }

static inline double $log_gamma(double x) { return $is_gamma_pole(x) ? NAN : lgamma(x); }

// For x > 0: steps of 1 up to where Stirling's series, with the Bernoulli numbers to B10, is exact.
static inline double $positive_polygamma(double n, double x)
{
    double sum = 0.0;
    for (; x < 25.0 + 4.0 * n; x += 1.0)
        sum += pow(x, -n - 1.0);
    sum += (n == 0.0 ? -log(x) : pow(x, -n) / n) + pow(x, -n - 1.0) / 2.0;
    double factor = pow(x, -n - 2.0) * (n + 1.0) / 2.0;
    for (int k = 1; k <= 5; k++) {
        sum += factor * (k == 1 ? 1.0 / 6.0 : k == 3 ? 1.0 / 42.0 : k == 5 ? 5.0 / 66.0 : -1.0 / 30.0);
        factor *= (2 * k + n) * (2 * k + n + 1.0) / ((2 * k + 1) * (2 * k + 2) * x * x);
    }
    for (int k = 2; k <= n; k++)
        sum *= k;
    return (int)n % 2 == 0 ? -sum : sum;
}

// The nth derivative of digamma. By the reflection formula, psi(n, x) - (-1)^n * psi(n, 1 - x) has the period 1.
static inline double $polygamma(double n, double x)
{
    if (!$is_order(n) || isnan(x) || $is_gamma_pole(x))
        return NAN;
    if (x > 0.0)
        return $positive_polygamma(n, x);
    double mirrored = $positive_polygamma(n, 1.0 - x) - $positive_polygamma(n, ceil(x) - x);
    return $positive_polygamma(n, x - floor(x)) + ((int)n % 2 == 0 ? mirrored : -mirrored);
}

// The number of the cell of a table that holds x; NaN outside the table. A knot belongs to the cell after it.
static inline double $cell(const double *knots, int count, double x)
{
    if (!(x >= knots[0] && x <= knots[count - 1]))
        return NAN;
    int low = 0;
    int high = count - 1;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (x >= knots[middle])
            low = middle;
        else
            high = middle;
    }
    return low;
}

static inline double $entry(const double *numbers, double index) { return isnan(index) ? index : numbers[(int)index]; }
