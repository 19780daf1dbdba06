/* A sweep as one would write it in C: hybrj for each value of p, from the solution for the value before. */
#include <cminpack-1/cminpack.h>
#include <math.h>

#define J(row, column) jac[(column) * stride + (row)]

static int model(void *data, int n, const double *x, double *f, double *jac, int stride, int flag)
{
    double p = *(double *)data, y = x[1] + 0.1, e = exp(-x[0] * x[1]);
    if (flag == 1) {
        f[0] = 3 * x[0] - cos(x[1] * x[2]) - p;
        f[1] = x[0] * x[0] - 81 * y * y + sin(x[2]) + 1.06;
        f[2] = e + 20 * x[2] + 9.5;
        return 0;
    }
    double s = sin(x[1] * x[2]);
    J(0, 0) = 3, J(0, 1) = x[2] * s, J(0, 2) = x[1] * s;
    J(1, 0) = 2 * x[0], J(1, 1) = -162 * y, J(1, 2) = cos(x[2]);
    J(2, 0) = -x[1] * e, J(2, 1) = -x[0] * e, J(2, 2) = 20;
    return 0;
}

/* Adds every solution into sums, and returns the number of rows that failed. The settings are those of hybrj1. */
int sweep_hybrj(int rows, double first, double last, double tolerance, double *sums)
{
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
