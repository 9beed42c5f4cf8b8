#include "random-expression.h"

#include <math.h>

#define SEEDS 4000
#define N VARIABLES

/* The value by the definition of each node, with no fusing. */
static double plain_value(const PsGraph *graph, int index, const double *x)
{
    const PsNode *node = ps_graph_node(graph, index);
    const PsTerm *operands = ps_graph_operands(graph, index);
    double inputs[3] = {0, node->number};
    double sum = 0;
    for (int i = 0; i < node->operand_count; i++) {
        inputs[i] = plain_value(graph, operands[i].node, x);
        sum += operands[i].weight * inputs[i];
    }
    if (node->operand_count == 0)
        return node->op == PS_OP_VARIABLE ? x[node->variable] : node->number;
    if (node->op == PS_OP_SUM)
        return isfinite(sum) ? sum : NAN;
    if (node->op == PS_OP_IF)
        return isnan(inputs[0]) ? NAN : inputs[inputs[0] != 0 ? 1 : 2];
    return ps_op_value(node->op, inputs[0], inputs[1]);
}

static void test_values(void)
{
    enum {
        COUNT = 21 /* a full batch and a part of one */
    };
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, MIX_EVERYTHING);
        double points[COUNT][N];
        double batch[COUNT];
        for (int i = 0; i < COUNT; i++)
            expression_draw(expression, points[i]);
        ps_evaluator_batch(expression->evaluator, COUNT, (double *)points, batch);
        for (int i = 0; i < COUNT; i++) {
            double value;
            bool defined = ps_evaluator_values(expression->evaluator, points[i], &value);
            double expected = plain_value(expression->graph, expression->root, points[i]);
            g_assert_true(defined ? value == expected : isnan(value) && isnan(expected));
            g_assert_cmpmem(&value, sizeof value, &batch[i], sizeof value);
        }
        g_assert_cmpint(ps_evaluator_count(expression->evaluator), ==, 2 * COUNT);
    }
}

/* The value, then the gradient. */
static void probe(Expression *expression, const double *x, int axis, double step, double *found)
{
    double moved[N] = {x[0], x[1], x[2]};
    moved[axis] += step;
    found[0] = expression_value(expression, moved);
    ps_evaluator_gradient(expression->evaluator, 0, found + 1);
}

/* Central differences of the value and of the gradient. False near a kink, a jump or the end of a
 * domain, where the two one-sided differences part. */
static bool difference(Expression *expression, const double *x, int axis, double step,
                       double *slopes)
{
    double here[N + 1];
    double ahead[N + 1];
    double behind[N + 1];
    probe(expression, x, axis, 0, here);
    probe(expression, x, axis, step, ahead);
    probe(expression, x, axis, -step, behind);
    for (int i = 0; i <= N; i++) {
        slopes[i] = (ahead[i] - behind[i]) / (2 * step);
        if (!(fabs(here[i]) < 1e3 && fabs(ahead[i] - 2 * here[i] + behind[i]) < 1e-3 * step))
            return false;
    }
    return true;
}

/* Gives whether there was anything to check: differences are trusted only if two steps agree. */
static bool check_axis(Expression *expression, const double *x, int axis, const double *gradient,
                       const double *hessian)
{
    double fine[N + 1];
    double coarse[N + 1];
    if (!difference(expression, x, axis, 1e-6, fine) ||
        !difference(expression, x, axis, 1e-5, coarse))
        return false;
    for (int i = 0; i <= N; i++) {
        if (fabs(fine[i] - coarse[i]) > 1e-7 * (1 + fabs(fine[i])))
            return false;
    }
    for (int i = 0; i <= N; i++) {
        double exact = i == 0 ? gradient[axis] : hessian[axis * N + i - 1];
        g_assert_cmpfloat_with_epsilon(exact, fine[i], 1e-6 * (1 + fabs(exact)));
    }
    return true;
}

static void test_derivatives(gconstpointer mix)
{
    int checked = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, GPOINTER_TO_INT(mix));
        double x[N];
        double gradient[N];
        double hessian[N * N];
        for (int i = 0; i < N; i++)
            x[i] = g_rand_double_range(expression->random, -1, 2);
        expression_value(expression, x);
        ps_evaluator_gradient(expression->evaluator, 0, gradient);
        ps_evaluator_hessian(expression->evaluator, &(double){1}, hessian);
        for (int axis = 0; axis < N; axis++)
            checked += check_axis(expression, x, axis, gradient, hessian);
    }
    g_assert_cmpint(checked, >, SEEDS * N / 2);
}

static void test_derivatives_are_finite(void)
{
    for (int seed = 0; seed < 10 * SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, MIX_EVERYTHING);
        double x[N];
        double gradient[N];
        double hessian[N][N];
        expression_draw(expression, x);
        expression_value(expression, x);
        ps_evaluator_gradient(expression->evaluator, 0, gradient);
        ps_evaluator_hessian(expression->evaluator, &(double){1}, (double *)hessian);
        for (int i = 0; i < N * N; i++) {
            g_assert_true(isfinite(gradient[i / N]) && isfinite(hessian[i / N][i % N]));
            g_assert_cmpfloat(hessian[i / N][i % N], ==, hessian[i % N][i / N]);
        }
    }
}

static void test_edges(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int twice = ps_graph_sum(graph, &(PsTerm){x, 2}, 1);
    int undefined = ps_graph_binary(graph, PS_OP_MULTIPLY, x, ps_graph_unary(graph, PS_OP_LOG, x));
    int roots[] = {
        ps_graph_unary(graph, PS_OP_ABS, x),
        ps_graph_binary(graph, PS_OP_MAX, x, twice),
        ps_graph_unary(graph, PS_OP_FLOOR, x),
        ps_graph_if(graph, x, undefined, twice),
        ps_graph_unary(graph, PS_OP_SQRT, x),
        ps_graph_binary(graph, PS_OP_DIVIDE, x,
                        ps_graph_binary(graph, PS_OP_DIVIDE, ps_graph_constant(graph, 1), x)),
    };
    g_autoptr(PsTape) tape = ps_tape_new(graph, 1, roots, G_N_ELEMENTS(roots));
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(tape);
    double values[G_N_ELEMENTS(roots)];
    double slopes[G_N_ELEMENTS(roots)];
    g_assert_false(ps_evaluator_values(evaluator, &(double){0}, values));
    ps_evaluator_jacobian(evaluator, slopes);
    g_assert_cmpfloat(slopes[0], ==, 0);
    g_assert_cmpfloat(slopes[1], ==, 1.5);
    g_assert_cmpfloat(slopes[2], ==, 0);
    g_assert_true(values[3] == 0 && slopes[3] == 2);
    g_assert_true(slopes[4] >= 1e6 && isfinite(slopes[4]));
    g_assert_true(isnan(values[5]));
}

static void test_several_functions(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int product = ps_graph_binary(graph, PS_OP_MULTIPLY, x, ps_graph_variable(graph, 1));
    int roots[] = {product, x, ps_graph_unary(graph, PS_OP_SQUARE, product), product};
    g_autoptr(PsTape) tape = ps_tape_new(graph, 2, roots, 4);
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(tape);
    double values[4];
    double jacobian[8];
    double hessian[4];
    ps_evaluator_values(evaluator, (double[]){2, 3}, values);
    ps_evaluator_batch(evaluator, 1, (double[]){5, 7}, values);
    ps_evaluator_jacobian(evaluator, jacobian);
    ps_evaluator_hessian(evaluator, (double[]){1, 5, 0.5, 10}, hessian);
    const double expected_jacobian[] = {3, 2, 1, 0, 36, 24, 3, 2};
    const double expected_hessian[] = {9, 23, 23, 4};
    g_assert_cmpmem(jacobian, sizeof jacobian, expected_jacobian, sizeof expected_jacobian);
    g_assert_cmpmem(hessian, sizeof hessian, expected_hessian, sizeof expected_hessian);
}

/* u · v + u², for u = Σ xᵢ and v = Σ i · xᵢ: long enough for the dense outer products. */
static void test_dense_hessian(void)
{
    enum {
        WIDTH = 11
    };
    g_autoptr(PsGraph) graph = ps_graph_new();
    PsTerm plain[WIDTH];
    PsTerm weighted[WIDTH];
    for (int i = 0; i < WIDTH; i++) {
        plain[i] = (PsTerm){ps_graph_variable(graph, i), 1};
        weighted[i] = (PsTerm){plain[i].node, i};
    }
    int u = ps_graph_sum(graph, plain, WIDTH);
    int roots[] = {ps_graph_binary(graph, PS_OP_MULTIPLY, u, ps_graph_sum(graph, weighted, WIDTH)),
                   ps_graph_unary(graph, PS_OP_SQUARE, u)};
    g_autoptr(PsTape) tape = ps_tape_new(graph, WIDTH, roots, 2);
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(tape);
    double values[2];
    double hessian[WIDTH][WIDTH];
    ps_evaluator_values(evaluator, (double[WIDTH]){0}, values);
    ps_evaluator_hessian(evaluator, (double[]){1, 1}, (double *)hessian);
    for (int i = 0; i < WIDTH; i++) {
        for (int k = 0; k < WIDTH; k++)
            g_assert_cmpfloat(hessian[i][k], ==, i + k + 2);
    }
}

/* sin(sin(… sin(x₁ + … + x₂₀₀₀))) */
static PsTape *wide_chain(int length)
{
    enum {
        WIDTH = 2000
    };
    g_autoptr(PsGraph) graph = ps_graph_new();
    PsTerm terms[WIDTH];
    for (int i = 0; i < WIDTH; i++)
        terms[i] = (PsTerm){ps_graph_variable(graph, i), 1};
    int root = ps_graph_sum(graph, terms, WIDTH);
    for (int i = 0; i < length; i++)
        root = ps_graph_unary(graph, PS_OP_SIN, root);
    return ps_tape_new(graph, WIDTH, &root, 1);
}

static void test_size_limit(void)
{
    g_autoptr(PsTape) largest = wide_chain(5999);
    g_assert_nonnull(largest);
    g_assert_null(wide_chain(6000));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tape/values", test_values);
    g_test_add_data_func("/tape/derivatives/smooth", GINT_TO_POINTER(MIX_SMOOTH), test_derivatives);
    g_test_add_data_func("/tape/derivatives/any", GINT_TO_POINTER(MIX_EVERYTHING),
                         test_derivatives);
    g_test_add_func("/tape/derivatives/finite", test_derivatives_are_finite);
    g_test_add_func("/tape/edges", test_edges);
    g_test_add_func("/tape/several-functions", test_several_functions);
    g_test_add_func("/tape/dense-hessian", test_dense_hessian);
    g_test_add_func("/tape/size-limit", test_size_limit);
    return g_test_run();
}
