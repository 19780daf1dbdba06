/* Repeats the residuals and Jacobian of an exported model, whose file is compiled beside this one. */
#include "entry.h"

void model_jacobian(const double *x, const double *p, double *f, double *values);

void repeat_exported(int repetitions, const double *x, double *f, double *values)
{
    enter_peer();
    while (repetitions-- > 0) model_jacobian(x, 0, f, values);
}
