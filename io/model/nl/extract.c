/* A function of degree two is its Taylor polynomial at zero, which ASL evaluates:
 *
 *     f(x) = f(0) + f'(0) x + x'f''x / 2. */
#include "io/model/nl/extract.h"

#include <math.h>

/* Last: see there. */
#include "io/model/nl/asl.h"

enum {
    DEGREE_LINEAR = 1,
    DEGREE_QUADRATIC = 2,
};

static void put(FILE *out, NlPart part, int i, int j, double value)
{
    NlNumber number;
    memset(&number, 0, sizeof number);
    number.part = part;
    number.i = i;
    number.j = j;
    number.value = value;
    fwrite(&number, sizeof number, 1, out);
}

static double *new_filled(ASL *asl, size_t count, double value)
{
    double *array = M1alloc((count + 1) * sizeof *array);
    for (size_t k = 0; k < count; k++)
        array[k] = value;
    return array;
}

/* ASL takes a file that ends between two segments for a whole one. */
static void check_whole(const ASL *asl)
{
    long in_rows = 0, in_objectives = 0;
    for (int i = 0; i < n_con; i++)
        for (const cgrad *term = Cgrad[i]; term; term = term->next)
            in_rows++;
    for (int k = 0; k < n_obj; k++)
        for (const ograd *term = Ograd[k]; term; term = term->next)
            in_objectives++;
    if (isnan(LUv[0]) || (n_con > 0 && isnan(LUrhs[0])))
        nl_refuse("it has no segment of %s, and may be truncated", isnan(LUv[0]) ? "bounds" : "sides");
    if (in_rows != nzc || in_objectives != nzo)
        nl_refuse("it holds %ld coefficients where its header has %ld, and may be truncated",
                  in_rows + in_objectives, (long)nzc + nzo);
}

static bool has_suffix(ASL *asl, const char *name)
{
    return suf_get(name, ASL_Sufkind_var)->kind & ASL_Sufkind_input;
}

static void read_body(ASL *asl, FILE *nl, NlOutline *outline)
{
    SufDecl sets[] = {{"sosno", NULL, ASL_Sufkind_var | ASL_Sufkind_real, 0},
                      {"sos", NULL, ASL_Sufkind_var, 0}};
    suf_declare(sets, sizeof sets / sizeof *sets);
    LUv = new_filled(asl, 2UL * n_var, NAN);
    LUrhs = new_filled(asl, 2UL * n_con, NAN);
    if (pfgh_read(nl, ASL_return_read_err | ASL_findgroups | ASL_find_co_class) != 0)
        nl_refuse("%s", "");
    check_whole(asl);
    outline->has_sets = has_suffix(asl, "sosno") || has_suffix(asl, "sos");
    outline->maximize = n_obj > 0 && objtype[0];
    const Edag2info *classes = &((ASL_pfgh *)asl)->I;
    if (n_obj > 0 && classes->o_class[0] > DEGREE_QUADRATIC)
        outline->obstacle = NL_NONLINEAR_OBJECTIVE;
    for (int i = 0; i < n_con && !outline->obstacle; i++)
        if (classes->c_class[i] > DEGREE_LINEAR) {
            outline->obstacle = NL_NONLINEAR_ROW;
            outline->nonlinear_row = i;
        }
}

static void put_rows(ASL *asl, double *zero, FILE *out)
{
    double *gradient = new_filled(asl, n_var, 0.0);
    asl->i.congrd_mode = 1; /* one number for each term, in order */
    for (int i = 0; i < n_con; i++) {
        double constant = conival(i, zero, NULL);
        put(out, NL_ROW_LO, i, 0, LUrhs[2L * i] - constant);
        put(out, NL_ROW_UP, i, 0, LUrhs[2L * i + 1] - constant);
        congrd(i, zero, gradient, NULL);
        int k = 0;
        for (const cgrad *term = Cgrad[i]; term; term = term->next)
            put(out, NL_ENTRY, i, term->varno, gradient[k++]);
    }
}

static void put_objective(ASL *asl, double *zero, FILE *out)
{
    double *gradient = new_filled(asl, n_var, 0.0);
    objgrd(0, zero, gradient, NULL);
    for (int j = 0; j < n_var; j++)
        put(out, NL_COST, 0, j, gradient[j]);
    double *hessian = new_filled(asl, sphsetup(0, 0, 0, 1), 0.0);
    sphes(hessian, 0, NULL, NULL);
    for (int j = 0; j < n_var; j++)
        for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++)
            put(out, NL_QUADRATIC, sputinfo->hrownos[k], j, hessian[k]);
}

void nl_extract(ASL *asl, FILE *nl, FILE *out, const void *context)
{
    (void)context;
    NlOutline outline = {.rows = n_con,
                         .columns = n_var,
                         .objectives = n_obj,
                         .integers = nbv + niv + nlvbi + nlvci + nlvoi,
                         .obstacle = n_lcon > 0  ? NL_LOGICAL_ROWS
                                     : n_cc > 0  ? NL_COMPLEMENTARITY
                                     : nfunc > 0 ? NL_FUNCTIONS
                                                 : NL_NO_OBSTACLE};
    if (!outline.obstacle)
        read_body(asl, nl, &outline);
    if (outline.obstacle) {
        fwrite(&outline, sizeof outline, 1, out);
        return;
    }
    double *zero = new_filled(asl, n_var, 0.0);
    xknown(zero);
    outline.constant = n_obj > 0 ? objval(0, zero, NULL) : 0.0;
    fwrite(&outline, sizeof outline, 1, out);
    for (int j = 0; j < n_var; j++) {
        put(out, NL_COLUMN_LO, 0, j, LUv[2L * j]);
        put(out, NL_COLUMN_UP, 0, j, LUv[2L * j + 1]);
    }
    put_rows(asl, zero, out);
    if (n_obj > 0)
        put_objective(asl, zero, out);
}
