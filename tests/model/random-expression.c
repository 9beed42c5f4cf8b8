#include "random-expression.h"

#include <math.h>

#define PICK(random, array) (array)[g_rand_int_range(random, 0, G_N_ELEMENTS(array))]

static const double numbers[] = {-3, -2, -1, -1, -0.5, 0, 0.1, 0.3, 0.5, 1, 1, 1.5, 2, 3, 4};

static PsOp draw_op(GRand *random, Mix mix)
{
    static const PsOp curved[] = {
        PS_OP_SUM,    PS_OP_SUM,  PS_OP_MULTIPLY, PS_OP_MULTIPLY, PS_OP_DIVIDE,      PS_OP_SQUARE,
        PS_OP_SQUARE, PS_OP_SQRT, PS_OP_EXP,      PS_OP_LOG,      PS_OP_FIXED_POWER, PS_OP_ABS,
    };
    if (g_rand_int_range(random, 0, 4) == 0 || (mix == MIX_CURVED && g_rand_int(random) % 6))
        return curved[g_rand_int_range(random, 0, G_N_ELEMENTS(curved) - (mix == MIX_SMOOTH))];
    return g_rand_int_range(random, PS_OP_SUM, mix == MIX_SMOOTH ? PS_OP_ABS : PS_OP_IF + 1);
}

static int count_operands(GRand *random, PsOp op)
{
    if (op == PS_OP_SUM)
        return g_rand_int_range(random, 1, 4);
    if (op == PS_OP_IF)
        return 3;
    bool binary = op == PS_OP_MULTIPLY || op == PS_OP_DIVIDE || op == PS_OP_POWER ||
                  op == PS_OP_ATAN2 || op == PS_OP_MIN || op == PS_OP_MAX || op >= PS_OP_MODULO;
    return binary ? 2 : 1;
}

static int draw_line(Expression *expression)
{
    PsTerm terms[2] = {{0, 1}, {0, 0}};
    for (int i = 0; i < 2; i++) {
        int variable = g_rand_int_range(expression->random, 0, VARIABLES + i);
        terms[i].node = variable < VARIABLES ? ps_graph_variable(expression->graph, variable)
                                             : ps_graph_constant(expression->graph, 1);
    }
    terms[1].weight = PICK(expression->random, numbers);
    return ps_graph_sum(expression->graph, terms, 1 + g_rand_boolean(expression->random));
}

/* Forms with a rule of their own, which chance would seldom make, and their near misses. */
static int draw_idiom(Expression *expression)
{
    PsGraph *graph = expression->graph;
    GRand *random = expression->random;
    int u = draw_line(expression);
    int v = draw_line(expression);
    if (g_rand_boolean(random)) {
        int inside = g_rand_boolean(random) ? u : ps_graph_binary(graph, PS_OP_DIVIDE, u, v);
        static const PsOp outers[] = {PS_OP_LOG, PS_OP_LOG, PS_OP_SQRT, PS_OP_EXP, PS_OP_SQUARE};
        int outer = ps_graph_unary(graph, PICK(random, outers), inside);
        return ps_graph_binary(graph, PS_OP_MULTIPLY, g_rand_boolean(random) ? u : v, outer);
    }
    PsTerm terms[] = {{ps_graph_unary(graph, PS_OP_SQUARE, u), 1},
                      {ps_graph_binary(graph, PS_OP_MULTIPLY, u, v), PICK(random, numbers)},
                      {ps_graph_unary(graph, PS_OP_SQUARE, v), 1}};
    return ps_graph_sum(graph, terms, 3);
}

static int grow(Expression *expression, Mix mix, int depth)
{
    GRand *random = expression->random;
    if (depth == 0 || g_rand_int_range(random, 0, 8) == 0) {
        if (g_rand_int_range(random, 0, 5) == 0)
            return ps_graph_constant(expression->graph, PICK(random, numbers));
        if (mix == MIX_CURVED && g_rand_int_range(random, 0, 4) == 0)
            return draw_idiom(expression);
        return ps_graph_variable(expression->graph, g_rand_int_range(random, 0, VARIABLES));
    }
    PsNode pattern = {.op = draw_op(random, mix)};
    pattern.number = PICK(random, numbers);
    pattern.operand_count = count_operands(random, pattern.op);
    PsTerm operands[3];
    for (int i = 0; i < pattern.operand_count; i++) {
        operands[i].node = grow(expression, mix, depth - 1);
        operands[i].weight = pattern.op == PS_OP_SUM ? PICK(random, numbers) : 1;
    }
    return ps_graph_like(expression->graph, &pattern, operands);
}

Expression *expression_new(int seed, Mix mix)
{
    static const double lows[] = {-INFINITY, -4, -2, -1, -0.3, 0, 0, 0, 0.2, 1, 2};
    static const double widths[] = {0, 0.1, 0.5, 1, 1, 2, 3, 8, INFINITY};
    Expression *expression = g_new(Expression, 1);
    GRand *random = g_rand_new_with_seed(seed);
    expression->random = random;
    expression->graph = ps_graph_new();
    expression->root = grow(expression, mix, 1 + seed % 4);
    expression->tape = ps_tape_new(expression->graph, VARIABLES, &expression->root, 1);
    expression->evaluator = ps_evaluator_new(expression->tape);
    for (int i = 0; i < VARIABLES; i++) {
        double low = PICK(random, lows);
        expression->lower[i] = low;
        expression->upper[i] = (isinf(low) ? 0 : low) + PICK(random, widths);
    }
    return expression;
}

void expression_free(Expression *expression)
{
    ps_evaluator_free(expression->evaluator);
    ps_tape_free(expression->tape);
    ps_graph_free(expression->graph);
    g_rand_free(expression->random);
    g_free(expression);
}

void expression_draw(Expression *expression, double *x)
{
    for (int i = 0; i < VARIABLES; i++) {
        double low = fmax(expression->lower[i], -12);
        double high = fmin(expression->upper[i], 12);
        double inside = g_rand_double_range(expression->random, low, high);
        double choices[] = {low, high, round(inside), inside, inside, inside, inside, inside};
        double chosen = PICK(expression->random, choices);
        x[i] = CLAMP(chosen, low, high);
    }
}

double expression_value(Expression *expression, const double *x)
{
    double value;
    ps_evaluator_values(expression->evaluator, x, &value);
    return value;
}
