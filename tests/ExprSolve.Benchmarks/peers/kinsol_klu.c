/* A whole solve with KINSOL and KLU: set-up, analysis and iteration. KLU orders by AMD, which suits these matrices better than the
   COLAMD that SUNDIALS picks, and the Jacobian is evaluated only when KINSOL asks for it. */
#include "entry.h"
#include "models.h"
#include <kinsol/kinsol.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

/* The power flow of grid, or if that is NULL, Bratu with side × side points. */
struct problem {
    const struct grid *grid;
    int side, n;
    const int *rows, *columns;
};

static inline void evaluate(const struct problem *p, const double *x, double *f, double *jac)
{
    if (p->grid)
        power_flow(p->grid, p->rows, x, f, jac);
    else
        bratu(p->side, x, f, jac);
}

static int residuals(N_Vector x, N_Vector f, void *problem)
{
    evaluate(problem, NV_DATA_S(x), NV_DATA_S(f), NULL);
    return 0;
}

/* KINSOL clears the indices too before each call. */
static int jacobian(N_Vector x, N_Vector f, SUNMatrix jac, void *problem, N_Vector scratch, N_Vector unused)
{
    const struct problem *p = problem;
    sunindextype *starts = SM_INDEXPTRS_S(jac), *columns = SM_INDEXVALS_S(jac);
    for (int i = 0; i <= p->n; i++) starts[i] = p->rows[i];
    for (int k = 0; k < p->rows[p->n]; k++) columns[k] = p->columns[k];
    evaluate(p, NV_DATA_S(x), NV_DATA_S(scratch), SM_DATA_S(jac));
    return 0;
}

/* A factorisation serves at most steps_per_jacobian steps; 1 gives plain Newton. Returns KINSOL's flag, which is 0 for convergence. */
int kinsol_klu(const struct grid *grid, int side, int n, const int *rows, const int *columns, double *start, double tolerance,
               int steps_per_jacobian)
{
    enter_peer();
    struct problem problem = {grid, side, n, rows, columns};
    SUNContext context;
    SUNContext_Create(NULL, &context);
    N_Vector x = N_VMake_Serial(n, start, context), ones = N_VNew_Serial(n, context);
    N_VConst(1, ones);
    SUNMatrix matrix = SUNSparseMatrix(n, n, rows[n], CSR_MAT, context);
    SUNLinearSolver klu = SUNLinSol_KLU(x, matrix, context);
    SUNLinSol_KLUSetOrdering(klu, 0);

    void *kinsol = KINCreate(context);
    KINInit(kinsol, residuals, x);
    KINSetUserData(kinsol, &problem);
    KINSetLinearSolver(kinsol, klu, matrix);
    KINSetJacFn(kinsol, jacobian);
    KINSetFuncNormTol(kinsol, tolerance);
    KINSetScaledStepTol(kinsol, 1e-15);
    KINSetMaxNewtonStep(kinsol, 1e10);
    KINSetMaxSetupCalls(kinsol, steps_per_jacobian);
    KINSetMaxSubSetupCalls(kinsol, steps_per_jacobian);
    int flag = KINSol(kinsol, x, KIN_NONE, ones, ones);

    KINFree(&kinsol);
    SUNLinSolFree(klu);
    SUNMatDestroy(matrix);
    N_VDestroy(ones);
    N_VDestroy(x);
    SUNContext_Free(&context);
    return flag;
}
