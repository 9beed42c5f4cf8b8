#include "model/builder.h"

#include <math.h>

/* Minimises x² over 0 ≤ x ≤ 10 and a free y. */
static PsBuilder *begin(void)
{
    PsBuilder *builder = ps_builder_new();
    PsGraph *graph = ps_builder_graph(builder);
    int x = ps_graph_variable(graph, ps_builder_add_variable(builder, "x", 0, 10, 9));
    ps_builder_add_variable(builder, "y", -INFINITY, INFINITY, NAN);
    ps_builder_add_objective(builder, "cost", ps_graph_unary(graph, PS_OP_SQUARE, x), 1);
    return builder;
}

/* a · x + b · y + c */
static int plane(PsBuilder *builder, double a, double b, double c)
{
    PsGraph *graph = ps_builder_graph(builder);
    PsTerm terms[] = {{ps_graph_variable(graph, 0), a},
                      {ps_graph_variable(graph, 1), b},
                      {ps_graph_constant(graph, c), 1}};
    return ps_graph_sum(graph, terms, 3);
}

static void test_bounds(void)
{
    g_autoptr(PsBuilder) builder = begin();
    ps_builder_add_constraint(builder, "cap", plane(builder, -2, 0, 1), -7, INFINITY);
    ps_builder_add_constraint(builder, "slack", plane(builder, 1, 0, 0), -5, 8);
    ps_builder_add_constraint(builder, "pin", plane(builder, 0, 4, 0), 2, 2);
    ps_builder_add_constraint(builder, "crossed", plane(builder, 1, 0, 0), 5, INFINITY);
    g_autoptr(PsModel) model = ps_builder_finish(builder, NULL);
    g_assert_true(model->lower[0] == 0 && model->upper[0] == 4 && model->start[0] == 4);
    g_assert_true(model->lower[1] == 0.5 && model->upper[1] == 0.5 && model->start[1] == 0.5);
    g_assert_null(model->variables[0].lower_name);
    g_assert_cmpstr(model->variables[0].upper_name, ==, "cap");
    g_assert_true(model->variables[0].has_start && !model->variables[1].has_start);
    g_assert_cmpint(model->constraint_count, ==, 1);
    g_assert_cmpstr(ps_model_function_name(model, 1), ==, "crossed");
}

static void test_sides(void)
{
    g_autoptr(PsBuilder) builder = begin();
    ps_builder_add_constraint(builder, "band", plane(builder, 1, 1, 0), 1, 3);
    ps_builder_add_constraint(builder, "tie", plane(builder, 1, -1, 0), 2, 2);
    g_autoptr(PsModel) model = ps_builder_finish(builder, NULL);
    g_assert_true(model->inequality_count == 2 && model->equality_count == 1);
    g_assert_true(ps_model_is_convex(model));

    const double x[] = {4, 3};
    double values[] = {16, 7, 1};
    g_assert_cmpfloat(ps_side_value(&model->inequalities[0], values), ==, -6);
    g_assert_cmpfloat(ps_side_value(&model->inequalities[1], values), ==, 4);
    g_assert_cmpfloat(ps_side_value(&model->equalities[0], values), ==, -1);
    g_assert_cmpfloat(ps_model_violation(model, x, values), ==, 4);
    g_assert_cmpfloat(ps_model_violation(model, (double[]){-5, 3}, values), ==, 5);
    values[0] = NAN;
    g_assert_cmpfloat(ps_model_violation(model, x, values), ==, INFINITY);
}

static void test_description(void)
{
    g_autoptr(PsBuilder) builder = begin();
    int line = plane(builder, 1, 1, 0);
    int square = ps_graph_unary(ps_builder_graph(builder), PS_OP_SQUARE, line);
    ps_builder_add_constraint(builder, "outside", square, 1, INFINITY);
    ps_builder_add_constraint(builder, "on", square, 4, 4);
    ps_builder_add_constraint(builder, "under", line, -INFINITY, 9);
    g_autoptr(PsModel) model = ps_builder_finish(builder, NULL);
    g_autofree char *description = ps_model_describe(model);
    g_assert_cmpstr(description, ==,
                    "2 variables · 1 convex objective · 1 linear constraint · "
                    "2 non-convex constraints");
    g_assert_false(ps_model_is_convex(model));
}

static void test_incomplete(void)
{
    const char *const missing[] = {"no variable", "no objective"};
    for (int i = 0; i < 2; i++) {
        g_autoptr(PsBuilder) builder = ps_builder_new();
        g_autoptr(GError) error = NULL;
        if (i > 0)
            ps_builder_add_variable(builder, "x", 0, 1, NAN);
        g_assert_null(ps_builder_finish(builder, &error));
        g_assert_nonnull(strstr(error->message, missing[i]));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/builder/bounds", test_bounds);
    g_test_add_func("/builder/sides", test_sides);
    g_test_add_func("/builder/description", test_description);
    g_test_add_func("/builder/incomplete", test_incomplete);
    return g_test_run();
}
