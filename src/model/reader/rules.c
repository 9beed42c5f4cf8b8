/* One member of an entity: from its entry or else its declaration, and held to its checks. */
#include "model/reader/evaluator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const char *const link_texts[] = {
    [LINK_BELOW] = "<", [LINK_AT_MOST] = "<=",  [LINK_UNEQUAL] = "!=",
    [LINK_ABOVE] = ">", [LINK_AT_LEAST] = ">=",
};

static void fail_value(Evaluator *evaluator, const Entity *entity, const Atom *key, Place place,
                       Atom atom, const char *demand)
{
    g_autofree char *name = ps_entity_member_name(entity, key);
    g_autoptr(GString) value = g_string_new(NULL);
    ps_atoms_print(value, &atom, 1);
    ps_fail(evaluator->report, place, _("'%s' is %s, but it must be %s"), name, value->str, demand);
}

/* What a check demands that the atom does not meet, to be freed; or NULL. */
static char *unmet_demand(Evaluator *evaluator, const Expr *check, Atom atom)
{
    if (check->link == LINK_IN)
        return ps_is_member(evaluator, &atom, check)
                   ? NULL
                   : g_strdup(_("in the set that it is declared in"));
    Value limit = ps_evaluate(evaluator, check);
    if (ps_apply_link(evaluator, check->place, check->link, (Value){atom}, limit).atom.number != 0)
        return NULL;
    GString *demand = g_string_new(link_texts[check->link]);
    g_string_append_c(demand, ' ');
    ps_atoms_print(demand, &limit.atom, 1);
    return g_string_free(demand, FALSE);
}

static void check_param(Evaluator *evaluator, const Entity *entity, const Atom *key, Place place,
                        Atom atom)
{
    if (atom.word && !entity->is_symbolic)
        fail_value(evaluator, entity, key, place, atom, _("a number, unless declared 'symbolic'"));
    if (entity->is_integer && atom.number != floor(atom.number))
        fail_value(evaluator, entity, key, place, atom, _("an integer"));
    if (entity->is_binary && atom.number != 0 && atom.number != 1)
        fail_value(evaluator, entity, key, place, atom, _("0 or 1"));
    for (const Expr *check = entity->checks; check && !evaluator->report->failed;
         check = check->next) {
        g_autofree char *demand = unmet_demand(evaluator, check, atom);
        if (demand)
            fail_value(evaluator, entity, key, place, atom, demand);
    }
}

/* The expression for a member that has no entry; or NULL, with a fault. */
static const Expr *need_rule(Evaluator *evaluator, const Entity *entity, const Atom *key, Place use)
{
    if (entity->fallback || entity->rule)
        return entity->fallback ? entity->fallback : entity->rule;
    g_autofree char *name = ps_entity_member_name(entity, key);
    ps_fail(evaluator->report, entity->indexing ? use : entity->place,
            _("'%s' has no value; give it one with ':=' or 'default', or in the data"), name);
    return NULL;
}

Value ps_member_value(Evaluator *evaluator, const Entity *entity, const Atom *key, Place use)
{
    if (entity->kind == ENTITY_CONSTRAINT)
        return ps_member_range(evaluator, entity).body;
    if (entity->kind > ENTITY_VARIABLE)
        return ps_evaluate(evaluator, entity->rule);

    const Entry *entry = ps_entity_find_entry(entity, key);
    bool is_given = entry && entry->has_value;
    if (!is_given && entity->kind == ENTITY_VARIABLE && !entity->rule && !entity->fallback)
        return ps_number_value(0);
    const Expr *rule = is_given ? NULL : need_rule(evaluator, entity, key, use);
    if (!is_given && !rule)
        return ps_number_value(0);

    Atom atom = is_given ? entry->atom : ps_evaluate_atom(evaluator, rule);
    Place place = is_given ? entry->place : rule->place;
    if (entity->kind == ENTITY_PARAM)
        check_param(evaluator, entity, key, place, atom);
    else if (atom.word || isinf(atom.number))
        fail_value(evaluator, entity, key, place, atom, _("a finite number"));
    return (Value){atom};
}

Set *ps_member_set(Evaluator *evaluator, const Entity *entity, const Atom *key, Place use)
{
    const Entry *entry = ps_entity_find_entry(entity, key);
    const Expr *rule = entry ? NULL : need_rule(evaluator, entity, key, use);
    if (!entry && !rule)
        return NULL;
    Set *set = entry ? ps_set_ref(entry->set) : ps_evaluate_set(evaluator, rule);
    Place place = entry ? entry->place : rule->place;

    for (const Expr *check = entity->checks; check; check = check->next) {
        g_autoptr(Set) whole = ps_evaluate_set(evaluator, check);
        int outsider = ps_find_outsider(evaluator, place, set, whole);
        if (outsider < 0)
            continue;
        g_autofree char *name = ps_entity_member_name(entity, key);
        g_autoptr(GString) member = g_string_new(NULL);
        ps_atoms_print(member, ps_set_member(set, outsider), set->dimension);
        ps_fail(evaluator->report, place,
                _("'%s' has the member (%s), which is not in the set that it is declared within"),
                name, member->str);
    }
    return set;
}

static Range unlimited(Value body)
{
    return (Range){ps_number_value(-INFINITY), body, ps_number_value(INFINITY)};
}

static Range variable_range(Evaluator *evaluator, const Entity *entity)
{
    Range range = unlimited(ps_number_value(0));
    for (const Expr *bound = entity->checks; bound; bound = bound->next) {
        bool is_lower = bound->link == LINK_AT_LEAST;
        Value *limit = is_lower ? &range.lower : &range.upper;
        *limit = ps_apply_link(evaluator, bound->place, is_lower ? LINK_MAX : LINK_MIN, *limit,
                               ps_evaluate(evaluator, bound));
    }
    return range;
}

Range ps_member_range(Evaluator *evaluator, const Entity *entity)
{
    if (entity->kind != ENTITY_CONSTRAINT)
        return variable_range(evaluator, entity);

    const Expr *second = entity->rule->next;
    Link link = second->link;
    Value left = ps_evaluate(evaluator, entity->rule);
    Value right = ps_evaluate(evaluator, second);
    if (second->next) {
        Value third = ps_evaluate(evaluator, second->next);
        return link == LINK_AT_MOST ? (Range){left, right, third} : (Range){third, right, left};
    }
    if (left.varies && right.varies) {
        left = ps_apply_link(evaluator, entity->place, LINK_MINUS, left, right);
        right = ps_number_value(0);
    }
    bool is_reversed = right.varies || isinf(left.atom.number);
    Range range = unlimited(is_reversed ? right : left);
    if (link != (is_reversed ? LINK_AT_LEAST : LINK_AT_MOST))
        range.lower = is_reversed ? left : right;
    if (link != (is_reversed ? LINK_AT_MOST : LINK_AT_LEAST))
        range.upper = is_reversed ? left : right;
    return range;
}
