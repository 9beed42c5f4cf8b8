#include "numeric/lp.h"

#include "numeric/vector.h"

#include <float.h>
#include <glpk.h>
#include <setjmp.h>

/* On scaled rows and costs. GLPK's own 1e-7 would pass over a shallow cut. */
#define TOLERANCE 1e-9

/* A solve takes a few pivots for each row and variable; many more than that means cycling. */
#define PIVOTS_BASE 1000
#define PIVOTS_PER_LINE 50

/* The stop is checked between slices of pivots that read about this many coefficients. Slices are
 * counted and not timed, so that the pivots are the same in every run. */
#define SLICE_WORK 5e6
#define SLICE_LEAST_PIVOTS 20

/* A row or a variable: GLPK treats them alike. */
typedef struct {
    double lower;
    double upper;
    double scale; /* of a row: the factor that its coefficients and limits have been given */
    int state;    /* in the last basis */
} Line;

struct PsLp {
    int n;
    double *cost;
    Line *variables;
    GArray *rows;         /* of Line */
    GArray *coefficients; /* dense, by rows */

    int *indices; /* one sparse row for GLPK, which counts from 1 */
    double *entries;

    double *x;
    GArray *multipliers;
    PsLpResult result;
};

static Line *row_at(const PsLp *lp, int i)
{
    return &g_array_index(lp->rows, Line, i);
}

/* GLPK turns a state of "at the lower limit" into whichever suits the variable's bounds. */
static void forget_basis(PsLp *lp)
{
    for (int j = 0; j < lp->n; j++)
        lp->variables[j].state = GLP_NL;
    for (int i = 0; i < ps_lp_row_count(lp); i++)
        row_at(lp, i)->state = GLP_BS;
}

PsLp *ps_lp_new(int variable_count)
{
    g_return_val_if_fail(variable_count > 0, NULL);

    PsLp *lp = g_new0(PsLp, 1);
    lp->n = variable_count;
    lp->cost = g_new0(double, lp->n);
    lp->variables = g_new(Line, lp->n);
    for (int j = 0; j < lp->n; j++)
        lp->variables[j] = (Line){.lower = -INFINITY, .upper = INFINITY, .state = GLP_NL};
    lp->rows = g_array_new(FALSE, FALSE, sizeof(Line));
    lp->coefficients = g_array_new(FALSE, FALSE, sizeof(double));
    lp->indices = g_new(int, lp->n + 1);
    lp->entries = g_new(double, lp->n + 1);
    lp->x = g_new0(double, lp->n);
    lp->multipliers = g_array_new(FALSE, TRUE, sizeof(double));
    return lp;
}

void ps_lp_free(PsLp *lp)
{
    if (lp == NULL)
        return;
    g_free(lp->cost);
    g_free(lp->variables);
    g_array_unref(lp->rows);
    g_array_unref(lp->coefficients);
    g_free(lp->indices);
    g_free(lp->entries);
    g_free(lp->x);
    g_array_unref(lp->multipliers);
    g_free(lp);
}

bool ps_lp_set_cost(PsLp *lp, const double *cost)
{
    if (!ps_all_finite(lp->n, cost))
        return false;
    ps_copy(lp->n, cost, lp->cost);
    return true;
}

bool ps_lp_set_bounds(PsLp *lp, const double *lower, const double *upper)
{
    for (int j = 0; j < lp->n; j++) {
        if (isunordered(lower[j], upper[j]))
            return false;
    }
    for (int j = 0; j < lp->n; j++) {
        lp->variables[j].lower = lower[j];
        lp->variables[j].upper = upper[j];
    }
    return true;
}

/* The power of two that brings the largest magnitude into [1, 2). Such scaling is exact. */
static double scale_of(int n, const double *numbers)
{
    double largest = ps_norm_max(n, numbers);
    return largest >= DBL_MIN ? ldexp(1, -ilogb(largest)) : 1;
}

bool ps_lp_add_row(PsLp *lp, const double *coefficients, double lower, double upper)
{
    if (!ps_all_finite(lp->n, coefficients) || isunordered(lower, upper))
        return false;

    double scale = scale_of(lp->n, coefficients);
    Line row = {.lower = scale * lower, .upper = scale * upper, .scale = scale, .state = GLP_BS};
    g_array_append_val(lp->rows, row);

    guint first = lp->coefficients->len;
    g_array_append_vals(lp->coefficients, coefficients, lp->n);
    ps_scale(lp->n, scale, &g_array_index(lp->coefficients, double, first));
    return true;
}

int ps_lp_row_count(const PsLp *lp)
{
    return (int)lp->rows->len;
}

void ps_lp_keep_rows(PsLp *lp, int count)
{
    g_return_if_fail(count >= 0 && count <= ps_lp_row_count(lp));

    g_array_set_size(lp->rows, count);
    g_array_set_size(lp->coefficients, count * lp->n);
    forget_basis(lp);
}

static bool any_empty(int count, const Line *lines)
{
    for (int i = 0; i < count; i++) {
        const Line *line = &lines[i];
        if (line->lower > line->upper || line->lower == INFINITY || line->upper == -INFINITY)
            return true;
    }
    return false;
}

static int limit_type(const Line *line)
{
    if (line->lower == line->upper)
        return GLP_FX;
    if (isfinite(line->lower))
        return isfinite(line->upper) ? GLP_DB : GLP_LO;
    return isfinite(line->upper) ? GLP_UP : GLP_FR;
}

static void load_row(PsLp *lp, glp_prob *problem, int i)
{
    const double *coefficients = &g_array_index(lp->coefficients, double, i * lp->n);
    int count = 0;
    for (int j = 0; j < lp->n; j++) {
        if (coefficients[j] == 0)
            continue;
        count++;
        lp->indices[count] = j + 1;
        lp->entries[count] = coefficients[j];
    }

    const Line *row = row_at(lp, i);
    glp_set_mat_row(problem, i + 1, count, lp->indices, lp->entries);
    glp_set_row_bnds(problem, i + 1, limit_type(row), row->lower, row->upper);
    glp_set_row_stat(problem, i + 1, row->state);
}

static glp_prob *load(PsLp *lp)
{
    glp_prob *problem = glp_create_prob();
    double cost_scale = scale_of(lp->n, lp->cost);
    glp_add_cols(problem, lp->n);
    for (int j = 0; j < lp->n; j++) {
        const Line *variable = &lp->variables[j];
        glp_set_obj_coef(problem, j + 1, cost_scale * lp->cost[j]);
        glp_set_col_bnds(problem, j + 1, limit_type(variable), variable->lower, variable->upper);
        glp_set_col_stat(problem, j + 1, variable->state);
    }

    int m = ps_lp_row_count(lp);
    if (m > 0)
        glp_add_rows(problem, m);
    for (int i = 0; i < m; i++)
        load_row(lp, problem, i);
    return problem;
}

static PsLpStatus verdict(glp_prob *problem)
{
    switch (glp_get_status(problem)) {
    case GLP_OPT:
        return PS_LP_OPTIMAL;
    case GLP_NOFEAS:
        return PS_LP_INFEASIBLE;
    case GLP_UNBND:
        return PS_LP_UNBOUNDED;
    default:
        return PS_LP_FAILED;
    }
}

static PsLpStatus run_simplex(const PsLp *lp, glp_prob *problem, int method, const PsStop *stop)
{
    int limit = PIVOTS_BASE + PIVOTS_PER_LINE * (lp->n + ps_lp_row_count(lp));
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method;
    options.tol_bnd = TOLERANCE;
    options.tol_dj = TOLERANCE;
    options.it_lim = ps_clamp(SLICE_WORK / (lp->coefficients->len + 1), SLICE_LEAST_PIVOTS, limit);

    for (int pivots = 0; pivots < limit; pivots += options.it_lim) {
        if (ps_stop_due(stop))
            return PS_LP_STOPPED;
        int code = glp_simplex(problem, &options);
        if (code != GLP_EITLIM)
            return code == 0 ? verdict(problem) : PS_LP_FAILED;
    }
    return PS_LP_FAILED;
}

/* Takes the point, the multipliers and the basis. False if they overflowed. */
static bool read_solution(PsLp *lp, glp_prob *problem)
{
    int m = ps_lp_row_count(lp);
    double *multipliers = &g_array_index(lp->multipliers, double, 0);
    double cost_scale = scale_of(lp->n, lp->cost);
    for (int i = 0; i < m; i++) {
        Line *row = row_at(lp, i);
        row->state = glp_get_row_stat(problem, i + 1);
        multipliers[i] = -glp_get_row_dual(problem, i + 1) * row->scale / cost_scale;
    }
    for (int j = 0; j < lp->n; j++) {
        Line *variable = &lp->variables[j];
        variable->state = glp_get_col_stat(problem, j + 1);
        multipliers[m + j] = -glp_get_col_dual(problem, j + 1) / cost_scale;
        lp->x[j] = ps_clamp(glp_get_col_prim(problem, j + 1), variable->lower, variable->upper);
    }
    lp->result.value = ps_dot(lp->n, lp->cost, lp->x);
    return isfinite(lp->result.value) && isfinite(glp_get_obj_val(problem));
}

/* The dual simplex suits a basis that new rows have made infeasible. Callers prune and prove by
 * "infeasible" and "unbounded", so those need a second opinion, from the primal simplex. */
static PsLpStatus solve_in_glpk(PsLp *lp, const PsStop *stop)
{
    glp_prob *problem = load(lp);
    PsLpStatus status = run_simplex(lp, problem, GLP_DUALP, stop);
    if (status != PS_LP_OPTIMAL && status != PS_LP_STOPPED) {
        glp_std_basis(problem);
        status = run_simplex(lp, problem, GLP_PRIMAL, stop);
    }
    if (status == PS_LP_OPTIMAL && !read_solution(lp, problem))
        status = PS_LP_FAILED;
    lp->result.iterations = glp_get_it_cnt(problem);
    glp_delete_prob(problem);
    return status;
}

static int swallow_output(void *data, const char *text)
{
    return 1;
}

static void escape_abort(void *landing)
{
    longjmp(*(jmp_buf *)landing, 1);
}

/* GLPK aborts the process on a fault unless its hook jumps away, and its state on this thread is
 * then fit only to be freed. */
static PsLpStatus solve_guarded(PsLp *lp, const PsStop *stop)
{
    jmp_buf landing;
    if (setjmp(landing) != 0) {
        ps_lp_release_thread();
        forget_basis(lp);
        return PS_LP_FAILED;
    }
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape_abort, &landing);
    PsLpStatus status = solve_in_glpk(lp, stop);
    glp_error_hook(NULL, NULL);
    return status;
}

const PsLpResult *ps_lp_solve(PsLp *lp, const PsStop *stop)
{
    int m = ps_lp_row_count(lp);
    g_array_set_size(lp->multipliers, m + lp->n);
    lp->result = (PsLpResult){
        .value = NAN,
        .x = lp->x,
        .multipliers = &g_array_index(lp->multipliers, double, 0),
    };
    bool empty = any_empty(lp->n, lp->variables) || (m > 0 && any_empty(m, row_at(lp, 0)));
    lp->result.status = empty ? PS_LP_INFEASIBLE : solve_guarded(lp, stop);
    return &lp->result;
}

void ps_lp_release_thread(void)
{
    glp_free_env();
}
