/* From declarations to the model's variables, objectives and constraints, one for each member. */
#include "model/reader/evaluator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    Evaluator *evaluator;
    PsBuilder *builder;
    int variable_count;
    int objective_count;
    int constraint_count;
} Expansion;

/* One member of an entity, whose dummies are bound. */
typedef struct {
    Entity *entity;
    int position;
    const char *name;
    const Entry *entry; /* may be NULL */
} Member;

static void count_towards(Expansion *expansion, const Entity *entity, int *count, int added,
                          int limit, const char *what)
{
    Report *report = expansion->evaluator->report;
    *count += added;
    if (*count <= limit)
        return;
    ps_fail(report, entity->place, _("too many %s: '%s' brings them to %d, and the limit is %d"),
            what, entity->name, *count, limit);
    report->hopeless = true;
}

/* Refuses a model that is too large before any of its formulas is built. */
static void count_members(Expansion *expansion, Entity *entity)
{
    if (entity->kind != ENTITY_VARIABLE && entity->kind != ENTITY_OBJECTIVE &&
        entity->kind != ENTITY_CONSTRAINT)
        return;
    const Set *domain = ps_entity_domain(expansion->evaluator, entity);
    int count = domain ? domain->count : 0;
    if (entity->kind == ENTITY_VARIABLE) {
        count_towards(expansion, entity, &expansion->variable_count, count, MAX_VARIABLES,
                      _("variables"));
        return;
    }
    for (guint i = 0; entity->entries && i < entity->entries->len; i++)
        count -= g_array_index(entity->entries, Entry, i).is_held;
    if (entity->kind == ENTITY_OBJECTIVE)
        count_towards(expansion, entity, &expansion->objective_count, count, MAX_OBJECTIVES,
                      _("objectives"));
    else
        count_towards(expansion, entity, &expansion->constraint_count, count, MAX_CONSTRAINTS,
                      _("constraints"));
}

/* Data are checked whether or not the model uses them, and so is a lone value that has checks. */
static void check_data(Expansion *expansion, Entity *entity)
{
    Evaluator *evaluator = expansion->evaluator;
    for (int i = 0; entity->keys && i < entity->keys->count && !evaluator->report->failed; i++) {
        const Entry *entry = &g_array_index(entity->entries, Entry, i);
        int position =
            ps_entity_position(evaluator, entity, ps_set_member(entity->keys, i), entry->place);
        if (entry->has_value)
            ps_entity_value(evaluator, entity, position, entry->place);
    }
    bool has_checks = entity->checks || entity->is_integer || entity->is_binary;
    if (entity->kind <= ENTITY_PARAM && has_checks && entity->rule && !entity->indexing &&
        ps_entity_domain(evaluator, entity))
        ps_entity_value(evaluator, entity, 0, entity->place);
}

static void run_check(Expansion *expansion, const Member *member)
{
    if (ps_evaluate_test(expansion->evaluator, member->entity->rule))
        return;
    Report *report = expansion->evaluator->report;
    if (member->entity->indexing)
        ps_fail(report, member->entity->rule->place, _("this check fails for %s"), member->name);
    else
        ps_fail(report, member->entity->rule->place, _("this check fails"));
}

static void add_variable(Expansion *expansion, const Member *member)
{
    Evaluator *evaluator = expansion->evaluator;
    Entity *entity = member->entity;
    const Entry *entry = member->entry;
    Range range = ps_member_range(evaluator, entity);
    double lower = range.lower.atom.number;
    double upper = range.upper.atom.number;
    if (lower > upper || lower == INFINITY || upper == -INFINITY)
        ps_fail(evaluator->report, entity->place,
                _("no value of '%s' lies between its lower bound %g and its upper bound %g"),
                member->name, lower, upper);

    bool is_fixed = entry && entry->is_held;
    bool has_start = is_fixed || (entry && entry->has_value) || entity->rule || entity->fallback;
    double start =
        has_start ? ps_entity_value(evaluator, entity, member->position, entity->place).atom.number
                  : NAN;
    if (is_fixed && (start < lower || start > upper))
        ps_fail(evaluator->report, entry->place,
                _("'%s' is fixed at %g, outside its bounds %g and %g"), member->name, start, lower,
                upper);
    if (!evaluator->report->failed)
        ps_builder_add_variable(expansion->builder, member->name, is_fixed ? start : lower,
                                is_fixed ? start : upper, start);
}

static void add_objective(Expansion *expansion, const Member *member)
{
    Evaluator *evaluator = expansion->evaluator;
    Entity *entity = member->entity;
    Value value = ps_entity_value(evaluator, entity, member->position, entity->place);
    int node = ps_as_node(evaluator, entity->rule->place, value);
    if (!evaluator->report->failed)
        ps_builder_add_objective(expansion->builder, member->name, node, entity->sign);
}

static void add_row(Expansion *expansion, Place place, const char *name, Value body, double lower,
                    double upper)
{
    Evaluator *evaluator = expansion->evaluator;
    if (lower == INFINITY || upper == -INFINITY)
        ps_fail(evaluator->report, place, _("'%s' asks for an infinite value"), name);
    if (lower == -INFINITY && upper == INFINITY)
        return;
    int node = ps_as_node(evaluator, place, body);
    if (!evaluator->report->failed)
        ps_builder_add_constraint(expansion->builder, name, node, lower, upper);
}

/* One side of a range, as a constraint of its own. */
static void add_side(Expansion *expansion, const Member *member, Value body, Value limit,
                     bool is_lower)
{
    Evaluator *evaluator = expansion->evaluator;
    Place place = member->entity->place;
    g_autofree char *name = g_strconcat(member->name, is_lower ? ".lb" : ".ub", NULL);
    if (limit.varies)
        body = ps_apply_link(evaluator, place, LINK_MINUS, body, limit);
    double number = limit.varies ? 0 : ps_as_number(evaluator, place, limit);
    add_row(expansion, place, name, body, is_lower ? number : -INFINITY,
            is_lower ? INFINITY : number);
}

/* A constraint, or the bounds of a defined variable. Limits that vary or cross make two rows. */
static void add_constraint(Expansion *expansion, const Member *member)
{
    Evaluator *evaluator = expansion->evaluator;
    Entity *entity = member->entity;
    Range range = ps_member_range(evaluator, entity);
    if (entity->kind == ENTITY_DEFINED) {
        range.body = ps_entity_value(evaluator, entity, member->position, entity->place);
        count_towards(expansion, entity, &expansion->constraint_count, 1, MAX_CONSTRAINTS,
                      _("constraints"));
    }
    if (range.lower.varies || range.upper.varies ||
        range.lower.atom.number > range.upper.atom.number) {
        add_side(expansion, member, range.body, range.lower, true);
        add_side(expansion, member, range.body, range.upper, false);
        return;
    }
    double lower = ps_as_number(evaluator, entity->place, range.lower);
    double upper = ps_as_number(evaluator, entity->place, range.upper);
    add_row(expansion, entity->place, member->name, range.body, lower, upper);
}

static void visit_members(Expansion *expansion, Entity *entity,
                          void (*visit)(Expansion *, const Member *))
{
    Evaluator *evaluator = expansion->evaluator;
    const Set *domain = ps_entity_domain(evaluator, entity);
    for (int i = 0; domain && ps_bind(evaluator, entity->indexing, domain, i); i++) {
        const Atom *key = ps_set_member(domain, i);
        g_autofree char *name = ps_entity_member_name(entity, key);
        Member member = {entity, i, name, ps_entity_find_entry(entity, key)};
        bool is_dropped = member.entry && member.entry->is_held && entity->kind != ENTITY_VARIABLE;
        if (ps_charge(evaluator->report, entity->place, 1 + ps_word_steps(name)) && !is_dropped)
            visit(expansion, &member);
    }
}

static void expand_numbers(Expansion *expansion, Entity *entity)
{
    check_data(expansion, entity);
    if (entity->kind == ENTITY_CHECK)
        visit_members(expansion, entity, run_check);
    else if (entity->kind == ENTITY_VARIABLE)
        visit_members(expansion, entity, add_variable);
}

static void expand_formulas(Expansion *expansion, Entity *entity)
{
    if (entity->kind == ENTITY_OBJECTIVE)
        visit_members(expansion, entity, add_objective);
    else if (entity->kind == ENTITY_CONSTRAINT ||
             (entity->kind == ENTITY_DEFINED && entity->checks))
        visit_members(expansion, entity, add_constraint);
}

/* Takes every entity through one stage, going on after a fault, and says whether all went well. */
static bool run_stage(Expansion *expansion, void (*stage)(Expansion *, Entity *))
{
    Report *report = expansion->evaluator->report;
    GPtrArray *entities = expansion->evaluator->program->entities;
    for (guint i = 0; i < entities->len && ps_resume(report); i++)
        stage(expansion, entities->pdata[i]);
    return report->fault_count == 0;
}

void ps_expand(Program *program, PsBuilder *builder)
{
    g_autofree Atom *dummies = g_new(Atom, program->slot_count);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(PsTerm));
    g_autoptr(Set) unit = ps_set_new(0);
    ps_set_append(unit, &(Atom){0});
    Evaluator evaluator = {
        .program = program,
        .report = program->report,
        .graph = ps_builder_graph(builder),
        .dummies = dummies,
        .terms = terms,
        .unit = unit,
        .base = -1,
    };
    Expansion expansion = {.evaluator = &evaluator, .builder = builder};

    ps_execute(&evaluator);
    if (!program->report->failed && run_stage(&expansion, count_members) &&
        run_stage(&expansion, expand_numbers)) {
        ps_make_symbolic(&evaluator);
        run_stage(&expansion, expand_formulas);
    }
    for (guint i = 0; i < program->entities->len; i++)
        ps_entity_forget(program->entities->pdata[i]);
    g_clear_pointer(&evaluator.random, g_rand_free);
}
