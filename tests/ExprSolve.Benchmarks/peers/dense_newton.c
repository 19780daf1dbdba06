/* Newton's method for the H-equation on OpenBLAS, one thread. The Jacobian is built by rows, so LAPACK factors its transpose. */
#include "entry.h"
#include <cblas.h>
#include <math.h>
#include <stdlib.h>

void dgetrf_(const int *m, const int *n, double *a, const int *stride, int *swaps, int *info);
void dgetrs_(const char *transposed, const int *n, const int *count, const double *a, const int *stride, const int *swaps, double *b,
             const int *b_stride, int *info, size_t);

/* A factorisation is kept while each step is at most reuse_rate times the one before; 0 gives plain Newton. Returns 1 if it converged. */
int dense_newton(int n, const double *restrict kernel, double *restrict x, double tolerance, double reuse_rate)
{
    enter_peer();
    openblas_set_num_threads(1);
    double *restrict jac = malloc(sizeof(double) * n * n), h[n], step[n], length = INFINITY;
    int swaps[n], one = 1, info = 0, is_stale = 1;
    for (int iteration = 0; iteration < 200 && length > tolerance && info == 0; iteration++) {
        cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, 1, kernel, n, x, 1, 0, h, 1);
        for (int i = 0; i < n; i++) h[i] = 1 / (1 - h[i]), step[i] = h[i] - x[i];
        if (is_stale) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) jac[i * n + j] = -h[i] * h[i] * kernel[i * n + j];
                jac[i * n + i] += 1;
            }
            dgetrf_(&n, &n, jac, &n, swaps, &info);
            if (info != 0) break;
        }
        dgetrs_("T", &n, &one, jac, &n, swaps, step, &n, &info, 1);
        cblas_daxpy(n, 1, step, 1, x, 1);
        double previous = length;
        length = fabs(step[cblas_idamax(n, step, 1)]);
        is_stale = !(length <= reuse_rate * previous);
    }
    free(jac);
    return length <= tolerance;
}
