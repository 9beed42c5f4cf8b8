/* The value of each kind of expression that is not a set. */
#include "model/reader/evaluator.h"
#include "model/reader/functions.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The operands of a chain up to and including `operand`. */
static Place chain_so_far(const Expr *chain, const Expr *operand)
{
    return (Place){chain->operands->place.start, operand->place.end};
}

static Value evaluate_sum(Evaluator *evaluator, const Expr *expr)
{
    Sum sum = ps_sum_begin(evaluator);
    for (const Expr *term = expr->operands; term && !evaluator->report->failed; term = term->next) {
        Value value = ps_evaluate(evaluator, term);
        if (term->link == LINK_EXCESS) {
            Value before = ps_sum_end(evaluator, &sum, expr->place);
            value = ps_apply_link(evaluator, term->place, LINK_EXCESS, before, value);
            sum = ps_sum_begin(evaluator);
        }
        bool is_negated = term->link == LINK_MINUS || expr->kind == EXPR_NEGATE;
        ps_sum_add(evaluator, &sum, term->place, is_negated ? -1 : 1, value);
    }
    return ps_sum_end(evaluator, &sum, expr->place);
}

/* Whether `so_far` settles an "and" or an "or", so that the rest must not be looked at. */
static bool is_settled(Link link, Value so_far)
{
    return !so_far.varies && (so_far.atom.number != 0 ? link == LINK_OR : link == LINK_AND);
}

static Value evaluate_chain(Evaluator *evaluator, const Expr *expr)
{
    Value result = ps_evaluate(evaluator, expr->operands);
    for (const Expr *next = expr->operands->next; next; next = next->next) {
        if (evaluator->report->failed || is_settled(next->link, result))
            return ps_number_value(result.atom.number != 0);
        result = ps_apply_link(evaluator, chain_so_far(expr, next), next->link, result,
                               ps_evaluate(evaluator, next));
    }
    return result;
}

/* a < b < c means a < b and b < c. */
static Value evaluate_comparison(Evaluator *evaluator, const Expr *expr)
{
    Value left = ps_evaluate(evaluator, expr->operands);
    Value result = ps_number_value(1);
    for (const Expr *next = expr->operands->next; next && !is_settled(LINK_AND, result);
         next = next->next) {
        Value right = ps_evaluate(evaluator, next);
        Value holds = ps_apply_link(evaluator, expr->place, next->link, left, right);
        result =
            result.varies ? ps_apply_link(evaluator, expr->place, LINK_AND, result, holds) : holds;
        left = right;
    }
    return result;
}

static Value evaluate_join(Evaluator *evaluator, const Expr *expr)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const Expr *part = expr->operands; part && !evaluator->report->failed; part = part->next) {
        Atom atom = ps_evaluate_atom(evaluator, part);
        gsize before = text->len;
        ps_atoms_print(text, &atom, 1);
        ps_charge(evaluator->report, expr->place, 1 + text->len - before);
    }
    return (Value){.atom.word = g_string_chunk_insert_const(evaluator->program->words, text->str)};
}

/* A known test picks its branch and leaves the others unread. The rest go into the graph. */
static Value evaluate_conditional(Evaluator *evaluator, const Expr *expr)
{
    g_autoptr(GArray) open = NULL; /* test, value, test, value… */
    const Expr *part = expr->operands;
    for (; part->next && ps_charge(evaluator->report, expr->place, 1); part = part->next->next) {
        Value test = ps_evaluate(evaluator, part);
        if (test.varies) {
            Value pair[] = {test, ps_evaluate(evaluator, part->next)};
            open = open ? open : g_array_new(FALSE, FALSE, sizeof(Value));
            g_array_append_vals(open, pair, 2);
        } else if (ps_as_number(evaluator, part->place, test) != 0) {
            part = part->next;
            break;
        }
    }
    Value result = ps_evaluate(evaluator, part);
    for (guint i = open ? open->len : 0; i > 0; i -= 2)
        result = ps_apply_if(evaluator, expr->place, g_array_index(open, Value, i - 2),
                             g_array_index(open, Value, i - 1), result);
    return result;
}

static Value evaluate_iterated(Evaluator *evaluator, const Expr *expr)
{
    const Expr *indexing = expr->operands;
    const Expr *body = indexing->next;
    g_autoptr(Set) members = ps_evaluate_set(evaluator, indexing);
    if (expr->fold == LINK_PLUS) {
        Sum sum = ps_sum_begin(evaluator);
        for (int i = 0; ps_bind(evaluator, indexing, members, i); i++)
            ps_sum_add(evaluator, &sum, body->place, 1, ps_evaluate(evaluator, body));
        return ps_sum_end(evaluator, &sum, expr->place);
    }

    bool is_logical = expr->fold == LINK_AND || expr->fold == LINK_OR;
    Value result = ps_number_value(expr->fold == LINK_MIN   ? INFINITY
                                   : expr->fold == LINK_MAX ? -INFINITY
                                                            : expr->fold != LINK_OR);
    for (int i = 0; !is_settled(expr->fold, result) && ps_bind(evaluator, indexing, members, i);
         i++) {
        Value value = ps_evaluate(evaluator, body);
        result = i == 0 && !is_logical
                     ? value
                     : ps_apply_link(evaluator, expr->place, expr->fold, result, value);
    }
    return result;
}

static GArray *evaluate_series(Evaluator *evaluator, const Expr *series)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (const Expr *item = series->operands; item; item = item->next) {
        const Expr *indexing = item->kind == EXPR_SETOF ? item->operands : NULL;
        g_autoptr(Set) members = ps_evaluate_indexing(evaluator, indexing);
        for (int i = 0; ps_bind(evaluator, indexing, members, i); i++) {
            double number = ps_evaluate_number(evaluator, indexing ? indexing->next : item);
            g_array_append_val(numbers, number);
            ps_charge(evaluator->report, item->place, 1);
        }
    }
    return numbers;
}

/* s₀·x + Σ (sᵢ₊₁ − sᵢ)·max(x − bᵢ, 0), which shows its convexity where the slopes rise. */
static Value piecewise_at(Evaluator *evaluator, Place place, const GArray *breakpoints,
                          const GArray *slopes, Value x)
{
    const double *slope = &g_array_index(slopes, double, 0);
    Sum sum = ps_sum_begin(evaluator);
    ps_sum_add(evaluator, &sum, place, slope[0], x);
    for (guint i = 0; i < breakpoints->len; i++) {
        Value breakpoint = ps_number_value(g_array_index(breakpoints, double, i));
        if (i > 0 && breakpoint.atom.number < g_array_index(breakpoints, double, i - 1))
            ps_fail(evaluator->report, place, _("the breakpoints must be in rising order"));
        if (!isfinite(slope[i + 1] - slope[i]))
            ps_fail(evaluator->report, place, _("the slopes must be finite"));
        ps_sum_add(evaluator, &sum, place, slope[i + 1] - slope[i],
                   ps_apply_link(evaluator, place, LINK_EXCESS, x, breakpoint));
    }
    return ps_sum_end(evaluator, &sum, place);
}

static Value evaluate_piecewise(Evaluator *evaluator, const Expr *expr)
{
    g_autoptr(GArray) breakpoints = evaluate_series(evaluator, expr->operands);
    g_autoptr(GArray) slopes = evaluate_series(evaluator, expr->operands->next);
    if (slopes->len != breakpoints->len + 1) {
        ps_fail(evaluator->report, expr->place,
                _("there must be one slope more than breakpoints, not %u and %u"), slopes->len,
                breakpoints->len);
        return ps_number_value(0);
    }
    const Expr *argument = expr->operands->next->next;
    Value zero =
        ps_number_value(argument->next ? ps_evaluate_number(evaluator, argument->next) : 0);
    Value offset = piecewise_at(evaluator, expr->place, breakpoints, slopes, zero);
    Value x = ps_evaluate(evaluator, argument);
    return ps_apply_link(evaluator, expr->place, LINK_MINUS,
                         piecewise_at(evaluator, expr->place, breakpoints, slopes, x), offset);
}

static Value evaluate_operation(Evaluator *evaluator, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_ENTITY:
        return ps_reference_value(evaluator, expr);
    case EXPR_CALL:
        return expr->function->evaluate(evaluator, expr);
    case EXPR_NEGATE:
    case EXPR_ADD:
        return evaluate_sum(evaluator, expr);
    case EXPR_MULTIPLY:
    case EXPR_LOGIC:
        return evaluate_chain(evaluator, expr);
    case EXPR_POWER: {
        Value base = ps_evaluate(evaluator, expr->operands);
        return ps_apply_binary(evaluator, expr->place, PS_OP_POWER, base,
                               ps_evaluate(evaluator, expr->operands->next));
    }
    case EXPR_NOT:
        return ps_apply_if(evaluator, expr->place, ps_evaluate(evaluator, expr->operands),
                           ps_number_value(0), ps_number_value(1));
    case EXPR_JOIN:
        return evaluate_join(evaluator, expr);
    case EXPR_COMPARE:
        return evaluate_comparison(evaluator, expr);
    case EXPR_MEMBERSHIP:
        return ps_number_value(ps_evaluate_membership(evaluator, expr));
    case EXPR_IF:
        return evaluate_conditional(evaluator, expr);
    case EXPR_ITERATED:
        return evaluate_iterated(evaluator, expr);
    case EXPR_PIECEWISE:
        return evaluate_piecewise(evaluator, expr);
    default:
        g_assert_not_reached();
    }
}

Value ps_evaluate(Evaluator *evaluator, const Expr *expr)
{
    if (evaluator->report->failed)
        return ps_number_value(0);
    if (expr->kind == EXPR_NUMBER)
        return ps_number_value(expr->number);
    if (expr->kind == EXPR_WORD)
        return (Value){.atom.word = expr->word};
    if (expr->kind == EXPR_DUMMY)
        return (Value){.atom = evaluator->dummies[expr->slot]};
    evaluator->depth++;
    Value value = evaluate_operation(evaluator, expr);
    evaluator->depth--;
    return value;
}

Atom ps_evaluate_atom(Evaluator *evaluator, const Expr *expr)
{
    Value value = ps_evaluate(evaluator, expr);
    if (value.varies)
        ps_as_number(evaluator, expr->place, value);
    return value.atom;
}

double ps_evaluate_number(Evaluator *evaluator, const Expr *expr)
{
    return ps_as_number(evaluator, expr->place, ps_evaluate(evaluator, expr));
}

bool ps_evaluate_test(Evaluator *evaluator, const Expr *expr)
{
    return ps_evaluate_number(evaluator, expr) != 0 && !evaluator->report->failed;
}

void ps_evaluate_atoms(Evaluator *evaluator, const Expr *list, Atom *atoms)
{
    for (; list; list = list->next)
        *atoms++ = ps_evaluate_atom(evaluator, list);
}

void ps_evaluate_member(Evaluator *evaluator, const Expr *member, Atom *atoms)
{
    if (member->kind == EXPR_TUPLE)
        ps_evaluate_atoms(evaluator, member->operands, atoms);
    else
        atoms[0] = ps_evaluate_atom(evaluator, member);
}
