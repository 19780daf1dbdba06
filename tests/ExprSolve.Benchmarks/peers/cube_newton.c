/* Newton's method for 3-D Bratu on UMFPACK or on sequential MUMPS, with their analysis and their allocation. Both use OpenBLAS. */
#include "entry.h"
#include <cblas.h>
#include <dmumps_c.h>
#include <math.h>
#include <metis.h>
#include <stdlib.h>
#include <string.h>
#include <umfpack.h>

/* In the order of CubeSuite.Library. */
enum library { UMFPACK_AMD, UMFPACK_METIS, MUMPS_SCOTCH, MUMPS_PORD, MUMPS_METIS, MUMPS_METIS_SYMMETRIC };

/* The Jacobian in compressed rows, and what a library keeps of it. */
struct system {
    enum library library;
    int n;
    const int *rows, *columns;
    double *values;
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL];
    DMUMPS_STRUC_C mumps;
};

/* Returns the largest residual. The Jacobian is left out if it is NULL. */
static double evaluate(int side, const struct system *s, const double *restrict u, double *restrict f, double *restrict jac)
{
    double c = 6.0 / ((side + 1.0) * (side + 1.0)), largest = 0;
    for (int i = 0; i < s->n; i++) {
        double source = c * exp(u[i]), sum = -source;
        for (int k = s->rows[i]; k < s->rows[i + 1]; k++) {
            int j = s->columns[k];
            sum += j == i ? 6 * u[j] : -u[j];
            if (jac) jac[k] = j == i ? 6 - source : -1;
        }
        f[i] = sum;
        largest = fmax(largest, fabs(sum));
    }
    return largest;
}

/* Debian's MUMPS is built without METIS, but takes an order from its caller: for each unknown its place, from 1. */
static int *order_by_metis(const struct system *s)
{
    idx_t n = s->n, count = 0;
    idx_t *starts = malloc(sizeof(idx_t) * (n + 1)), *neighbours = malloc(sizeof(idx_t) * s->rows[n]);
    idx_t *order = malloc(sizeof(idx_t) * n), *places = malloc(sizeof(idx_t) * n);
    if (!starts || !neighbours || !order || !places) abort();
    for (int i = 0; i < n; i++) {
        starts[i] = count;
        for (int k = s->rows[i]; k < s->rows[i + 1]; k++)
            if (s->columns[k] != i) neighbours[count++] = s->columns[k];
    }
    starts[n] = count;
    METIS_NodeND(&n, starts, neighbours, NULL, NULL, order, places);
    for (int i = 0; i < n; i++) places[i]++;
    free(order);
    free(neighbours);
    free(starts);
    return places;
}

static int run_mumps(struct system *s, int job)
{
    s->mumps.job = job;
    dmumps_c(&s->mumps);
    return s->mumps.infog[0] >= 0;
}

static int analyse_mumps(struct system *s)
{
    enum { WHOLE_WORLD = -987654, ORDER = 6, GIVEN = 1, SCOTCH = 3, PORD = 4 };
    DMUMPS_STRUC_C *m = &s->mumps;
    m->par = 1;
    m->sym = s->library == MUMPS_METIS_SYMMETRIC ? 2 : 0;
    m->comm_fortran = WHOLE_WORLD;
    if (!run_mumps(s, -1)) return 0;

    /* The first four controls silence it. In the symmetric case it skips an entry whose row is 0, here those above the diagonal. */
    m->icntl[0] = m->icntl[1] = m->icntl[2] = m->icntl[3] = 0;
    m->icntl[ORDER] = s->library == MUMPS_SCOTCH ? SCOTCH : s->library == MUMPS_PORD ? PORD : GIVEN;
    m->perm_in = m->icntl[ORDER] == GIVEN ? order_by_metis(s) : NULL;
    m->n = s->n;
    m->nnz = s->rows[s->n];
    m->irn = malloc(sizeof(int) * m->nnz);
    m->jcn = malloc(sizeof(int) * m->nnz);
    m->a = s->values;
    if (!m->irn || !m->jcn) abort();
    for (int i = 0; i < s->n; i++) {
        for (int k = s->rows[i]; k < s->rows[i + 1]; k++) {
            m->irn[k] = m->sym && s->columns[k] > i ? 0 : i + 1;
            m->jcn[k] = s->columns[k] + 1;
        }
    }
    return run_mumps(s, 1);
}

/* UMFPACK reads the rows as columns, which is the same here. Newton's method makes its iterative refinement needless. */
static int analyse(struct system *s)
{
    if (s->library >= MUMPS_SCOTCH) return analyse_mumps(s);
    umfpack_di_defaults(s->control);
    s->control[UMFPACK_ORDERING] = s->library == UMFPACK_METIS ? UMFPACK_ORDERING_METIS : UMFPACK_ORDERING_AMD;
    s->control[UMFPACK_IRSTEP] = 0;
    return umfpack_di_symbolic(s->n, s->n, s->rows, s->columns, s->values, &s->symbolic, s->control, NULL) == UMFPACK_OK;
}

static int factor(struct system *s)
{
    if (s->library >= MUMPS_SCOTCH) return run_mumps(s, 2);
    umfpack_di_free_numeric(&s->numeric);
    return umfpack_di_numeric(s->rows, s->columns, s->values, s->symbolic, &s->numeric, s->control, NULL) == UMFPACK_OK;
}

static int solve(struct system *s, const double *f, double *step)
{
    if (s->library < MUMPS_SCOTCH)
        return umfpack_di_solve(UMFPACK_A, s->rows, s->columns, s->values, step, f, s->numeric, s->control, NULL) == UMFPACK_OK;
    s->mumps.rhs = memcpy(step, f, sizeof(double) * s->n);
    return run_mumps(s, 3);
}

static void release(struct system *s)
{
    if (s->library < MUMPS_SCOTCH) {
        umfpack_di_free_numeric(&s->numeric);
        umfpack_di_free_symbolic(&s->symbolic);
        return;
    }
    free(s->mumps.irn);
    free(s->mumps.jcn);
    free(s->mumps.perm_in);
    run_mumps(s, -2);
}

/* A factorisation is kept while each residual is at most reuse_rate times the one before; 0 gives plain Newton. Returns 1 if it
   converged. */
int cube_newton(int library, int threads, int side, const int *rows, const int *columns, double *u, double tolerance, double reuse_rate)
{
    enter_peer();
    openblas_set_num_threads(threads);
    int n = side * side * side;
    struct system s = {.library = library, .n = n, .rows = rows, .columns = columns, .values = malloc(sizeof(double) * rows[n])};
    double *f = malloc(sizeof(double) * n), *step = malloc(sizeof(double) * n);
    if (!s.values || !f || !step) abort();
    double residual = evaluate(side, &s, u, f, s.values);
    int is_sound = analyse(&s) && factor(&s);
    for (int iteration = 0; iteration < 200 && is_sound && residual > tolerance; iteration++) {
        is_sound = solve(&s, f, step);
        for (int i = 0; i < n; i++) u[i] -= step[i];
        double previous = residual;
        residual = evaluate(side, &s, u, f, NULL);
        if (residual > tolerance && !(residual <= reuse_rate * previous)) {
            evaluate(side, &s, u, f, s.values);
            is_sound = is_sound && factor(&s);
        }
    }
    release(&s);
    free(step);
    free(f);
    free(s.values);
    return is_sound && residual <= tolerance;
}
