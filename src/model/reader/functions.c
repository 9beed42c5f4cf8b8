#include "model/reader/functions.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A model must mean the same on every reading. */
#define RANDOM_SEED 1

static Value call_unary(Evaluator *evaluator, const Expr *call)
{
    return ps_apply_unary(evaluator, call->place, call->function->op,
                          ps_evaluate(evaluator, call->operands));
}

static Value call_binary(Evaluator *evaluator, const Expr *call)
{
    Value result = ps_evaluate(evaluator, call->operands);
    for (const Expr *next = call->operands->next; next; next = next->next)
        result = ps_apply_binary(evaluator, call->place, call->function->op, result,
                                 ps_evaluate(evaluator, next));
    return result;
}

static Value round_to(Evaluator *evaluator, const Expr *call, Value x, double places)
{
    Value scale = ps_number_value(pow(10, fabs(trunc(places))));
    x = ps_apply_link(evaluator, call->place, places < 0 ? LINK_OVER : LINK_TIMES, x, scale);
    x = ps_apply_unary(evaluator, call->place, call->function->op, x);
    return ps_apply_link(evaluator, call->place, places < 0 ? LINK_TIMES : LINK_OVER, x, scale);
}

/* round(x) and round(x, places); trunc likewise */
static Value call_round(Evaluator *evaluator, const Expr *call)
{
    if (!call->operands->next)
        return call_unary(evaluator, call);
    Value x = ps_evaluate(evaluator, call->operands);
    return round_to(evaluator, call, x, ps_evaluate_number(evaluator, call->operands->next));
}

/* precision(x, significant digits) */
static Value call_precision(Evaluator *evaluator, const Expr *call)
{
    double x = ps_evaluate_number(evaluator, call->operands);
    double digits = ps_evaluate_number(evaluator, call->operands->next);
    double leading = x == 0 ? 0 : floor(log10(fabs(x)));
    return round_to(evaluator, call, ps_number_value(x), digits - 1 - leading);
}

static Value call_length(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Atom atom = ps_evaluate_atom(evaluator, call->operands);
    ps_atoms_print(text, &atom, 1);
    ps_charge(evaluator->report, call->place, text->len);
    return ps_number_value(g_utf8_strlen(text->str, -1));
}

static Value call_card(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(Set) set = ps_evaluate_set(evaluator, call->operands);
    return ps_number_value(set->count);
}

/* The member at a rank that counts from 1. */
static Value ranked(Evaluator *evaluator, const Expr *call, const Set *set, double rank)
{
    if (rank >= 1 && rank <= set->count && rank == floor(rank))
        return (Value){.atom = *ps_set_member(set, (int)rank - 1)};
    ps_fail(evaluator->report, call->place, _("this asks for member %g of a set that has %d"), rank,
            set->count);
    return ps_number_value(0);
}

static Value call_first(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(Set) set = ps_evaluate_set(evaluator, call->operands);
    return ranked(evaluator, call, set, 1);
}

static Value call_last(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(Set) set = ps_evaluate_set(evaluator, call->operands);
    return ranked(evaluator, call, set, set->count);
}

static Value call_member(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(Set) set = ps_evaluate_set(evaluator, call->operands->next);
    return ranked(evaluator, call, set, ps_evaluate_number(evaluator, call->operands));
}

/* The rank of the first argument in `set`. Only ord0 may give 0 for one that is not there. */
static int rank_of(Evaluator *evaluator, const Expr *call, Set *set)
{
    Atom member = ps_evaluate_atom(evaluator, call->operands);
    int rank = ps_set_find(set, &member) + 1;
    if (rank == 0 && !g_str_equal(call->function->name, "ord0"))
        ps_fail(evaluator->report, call->operands->place, _("this is not a member of the set"));
    return rank;
}

static Value call_ord(Evaluator *evaluator, const Expr *call)
{
    g_autoptr(Set) set = ps_evaluate_set(evaluator, call->operands->next);
    return ps_number_value(rank_of(evaluator, call, set));
}

/* next(member, set, distance) and prev; nextw and prevw wrap round, as a circular set does */
static Value call_neighbour(Evaluator *evaluator, const Expr *call)
{
    const char *name = call->function->name;
    const Expr *over = call->operands->next;
    g_autoptr(Set) set = ps_evaluate_set(evaluator, over);
    double distance = over->next ? ps_evaluate_number(evaluator, over->next) : 1;
    double rank = rank_of(evaluator, call, set);
    rank += g_str_has_prefix(name, "prev") ? -distance : distance;
    if (g_str_has_suffix(name, "w") || (over->kind == EXPR_ENTITY && over->entity->is_circular))
        rank -= set->count * floor((rank - 1) / set->count);
    return ranked(evaluator, call, set, rank);
}

static double draw(Evaluator *evaluator)
{
    if (!evaluator->random)
        evaluator->random = g_rand_new_with_seed(RANDOM_SEED);
    return g_rand_double(evaluator->random);
}

static Value shift_and_scale(Evaluator *evaluator, Place place, double shift, Value scale, double x)
{
    return ps_apply_link(evaluator, place, LINK_PLUS, ps_number_value(shift),
                         ps_apply_link(evaluator, place, LINK_TIMES, scale, ps_number_value(x)));
}

/* Uniform01() and Uniform(lower, upper) */
static Value call_uniform(Evaluator *evaluator, const Expr *call)
{
    double lower = call->operands ? ps_evaluate_number(evaluator, call->operands) : 0;
    double upper = call->operands ? ps_evaluate_number(evaluator, call->operands->next) : 1;
    return shift_and_scale(evaluator, call->place, lower, ps_number_value(upper - lower),
                           draw(evaluator));
}

/* Normal01() and Normal(mean, variance), by the Box–Muller transform */
static Value call_normal(Evaluator *evaluator, const Expr *call)
{
    double mean = call->operands ? ps_evaluate_number(evaluator, call->operands) : 0;
    double variance = call->operands ? ps_evaluate_number(evaluator, call->operands->next) : 1;
    Value deviation = ps_apply_unary(evaluator, call->place, PS_OP_SQRT, ps_number_value(variance));
    double radius = sqrt(-2 * log1p(-draw(evaluator)));
    return shift_and_scale(evaluator, call->place, mean, deviation,
                           radius * cos(2 * G_PI * draw(evaluator)));
}

static const Function functions[] = {
    {"sqrt", 1, 1, call_unary, PS_OP_SQRT},
    {"exp", 1, 1, call_unary, PS_OP_EXP},
    {"log", 1, 1, call_unary, PS_OP_LOG},
    {"ln", 1, 1, call_unary, PS_OP_LOG},
    {"log10", 1, 1, call_unary, PS_OP_LOG10},
    {"sin", 1, 1, call_unary, PS_OP_SIN},
    {"cos", 1, 1, call_unary, PS_OP_COS},
    {"tan", 1, 1, call_unary, PS_OP_TAN},
    {"asin", 1, 1, call_unary, PS_OP_ASIN},
    {"acos", 1, 1, call_unary, PS_OP_ACOS},
    {"atan", 1, 1, call_unary, PS_OP_ATAN},
    {"sinh", 1, 1, call_unary, PS_OP_SINH},
    {"cosh", 1, 1, call_unary, PS_OP_COSH},
    {"tanh", 1, 1, call_unary, PS_OP_TANH},
    {"asinh", 1, 1, call_unary, PS_OP_ASINH},
    {"acosh", 1, 1, call_unary, PS_OP_ACOSH},
    {"atanh", 1, 1, call_unary, PS_OP_ATANH},
    {"abs", 1, 1, call_unary, PS_OP_ABS},
    {"floor", 1, 1, call_unary, PS_OP_FLOOR},
    {"ceil", 1, 1, call_unary, PS_OP_CEIL},
    {"round", 1, 2, call_round, PS_OP_ROUND},
    {"trunc", 1, 2, call_round, PS_OP_TRUNC},
    {"precision", 2, 2, call_precision, PS_OP_ROUND},
    {"atan2", 2, 2, call_binary, PS_OP_ATAN2},
    {"pow", 2, 2, call_binary, PS_OP_POWER},
    {"min", 1, G_MAXINT, call_binary, PS_OP_MIN},
    {"max", 1, G_MAXINT, call_binary, PS_OP_MAX},
    {"length", 1, 1, call_length},
    {"card", 1, 1, call_card, .set_argument = 1},
    {"first", 1, 1, call_first, .set_argument = 1},
    {"last", 1, 1, call_last, .set_argument = 1},
    {"member", 2, 2, call_member, .set_argument = 2},
    {"ord", 2, 2, call_ord, .set_argument = 2},
    {"ord0", 2, 2, call_ord, .set_argument = 2},
    {"next", 2, 3, call_neighbour, .set_argument = 2},
    {"nextw", 2, 3, call_neighbour, .set_argument = 2},
    {"prev", 2, 3, call_neighbour, .set_argument = 2},
    {"prevw", 2, 3, call_neighbour, .set_argument = 2},
    {"Uniform", 2, 2, call_uniform},
    {"Uniform01", 0, 0, call_uniform},
    {"Normal", 2, 2, call_normal},
    {"Normal01", 0, 0, call_normal},
};

const Function *ps_find_function(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++) {
        if (name[0] == functions[i].name[0] && g_str_equal(name, functions[i].name))
            return &functions[i];
    }
    return NULL;
}

const char *ps_function_name(int index)
{
    return index < (int)G_N_ELEMENTS(functions) ? functions[index].name : NULL;
}

void ps_offer_functions(Spelling *spelling)
{
    const char *typed = spelling->typed;
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++) {
        /* arcsin is asin */
        if (g_str_has_prefix(typed, "arc") && functions[i].name[0] == 'a' &&
            g_str_equal(typed + 3, functions[i].name + 1))
            *spelling = (Spelling){.typed = typed, .best = functions[i].name};
        ps_spelling_offer(spelling, functions[i].name);
    }
}
