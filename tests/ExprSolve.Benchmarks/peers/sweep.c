/* A sweep as one would write it in C: hybrj for each value of p, from the solution for the value before. */
#include "hybrj.c"

/* three_mixed, with p in place of its 0.6. */
static MODEL(model)
{
    three_mixed(NULL, n, x, f, jac, stride, flag);
    if (flag == 1) f[0] += 0.6 - *(double *)data;
    return 0;
}

/* Adds every solution into sums, and returns the number of rows that failed. The settings are those of hybrj1. */
int sweep_hybrj(int rows, double first, double last, double tolerance, double *sums)
{
    enter_peer();
    double x[3] = {0.1, 0.1, -0.1}, f[3], jac[9], scale[3] = {1, 1, 1}, r[6], qtf[3], work[4][3];
    int failed = 0, residuals, jacobians;
    sums[0] = sums[1] = sums[2] = 0;
    for (int row = 0; row < rows; row++) {
        double p = first + (last - first) * row / (rows - 1);
        failed += hybrj(model, &p, 3, x, f, jac, 3, tolerance, 1000, scale, 2, 100, 0, &residuals, &jacobians, r, 6, qtf,
                        work[0], work[1], work[2], work[3]) != 1;
        for (int j = 0; j < 3; j++) sums[j] += x[j];
    }
    return failed;
}
