#include "model/builder.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <math.h>

struct PsBuilder {
    PsModel *model;
    GArray *variables;   /* PsVariable */
    GArray *lower;       /* double */
    GArray *upper;       /* double */
    GArray *start;       /* double */
    GArray *objectives;  /* PsObjective */
    GArray *constraints; /* PsConstraint */
};

#define NO_VARIABLE (-1)
#define NOT_A_LINE (-2)

/* slope · x[variable] + offset */
typedef struct {
    int variable;
    double slope;
    double offset;
} Line;

PsBuilder *ps_builder_new(void)
{
    PsBuilder *builder = g_new(PsBuilder, 1);
    builder->model = g_new0(PsModel, 1);
    builder->model->graph = ps_graph_new();
    atomic_init(&builder->model->references, 1);
    builder->variables = g_array_new(false, false, sizeof(PsVariable));
    builder->lower = g_array_new(false, false, sizeof(double));
    builder->upper = g_array_new(false, false, sizeof(double));
    builder->start = g_array_new(false, false, sizeof(double));
    builder->objectives = g_array_new(false, false, sizeof(PsObjective));
    builder->constraints = g_array_new(false, false, sizeof(PsConstraint));
    return builder;
}

/* Gives the model, which now owns all the pieces. */
static PsModel *take_model(PsBuilder *builder)
{
    PsModel *model = g_steal_pointer(&builder->model);
    model->variable_count = (int)builder->variables->len;
    model->objective_count = (int)builder->objectives->len;
    model->constraint_count = (int)builder->constraints->len;
    model->variables = (PsVariable *)g_array_free(builder->variables, false);
    model->lower = (double *)g_array_free(builder->lower, false);
    model->upper = (double *)g_array_free(builder->upper, false);
    model->start = (double *)g_array_free(builder->start, false);
    model->objectives = (PsObjective *)g_array_free(builder->objectives, false);
    model->constraints = (PsConstraint *)g_array_free(builder->constraints, false);
    return model;
}

void ps_builder_free(PsBuilder *builder)
{
    if (builder && builder->model)
        ps_model_unref(take_model(builder));
    g_free(builder);
}

PsGraph *ps_builder_graph(PsBuilder *builder)
{
    return builder->model->graph;
}

static void replace_text(char **place, const char *text)
{
    char *copy = g_strdup(text);
    g_free(*place);
    *place = copy;
}

void ps_builder_set_title(PsBuilder *builder, const char *title)
{
    replace_text(&builder->model->title, title);
}

void ps_builder_set_options(PsBuilder *builder, const char *options)
{
    replace_text(&builder->model->options, options);
}

int ps_builder_add_variable(PsBuilder *builder, const char *name, double lower, double upper,
                            double start)
{
    PsVariable variable = {.name = g_strdup(name)};
    g_array_append_val(builder->variables, variable);
    g_array_append_val(builder->lower, lower);
    g_array_append_val(builder->upper, upper);
    g_array_append_val(builder->start, start);
    return (int)builder->variables->len - 1;
}

void ps_builder_add_objective(PsBuilder *builder, const char *name, int node, double sign)
{
    PsObjective objective = {.name = g_strdup(name), .node = node, .sign = sign};
    g_array_append_val(builder->objectives, objective);
}

void ps_builder_add_constraint(PsBuilder *builder, const char *name, int node, double lower,
                               double upper)
{
    PsConstraint constraint = {g_strdup(name), node, lower, upper};
    g_array_append_val(builder->constraints, constraint);
}

static Line add_lines(const Line *lines, const PsTerm *terms, int count)
{
    Line sum = {NO_VARIABLE};
    for (int i = 0; i < count; i++) {
        Line term = lines[terms[i].node];
        if (sum.variable == NO_VARIABLE)
            sum.variable = term.variable;
        else if (term.variable != NO_VARIABLE && term.variable != sum.variable)
            return (Line){NOT_A_LINE};
        sum.slope += terms[i].weight * term.slope;
        sum.offset += terms[i].weight * term.offset;
    }
    return sum;
}

/* `lines` holds the answers for the earlier nodes. */
static Line find_line(const PsGraph *graph, const Line *lines, int index)
{
    const PsNode *node = ps_graph_node(graph, index);
    const PsTerm *operands = ps_graph_operands(graph, index);
    if (node->degree > 1)
        return (Line){NOT_A_LINE};
    if (node->op == PS_OP_CONSTANT)
        return (Line){NO_VARIABLE, 0, node->number};
    if (node->op == PS_OP_VARIABLE)
        return (Line){node->variable, 1, 0};
    if (node->op == PS_OP_SUM)
        return add_lines(lines, operands, node->operand_count);
    /* The only other linear node is a division by a constant. */
    Line dividend = lines[operands[0].node];
    double divisor = lines[operands[1].node].offset;
    return (Line){dividend.variable, dividend.slope / divisor, dividend.offset / divisor};
}

/* Whether the constraint, whose body is `line`, could be folded into the bounds. */
static bool absorb(PsModel *model, const PsConstraint *constraint, Line line)
{
    if (line.variable < 0 || !isnormal(line.slope) || !isfinite(line.offset))
        return false;
    /* Adding 0 turns −0 into 0. */
    double from_lower = (constraint->lower - line.offset) / line.slope + 0.0;
    double from_upper = (constraint->upper - line.offset) / line.slope + 0.0;
    double lower = line.slope > 0 ? from_lower : from_upper;
    double upper = line.slope > 0 ? from_upper : from_lower;
    int i = line.variable;
    bool meets = lower <= upper && lower <= model->upper[i] && upper >= model->lower[i];
    if (!meets || lower == INFINITY || upper == -INFINITY)
        return false;
    if (lower > model->lower[i]) {
        model->lower[i] = lower;
        replace_text(&model->variables[i].lower_name, constraint->name);
    }
    if (upper < model->upper[i]) {
        model->upper[i] = upper;
        replace_text(&model->variables[i].upper_name, constraint->name);
    }
    return true;
}

static void absorb_bounds(PsModel *model)
{
    g_autofree Line *lines = g_new0(Line, ps_graph_size(model->graph));
    for (int i = 0; i < ps_graph_size(model->graph); i++)
        lines[i] = find_line(model->graph, lines, i);
    int kept = 0;
    for (int i = 0; i < model->constraint_count; i++) {
        PsConstraint constraint = model->constraints[i];
        if (absorb(model, &constraint, lines[constraint.node]))
            g_free(constraint.name);
        else
            model->constraints[kept++] = constraint;
    }
    model->constraint_count = kept;
}

/* As in AMPL, a variable without a start begins at 0. */
static void settle_start(PsModel *model)
{
    for (int i = 0; i < model->variable_count; i++) {
        model->variables[i].has_start = isfinite(model->start[i]);
        double start = model->variables[i].has_start ? model->start[i] : 0;
        model->start[i] = CLAMP(start, model->lower[i], model->upper[i]);
    }
}

/* Makes the tape and finds each function's nature. False if the model is too large. */
static bool compile(PsModel *model)
{
    int first_constraint = model->objective_count;
    int count = first_constraint + model->constraint_count;
    g_autofree int *roots = g_new(int, count);
    for (int i = 0; i < model->objective_count; i++)
        roots[i] = model->objectives[i].node;
    for (int i = 0; i < model->constraint_count; i++)
        roots[first_constraint + i] = model->constraints[i].node;
    model->function_count = count;
    model->tape = ps_tape_new(model->graph, model->variable_count, roots, count);
    if (!model->tape)
        return false;

    g_autofree PsNature *natures = g_new(PsNature, count);
    ps_nature_find(model->graph, model->variable_count, model->lower, model->upper, roots, count,
                   natures);
    for (int i = 0; i < model->objective_count; i++)
        model->objectives[i].nature = natures[i];
    for (int i = 0; i < model->constraint_count; i++)
        model->constraints[i].nature = natures[first_constraint + i];
    return true;
}

static PsSide make_side(const PsModel *model, int index, double sign)
{
    const PsConstraint *constraint = &model->constraints[index];
    return (PsSide){
        .name = constraint->name,
        .function = model->objective_count + index,
        .sign = sign,
        .limit = sign > 0 ? constraint->upper : constraint->lower,
        .nature = ps_nature_signed(constraint->nature, sign),
    };
}

static void list_sides(PsModel *model)
{
    model->inequalities = g_new(PsSide, 2 * model->constraint_count);
    model->equalities = g_new(PsSide, model->constraint_count);
    for (int i = 0; i < model->constraint_count; i++) {
        const PsConstraint *constraint = &model->constraints[i];
        if (constraint->lower == constraint->upper) {
            model->equalities[model->equality_count++] = make_side(model, i, 1);
            continue;
        }
        if (constraint->lower > -INFINITY)
            model->inequalities[model->inequality_count++] = make_side(model, i, -1);
        if (constraint->upper < INFINITY)
            model->inequalities[model->inequality_count++] = make_side(model, i, 1);
    }
}

static PsModel *refuse(GError **error, const char *message)
{
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, message);
    return NULL;
}

PsModel *ps_builder_finish(PsBuilder *builder, GError **error)
{
    g_autoptr(PsModel) model = take_model(builder);
    if (model->variable_count == 0)
        return refuse(error, _("the model has no variable; declare one, as in “var x >= 0;”"));
    if (model->objective_count == 0)
        return refuse(error, _("the model has no objective; add one, as in “minimize cost: x;”"));
    absorb_bounds(model);
    settle_start(model);
    if (!compile(model))
        return refuse(error, _("the model is too large to differentiate: too many of its "
                               "operations each depend on very many variables"));
    list_sides(model);
    return g_steal_pointer(&model);
}

bool ps_builder_has_objective(const PsBuilder *builder)
{
    return builder->objectives->len > 0;
}
