/* The members of entities, worked out on demand and remembered.
 *
 * A recursion such as p[i] := p[i-1] + … may run deeper than any stack. A member that is asked
 * for too deep down is deferred: the stack unwinds to the outermost request, which works that
 * member out first and then tries again. */
#include "model/reader/evaluator.h"

#include <glib/gi18n-lib.h>

/* Levels of expression between the outermost request and a deferred one. */
#define DEFERRAL_DEPTH 200
/* Members of a domain that a message lists before it skips to the last. */
#define MEMBERS_SHOWN 3

typedef struct {
    union {
        Value value;
        Set *set;
    };
    guint stamp; /* known while it equals the memo's */
    bool is_busy;
} Cell;

struct Memo {
    Set *domain;
    Cell *cells; /* made when first needed */
    guint stamp;
    bool is_read;       /* something may rest on it */
    int first_variable; /* index in the model */
};

static Cell *cell_at(const Entity *entity, int position)
{
    Memo *memo = entity->memo;
    if (!memo->cells)
        memo->cells = g_new0(Cell, memo->domain->count);
    return &memo->cells[position];
}

void ps_entity_forget(Entity *entity)
{
    Memo *memo = entity->memo;
    if (!memo)
        return;
    for (int i = 0; entity->kind == ENTITY_SET && memo->cells && i < memo->domain->count; i++)
        g_clear_pointer(&memo->cells[i].set, ps_set_unref);
    g_free(memo->cells);
    ps_set_unref(memo->domain);
    g_clear_pointer(&entity->memo, g_free);
}

/* A frame for an entity's dummies, bound to a member if the goal is one. Gives the outer frame. */
static Atom *enter_frame(Evaluator *evaluator, Goal goal)
{
    Atom *outer = evaluator->dummies;
    evaluator->dummies = g_new(Atom, goal.entity->slot_count);
    if (goal.position >= 0)
        ps_bind(evaluator, goal.entity->indexing, goal.entity->memo->domain, goal.position);
    return outer;
}

static void leave_frame(Evaluator *evaluator, Atom *outer)
{
    g_free(evaluator->dummies);
    evaluator->dummies = outer;
}

static void work_out_domain(Evaluator *evaluator, Entity *entity)
{
    g_autoptr(Set) domain = ps_evaluate_indexing(evaluator, entity->indexing);
    /* A named set costs nothing to mention, but the cells for its members do. */
    bool is_paid = entity->indexing && entity->indexing->operands->operands->kind == EXPR_RANGE;
    if (!ps_charge(evaluator->report, entity->place, is_paid ? 0 : domain->count))
        return;
    entity->memo = g_new0(Memo, 1);
    entity->memo->domain = g_steal_pointer(&domain);
    entity->memo->stamp = 1;
}

static void work_out_member(Evaluator *evaluator, Entity *entity, int position, Place use)
{
    const Atom *key = ps_set_member(entity->memo->domain, position);
    Cell *cell = cell_at(entity, position);
    cell->is_busy = true;
    if (entity->kind == ENTITY_SET) {
        g_clear_pointer(&cell->set, ps_set_unref);
        cell->set = ps_member_set(evaluator, entity, key, use);
    } else {
        cell->value = ps_member_value(evaluator, entity, key, use);
    }
    cell->is_busy = false;
    if (!evaluator->report->failed)
        cell->stamp = entity->memo->stamp;
}

static void work_out(Evaluator *evaluator, Goal goal, Place use)
{
    Atom *outer = enter_frame(evaluator, goal);
    if (goal.position < 0)
        work_out_domain(evaluator, goal.entity);
    else
        work_out_member(evaluator, goal.entity, goal.position, use);
    leave_frame(evaluator, outer);
}

static void set_waiting(Goal goal, bool is_waiting)
{
    if (goal.position >= 0)
        cell_at(goal.entity, goal.position)->is_busy = is_waiting;
}

/* Goals that wait stay busy, so that a cycle of any length is seen. */
static void work_out_deferred(Evaluator *evaluator, Goal goal, Place use)
{
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(Goal));
    while (evaluator->deferred.entity || waiting->len > 0) {
        if (evaluator->deferred.entity) {
            set_waiting(goal, true);
            g_array_append_val(waiting, goal);
            goal = evaluator->deferred;
            evaluator->deferred.entity = NULL;
            ps_resume(evaluator->report);
        } else {
            goal = g_array_index(waiting, Goal, waiting->len - 1);
            g_array_set_size(waiting, waiting->len - 1);
            set_waiting(goal, false);
        }
        if (ps_charge(evaluator->report, use, 1))
            work_out(evaluator, goal, use);
    }
}

/* Works out something that is not yet known, and says whether it now is. */
static bool request(Evaluator *evaluator, Goal goal, Place use)
{
    if (!ps_charge(evaluator->report, use, 1))
        return false;
    if (evaluator->base < 0) {
        evaluator->base = evaluator->depth;
        work_out(evaluator, goal, use);
        if (evaluator->deferred.entity)
            work_out_deferred(evaluator, goal, use);
        evaluator->base = -1;
    } else if (evaluator->depth - evaluator->base > DEFERRAL_DEPTH) {
        evaluator->deferred = goal;
        evaluator->report->failed = true;
    } else {
        work_out(evaluator, goal, use);
    }
    return !evaluator->report->failed;
}

Set *ps_entity_domain(Evaluator *evaluator, Entity *entity)
{
    if (!entity->memo && !request(evaluator, (Goal){entity, -1}, entity->place))
        return NULL;
    return entity->memo->domain;
}

static void fail_subscript(Evaluator *evaluator, const Entity *entity, const Atom *key, Place place)
{
    const Set *domain = entity->memo->domain;
    g_autofree char *name = ps_entity_member_name(entity, key);
    g_autoptr(GString) members = g_string_new(NULL);
    for (int i = 0; i < domain->count; i++) {
        g_string_append(members, i > 0 ? ", " : "");
        if (i == MEMBERS_SHOWN && i < domain->count - 1) {
            g_string_append(members, "…, ");
            i = domain->count - 1;
        }
        g_string_append(members, domain->dimension > 1 ? "(" : "");
        ps_atoms_print(members, ps_set_member(domain, i), domain->dimension);
        g_string_append(members, domain->dimension > 1 ? ")" : "");
    }
    ps_fail(evaluator->report, place, _("there is no %s: '%s' is indexed over {%s}"), name,
            entity->name, members->str);
}

int ps_entity_position(Evaluator *evaluator, Entity *entity, const Atom *key, Place place)
{
    Set *domain = ps_entity_domain(evaluator, entity);
    if (evaluator->report->failed)
        return -1;
    int position = ps_set_find(domain, key);
    if (position < 0)
        fail_subscript(evaluator, entity, key, place);
    return position;
}

/* A member's cell with its value known; or NULL. */
static const Cell *known_cell(Evaluator *evaluator, Entity *entity, int position, Place use)
{
    if (position < 0)
        return NULL;
    const Cell *cell = cell_at(entity, position);
    entity->memo->is_read = true;
    if (cell->stamp == entity->memo->stamp)
        return cell;
    if (cell->is_busy) {
        g_autofree char *name =
            ps_entity_member_name(entity, ps_set_member(entity->memo->domain, position));
        ps_fail(evaluator->report, use, _("'%s' is defined in terms of itself"), name);
    }
    return request(evaluator, (Goal){entity, position}, use) ? cell : NULL;
}

Value ps_entity_value(Evaluator *evaluator, Entity *entity, int position, Place place)
{
    if (entity->kind == ENTITY_SET) {
        known_cell(evaluator, entity, position, place);
        return ps_number_value(0);
    }
    const Cell *cell = known_cell(evaluator, entity, position, place);
    return cell ? cell->value : ps_number_value(0);
}

static int reference_position(Evaluator *evaluator, const Expr *reference)
{
    Atom *key = g_newa(Atom, 1 + ps_entity_arity(reference->entity));
    ps_evaluate_atoms(evaluator, reference->operands, key);
    if (reference->operands)
        ps_charge(evaluator->report, reference->place, 1);
    return ps_entity_position(evaluator, reference->entity, key, reference->place);
}

/* Limits are not remembered, so a chain of them is held to the limit on nesting. */
static Value limit_of(Evaluator *evaluator, const Expr *reference, int position)
{
    if (evaluator->depth > MAX_NESTING)
        ps_fail(evaluator->report, reference->place,
                _("this bound rests on itself, or on more than %d levels of nesting"), MAX_NESTING);
    if (!ps_charge(evaluator->report, reference->place, 1))
        return ps_number_value(0);
    reference->entity->memo->is_read = true;
    Atom *outer = enter_frame(evaluator, (Goal){reference->entity, position});
    Range range = ps_member_range(evaluator, reference->entity);
    leave_frame(evaluator, outer);
    return reference->suffix == SUFFIX_LOWER ? range.lower : range.upper;
}

Value ps_reference_value(Evaluator *evaluator, const Expr *reference)
{
    Entity *entity = reference->entity;
    int position = reference_position(evaluator, reference);
    if (position < 0)
        return ps_number_value(0);
    if (reference->suffix == SUFFIX_LOWER || reference->suffix == SUFFIX_UPPER)
        return limit_of(evaluator, reference, position);
    if (entity->kind == ENTITY_VARIABLE && evaluator->is_symbolic && !reference->suffix) {
        int variable = entity->memo->first_variable + position;
        return (Value){.varies = true, .node = ps_graph_variable(evaluator->graph, variable)};
    }
    return ps_entity_value(evaluator, entity, position, reference->place);
}

Set *ps_reference_set(Evaluator *evaluator, const Expr *reference)
{
    int position = reference_position(evaluator, reference);
    const Cell *cell = known_cell(evaluator, reference->entity, position, reference->place);
    return cell ? ps_set_ref(cell->set) : NULL;
}

/* Forgets what rests directly on an entity, and lists the entities that this changes. */
static void forget_users(Evaluator *evaluator, const Entity *entity, GPtrArray *changed)
{
    for (const GSList *link = entity->domain_users; link; link = link->next) {
        Entity *user = link->data;
        if (ps_charge(evaluator->report, entity->place, 1) && user->memo) {
            ps_entity_forget(user);
            g_ptr_array_add(changed, user);
        }
    }
    for (const GSList *link = entity->value_users; link; link = link->next) {
        Entity *user = link->data;
        if (ps_charge(evaluator->report, entity->place, 1) && user->memo && user->memo->is_read) {
            user->memo->stamp++;
            user->memo->is_read = false;
            g_ptr_array_add(changed, user);
        }
    }
}

void ps_entity_changed(Evaluator *evaluator, Entity *entity, int position)
{
    if (!entity->memo->is_read)
        return;
    cell_at(entity, position)->stamp = 0;
    g_autoptr(GPtrArray) changed = g_ptr_array_new();
    g_ptr_array_add(changed, entity);
    for (guint i = 0; i < changed->len; i++)
        forget_users(evaluator, changed->pdata[i], changed);
}

void ps_make_symbolic(Evaluator *evaluator)
{
    GPtrArray *entities = evaluator->program->entities;
    int variable_count = 0;
    evaluator->is_symbolic = true;
    for (guint i = 0; i < entities->len; i++) {
        Entity *entity = entities->pdata[i];
        if (entity->kind == ENTITY_VARIABLE) {
            entity->memo->first_variable = variable_count;
            variable_count += entity->memo->domain->count;
        } else if (entity->kind > ENTITY_VARIABLE && entity->memo) {
            entity->memo->stamp++;
        }
    }
}
