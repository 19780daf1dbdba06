// The residual that rounding explains, as a share of a relation's terms: four units in the last place.
static const double $ALLOWANCE = 8.9e-16;

// An unknown below the first of these times the allowance has underflowed, and so has a residual below the second times it.
static const double $LEAST_UNKNOWN = 1e-280;
static const double $LEAST_TERMS = 1e-290;

// A probe asks each equation to pass zero by this many allowances, or up to twice as many.
static const double $PROBE_REACH = 8.0;

// An equation follows a probe if it arrives within this factor of what was asked.
static const double $PROBE_SLACK = 4.0;

// A root that rounding leaves in doubt by more than this share of an unknown, or of 1, is not reported.
static const double $LONGEST_PROBE = 1e-3;

// The logarithms of the divisors change by at least ln 2 over a probe that reaches a pole.
static const double $MOST_POLE_CHANGE = 0.1;

// A step must gain this share of what its slope promises (Armijo).
static const double $LEAST_GAIN = 1e-4;

// A step beyond a bound stops this share of the way to it, as the model is often singular on the bound itself.
static const double $SHARE_TO_BOUND = 0.9;

static const int $MOST_ITERATIONS = 200;
static const int $MOST_HALVINGS = 30;
static const int $MOST_PROBE_ROUNDS = 4;

// Evaluates everything at x. False if an equation or one of its slopes is undefined.
static bool $measure($workspace *w, const double *p)
{
    $jacobian(w->x, p, w->f, w->values);
    $rounding(w->x, p, w->terms, w->poles);
    for (int k = 0; k < $JACOBIAN_COUNT; k++)
        w->terms[w->rows[k]] += $LEAST_UNKNOWN * fabs(w->values[k]);
    for (int i = 0; i < $RELATION_COUNT; i++) {
        if (w->row_at[i] >= 0 && !(isfinite(w->f[i]) && isfinite(w->terms[i])))
            return false;
        w->terms[i] = isfinite(w->terms[i]) ? w->terms[i] + $LEAST_TERMS : 0.0;
    }
    return true;
}

// The size of each relation's terms along the step. Dividing by it undoes any scaling of equations or unknowns.
static void $measure_spans($workspace *w)
{
    for (int i = 0; i < $RELATION_COUNT; i++)
        w->span[i] = w->terms[i];
    for (int k = 0; k < $JACOBIAN_COUNT; k++)
        w->span[w->rows[k]] += fabs(w->values[k] * w->step[w->columns[k]]);
}

static void $swap(double *array, int a, int b)
{
    double kept = array[a];
    array[a] = array[b];
    array[b] = kept;
}

// LU of the band, with each pivot the largest of its column beside its row's span (Skeel). False if it is singular.
static bool $factor($workspace *w)
{
    double *a = w->band;
    for (int k = 0; k < $BAND_LENGTH; k++)
        a[k] = 0.0;
    for (int k = 0; k < $JACOBIAN_COUNT; k++) {
        int row = w->row_at[w->rows[k]];
        if (row >= 0) {
            a[row * $STRIDE + w->column_at[w->columns[k]]] = w->values[k];
            w->scale[row] = w->span[w->rows[k]];
        }
    }
    int reach = 0;
    for (int k = 0; k < $UNKNOWN_COUNT; k++) {
        int best = k;
        for (int i = k + 1; i <= k + $BELOW && i < $UNKNOWN_COUNT; i++) {
            if (fabs(a[i * $STRIDE + k]) / w->scale[i] > fabs(a[best * $STRIDE + k]) / w->scale[best])
                best = i;
        }
        double pivot = a[best * $STRIDE + k];
        if (pivot == 0.0 || !isfinite(pivot))
            return false;
        reach = best + $ABOVE > reach ? best + $ABOVE : reach;
        reach = reach < $UNKNOWN_COUNT ? reach : $UNKNOWN_COUNT - 1;
        w->swaps[k] = best;
        $swap(w->scale, k, best);
        for (int j = k; j <= reach; j++)
            $swap(a, k * $STRIDE + j, best * $STRIDE + j);
        for (int i = k + 1; i <= k + $BELOW && i < $UNKNOWN_COUNT; i++) {
            double multiple = a[i * $STRIDE + k] / pivot;
            a[i * $STRIDE + k] = multiple;
            for (int j = k + 1; j <= reach && multiple != 0.0; j++)
                a[i * $STRIDE + j] -= multiple * a[k * $STRIDE + j];
        }
    }
    return true;
}

// Sets the step that takes each equation from f to its target, by the factors. False if it is not finite.
static bool $find_step($workspace *w)
{
    double *a = w->band;
    double *b = w->side;
    for (int i = 0; i < $RELATION_COUNT; i++) {
        if (w->row_at[i] >= 0)
            b[w->row_at[i]] = w->target[i] - w->f[i];
    }
    for (int k = 0; k < $UNKNOWN_COUNT; k++) {
        $swap(b, k, w->swaps[k]);
        for (int i = k + 1; i <= k + $BELOW && i < $UNKNOWN_COUNT; i++)
            b[i] -= a[i * $STRIDE + k] * b[k];
    }
    for (int k = $UNKNOWN_COUNT - 1; k >= 0; k--) {
        for (int j = k + 1; j <= k + $BELOW + $ABOVE && j < $UNKNOWN_COUNT; j++)
            b[k] -= a[k * $STRIDE + j] * b[j];
        b[k] /= a[k * $STRIDE + k];
        if (!isfinite(b[k]))
            return false;
    }
    for (int j = 0; j < $UNKNOWN_COUNT; j++)
        w->step[j] = b[w->column_at[j]];
    return true;
}

// The sum of the squares of what rounding does not explain, each beside its span. NaN where an equation is undefined.
static double $misfit($workspace *w, const double *f)
{
    double sum = 0.0;
    for (int i = 0; i < $RELATION_COUNT; i++) {
        if (w->row_at[i] < 0)
            continue;
        if (!isfinite(f[i]))
            return NAN;
        double excess = (fabs(f[i]) - $ALLOWANCE * w->terms[i]) / w->span[i];
        sum += excess > 0.0 ? excess * excess : 0.0;
    }
    return sum;
}

// Where an unknown ends that would pass a bound. One that was aimed at the bound, or nearly, lands on it.
static double $stop_at(double bound, double x, double wanted)
{
    bool lands = fabs(wanted - bound) <= (1.0 - $SHARE_TO_BOUND) * fabs(x - bound);
    return lands ? bound : x + $SHARE_TO_BOUND * (bound - x);
}

static void $place_trial($workspace *w, double length)
{
    for (int j = 0; j < $UNKNOWN_COUNT; j++) {
        double wanted = w->x[j] + length * w->step[j];
        w->trial[j] = wanted < w->lower[j] ? $stop_at(w->lower[j], w->x[j], wanted)
            : wanted > w->upper[j] ? $stop_at(w->upper[j], w->x[j], wanted)
            : wanted;
    }
}

// Halves the step until the misfit falls. If it never does, the longest step with a value is taken. False if x stays.
static bool $advance($workspace *w, const double *p)
{
    $measure_spans(w);
    double before = $misfit(w, w->f);
    double chosen = 0.0;
    double length = 1.0;
    for (int halving = 0; halving <= $MOST_HALVINGS; halving++, length /= 2.0) {
        $place_trial(w, length);
        $residuals(w->trial, p, w->trial_f);
        double after = $misfit(w, w->trial_f);
        bool gains = after <= (1.0 - $LEAST_GAIN * length) * before;
        if (gains || (chosen == 0.0 && !isnan(after)))
            chosen = length;
        if (gains)
            break;
    }
    $place_trial(w, chosen);
    bool moves = false;
    for (int j = 0; j < $UNKNOWN_COUNT; j++) {
        moves = moves || w->trial[j] != w->x[j];
        w->step[j] = w->trial[j] - w->x[j];
        w->x[j] = w->trial[j];
    }
    return moves;
}

// Evaluates everything at one of four probes: two patterns of signs, each both ways. False if that is far from x.
static bool $probe($workspace *w, const double *p, int number)
{
    for (int i = 0; i < $RELATION_COUNT; i++) {
        // Multiples of the golden ratio vary the sizes, so that the moves of no unknown cancel.
        double spread = 0.6180339887498949 * (i + 1);
        bool flips = (number % 2 == 1) != (number >= 2 && w->row_at[i] % 2 == 1);
        w->target[i] = (flips ? -w->aim[i] : w->aim[i]) * (1.0 + spread - floor(spread));
    }
    if (!$find_step(w))
        return false;
    for (int j = 0; j < $UNKNOWN_COUNT; j++) {
        if (fabs(w->step[j]) > $LONGEST_PROBE * (1.0 + fabs(w->x[j])))
            return false;
        w->trial[j] = w->x[j] + w->step[j];
    }
    $jacobian(w->trial, p, w->trial_f, w->trial_values);
    $rounding(w->trial, p, w->trial_terms, w->trial_poles);
    return true;
}

// An equation whose terms are all zero, such as y = x^2 at the origin, asks for less than the probe's own curvature and
// rounding. It then asks for more. The slopes say how much, and so no jump is ever excused.
static void $widen_probes($workspace *w)
{
    for (int i = 0; i < $RELATION_COUNT; i++) {
        w->span[i] = w->f[i] - w->target[i];
        w->doubt[i] = 0.0;
    }
    for (int k = 0; k < $JACOBIAN_COUNT; k++) {
        double move = w->step[w->columns[k]];
        w->span[w->rows[k]] += w->values[k] * move;
        w->doubt[w->rows[k]] += (fabs(w->trial_values[k] - w->values[k]) + $ALLOWANCE * fabs(w->values[k])) * fabs(move);
    }
    for (int i = 0; i < $RELATION_COUNT; i++) {
        double needed = $PROBE_REACH * (w->doubt[i] + fabs(w->span[i]));
        w->aim[i] = needed > w->aim[i] ? needed : w->aim[i];
    }
}

// A small residual is not enough: it is small on an asymptote too, and beside a jump or a hole. So the point is moved
// a little each way, and every equation must cross zero as its slopes predict, with no pole in reach.
static int $confirm($workspace *w, const double *p)
{
    for (int i = 0; i < $RELATION_COUNT; i++) {
        double allowance = $ALLOWANCE * w->terms[i];
        if (!isfinite(w->f[i]) || !isfinite(w->poles[i]))
            return $UNDEFINED;
        if (w->kinds[i] == 2 ? w->f[i] + allowance >= 0.0 : w->f[i] > allowance)
            return $VIOLATED;
        w->aim[i] = $PROBE_REACH * allowance;
    }
    int passed = 0;
    for (int number = 0; number < 4 * $MOST_PROBE_ROUNDS && passed < 4; number++) {
        if (!$probe(w, p, number % 4))
            return $UNCONFIRMED;
        bool follows = true;
        for (int i = 0; i < $RELATION_COUNT; i++) {
            if (!(fabs(w->trial_poles[i] - w->poles[i]) <= $MOST_POLE_CHANGE))
                return $UNCONFIRMED;
            if (w->kinds[i] == 2 && !(w->trial_f[i] < 0.0))
                return $VIOLATED;
            if (w->row_at[i] >= 0) {
                double ratio = w->trial_f[i] / w->target[i];
                follows = follows && ratio * $PROBE_SLACK >= 1.0 && ratio <= $PROBE_SLACK;
            }
        }
        passed = follows ? passed + 1 : 0;
        if (!follows)
            $widen_probes(w);
    }
    return passed == 4 ? $SOLVED : $UNCONFIRMED;
}

static int $newton($workspace *w, const double *p)
{
    for (int j = 0; j < $UNKNOWN_COUNT; j++) {
        w->x[j] = w->x[j] < w->lower[j] ? w->lower[j] : w->x[j] > w->upper[j] ? w->upper[j] : w->x[j];
        if (!isfinite(w->x[j]) || !(w->lower[j] <= w->upper[j]))
            return $UNDEFINED;
        // The last step stands for the next in the spans. Before the first, an unknown at zero is taken to move by 1.
        w->step[j] = w->x[j] == 0.0 ? 1.0 : 0.0;
    }
    for (int iteration = 0; iteration < $MOST_ITERATIONS; iteration++) {
        if (!$measure(w, p))
            return iteration == 0 ? $UNDEFINED : $NOT_CONVERGED;
        $measure_spans(w);
        if (!$factor(w))
            return $SINGULAR;
        bool holds = true;
        for (int i = 0; i < $RELATION_COUNT; i++) {
            holds = holds && (w->row_at[i] < 0 || fabs(w->f[i]) <= $ALLOWANCE * w->terms[i]);
            w->target[i] = 0.0;
        }
        if (holds)
            return $confirm(w, p);
        if (!$find_step(w))
            return $SINGULAR;
        if (!$advance(w, p))
            break;
    }
    return $NOT_CONVERGED;
}

// Tries the caller's start, the model's, and the recorded one. Of their failures, the one that came furthest is given.
static int $search($workspace *w, double *x, const double *p)
{
    $jacobian_pattern(w->rows, w->columns);
    $relation_kinds(w->kinds);
    $band_order(w->row_at, w->column_at);
    $bounds(p, w->lower, w->upper);
    int failure = $UNDEFINED;
    for (int attempt = 0; attempt <= $START_COUNT; attempt++) {
        $start(p, w->x);
        if (attempt == 2)
            $last_start(w->x);
        bool differs = attempt > 0;
        for (int j = 0; j < $UNKNOWN_COUNT && attempt == 0; j++) {
            if (!isnan(x[j]) && x[j] != w->x[j]) {
                w->x[j] = x[j];
                differs = true;
            }
        }
        int status = differs ? $newton(w, p) : $UNDEFINED;
        if (status == $SOLVED) {
            for (int j = 0; j < $UNKNOWN_COUNT; j++)
                x[j] = w->x[j];
            return status;
        }
        failure = status > failure ? status : failure;
    }
    return failure;
}
