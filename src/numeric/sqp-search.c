/* Moves the iterate: along the step, by a search on the ℓ1 merit function, or off a saddle. */
#include "numeric/sqp-private.h"

/* The share of the predicted descent that a step must achieve. */
#define ARMIJO 1e-4

/* Cancellation inside a function can make its error this many times the estimate. */
#define HIDDEN_NOISE 1e4

/* A scaled step below this is at a kink or at the edge of a function's domain. */
#define SHORTEST_STEP 1e-14

/* A radius beyond this would take many cuts to matter again. */
#define LARGEST_RADIUS 100

static inline void swap_points(PsSqpPoint *a, PsSqpPoint *b)
{
    PsSqpPoint first = *a;
    *a = *b;
    *b = first;
}

bool ps_sqp_evaluate(const PsSqp *sqp, const PsSqpPoint *point)
{
    const PsNlp *problem = sqp->problem;
    ps_clip(sqp->n, problem->lower, problem->upper, point->x);
    bool defined = problem->values(problem->data, point->x, point->values);
    for (int i = 0; i < sqp->m && defined; i++)
        defined = isfinite(point->values[sqp->rows[i].function]);
    return defined && isfinite(point->values[0]);
}

static double merit(const PsSqp *sqp, const double *values)
{
    double sum = values[0];
    for (int i = 0; i < sqp->m; i++)
        sum +=
            sqp->rows[i].penalty * ps_sqp_violation(&sqp->rows[i], values[sqp->rows[i].function]);
    return sum;
}

/* The merit of the trial point; NaN if it is undefined. Far from the rows the objective may fall
 * faster than any penalty rises, so the merit is infinite there. */
static double trial_merit(const PsSqp *sqp)
{
    if (!ps_sqp_evaluate(sqp, &sqp->trial))
        return NAN;
    double violation = ps_sqp_total_violation(sqp, sqp->trial.values);
    double leash = sqp->progress.leash;
    if (violation > leash && violation > leash + 2 * ps_sqp_total_violation(sqp, sqp->point.values))
        return INFINITY;
    return merit(sqp, sqp->trial.values);
}

/* From the full step on, a variable that the subproblem put on a bound is exactly there. */
static void snap_to_bounds(PsSqp *sqp, double length)
{
    const PsSqpSubproblem *sub = &sqp->sub;
    for (int a = 0; a < sub->count && length >= 1; a++) {
        int side = sub->solution->sides[sqp->m + a];
        int j = sub->free[a];
        if (side != 0)
            sqp->trial.x[j] = ps_sqp_bound(sqp, j, side);
    }
    for (int j = 0; j < sqp->n && sub->moving && length >= 1; j++) {
        if (sub->held[j] && sqp->step[j] != 0)
            sqp->trial.x[j] = ps_sqp_bound(sqp, j, sqp->step[j]);
    }
}

static double try_length(PsSqp *sqp, double length)
{
    for (int j = 0; j < sqp->n; j++)
        sqp->trial.x[j] = sqp->point.x[j] + length * sqp->step[j];
    snap_to_bounds(sqp, length);
    return trial_merit(sqp);
}

/* The second-order correction: moves the trial point to where the working rows have the values
 * that their tangents promised. False if it is too long to be of second order. */
static bool correct(PsSqp *sqp, double length)
{
    const PsSqpSubproblem *sub = &sqp->sub;
    for (int i = 0; i < sqp->m; i++) {
        const PsSqpRow *row = &sqp->rows[i];
        sqp->scratch[i] = sqp->point.values[row->function] + length * row->change -
                          sqp->trial.values[row->function];
    }
    ps_fill(sub->count, 0, sqp->scratch + sqp->m);
    ps_qp_move(sub->qp, sqp->scratch, sqp->move);
    double size = ps_norm_max(sub->count, sqp->move);
    if (size <= SHORTEST_STEP * sqp->step_size || size > length * sqp->step_size)
        return false;
    for (int a = 0; a < sub->count; a++)
        sqp->trial.x[sub->free[a]] += sqp->move[a] * sqp->scale[sub->free[a]];
    snap_to_bounds(sqp, length);
    return true;
}

/* Tries a length, with corrections while they bring the merit nearer to `goal`. */
static double try_corrected(PsSqp *sqp, double length, double goal)
{
    double value = try_length(sqp, length);
    for (int pass = 0; pass < 3 && value > goal && correct(sqp, length); pass++) {
        double corrected = trial_merit(sqp);
        if (!(corrected - goal < (value - goal) / 2))
            break;
        value = corrected;
    }
    return value;
}

/* Goes on past the full step while that pays. Newton's steps are too short on an exponential, near
 * a pole and at a flat minimum. */
static double extend(PsSqp *sqp, double value)
{
    double violation = ps_sqp_total_violation(sqp, sqp->trial.values);
    double length = 1;
    for (int pass = 0; pass < 30 && !ps_stop_due(sqp->options.stop); pass++) {
        swap_points(&sqp->trial, &sqp->spare);
        double further = try_corrected(sqp, 2 * length, value);
        double drift = sqp->sub.shift > 0 ? 0.01 * length * sqp->step_size : PS_ROUNDING;
        if (!(further < value) ||
            ps_sqp_total_violation(sqp, sqp->trial.values) > violation + drift) {
            swap_points(&sqp->trial, &sqp->spare);
            ps_sqp_evaluate(sqp, &sqp->trial);
            break;
        }
        value = further;
        length *= 2;
    }
    return length;
}

/* The next length: the minimum of a parabola, within safe limits. A function is often undefined
 * only on the bound that the full step reached, so the first retreat from that is small. */
static double shorten(const PsSqp *sqp, double length, double rise)
{
    if (isnan(rise))
        return length * (length == 1 ? 0.9 : 0.3);
    double descent = -sqp->slope * length;
    return length * ps_clamp(descent / (2 * (rise + descent)), isinf(rise) ? 0.3 : 0.1, 0.5);
}

static void accept(PsSqp *sqp, double length, bool cut)
{
    PsSqpProgress *progress = &sqp->progress;
    double taken = length * sqp->step_size;
    progress->radius =
        cut ? ps_max(taken, progress->radius / 100) : ps_max(2 * progress->radius, 2 * taken);
    progress->radius = ps_min(progress->radius, LARGEST_RADIUS);
    progress->length = length;
    swap_points(&sqp->point, &sqp->trial);
}

/* The rise in merit that the full step is allowed. Where the merit cannot judge so small a step,
 * the KKT error of the next iterate will. */
static double full_step_slack(const PsSqp *sqp, double noise)
{
    double hidden = HIDDEN_NOISE * noise;
    if (sqp->step_size * sqp->step_size < HIDDEN_NOISE * DBL_EPSILON)
        hidden += PS_ROUNDING * sqp->sub.curvature;
    return -sqp->slope < hidden ? hidden : noise;
}

bool ps_sqp_search(PsSqp *sqp)
{
    double start = merit(sqp, sqp->point.values);
    double noise = ps_sqp_merit_noise(sqp);
    double slope = ps_min(sqp->slope, 0);
    double slack = full_step_slack(sqp, noise);
    double length = 1;
    for (int pass = 0; !ps_stop_due(sqp->options.stop); pass++) {
        double goal = start + ARMIJO * length * slope + slack;
        double value = try_corrected(sqp, length, goal);
        if (value <= goal) {
            double predicted = slope + ps_max(ps_dot(sqp->n, sqp->step, sqp->turn), 0) / 2;
            if (pass == 0 && sqp->slope < -slack && value - start < 1.15 * predicted)
                length = extend(sqp, value);
            sqp->progress.idle = start - value > noise ? 0 : sqp->progress.idle + 1;
            accept(sqp, length, pass > 0);
            return true;
        }
        length = shorten(sqp, length, value - start);
        slack = 0;
        if (-slope * length < noise || pass == 60)
            break;
    }
    /* Later derivatives are of the point last evaluated. */
    ps_sqp_evaluate(sqp, &sqp->point);
    return false;
}

/* The merit function for leaving a stationary point. Along a tangent, the Lagrangian's terms stand
 * for what the objective will be once the active rows are met again. */
static double escape_merit(const PsSqp *sqp, const double *values, bool tangent)
{
    double sum = values[0];
    for (int i = 0; i < sqp->m; i++) {
        const PsSqpRow *row = &sqp->rows[i];
        double value = values[row->function];
        if (tangent && row->stiffness > 0)
            sum += row->multiplier * (value - sqp->point.values[row->function]);
        else
            sum += ps_sqp_cap(sqp, row) * ps_sqp_violation(row, value);
    }
    return sum;
}

/* Whether a stiffened row depends on a variable. */
static bool is_stiff(const PsSqp *sqp, int j)
{
    for (int i = 0; i < sqp->m; i++) {
        if (sqp->rows[i].stiffness > 0 && sqp->rows[i].gradient[j] != 0)
            return true;
    }
    return false;
}

/* Looks both ways along `move`, a scaled direction in the free variables, for a lower point. */
static bool probe(PsSqp *sqp, bool tangent)
{
    static const double lengths[] = {0.3, -0.3, 0.03, -0.03, 0.001, -0.001};
    const PsSqpSubproblem *sub = &sqp->sub;
    double size = ps_norm_max(sub->count, sqp->move);
    double goal = escape_merit(sqp, sqp->point.values, tangent) -
                  HIDDEN_NOISE * ps_sqp_merit_noise(sqp) -
                  sqp->options.optimality * ps_sqp_objective_floor(sqp);
    for (gsize k = 0; k < G_N_ELEMENTS(lengths) && !ps_stop_due(sqp->options.stop); k++) {
        ps_copy(sqp->n, sqp->point.x, sqp->trial.x);
        for (int a = 0; a < sub->count; a++) {
            int j = sub->free[a];
            double move = lengths[k] * sqp->move[a] / size * sqp->scale[j];
            bool blocked = ps_sqp_is_pressed(sqp, j, -move);
            if (blocked && tangent && fabs(sqp->move[a]) > size / 100 && is_stiff(sqp, j))
                move = NAN;
            sqp->trial.x[j] += blocked && !tangent ? -move : move;
        }
        if (ps_all_finite(sqp->n, sqp->trial.x) && ps_sqp_evaluate(sqp, &sqp->trial) &&
            escape_merit(sqp, sqp->trial.values, tangent) < goal) {
            swap_points(&sqp->point, &sqp->trial);
            return true;
        }
    }
    return false;
}

bool ps_sqp_escape(PsSqp *sqp)
{
    PsSqpSubproblem *sub = &sqp->sub;
    const PsStop *stop = sqp->options.stop;
    ps_sqp_take_hessian(sqp);
    ps_sqp_hold(sqp, PS_SQP_SADDLE);
    ps_sqp_gather(sqp);
    ps_sqp_stiffen(sqp, sub->guess, 1 / PS_SQP_SADDLE);
    double doubt = PS_SQP_SADDLE * sub->curvature;
    if (ps_cholesky_factor(sub->factor, sub->count, sub->hessian, -doubt, stop))
        return false;
    if (doubt > 0 && !ps_cholesky_factor(sub->factor, sub->count, sub->hessian, doubt, stop)) {
        ps_cholesky_weak_direction(sub->factor, sqp->move);
        if (probe(sqp, true))
            return true;
    }
    /* Second derivatives do not decide, as for x·y·z at the origin: try a direction with no
     * symmetry, from multiples of the golden ratio. */
    for (int a = 0; a < sub->count; a++)
        sqp->move[a] = 0.5 + fmod((a + 1) * 0.6180339887498949, 1);
    return probe(sqp, false);
}
