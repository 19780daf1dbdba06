/* The benchmark's models as a C programmer would write them: loops, analytic Jacobians, and each library call made once.
   Each function gives the residuals f and, unless jac is NULL, the Jacobian in compressed rows with ascending columns. */
#define _GNU_SOURCE
#include <math.h>
#include <stddef.h>

static inline void broyden_tridiagonal(int n, const double *restrict x, double *restrict f, double *restrict jac)
{
    for (int i = 0; i < n; i++) {
        f[i] = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - (i < n - 1 ? 2 * x[i + 1] : 0) + 1;
        if (!jac) continue;
        if (i > 0) *jac++ = -1;
        *jac++ = 3 - 4 * x[i];
        if (i < n - 1) *jac++ = -2;
    }
}

static inline void trigonometric(int n, const double *restrict x, double *restrict f, double *restrict jac)
{
    double s[n], c[n], sum = 0;
    for (int j = 0; j < n; j++) {
        sincos(x[j], &s[j], &c[j]);
        sum += c[j];
    }
    for (int i = 0; i < n; i++) {
        f[i] = n - sum + (i + 1) * (1 - c[i]) - s[i];
        if (!jac) continue;
        for (int j = 0; j < n; j++) jac[i * n + j] = s[j];
        jac[i * n + i] += (i + 1) * s[i] - c[i];
    }
}

/* n is the number of points on a side. */
static inline void bratu(int n, const double *restrict u, double *restrict f, double *restrict jac)
{
    double c = 6.0 / ((n + 1.0) * (n + 1.0));
    for (int i = 0, k = 0; i < n; i++) {
        for (int j = 0; j < n; j++, k++) {
            double source = c * exp(u[k]);
            f[k] = 4 * u[k] - (i > 0 ? u[k - n] : 0) - (j > 0 ? u[k - 1] : 0) - (j < n - 1 ? u[k + 1] : 0) - (i < n - 1 ? u[k + n] : 0) - source;
            if (!jac) continue;
            if (i > 0) *jac++ = -1;
            if (j > 0) *jac++ = -1;
            *jac++ = 4 - source;
            if (j < n - 1) *jac++ = -1;
            if (i < n - 1) *jac++ = -1;
        }
    }
}

/* See Models/PowerGrid.cs. The entries of angle and voltage that are unknowns serve as scratch space. */
struct grid {
    int buses;
    const int *starts, *neighbours, *angle_unknown, *voltage_unknown;
    const double *g, *b, *p, *q;
    double *angle, *voltage;
};

/* A bus's P and Q rows have the same pattern, and share the sine and cosine of each line. rows holds the Jacobian's row starts. */
static inline void power_flow(const struct grid *grid, const int *rows, const double *restrict x, double *restrict f, double *restrict jac)
{
    double *restrict a = grid->angle, *restrict v = grid->voltage;
    for (int i = 0; i < grid->buses; i++) {
        if (grid->angle_unknown[i] >= 0) a[i] = x[grid->angle_unknown[i]];
        if (grid->voltage_unknown[i] >= 0) v[i] = x[grid->voltage_unknown[i]];
    }
    for (int i = 0; i < grid->buses; i++) {
        int p_row = grid->angle_unknown[i], q_row = grid->voltage_unknown[i], at = 0, own = 0;
        if (p_row < 0) continue;
        double *dp = jac ? jac + rows[p_row] : NULL, *dq = jac && q_row >= 0 ? jac + rows[q_row] : NULL;
        double p = 0, q = 0, g_own = 0, b_own = 0;
        for (int k = grid->starts[i]; k < grid->starts[i + 1]; k++) {
            int j = grid->neighbours[k];
            if (j == i) {
                g_own = grid->g[k], b_own = grid->b[k], own = at;
                at += q_row >= 0 ? 2 : 1;
                continue;
            }
            double s, c;
            sincos(a[i] - a[j], &s, &c);
            double active = grid->g[k] * c + grid->b[k] * s, reactive = grid->g[k] * s - grid->b[k] * c;
            p += v[j] * active;
            q += v[j] * reactive;
            if (!jac) continue;
            if (grid->angle_unknown[j] >= 0) {
                dp[at] = v[i] * v[j] * reactive;
                if (dq) dq[at] = -v[i] * v[j] * active;
                at++;
            }
            if (grid->voltage_unknown[j] >= 0) {
                dp[at] = v[i] * active;
                if (dq) dq[at] = v[i] * reactive;
                at++;
            }
        }
        f[p_row] = v[i] * (g_own * v[i] + p) - grid->p[i];
        if (q_row >= 0) f[q_row] = v[i] * (q - b_own * v[i]) - grid->q[i];
        if (dp) dp[own] = -v[i] * q;
        if (dq) dp[own + 1] = 2 * g_own * v[i] + p, dq[own] = v[i] * p, dq[own + 1] = q - 2 * b_own * v[i];
    }
}
