class SolveError(ArithmeticError):
    """No root was found. status is one of the keys of REASONS."""

    REASONS = {
        1: "the model is undefined at the starts",
        2: "the Jacobian is singular",
        3: "the steps did not converge",
        4: "the point could not be told from an asymptote, a hole or a multiple root",
        5: "the root that was found violates an inequality",
    }

    def __init__(self, status):
        super().__init__(status)
        self.status = status

    def __str__(self):
        return "No root was found: " + self.REASONS[self.status] + "."


def solve(first=None, /, **params):
    """A root inside the bounds, as a dict of the unknowns and the shown names. Raises SolveError if it finds none.

    Newton's method begins at first, which is a point or a dict such as an earlier result, and if that fails at the model's start.
    """
    p = $params(params)
    with np.errstate(all="ignore"):
        starts = [$start(p), $last_start()][:$START_COUNT]
        if isinstance(first, dict):
            known = {name: value for name, value in first.items() if name not in SHOWN_NAMES}
            starts.insert(0, $assign(starts[0], UNKNOWN_NAMES, known, "unknown"))
        elif first is not None:
            given = $vector(first, $UNKNOWN_COUNT, "first")
            starts.insert(0, np.where(np.isnan(given), starts[0], given))
        newton = $Newton(p)
        failure = $UNDEFINED
        for x in starts:
            status = newton.run(x)
            if status == $SOLVED:
                return dict(zip(UNKNOWN_NAMES + SHOWN_NAMES, newton.x.tolist() + $shown(newton.x, p).tolist()))
            failure = max(failure, status)
    raise SolveError(failure)


$SOLVED, $UNDEFINED, $SINGULAR, $NOT_CONVERGED, $UNCONFIRMED, $VIOLATED = range(6)

# The residual that rounding explains, as a share of a relation's terms: four units in the last place.
$ALLOWANCE = 8.9e-16

# An unknown below the first of these times the allowance has underflowed, and so has a residual below the second times it.
$LEAST_UNKNOWN = 1e-280
$LEAST_TERMS = 1e-290

# A probe asks each equation to pass zero by this many allowances, or up to twice as many.
$PROBE_REACH = 8.0

# An equation follows a probe if it arrives within this factor of what was asked.
$PROBE_SLACK = 4.0

# A root that rounding leaves in doubt by more than this share of an unknown, or of 1, is not reported.
$LONGEST_PROBE = 1e-3

# The logarithms of the divisors change by at least ln 2 over a probe that reaches a pole.
$MOST_POLE_CHANGE = 0.1

# A step must gain this share of what its slope promises (Armijo).
$LEAST_GAIN = 1e-4

# A step beyond a bound stops this share of the way to it, as the model is often singular on the bound itself.
$SHARE_TO_BOUND = 0.9

$MOST_ITERATIONS = 200
$MOST_HALVINGS = 30
$MOST_PROBE_ROUNDS = 4


class $Band:
    """LU of the band, with each pivot the largest of its column beside its row's scale (Skeel)."""

    def __init__(self, rows, columns, values, scale):
        n = $UNKNOWN_COUNT
        self.a = a = np.lib.stride_tricks.as_strided(np.zeros($BAND_LENGTH), (n, n), (8 * $STRIDE, 8))
        a[rows, columns] = values
        self.swaps = []
        end = 0
        for k in range(n):
            below = slice(k + 1, k + 1 + $BELOW)
            best = k + int(np.argmax(np.abs(a[k:below.stop, k]) / scale[k:below.stop]))
            if a[best, k] == 0 or not math.isfinite(a[best, k]):
                break
            end = max(end, best + $ABOVE + 1)
            self.swaps.append(best)
            if best != k:
                scale[[k, best]] = scale[[best, k]]
                a[[k, best], k:end] = a[[best, k], k:end]
            a[below, k] /= a[k, k]
            a[below, k + 1:end] -= np.outer(a[below, k], a[k, k + 1:end])
        self.is_singular = len(self.swaps) < n

    def solve(self, b):
        for k, best in enumerate(self.swaps):
            b[k], b[best] = b[best], b[k]
            below = slice(k + 1, k + 1 + $BELOW)
            b[below] -= self.a[below, k] * b[k]
        for k in reversed(range(len(b))):
            after = slice(k + 1, k + 1 + $BELOW + $ABOVE)
            b[k] = (b[k] - self.a[k, after] @ b[after]) / self.a[k, k]
        return b


class $Newton:
    def __init__(self, p):
        self.p = p
        self.rows, self.columns = $jacobian_pattern()
        self.row_at, self.column_at = $band_order()
        self.lower, self.upper = $bounds(p)
        self.is_equation = self.row_at >= 0
        self.is_strict = $relation_kinds() == 2

    def run(self, x):
        self.x = np.clip(x, self.lower, self.upper)
        if not (np.isfinite(self.x).all() and (self.lower <= self.upper).all()):
            return $UNDEFINED
        # The last step stands for the next in the spans. Before the first, an unknown at zero is taken to move by 1.
        step = np.where(self.x == 0, 1.0, 0.0)
        for iteration in range($MOST_ITERATIONS):
            if not self.measure():
                return $UNDEFINED if iteration == 0 else $NOT_CONVERGED
            if not self.factor(self.spans(step)):
                return $SINGULAR
            if (np.abs(self.f) <= $ALLOWANCE * self.terms)[self.is_equation].all():
                return self.confirm()
            step = self.step_to(0.0)
            if not np.isfinite(step).all():
                return $SINGULAR
            trial = self.advance(step)
            step = trial - self.x
            self.x = trial
            if not step.any():
                break
        return $NOT_CONVERGED

    def by_row(self, entries):
        return np.bincount(self.rows, entries, $RELATION_COUNT)

    def measure(self):
        """Evaluates everything at x. False if an equation or one of its slopes is undefined."""
        self.f, self.values = $jacobian(self.x, self.p)
        terms, self.poles = $rounding(self.x, self.p)
        terms += self.by_row($LEAST_UNKNOWN * np.abs(self.values))
        self.terms = np.where(np.isfinite(terms), terms + $LEAST_TERMS, 0.0)
        return (np.isfinite(self.f) & np.isfinite(terms))[self.is_equation].all()

    def spans(self, step):
        """The size of each relation's terms along a step. Dividing by it undoes any scaling of equations or unknowns."""
        return self.terms + self.by_row(np.abs(self.values * step[self.columns]))

    def in_band_order(self, by_relation):
        ordered = np.empty($UNKNOWN_COUNT)
        ordered[self.row_at[self.is_equation]] = by_relation[self.is_equation]
        return ordered

    def factor(self, spans):
        kept = self.is_equation[self.rows]
        self.band = $Band(self.row_at[self.rows[kept]], self.column_at[self.columns[kept]], self.values[kept], self.in_band_order(spans))
        return not self.band.is_singular

    def step_to(self, target):
        """The step that takes each equation from f to its target."""
        return self.band.solve(self.in_band_order(target - self.f))[self.column_at]

    def misfit(self, f, spans):
        """The sum of the squares of what rounding does not explain, each beside its span. NaN where an equation is undefined."""
        excess = np.maximum((np.abs(f) - $ALLOWANCE * self.terms) / spans, 0.0)[self.is_equation]
        return excess @ excess if np.isfinite(f[self.is_equation]).all() else np.nan

    def inside_bounds(self, wanted):
        """An unknown that would pass a bound stops short of it. One that was aimed at the bound, or nearly, lands on it."""
        bound = np.clip(wanted, self.lower, self.upper)
        lands = np.abs(wanted - bound) <= (1 - $SHARE_TO_BOUND) * np.abs(self.x - bound)
        return np.where(lands, bound, self.x + $SHARE_TO_BOUND * (bound - self.x))

    def advance(self, step):
        """Halves the step until the misfit falls. If it never does, the longest step with a value is taken."""
        spans = self.spans(step)
        before = self.misfit(self.f, spans)
        longest = None
        for length in 0.5 ** np.arange($MOST_HALVINGS + 1):
            trial = self.inside_bounds(self.x + length * step)
            after = self.misfit($residuals(trial, self.p), spans)
            if after <= (1 - $LEAST_GAIN * length) * before:
                return trial
            if longest is None and not np.isnan(after):
                longest = trial
        return self.x if longest is None else longest

    def confirm(self):
        """A small residual is not enough: it is small on an asymptote too, and beside a jump or a hole. So the point is moved
        a little each way, and every equation must cross zero as its slopes predict, with no pole in reach.
        """
        allowance = $ALLOWANCE * self.terms
        if not (np.isfinite(self.f) & np.isfinite(self.poles)).all():
            return $UNDEFINED
        if np.where(self.is_strict, self.f + allowance >= 0, self.f > allowance).any():
            return $VIOLATED
        aim = $PROBE_REACH * allowance
        # Multiples of the golden ratio vary the sizes, so that the moves of no unknown cancel.
        spread = 1 + 0.6180339887498949 * np.arange(1, $RELATION_COUNT + 1) % 1
        mixed = np.where(self.row_at % 2 == 1, -spread, spread)
        passed = 0
        for pattern in [spread, -spread, mixed, -mixed] * $MOST_PROBE_ROUNDS:
            target = aim * pattern
            step = self.step_to(target)
            if not (np.abs(step) <= $LONGEST_PROBE * (1 + np.abs(self.x))).all():
                return $UNCONFIRMED
            f, values = $jacobian(self.x + step, self.p)
            if not (np.abs($rounding(self.x + step, self.p)[1] - self.poles) <= $MOST_POLE_CHANGE).all():
                return $UNCONFIRMED
            if not (f[self.is_strict] < 0).all():
                return $VIOLATED
            ratio = (f / target)[self.is_equation]
            passed = passed + 1 if ((ratio * $PROBE_SLACK >= 1) & (ratio <= $PROBE_SLACK)).all() else 0
            if passed == 4:
                return $SOLVED
            if passed == 0:
                aim = np.fmax(aim, $PROBE_REACH * self.doubt(target, step, values))
        return $UNCONFIRMED

    def doubt(self, target, step, values):
        """An equation whose terms are all zero, such as y = x^2 at the origin, asks for less than the probe's own curvature and
        rounding. It then asks for more. The slopes say how much, and so no jump is ever excused.
        """
        move = step[self.columns]
        curvature = self.by_row((np.abs(values - self.values) + $ALLOWANCE * np.abs(self.values)) * np.abs(move))
        return curvature + np.abs(self.f - target + self.by_row(self.values * move))
