/* Repeats a solve with cminpack's hybrj. It asks for residuals (flag 1) and for the Jacobian, by columns (flag 2), in separate calls. */
#include "entry.h"
#include "models.h"
#include <cminpack-1/cminpack.h>
#include <string.h>

#define MOST 10
#define MODEL(name) int name(void *data, int n, const double *x, double *f, double *jac, int stride, int flag)
#define J(row, column) jac[(column) * stride + (row)]

MODEL(circle_and_hyperbola)
{
    if (flag == 1)
        f[0] = x[0] * x[0] + x[1] * x[1] - 4, f[1] = x[0] * x[1] - 1;
    else
        J(0, 0) = 2 * x[0], J(0, 1) = 2 * x[1], J(1, 0) = x[1], J(1, 1) = x[0];
    return 0;
}

MODEL(three_mixed)
{
    double y = x[1] + 0.1, e = exp(-x[0] * x[1]);
    if (flag == 1) {
        f[0] = 3 * x[0] - cos(x[1] * x[2]) - 0.6;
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

MODEL(broyden)
{
    if (flag == 1) {
        broyden_tridiagonal(n, x, f, NULL);
        return 0;
    }
    memset(jac, 0, sizeof(double) * n * stride);
    for (int i = 0; i < n; i++) {
        J(i, i) = 3 - 4 * x[i];
        if (i > 0) J(i, i - 1) = -1, J(i - 1, i) = -2;
    }
    return 0;
}

/* data holds the kernel of the H-equation by rows. */
MODEL(h_equation)
{
    const double *kernel = data;
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) sum += kernel[i * n + j] * x[j];
        double h = 1 / (1 - sum);
        if (flag == 1) f[i] = x[i] - h;
        for (int j = 0; flag == 2 && j < n; j++) J(i, j) = (i == j) - h * h * kernel[i * n + j];
    }
    return 0;
}

/* Returns MINPACK's info, which is 1 for convergence. The settings are those of hybrj1. */
int repeat_hybrj(int repetitions, cminpack_funcder_nn model, void *data, int n, const double *start, double *x, double tolerance)
{
    enter_peer();
    double f[MOST], jac[MOST * MOST], scale[MOST], r[MOST * (MOST + 1) / 2], qtf[MOST], work[4][MOST];
    int info = 0, residuals, jacobians;
    for (int i = 0; i < n; i++) scale[i] = 1;
    while (repetitions-- > 0) {
        memcpy(x, start, sizeof(double) * n);
        info = hybrj(model, data, n, x, f, jac, n, tolerance, 1000, scale, 2, 100, 0, &residuals, &jacobians, r, n * (n + 1) / 2, qtf,
                     work[0], work[1], work[2], work[3]);
    }
    return info;
}
