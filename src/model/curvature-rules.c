/* Rules of composition: the shape of each node from the shapes and ranges of its operands. */
#include "model/curvature-private.h"

#include "model/operation.h"

/* An operand, with what is known of it. */
typedef struct {
    PsShape shape;
    PsInterval range;
} Known;

static Known known(const PsAnalysis *analysis, int node)
{
    return (Known){analysis->shapes[node], analysis->ranges[node]};
}

static PsShape shape_of(bool convex, bool concave)
{
    return (PsShape){.convex = convex,
                     .concave = concave,
                     .total = true,
                     .smooth = true,
                     .continuous = true,
                     .convex_order = NAN,
                     .concave_order = NAN};
}

static bool is_linear(PsShape shape)
{
    return shape.convex && shape.concave;
}

/* Whether the domain is convex: any proof of curvature includes that. */
static bool has_convex_domain(PsShape shape)
{
    return shape.total || shape.convex || shape.concave;
}

/* The shape of a multiple, by a constant somewhere in `factor`. */
static PsShape scaled(PsShape shape, PsInterval factor)
{
    if (factor.low > 0)
        return shape;
    PsShape result = shape;
    result.convex = (shape.convex || factor.high <= 0) && (shape.concave || factor.low >= 0) &&
                    has_convex_domain(shape);
    result.concave = (shape.concave || factor.high <= 0) && (shape.convex || factor.low >= 0) &&
                     has_convex_domain(shape);
    result.convex_order = NAN;
    result.concave_order = NAN;
    return result;
}

static PsShape compose(PsProfile outer, PsShape inner)
{
    /* Where the outer function ends, the part of the box that is left must still be convex. */
    bool domain = !outer.broken && has_convex_domain(inner) &&
                  (!outer.cut_below || inner.concave) && (!outer.cut_above || inner.convex);
    PsShape carried = scaled(inner, outer.slope);
    PsShape shape = shape_of(domain && outer.bend.low >= 0 && carried.convex,
                             domain && outer.bend.high <= 0 && carried.concave);
    shape.total = inner.total && !outer.broken && !outer.cut_below && !outer.cut_above;
    shape.smooth = !outer.kinked;
    return shape;
}

/* The convex order of |a|. */
static double magnitude_order(Known a)
{
    bool convex = is_linear(a.shape) || (a.shape.concave && a.range.high <= 0);
    return fmax(a.shape.convex_order, convex ? 1 : NAN);
}

static PsShape power_shape(PsOp op, double exponent, Known a)
{
    PsShape shape = compose(ps_profile_new(op, exponent, a.range), a.shape);
    if (exponent > 0) {
        bool even = fmod(exponent, 2) == 0;
        shape.convex_order = exponent * (even ? magnitude_order(a) : a.shape.convex_order);
        shape.concave_order = exponent * a.shape.concave_order;
        /* A norm has a kink at its centre. */
        shape.smooth = !(exponent < 1 && shape.convex_order == 1 && a.range.low <= 0);
    } else if (exponent < 0 && !isnan(a.shape.concave_order)) {
        shape.convex_order = INFINITY;
    }
    return shape;
}

static PsShape exponential_shape(PsShape exponent)
{
    PsShape shape = shape_of(exponent.convex, false);
    shape.convex_order = exponent.convex ? INFINITY : NAN;
    shape.concave_order = exponent.concave ? INFINITY : NAN;
    return shape;
}

static PsShape unary_shape(const PsNode *node, Known a)
{
    if (node->op == PS_OP_SQUARE || node->op == PS_OP_SQRT)
        return power_shape(node->op, node->op == PS_OP_SQUARE ? 2 : 0.5, a);
    if (node->op == PS_OP_FIXED_POWER)
        return power_shape(node->op, node->number, a);
    if (node->op == PS_OP_EXP)
        return exponential_shape(a.shape);

    PsProfile profile = ps_profile_new(node->op, 0, a.range);
    PsShape shape = compose(profile, a.shape);
    if (node->op == PS_OP_LOG || node->op == PS_OP_LOG10) {
        shape.convex |= a.shape.convex_order == INFINITY;
        shape.concave |= !isnan(a.shape.concave_order);
    } else if (ps_op_is_stepped(node->op)) {
        shape.total = true;
        shape.continuous = !profile.broken;
    }
    return shape;
}

/* Whether the product is weight · u · log(u), or weight · u · log(u / v) with v concave. */
static bool is_entropy(const PsAnalysis *analysis, int factor, int logarithm, double *weight)
{
    const PsListing *listing = analysis->listing;
    if (listing->nodes[logarithm].op != PS_OP_LOG)
        return false;
    int u = ps_listing_operands(listing, logarithm)[0].node;
    if (listing->nodes[u].op == PS_OP_DIVIDE) {
        const PsTerm *ratio = ps_listing_operands(listing, u);
        if (!analysis->shapes[ratio[1].node].concave || analysis->ranges[ratio[1].node].low < 0)
            return false;
        u = ratio[0].node;
    }
    PsTerm term = {factor, 1};
    const PsNode *node = &listing->nodes[factor];
    if (factor != u && node->op == PS_OP_SUM && node->operand_count == 1)
        term = ps_listing_operands(listing, factor)[0];
    *weight = term.weight;
    return term.node == u && is_linear(analysis->shapes[u]);
}

/* The perspective v · h(u / v), for linear u and v > 0, has the curvature of h. */
static PsShape perspective_shape(PsAnalysis *analysis, int h)
{
    g_autoptr(PsPart) part = ps_part_new_in_ratios(analysis, h);
    if (!part)
        return shape_of(false, false);
    g_autoptr(PsAnalysis) inner =
        ps_analysis_new(part->graph, &part->root, 1, part->lower, part->upper, analysis->budget);
    analysis->budget = inner->budget;
    PsShape shape = inner->shapes[inner->listing->roots[0]];
    /* Where v reaches 0 the quotients are undefined, and what is left of the box is still convex.
     */
    return shape_of(shape.convex, shape.concave);
}

static PsShape product_shape(PsAnalysis *analysis, int left, int right)
{
    Known a = known(analysis, left);
    Known b = known(analysis, right);
    double weight = 0;
    if (a.shape.constant || b.shape.constant)
        return a.shape.constant ? scaled(b.shape, a.range) : scaled(a.shape, b.range);
    if (is_entropy(analysis, left, right, &weight) || is_entropy(analysis, right, left, &weight))
        return shape_of(weight > 0, weight < 0);
    if (a.shape.divisor == right || b.shape.divisor == left)
        return perspective_shape(analysis, a.shape.divisor == right ? left : right);
    PsShape shape = shape_of(false, false);
    if (a.shape.convex_order == INFINITY && b.shape.convex_order == INFINITY)
        shape.convex_order = INFINITY;
    shape.concave_order = a.shape.concave_order + b.shape.concave_order;
    return shape;
}

static PsShape quotient_shape(Known a, Known b)
{
    bool total = !ps_interval_holds(b.range, 0);
    if (b.shape.constant && total)
        return scaled(a.shape, b.range);
    if (a.shape.constant)
        return scaled(power_shape(PS_OP_FIXED_POWER, -1, b), a.range);
    /* u^p / v^q is a perspective, raised to p − q: a square over a line is the simplest case. */
    double p = a.shape.convex_order;
    double q = b.shape.concave_order;
    PsShape shape = shape_of(false, false);
    shape.total = total;
    if (p == INFINITY && !isnan(q))
        shape.convex_order = INFINITY;
    else if (p > q)
        shape.convex_order = p - q;
    return shape;
}

static PsShape variable_power_shape(Known base, Known exponent)
{
    PsShape shape = shape_of(false, false);
    if (base.shape.constant && base.range.low > 0)
        return exponential_shape(scaled(exponent.shape, ps_interval_unary(PS_OP_LOG, base.range)));
    if (exponent.shape.constant && exponent.range.low == exponent.range.high)
        return power_shape(PS_OP_FIXED_POWER, exponent.range.low, base);
    shape.total = base.range.low > 0;
    return shape;
}

static PsShape extreme_shape(PsOp op, Known a, Known b)
{
    bool maximum = op == PS_OP_MAX;
    bool a_above = a.range.low >= b.range.high;
    bool apart = a_above || b.range.low >= a.range.high;
    if (apart && a.shape.total && b.shape.total)
        return a_above == maximum ? a.shape : b.shape;
    PsShape shape = shape_of(maximum && a.shape.convex && b.shape.convex,
                             !maximum && a.shape.concave && b.shape.concave);
    shape.smooth = apart;
    return shape;
}

static PsShape binary_shape(PsAnalysis *analysis, int index)
{
    PsOp op = analysis->listing->nodes[index].op;
    const PsTerm *operands = ps_listing_operands(analysis->listing, index);
    Known a = known(analysis, operands[0].node);
    Known b = known(analysis, operands[1].node);
    PsShape shape = shape_of(false, false);
    switch (op) {
    case PS_OP_MULTIPLY:
        return product_shape(analysis, operands[0].node, operands[1].node);
    case PS_OP_DIVIDE:
        return quotient_shape(a, b);
    case PS_OP_POWER:
        return variable_power_shape(a, b);
    case PS_OP_MIN:
    case PS_OP_MAX:
        return extreme_shape(op, a, b);
    case PS_OP_ATAN2:
        /* It jumps along the negative half-axis. The origin alone counts as a pole. */
        shape.continuous = b.range.low >= 0 || !ps_interval_holds(a.range, 0);
        return shape;
    case PS_OP_MODULO:
        shape.total = !ps_interval_holds(b.range, 0);
        shape.continuous = false;
        return shape;
    default:
        shape.continuous = analysis->ranges[index].low == analysis->ranges[index].high;
        return shape;
    }
}

static PsShape add_shapes(PsShape a, PsShape b)
{
    PsShape shape = shape_of(a.convex && b.convex, a.concave && b.concave);
    /* Minkowski's inequality. */
    if (a.convex_order >= 1 && b.convex_order >= 1)
        shape.convex_order = MIN(a.convex_order, b.convex_order);
    return shape;
}

static PsShape term_shape(const PsAnalysis *analysis, PsTerm term)
{
    return scaled(analysis->shapes[term.node], ps_interval_point(term.weight));
}

/* In x² − x·y + y² + exp(x), no term proves anything until the first three are taken together. */
static void gather_quadratic(PsAnalysis *analysis, const PsTerm *terms, int count, PsShape *shape)
{
    g_autofree PsTerm *gathered = g_new(PsTerm, count);
    int gathered_count = 0;
    PsShape rest = shape_of(true, true);
    for (int i = 0; i < count; i++) {
        if (analysis->listing->nodes[terms[i].node].degree == 2)
            gathered[gathered_count++] = terms[i];
        else
            rest = add_shapes(rest, term_shape(analysis, terms[i]));
    }
    if (gathered_count == 0 || !(rest.convex || rest.concave))
        return;
    PsQuadratic quadratic = ps_quadratic_examine(analysis, gathered, gathered_count);
    shape->convex = rest.convex && quadratic.convex;
    shape->concave = rest.concave && quadratic.concave;
}

static PsShape sum_shape(PsAnalysis *analysis, int index)
{
    const PsNode *node = &analysis->listing->nodes[index];
    const PsTerm *terms = ps_listing_operands(analysis->listing, index);
    PsShape shape = term_shape(analysis, terms[0]);
    for (int i = 1; i < node->operand_count; i++)
        shape = add_shapes(shape, term_shape(analysis, terms[i]));
    if (node->degree == PS_DEGREE_HIGHER && !shape.convex && !shape.concave)
        gather_quadratic(analysis, terms, node->operand_count, &shape);
    return shape;
}

/* Tries the matrix of a quadratic, if the rules left open what its user needs to know. */
static void examine(PsAnalysis *analysis, int index, bool wants_squares)
{
    PsShape *shape = &analysis->shapes[index];
    bool open = wants_squares ? !(shape->convex_order >= 2) : !shape->convex && !shape->concave;
    if (analysis->listing->nodes[index].degree != 2 || shape->examined || !open)
        return;
    PsQuadratic quadratic = ps_quadratic_examine(analysis, &(PsTerm){index, 1}, 1);
    shape->examined = true;
    shape->convex |= quadratic.convex;
    shape->concave |= quadratic.concave;
    if (quadratic.squares) {
        shape->convex_order = 2;
        analysis->ranges[index].low = MAX(analysis->ranges[index].low, 0);
    }
}

static void examine_operands(PsAnalysis *analysis, int index)
{
    const PsNode *node = &analysis->listing->nodes[index];
    const PsTerm *operands = ps_listing_operands(analysis->listing, index);
    if (node->degree < PS_DEGREE_HIGHER || node->op == PS_OP_SUM)
        return;
    for (int i = 0; i < node->operand_count; i++)
        examine(analysis, operands[i].node,
                node->op == PS_OP_SQRT || (node->op == PS_OP_DIVIDE && i == 0));
}

/* A node is no better behaved than the operand. */
static void inherit(PsShape *shape, PsShape operand)
{
    shape->total &= operand.total;
    shape->constant &= operand.constant;
    shape->smooth &= operand.smooth;
    shape->continuous &= operand.continuous;
}

static PsShape choice_shape(const PsAnalysis *analysis, const PsTerm *operands)
{
    Known test = known(analysis, operands[0].node);
    bool never = ps_interval_is_zero(test.range);
    if (test.shape.total && (never || !ps_interval_holds(test.range, 0)))
        return analysis->shapes[operands[never ? 2 : 1].node];
    PsShape shape = shape_of(false, false);
    shape.continuous = false;
    for (int i = 0; i < 3; i++)
        inherit(&shape, analysis->shapes[operands[i].node]);
    return shape;
}

static PsShape node_shape(PsAnalysis *analysis, int index)
{
    const PsNode *node = &analysis->listing->nodes[index];
    const PsTerm *operands = ps_listing_operands(analysis->listing, index);
    PsShape shape = shape_of(true, true);
    if (node->op == PS_OP_IF)
        return choice_shape(analysis, operands);
    if (node->op == PS_OP_SUM)
        shape = sum_shape(analysis, index);
    else if (node->operand_count == 1)
        shape = unary_shape(node, known(analysis, operands[0].node));
    else if (node->operand_count == 2)
        shape = binary_shape(analysis, index);
    shape.constant = node->operand_count > 0;
    for (int i = 0; i < node->operand_count; i++)
        inherit(&shape, analysis->shapes[operands[i].node]);
    return shape;
}

/* Draws what follows from a shape and its range together. */
static PsShape completed(PsShape shape, PsInterval range)
{
    if (ps_interval_is_empty(range)) {
        shape = shape_of(false, false);
        shape.total = false;
        return shape;
    }
    shape.examined = false;
    shape.constant = shape.total && (shape.constant || range.low == range.high);
    shape.continuous |= shape.constant;
    shape.smooth = shape.constant || (shape.smooth && shape.continuous);
    shape.convex |= shape.constant || shape.convex_order >= 1;
    shape.concave |= shape.constant || shape.concave_order <= 1;
    if (shape.constant && range.low > 0) {
        shape.convex_order = INFINITY;
        shape.concave_order = 1;
    } else if (range.low >= 0) {
        shape.convex_order = fmax(shape.convex_order, shape.convex ? 1 : NAN);
        shape.concave_order = fmin(shape.concave_order, shape.concave ? 1 : NAN);
    }
    return shape;
}

static int find_divisor(const PsAnalysis *analysis, int index)
{
    const PsNode *nodes = analysis->listing->nodes;
    const PsTerm *operands = ps_listing_operands(analysis->listing, index);
    if (nodes[index].op == PS_OP_DIVIDE && nodes[operands[0].node].degree <= 1 &&
        nodes[operands[1].node].degree == 1)
        return analysis->ranges[operands[1].node].low >= 0 ? operands[1].node : PS_NO_DIVISOR;
    int divisor = PS_NO_DIVISOR;
    for (int i = 0; i < nodes[index].operand_count; i++) {
        int own = analysis->shapes[operands[i].node].divisor;
        if (nodes[operands[i].node].op == PS_OP_CONSTANT)
            continue;
        if (own == PS_NO_DIVISOR || (divisor != PS_NO_DIVISOR && own != divisor))
            return PS_NO_DIVISOR;
        divisor = own;
    }
    return divisor;
}

PsAnalysis *ps_analysis_new(const PsGraph *graph, const int *roots, int root_count,
                            const double *lower, const double *upper, double budget)
{
    PsListing *listing = ps_listing_new(graph, roots, root_count);
    PsAnalysis *analysis = g_new(PsAnalysis, 1);
    *analysis = (PsAnalysis){
        .listing = listing,
        .lower = lower,
        .upper = upper,
        .ranges = g_new0(PsInterval, listing->count),
        .shapes = g_new0(PsShape, listing->count),
        .places = g_new0(int, listing->count),
        .budget = budget,
    };
    for (int i = 0; i < listing->count; i++) {
        examine_operands(analysis, i);
        analysis->ranges[i] = ps_listing_range(listing, i, analysis->ranges, lower, upper);
        analysis->shapes[i] = completed(node_shape(analysis, i), analysis->ranges[i]);
        analysis->shapes[i].divisor = find_divisor(analysis, i);
    }
    for (int i = 0; i < root_count; i++)
        examine(analysis, listing->roots[i], false);
    return analysis;
}

void ps_analysis_free(PsAnalysis *analysis)
{
    ps_listing_free(analysis->listing);
    g_free(analysis->ranges);
    g_free(analysis->shapes);
    g_free(analysis->places);
    g_free(analysis);
}
