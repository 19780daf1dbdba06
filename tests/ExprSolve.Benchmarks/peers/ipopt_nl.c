/* IPOPT with its default options on the first objective of an .nl file, read and differentiated by the AMPL Solver Library.
   usage: ipopt_nl FILE.nl SECONDS [point|exact]
   Prints a line: converged (1 or 0), objective, iterations, and the processor's seconds from opening the file to the answer.
   With `point`, three lines come before it: the values, and in AMPL's sign the duals of the constraints and those of the bounds.
   A fixed variable has NaN for the last, since IPOPT takes it out. With `exact`, sides and bounds are not relaxed by the usual 1e-8. */
#include <math.h>
#include <time.h>
#include "IpStdCInterface.h"
#include "asl_pfgh.h"

static ASL *asl;
static int iterations, prints_point, has_exact_bounds;

/* IPOPT minimises this multiple of the objective. */
static double sense;

/* Those of the objectives in the Hessian, of which only the first is not 0. */
static double *weights;

static Bool objective(Index n, Number *x, Bool is_new, Number *value, UserDataPtr data)
{
    fint error = 0;
    *value = sense * objval(0, x, &error);
    return !error;
}

static Bool gradient(Index n, Number *x, Bool is_new, Number *values, UserDataPtr data)
{
    fint error = 0;
    objgrd(0, x, values, &error);
    for (int j = 0; sense < 0 && j < n; j++) values[j] = -values[j];
    return !error;
}

static Bool constraints(Index n, Number *x, Bool is_new, Index m, Number *values, UserDataPtr data)
{
    fint error = 0;
    if (m > 0) conval(x, values, &error);
    return !error;
}

static Bool jacobian(Index n, Number *x, Bool is_new, Index m, Index count, Index *rows, Index *columns, Number *values, UserDataPtr data)
{
    fint error = 0;
    if (values && m > 0) jacval(x, values, &error);
    for (int i = 0; !values && i < m; i++)
        for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
            rows[entry->goff] = i;
            columns[entry->goff] = entry->varno;
        }
    return !error;
}

/* The library takes the Hessian at the point of the last evaluation, which IPOPT has always just asked for unless x is new. */
static Bool hessian(Index n, Number *x, Bool is_new, Number weight, Index m, Number *y, Bool is_new_y, Index count, Index *rows,
                    Index *columns, Number *values, UserDataPtr data)
{
    Number value;
    if (values && is_new && !(objective(n, x, 1, &value, data) && constraints(n, x, 1, m, data, data))) return 0;
    weights[0] = sense * weight;
    if (values) sphes(values, -1, weights, m > 0 ? y : NULL);
    for (int j = 0; !values && j < n; j++)
        for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
            rows[k] = j;
            columns[k] = sputinfo->hrownos[k];
        }
    return 1;
}

static Bool count_iteration(Index mode, Index iteration, Number f, Number primal, Number dual, Number mu, Number step, Number shift,
                            Number dual_length, Number primal_length, Index trials, UserDataPtr data)
{
    iterations = iteration;
    return 1;
}

static void print(int count, double factor, double *values)
{
    for (int k = 0; k < count; k++) printf("%.17g ", isnan(values[k]) ? NAN : factor * values[k]);
    printf("\n");
}

static double solve(char *path, double limit, int *converged, double *value)
{
    clock_t start = clock();
    asl = ASL_alloc(ASL_read_pfgh);
    FILE *file = jac0dim(path, (fint)strlen(path));
    X0 = M1zapalloc(n_var * sizeof(real));
    Uvx = M1alloc(n_var * sizeof(real));
    Urhsx = M1alloc((n_con + 1) * sizeof(real));
    pfgh_read(file, ASL_findgroups);
    sense = objtype[0] ? -1 : 1;
    weights = M1zapalloc(n_obj * sizeof(real));
    double *y = M1alloc((n_con + 1) * sizeof(real)), *lower = M1alloc(n_var * sizeof(real)), *upper = M1alloc(n_var * sizeof(real));
    int count = sphsetup(-1, 1, n_con > 0, 1);
    IpoptProblem problem = CreateIpoptProblem(n_var, LUv, Uvx, n_con, n_con ? LUrhs : NULL, n_con ? Urhsx : NULL, nzc, count, 0, objective,
                                              constraints, gradient, jacobian, hessian);
    AddIpoptIntOption(problem, "print_level", 0);
    AddIpoptStrOption(problem, "sb", "yes");
    AddIpoptNumOption(problem, "max_cpu_time", limit);
    if (has_exact_bounds) AddIpoptNumOption(problem, "bound_relax_factor", 0);
    SetIntermediateCallback(problem, count_iteration);
    int status = IpoptSolve(problem, X0, NULL, value, y, lower, upper, M1alloc((n_con + 1) * sizeof(real)));
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    *converged = status == Solve_Succeeded || status == Solved_To_Acceptable_Level;
    *value *= sense;
    if (prints_point) {
        /* IPOPT's Lagrangian is sense*f + y'c - lower'x + upper'x, and a dual is the derivative of f by a side. */
        for (int j = 0; j < n_var; j++) lower[j] = LUv[j] == Uvx[j] ? NAN : lower[j] - upper[j];
        print(n_var, 1, X0);
        print(n_con, -sense, y);
        print(n_var, sense, lower);
    }
    FreeIpoptProblem(problem);
    ASL_free(&asl);
    return seconds;
}

int main(int count, char **arguments)
{
    int converged;
    prints_point = count > 3 && strcmp(arguments[3], "point") == 0;
    has_exact_bounds = count > 3 && strcmp(arguments[3], "exact") == 0;
    double value = 0, limit = atof(arguments[2]), seconds = solve(arguments[1], limit, &converged, &value);

    /* A short solve is mostly the first touch of the libraries' pages, so it is repeated. */
    if (seconds < 0.1 && !prints_point) seconds = fmin(seconds, solve(arguments[1], limit, &converged, &value));
    printf("%d %.17g %d %.9f\n", converged, isfinite(value) ? value : 0, iterations, seconds);
    return 0;
}
