/* Runs the commands, which set data and starting values before the model is expanded. */
#include "model/reader/evaluator.h"

typedef enum {
    FLOW_ON,
    FLOW_CONTINUE,
    FLOW_BREAK,
    FLOW_STOP,
} Flow;

/* What a command does to one member. */
typedef struct {
    Atom atom;
    Set *set;
} Change;

static void clear_change(gpointer data)
{
    Change *change = data;
    g_clear_pointer(&change->set, ps_set_unref);
}

/* Lists the changes for the target as the dummies now stand: one, or one for each member. */
static void plan_changes(Evaluator *evaluator, const Command *command, Set *keys, GArray *changes)
{
    const Expr *target = command->target;
    Atom key[MAX_DIMENSION];
    ps_evaluate_atoms(evaluator, target->operands, key);
    Change change = {0};
    if (target->is_set)
        change.set = ps_evaluate_set(evaluator, command->value);
    else if (command->value)
        change.atom = ps_evaluate_atom(evaluator, command->value);

    bool is_whole = ps_entity_arity(target->entity) > 0 && !target->operands;
    const Set *domain = is_whole ? ps_entity_domain(evaluator, target->entity) : NULL;
    int count = domain ? domain->count : !is_whole;
    ps_charge(evaluator->report, command->place, (double)count * (1 + keys->dimension));
    for (int i = 0; i < count && (i == 0 || !evaluator->report->failed); i++) {
        ps_set_append(keys, domain ? ps_set_member(domain, i) : key);
        g_array_append_val(changes, change);
    }
}

static void make_change(Evaluator *evaluator, const Command *command, const Atom *key,
                        Change *change)
{
    Entity *entity = command->target->entity;
    int position = ps_entity_position(evaluator, entity, key, command->target->place);
    if (position < 0)
        return;
    Entry *entry = ps_entity_make_entry(entity, key);
    entry->place = command->target->place;
    if (command->kind != COMMAND_LET)
        entry->is_held = command->kind == COMMAND_HOLD;
    if (!command->value)
        return;
    g_clear_pointer(&entry->set, ps_set_unref);
    entry->set = g_steal_pointer(&change->set);
    entry->atom = change->atom;
    entry->has_value = true;
    ps_entity_changed(evaluator, entity, position);
}

/* As in AMPL, every value of an indexed command is worked out before any is assigned. */
static void assign(Evaluator *evaluator, const Command *command)
{
    g_autoptr(Set) members = ps_evaluate_indexing(evaluator, command->indexing);
    g_autoptr(Set) keys = ps_set_new(ps_entity_arity(command->target->entity));
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
    g_array_set_clear_func(changes, clear_change);
    for (int i = 0; ps_bind(evaluator, command->indexing, members, i); i++)
        plan_changes(evaluator, command, keys, changes);
    for (int i = 0; i < keys->count && !evaluator->report->failed; i++)
        make_change(evaluator, command, ps_set_member(keys, i), &g_array_index(changes, Change, i));
}

static Flow run(Evaluator *evaluator, const Command *commands);

static Flow run_pass(Evaluator *evaluator, const Command *loop)
{
    return ps_charge(evaluator->report, loop->place, 1) ? run(evaluator, loop->body) : FLOW_STOP;
}

static Flow run_for(Evaluator *evaluator, const Command *loop)
{
    g_autoptr(Set) members = ps_evaluate_set(evaluator, loop->indexing);
    Flow flow = FLOW_ON;
    for (int i = 0; flow < FLOW_BREAK && ps_bind(evaluator, loop->indexing, members, i); i++)
        flow = run_pass(evaluator, loop);
    return flow == FLOW_STOP ? FLOW_STOP : FLOW_ON;
}

static Flow run_repeat(Evaluator *evaluator, const Command *loop)
{
    Flow flow = FLOW_ON;
    while (!loop->test || ps_evaluate_test(evaluator, loop->test)) {
        flow = run_pass(evaluator, loop);
        if (flow >= FLOW_BREAK ||
            (loop->last_test && !ps_evaluate_test(evaluator, loop->last_test)))
            break;
    }
    return flow == FLOW_STOP ? FLOW_STOP : FLOW_ON;
}

static Flow run_one(Evaluator *evaluator, const Command *command)
{
    switch (command->kind) {
    case COMMAND_FOR:
        return run_for(evaluator, command);
    case COMMAND_REPEAT:
        return run_repeat(evaluator, command);
    case COMMAND_IF:
        return run(evaluator,
                   ps_evaluate_test(evaluator, command->test) ? command->body : command->otherwise);
    case COMMAND_BREAK:
        return FLOW_BREAK;
    case COMMAND_CONTINUE:
        return FLOW_CONTINUE;
    case COMMAND_SOLVE:
        return FLOW_STOP;
    default:
        assign(evaluator, command);
        return FLOW_ON;
    }
}

static Flow run(Evaluator *evaluator, const Command *commands)
{
    Flow flow = FLOW_ON;
    for (const Command *command = commands; command && flow == FLOW_ON; command = command->next)
        flow = ps_charge(evaluator->report, command->place, 1) ? run_one(evaluator, command)
                                                               : FLOW_STOP;
    return flow;
}

void ps_execute(Evaluator *evaluator)
{
    run(evaluator, evaluator->program->commands);
}
