/* A sweep as one would write it in C: hybrj for each case, from the solution of the case before. */
#include "hybrj.c"

/* three_mixed, with p in place of its 0.6 and q in place of its 9.5. */
static MODEL(model)
{
    const double *inputs = data;
    three_mixed(NULL, n, x, f, jac, stride, flag);
    if (flag == 1) f[0] += 0.6 - inputs[0], f[2] += inputs[1] - 9.5;
    return 0;
}

/* Solves in place, adds the solution into sums, and returns whether it failed. The settings are those of hybrj1. */
static int solve(double p, double q, double tolerance, double *x, double *sums)
{
    double inputs[2] = {p, q}, f[3], jac[9], scale[3] = {1, 1, 1}, r[6], qtf[3], work[4][3];
    int residuals, jacobians;
    int info = hybrj(model, inputs, 3, x, f, jac, 3, tolerance, 1000, scale, 2, 100, 0, &residuals, &jacobians, r, 6, qtf,
                     work[0], work[1], work[2], work[3]);
    for (int j = 0; j < 3; j++) sums[j] += x[j];
    return info != 1;
}

/* A line of the values p for each of the values q. A line starts from the first solution of the line before, which is its nearest.
   Returns the number of rows that failed. */
int sweep_hybrj(int lines, const double *q, int length, const double *p, double tolerance, double *sums)
{
    enter_peer();
    double first[3] = {0.1, 0.1, -0.1}, x[3];
    int failed = 0;
    sums[0] = sums[1] = sums[2] = 0;
    for (int line = 0; line < lines; line++) {
        failed += solve(p[0], q[line], tolerance, first, sums);
        memcpy(x, first, sizeof x);
        for (int k = 1; k < length; k++) failed += solve(p[k], q[line], tolerance, x, sums);
    }
    return failed;
}
