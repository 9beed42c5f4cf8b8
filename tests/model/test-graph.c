#include "model/graph.h"

#include <math.h>

static void test_sharing(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int y = ps_graph_variable(graph, 1);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_MULTIPLY, x, y), ==,
                    ps_graph_binary(graph, PS_OP_MULTIPLY, y, x));
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_DIVIDE, x, y), !=,
                    ps_graph_binary(graph, PS_OP_DIVIDE, y, x));
    g_assert_cmpint(ps_graph_constant(graph, NAN), ==, ps_graph_constant(graph, NAN));

    /* The second pass finds every node again, though the table has grown many times. */
    int first = ps_graph_size(graph);
    for (int i = 0; i < 2 * 5000; i++)
        g_assert_cmpint(ps_graph_constant(graph, i % 5000), ==, first + i % 5000);
}

static void test_folding(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int zero = ps_graph_constant(graph, 0);
    int one = ps_graph_constant(graph, 1);
    int two = ps_graph_constant(graph, 2);
    g_assert_cmpint(ps_graph_sum(graph, (PsTerm[]){{two, 2}, {one, -3}}, 2), ==, one);
    g_assert_cmpint(ps_graph_sum(graph, NULL, 0), ==, zero);
    g_assert_cmpint(ps_graph_unary(graph, PS_OP_EXP, zero), ==, one);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_MULTIPLY, x, one), ==, x);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_MULTIPLY, zero, x), ==, zero);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_POWER, x, zero), ==, one);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_POWER, x, two), ==,
                    ps_graph_binary(graph, PS_OP_MULTIPLY, x, x));
    g_assert_cmpint(ps_graph_if(graph, zero, x, two), ==, two);

    int logarithm = ps_graph_unary(graph, PS_OP_LOG, x);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_MULTIPLY, zero, logarithm), !=, zero);
    g_assert_cmpint(ps_graph_binary(graph, PS_OP_POWER, logarithm, zero), !=, one);
}

static void test_order_is_kept(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int large = ps_graph_constant(graph, 1e16);
    int sum = ps_graph_sum(graph, (PsTerm[]){{large, 1}, {x, 1}, {large, -1}}, 3);
    g_assert_cmpint(ps_graph_node(graph, sum)->operand_count, ==, 3);
    g_assert_cmpint(ps_graph_operands(graph, sum)[1].node, ==, x);
}

static void test_degrees(void)
{
    g_autoptr(PsGraph) graph = ps_graph_new();
    int x = ps_graph_variable(graph, 0);
    int third = ps_graph_binary(graph, PS_OP_DIVIDE, x, ps_graph_constant(graph, 3));
    int square = ps_graph_binary(graph, PS_OP_MULTIPLY, third, x);
    int cube = ps_graph_binary(graph, PS_OP_MULTIPLY, square, x);
    int nowhere = ps_graph_binary(graph, PS_OP_DIVIDE, x, ps_graph_constant(graph, 0));
    g_assert_cmpint(ps_graph_node(graph, third)->degree, ==, 1);
    g_assert_cmpint(ps_graph_node(graph, square)->degree, ==, 2);
    g_assert_cmpint(ps_graph_node(graph, cube)->degree, ==, PS_DEGREE_HIGHER);
    g_assert_cmpint(ps_graph_node(graph, nowhere)->degree, ==, PS_DEGREE_HIGHER);
}

static void test_undefined(void)
{
    g_assert_true(isnan(ps_op_value(PS_OP_LOG, 0, 0)));
    g_assert_true(isnan(ps_op_value(PS_OP_DIVIDE, 1, 0)));
    g_assert_true(isnan(ps_op_value(PS_OP_EXP, 1000, 0)));
    g_assert_true(isnan(ps_op_value(PS_OP_POWER, -8, 1.0 / 3)));
    g_assert_true(isnan(ps_op_value(PS_OP_POWER, NAN, 0)));
    g_assert_true(isnan(ps_op_value(PS_OP_MAX, 1, NAN)));
    g_assert_true(isnan(ps_op_value(PS_OP_LESS, NAN, 1)));
    g_assert_cmpfloat(ps_op_value(PS_OP_POWER, -2, 3), ==, -8);
    g_assert_cmpfloat(ps_op_value(PS_OP_POWER, 0, 0), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/graph/sharing", test_sharing);
    g_test_add_func("/graph/folding", test_folding);
    g_test_add_func("/graph/order-is-kept", test_order_is_kept);
    g_test_add_func("/graph/degrees", test_degrees);
    g_test_add_func("/graph/undefined", test_undefined);
    return g_test_run();
}
