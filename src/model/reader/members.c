/* The members of each kind of set expression. Every set is paid for before it is filled, so a
 * vast one is refused before any formula is built over it. */
#include "model/reader/evaluator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* In steps: 0..0.3 by 0.1 has four members, though 0.3/0.1 rounds to just under 3. */
#define RANGE_SLACK 1e-10

typedef struct {
    double first;
    double step;
    double count;
} Progression;

static Progression evaluate_progression(Evaluator *evaluator, const Expr *range)
{
    const Expr *by = range->operands->next->next;
    double first = ps_evaluate_number(evaluator, range->operands);
    double last = ps_evaluate_number(evaluator, range->operands->next);
    double step = by ? ps_evaluate_number(evaluator, by) : 1;
    if (!isfinite(first) || !isfinite(step) || first + step == first)
        ps_fail(evaluator->report, range->place,
                _("a range needs a finite start, and a step that moves on from it"));
    if (evaluator->report->failed)
        return (Progression){.step = 1};
    return (Progression){first, step, fmax(0, floor((last - first) / step + RANGE_SLACK) + 1)};
}

static Set *evaluate_range(Evaluator *evaluator, const Expr *range)
{
    Progression progression = evaluate_progression(evaluator, range);
    Set *set = ps_set_new(1);
    if (ps_charge(evaluator->report, range->place, progression.count)) {
        for (int i = 0; i < progression.count; i++)
            ps_set_append(set, &(Atom){progression.first + i * progression.step});
    }
    return set;
}

static void add_member(Evaluator *evaluator, Set *set, const Expr *member)
{
    Atom atoms[MAX_DIMENSION];
    ps_evaluate_member(evaluator, member, atoms);
    if (ps_charge(evaluator->report, member->place, set->dimension))
        ps_set_add(set, atoms);
}

static Set *evaluate_list(Evaluator *evaluator, const Expr *list)
{
    Set *set = ps_set_new(list->dimension);
    for (const Expr *member = list->operands; member; member = member->next)
        add_member(evaluator, set, member);
    return set;
}

static Set *evaluate_setof(Evaluator *evaluator, const Expr *expr)
{
    g_autoptr(Set) members = ps_evaluate_set(evaluator, expr->operands);
    Set *set = ps_set_new(expr->dimension);
    for (int i = 0; ps_bind(evaluator, expr->operands, members, i); i++)
        add_member(evaluator, set, expr->operands->next);
    return set;
}

/* Adds the members of `from` that are in `other`, or those that are not. */
static void add_filtered(Set *set, const Set *from, Set *other, bool is_in)
{
    for (int i = 0; i < from->count; i++) {
        if ((ps_set_find(other, ps_set_member(from, i)) >= 0) == is_in)
            ps_set_append(set, ps_set_member(from, i));
    }
}

static Set *cross(Evaluator *evaluator, Place place, const Set *left, const Set *right)
{
    Set *set = ps_set_new(left->dimension + right->dimension);
    if (!ps_charge(evaluator->report, place, (double)left->count * right->count * set->dimension))
        return set;
    Atom atoms[2 * MAX_DIMENSION];
    for (int i = 0; right->count > 0 && i < left->count; i++) {
        memcpy(atoms, ps_set_member(left, i), left->dimension * sizeof(Atom));
        for (int j = 0; j < right->count; j++) {
            memcpy(atoms + left->dimension, ps_set_member(right, j),
                   right->dimension * sizeof(Atom));
            ps_set_append(set, atoms);
        }
    }
    return set;
}

/* Takes over both operands. A union grows its left one, which must be the caller's own. */
static Set *combine(Evaluator *evaluator, Place place, Link link, Set *left, Set *right)
{
    g_autoptr(Set) a = left;
    g_autoptr(Set) b = right;
    if (link == LINK_CROSS)
        return cross(evaluator, place, a, b);
    Set *set = link == LINK_UNION ? ps_set_ref(a) : ps_set_new(a->dimension);
    double work = b->count + (link == LINK_UNION ? 0 : a->count);
    if (!ps_charge(evaluator->report, place, work * a->dimension))
        return set;
    if (link != LINK_UNION)
        add_filtered(set, a, b, link == LINK_INTER);
    if (link == LINK_UNION || link == LINK_SYMDIFF)
        add_filtered(set, b, a, false);
    return set;
}

static Set *evaluate_combination(Evaluator *evaluator, const Expr *expr)
{
    const Expr *first = expr->operands;
    Set *set = ps_evaluate_set(evaluator, first);
    if (first->next->link != LINK_CROSS)
        set = combine(evaluator, expr->place, LINK_UNION, ps_set_new(expr->dimension), set);
    for (const Expr *next = first->next; next && !evaluator->report->failed; next = next->next)
        set = combine(evaluator, expr->place, next->link, set, ps_evaluate_set(evaluator, next));
    return set;
}

static Set *evaluate_iterated(Evaluator *evaluator, const Expr *expr)
{
    g_autoptr(Set) members = ps_evaluate_set(evaluator, expr->operands);
    if (members->count == 0 && expr->fold == LINK_INTER)
        ps_fail(evaluator->report, expr->place, _("this is an intersection of no sets"));
    Set *set = ps_set_new(expr->dimension);
    for (int i = 0; ps_bind(evaluator, expr->operands, members, i); i++)
        set = combine(evaluator, expr->place, i == 0 ? LINK_UNION : expr->fold, set,
                      ps_evaluate_set(evaluator, expr->operands->next));
    return set;
}

static Set *evaluate_conditional(Evaluator *evaluator, const Expr *expr)
{
    const Expr *part = expr->operands;
    while (part->next && ps_charge(evaluator->report, part->place, 1) &&
           !ps_evaluate_test(evaluator, part))
        part = part->next->next;
    return ps_evaluate_set(evaluator, part->next ? part->next : part);
}

/* Binds a loop's dummies to a member, if that has the values in `wanted` that the pattern fixes. */
static bool match(Evaluator *evaluator, const Expr *loop, const Atom *member, int dimension,
                  const Atom *wanted)
{
    Atom *dummy = evaluator->dummies + loop->slot;
    const Expr *component = loop->operands->next;
    for (int i = 0; i < dimension; i++) {
        if (!component || component->kind == EXPR_HOLE)
            *dummy++ = member[i];
        else if (!ps_atom_equal(member[i], *wanted++))
            return false;
        component = component ? component->next : NULL;
    }
    return true;
}

/* The values that a loop's pattern fixes, to be freed; NULL if it fixes none. */
static Atom *evaluate_pattern(Evaluator *evaluator, const Expr *loop)
{
    Atom *wanted = NULL;
    int count = 0;
    for (const Expr *component = loop->operands->next; component; component = component->next) {
        if (component->kind == EXPR_HOLE)
            continue;
        wanted = g_renew(Atom, wanted, count + 1);
        wanted[count++] = ps_evaluate_atom(evaluator, component);
    }
    return wanted;
}

/* Runs the loops from `part` on, and keeps each binding that passes the condition. */
static void collect(Evaluator *evaluator, const Expr *indexing, const Expr *part, Set *members)
{
    if (!part || part->kind != EXPR_LOOP) {
        if ((!part || ps_evaluate_test(evaluator, part)) &&
            ps_charge(evaluator->report, indexing->place, members->dimension / 2.0))
            ps_set_append(members, evaluator->dummies + indexing->slot);
        return;
    }
    evaluator->depth++;
    g_autoptr(Set) set = ps_evaluate_set(evaluator, part->operands);
    g_autofree Atom *wanted = evaluate_pattern(evaluator, part);
    if (part->operands->kind != EXPR_RANGE)
        ps_charge(evaluator->report, part->place, set->count);
    for (int i = 0; i < set->count && !evaluator->report->failed; i++) {
        if (match(evaluator, part, ps_set_member(set, i), set->dimension, wanted))
            collect(evaluator, indexing, part->next, members);
    }
    evaluator->depth--;
}

static Set *evaluate_loops(Evaluator *evaluator, const Expr *indexing)
{
    const Expr *loop = indexing->operands;
    if (!loop->next && loop->operands->dimension == indexing->dimension)
        return ps_evaluate_set(evaluator, loop->operands);
    Set *members = ps_set_new(indexing->dimension);
    collect(evaluator, indexing, loop, members);
    return members;
}

static Set *evaluate_set(Evaluator *evaluator, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_ENTITY:
        return ps_reference_set(evaluator, expr);
    case EXPR_RANGE:
        return evaluate_range(evaluator, expr);
    case EXPR_LIST:
        return evaluate_list(evaluator, expr);
    case EXPR_SETOF:
        return evaluate_setof(evaluator, expr);
    case EXPR_COMBINE:
        return evaluate_combination(evaluator, expr);
    case EXPR_ITERATED:
        return evaluate_iterated(evaluator, expr);
    case EXPR_IF:
        return evaluate_conditional(evaluator, expr);
    case EXPR_INDEXING:
        return evaluate_loops(evaluator, expr);
    default:
        g_assert_not_reached();
    }
}

Set *ps_evaluate_set(Evaluator *evaluator, const Expr *expr)
{
    evaluator->depth++;
    g_autoptr(Set) set =
        ps_charge(evaluator->report, expr->place, 1) ? evaluate_set(evaluator, expr) : NULL;
    evaluator->depth--;
    return evaluator->report->failed ? ps_set_new(expr->dimension) : g_steal_pointer(&set);
}

Set *ps_evaluate_indexing(Evaluator *evaluator, const Expr *indexing)
{
    return indexing ? ps_evaluate_set(evaluator, indexing) : ps_set_ref(evaluator->unit);
}

bool ps_bind(Evaluator *evaluator, const Expr *indexing, const Set *members, int position)
{
    if (position >= members->count || evaluator->report->failed)
        return false;
    if (indexing)
        memcpy(evaluator->dummies + indexing->slot, ps_set_member(members, position),
               members->dimension * sizeof(Atom));
    return true;
}

int ps_find_outsider(Evaluator *evaluator, Place place, const Set *part, Set *whole)
{
    ps_charge(evaluator->report, place, part->count);
    for (int i = 0; i < part->count && !evaluator->report->failed; i++) {
        if (ps_set_find(whole, ps_set_member(part, i)) < 0)
            return i;
    }
    return -1;
}

/* A range is not filled merely to test one number. */
static bool is_in_range(Evaluator *evaluator, const Expr *range, Atom atom)
{
    Progression progression = evaluate_progression(evaluator, range);
    double rank = round((atom.number - progression.first) / progression.step);
    return !atom.word && rank >= 0 && rank < progression.count &&
           progression.first + rank * progression.step == atom.number;
}

bool ps_is_member(Evaluator *evaluator, const Atom *atoms, const Expr *whole)
{
    if (whole->kind == EXPR_RANGE)
        return is_in_range(evaluator, whole, atoms[0]);
    g_autoptr(Set) set = ps_evaluate_set(evaluator, whole);
    return ps_set_find(set, atoms) >= 0;
}

bool ps_evaluate_membership(Evaluator *evaluator, const Expr *expr)
{
    const Expr *left = expr->operands;
    const Expr *right = left->next;
    ps_charge(evaluator->report, expr->place, 1);
    if (!left->is_set) {
        Atom *atoms = g_newa(Atom, left->dimension);
        ps_evaluate_member(evaluator, left, atoms);
        return ps_is_member(evaluator, atoms, right) == (right->link == LINK_IN);
    }
    g_autoptr(Set) part = ps_evaluate_set(evaluator, left);
    g_autoptr(Set) whole = ps_evaluate_set(evaluator, right);
    bool is_within = ps_find_outsider(evaluator, expr->place, part, whole) < 0;
    return is_within == (right->link == LINK_WITHIN);
}
