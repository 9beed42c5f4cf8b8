#include "model/interval-math.h"
#include "random-expression.h"

#include <float.h>

#define SEEDS 20000
#define SAMPLES 30

static void test_ranges_hold_samples(void)
{
    int bounded = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, MIX_EVERYTHING);
        PsInterval range;
        ps_evaluator_ranges(expression->evaluator, expression->lower, expression->upper, &range);
        g_assert_false(isnan(range.low) || isnan(range.high));
        bounded += isfinite(range.high - range.low);
        for (int i = 0; i < SAMPLES; i++) {
            double x[VARIABLES];
            PsInterval thin;
            expression_draw(expression, x);
            ps_evaluator_ranges(expression->evaluator, x, x, &thin);
            double value = expression_value(expression, x);
            if (!isnan(value) && !ps_interval_holds(ps_interval_meet(range, thin), value))
                g_error("seed %d: %.17g is not in its range", seed, value);
        }
    }
    g_assert_cmpint(bounded, >, SEEDS / 2);
}

/* Allows the values between those at two points, and so must keep both. Gives whether it shrank. */
static bool check_tightening(Expression *expression, int seed)
{
    double points[2][VARIABLES];
    PsInterval allowed = PS_INTERVAL_EMPTY;
    for (int k = 0; k < 2; k++) {
        PsInterval value;
        expression_draw(expression, points[k]);
        if (isnan(expression_value(expression, points[k])))
            return false;
        ps_evaluator_ranges(expression->evaluator, points[k], points[k], &value);
        allowed = ps_interval_hull(allowed, value);
    }
    Expression box = *expression;
    bool kept = ps_evaluator_tighten(expression->evaluator, &allowed, box.lower, box.upper);
    bool shrank = false;
    for (int i = 0; i < VARIABLES; i++) {
        PsInterval side = {box.lower[i], box.upper[i]};
        kept &= ps_interval_holds(side, points[0][i]) && ps_interval_holds(side, points[1][i]);
        shrank |= side.low > expression->lower[i] || side.high < expression->upper[i];
        g_assert_true(side.low >= expression->lower[i] && side.high <= expression->upper[i]);
    }
    if (!kept)
        g_error("seed %d: tightening lost an allowed point", seed);
    return shrank;
}

static void test_tightening_keeps_samples(void)
{
    int shrank = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, MIX_EVERYTHING);
        for (int i = 0; i < 4; i++)
            shrank += check_tightening(expression, seed);
    }
    g_assert_cmpint(shrank, >, SEEDS / 2);
}

static void test_tightening_a_disc(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    PsTerm line[2];
    PsTerm disc[2];
    for (int i = 0; i < 2; i++) {
        line[i] = (PsTerm){ps_graph_variable(graph, i), 1};
        disc[i] = (PsTerm){ps_graph_unary(graph, PS_OP_SQUARE, line[i].node), 1};
    }
    int roots[] = {ps_graph_sum(graph, disc, 2), ps_graph_sum(graph, line, 2)};
    g_autoptr(PsTape) tape = ps_tape_new(graph, 2, roots, 2);
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(tape);
    double lower[] = {-INFINITY, -INFINITY};
    double upper[] = {INFINITY, INFINITY};
    PsInterval allowed[] = {{-INFINITY, 4}, {1, INFINITY}};
    g_assert_true(ps_evaluator_tighten(evaluator, allowed, lower, upper));
    g_assert_cmpfloat_with_epsilon(lower[0], -1, 1e-9);
    g_assert_cmpfloat_with_epsilon(upper[1], 2, 1e-9);
    allowed[1].low = 3;
    g_assert_false(ps_evaluator_tighten(evaluator, allowed, lower, upper));
}

static void test_rounding(void)
{
    PsInterval one = ps_interval_point(1);
    PsInterval unit = {0, 1};
    g_assert_cmpfloat(ps_interval_subtract(one, ps_interval_power(unit, 3)).low, ==, 0);
    g_assert_cmpfloat(ps_interval_add(one, ps_interval_point(1e-30)).high, ==, 1 + DBL_EPSILON);
    g_assert_cmpfloat(ps_interval_subtract(one, ps_interval_point(1e-30)).low, <, 1);

    PsInterval third = ps_interval_divide(one, ps_interval_point(3));
    g_assert_true(fma(third.low, 3, -1) < 0 && fma(third.high, 3, -1) > 0);
    g_assert_cmpfloat(nextafter(third.low, 1), ==, third.high);

    PsInterval huge = ps_interval_point(DBL_MAX);
    PsInterval tiny = ps_interval_point(DBL_MIN);
    g_assert_cmpfloat(ps_interval_add(huge, huge).low, ==, DBL_MAX);
    g_assert_cmpfloat(ps_interval_multiply(huge, huge).low, ==, DBL_MAX);
    g_assert_cmpfloat(ps_interval_multiply(tiny, tiny).high, >, 0);
    g_assert_true(ps_interval_is_empty(ps_interval_unary(PS_OP_LOG, (PsInterval){-1, 0})));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/interval/ranges-hold-samples", test_ranges_hold_samples);
    g_test_add_func("/interval/tightening-keeps-samples", test_tightening_keeps_samples);
    g_test_add_func("/interval/tightening-a-disc", test_tightening_a_disc);
    g_test_add_func("/interval/rounding", test_rounding);
    return g_test_run();
}
