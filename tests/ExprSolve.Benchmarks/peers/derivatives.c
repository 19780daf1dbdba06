/* Repeats residuals and Jacobian. Each model is called through a function that is not inlined, as a solver would call it, and the
   small ones know their size at compile time. */
#include "entry.h"
#include "models.h"

#define REPEATED(name, call)                                                                                          \
    __attribute__((noipa)) static void name##_once(int n, const void *data, const int *rows, const double *x, double *f, double *jac) \
    {                                                                                                                 \
        if (!jac) __builtin_unreachable();                                                                            \
        call;                                                                                                         \
    }                                                                                                                 \
    void name(int repetitions, int n, const void *data, const int *rows, const double *x, double *f, double *jac)     \
    {                                                                                                                 \
        enter_peer();                                                                                                 \
        while (repetitions-- > 0) name##_once(n, data, rows, x, f, jac);                                              \
    }

REPEATED(repeat_broyden_10, broyden_tridiagonal(10, x, f, jac))
REPEATED(repeat_trigonometric_10, trigonometric(10, x, f, jac))
REPEATED(repeat_bratu, bratu(n, x, f, jac))
REPEATED(repeat_power_flow, power_flow(data, rows, x, f, jac))
