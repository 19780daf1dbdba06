/* What the AMPL Solver Library makes of our files.
   usage: asl_files binary FROM.nl TO.nl    writes the binary form of an .nl file
          asl_files read FILE.nl            reads FILE.sol, and prints three lines: the result code, the objective at the values and
                                            their largest violation of a side or a bound; the values; the dual values */
#include <math.h>
#include "asl.h"

static ASL *asl;

static int write_binary(char *from, char *to)
{
    FILE *file = jac0dim(from, (fint)strlen(from));
    return fg_wread(file, ASL_keep_all_suffixes) || fg_write(to, NULL, ASL_write_binary);
}

/* The library keeps the two sides of each item next to one another. */
static double violation(int count, const double *values, const double *sides)
{
    double largest = 0;
    for (int k = 0; k < count; k++)
        largest = fmax(largest, fmax(sides[2 * k] - values[k], values[k] - sides[2 * k + 1]) / fmax(1, fabs(values[k])));
    return largest;
}

static void print(int count, double *values)
{
    for (int k = 0; values && k < count; k++) printf("%.17g ", values[k]);
    printf("\n");
}

static int read_answer(char *path)
{
    double *x = NULL, *y = NULL;
    fint error = 0;
    fg_read(jac0dim(path, (fint)strlen(path)), 0);
    if (!read_soln(&x, &y) || !x) return 1;

    double *bodies = M1alloc((n_con + 1) * sizeof(real)), objective = n_obj > 0 ? objval(obj_no, x, &error) : 0;
    if (n_con > 0 && !error) conval(x, bodies, &error);
    double largest = error ? 1 : fmax(violation(n_var, x, LUv), violation(n_con, bodies, LUrhs));
    printf("%d %.17g %.17g\n", solve_result_num, error ? 0 : objective, largest);
    print(n_var, x);
    print(n_con, y);
    return 0;
}

int main(int count, char **arguments)
{
    asl = ASL_alloc(ASL_read_fg);
    return strcmp(arguments[1], "binary") == 0 ? write_binary(arguments[2], arguments[3]) : read_answer(arguments[2]);
}
