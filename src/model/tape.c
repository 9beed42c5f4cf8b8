/* Compiles a listing into steps, fusing products into the sums that hold them. */
#include "model/tape-private.h"

/* Marks a node that will get a slot. */
#define NEEDED (-2)

/* Stands for the constant 1 where a node is expected. */
#define ONE (-1)

/* outer · ((inner · left) · right) */
typedef struct {
    int left;
    int right;
    double inner;
    double outer;
} Product;

typedef struct {
    const PsListing *listing;
    PsTape *tape;
    int *slots; /* by node */
} Compiler;

static bool is_product(const PsListing *listing, int node)
{
    return listing->nodes[node].op == PS_OP_MULTIPLY || listing->nodes[node].op == PS_OP_SQUARE;
}

static bool is_scaling(const PsListing *listing, int node)
{
    return listing->nodes[node].op == PS_OP_SUM && listing->nodes[node].operand_count == 1;
}

static Product as_product(const PsListing *listing, PsTerm term)
{
    if (!is_product(listing, term.node))
        return (Product){term.node, ONE, 1, term.weight};
    const PsTerm *factors = ps_listing_operands(listing, term.node);
    if (listing->nodes[term.node].op == PS_OP_SQUARE)
        return (Product){factors[0].node, factors[0].node, 1, term.weight};
    for (int i = 0; i < 2; i++) {
        if (is_scaling(listing, factors[i].node)) {
            PsTerm scaled = ps_listing_operands(listing, factors[i].node)[0];
            return (Product){scaled.node, factors[1 - i].node, scaled.weight, term.weight};
        }
    }
    return (Product){factors[0].node, factors[1].node, 1, term.weight};
}

/* The number of products in the node's step; 0 if it is not a sum of products. */
static int count_products(const PsListing *listing, int node)
{
    if (listing->nodes[node].op != PS_OP_SUM)
        return is_product(listing, node);
    const PsTerm *terms = ps_listing_operands(listing, node);
    for (int i = 0; i < listing->nodes[node].operand_count; i++) {
        if (is_product(listing, terms[i].node))
            return listing->nodes[node].operand_count;
    }
    return 0;
}

static Product nth_product(const PsListing *listing, int node, int i)
{
    bool sum = listing->nodes[node].op == PS_OP_SUM;
    return as_product(listing, sum ? ps_listing_operands(listing, node)[i] : (PsTerm){node, 1});
}

/* Marks what the node's step reads, and counts what the tape must hold for it. */
static void plan_step(Compiler *compiler, int index)
{
    const PsListing *listing = compiler->listing;
    const PsNode *node = &listing->nodes[index];
    PsTape *tape = compiler->tape;
    int product_count = count_products(listing, index);
    for (int i = 0; i < product_count; i++) {
        Product product = nth_product(listing, index, i);
        compiler->slots[product.left] = NEEDED;
        if (product.right != ONE)
            compiler->slots[product.right] = NEEDED;
    }
    for (int i = 0; product_count == 0 && i < node->operand_count; i++)
        compiler->slots[ps_listing_operands(listing, index)[i].node] = NEEDED;

    bool has_exponent = node->op == PS_OP_FIXED_POWER;
    tape->constant_count += has_exponent || node->op == PS_OP_CONSTANT;
    tape->step_count += node->operand_count > 0;
    tape->edge_count += product_count > 0 ? 2 * product_count : node->operand_count + has_exponent;
}

/* Finds the nodes that outlive fusing, and leaves the tape empty with room for them. */
static void plan(Compiler *compiler)
{
    const PsListing *listing = compiler->listing;
    PsTape *tape = compiler->tape;
    for (int i = 0; i < listing->root_count; i++)
        compiler->slots[listing->roots[i]] = NEEDED;
    tape->constant_count = 1;
    for (int i = listing->count - 1; i >= 0; i--) {
        if (compiler->slots[i] == NEEDED)
            plan_step(compiler, i);
    }
    tape->constants = g_new(double, tape->constant_count);
    tape->steps = g_new(PsTapeStep, tape->step_count);
    tape->edges = g_new(PsEdge, tape->edge_count);
    tape->first_result = tape->variable_count + tape->constant_count;
    tape->constant_count = 0;
    tape->step_count = 0;
    tape->edge_count = 0;
}

static int add_constant(PsTape *tape, double number)
{
    tape->constants[tape->constant_count] = number;
    return tape->variable_count + tape->constant_count++;
}

static void add_edge(Compiler *compiler, int node, double weight)
{
    PsTape *tape = compiler->tape;
    int slot = node == ONE ? tape->variable_count : compiler->slots[node];
    tape->edges[tape->edge_count++] = (PsEdge){slot, weight};
}

/* Gives the slot of the node's value. */
static int compile_node(Compiler *compiler, int index)
{
    const PsNode *node = &compiler->listing->nodes[index];
    const PsTerm *operands = ps_listing_operands(compiler->listing, index);
    PsTape *tape = compiler->tape;
    if (node->op == PS_OP_VARIABLE)
        return node->variable;
    if (node->op == PS_OP_CONSTANT)
        return add_constant(tape, node->number);

    int first_edge = tape->edge_count;
    int product_count = count_products(compiler->listing, index);
    for (int i = 0; i < product_count; i++) {
        Product product = nth_product(compiler->listing, index, i);
        add_edge(compiler, product.left, product.inner);
        add_edge(compiler, product.right, product.outer);
    }
    for (int i = 0; product_count == 0 && i < node->operand_count; i++)
        add_edge(compiler, operands[i].node, operands[i].weight);
    if (node->op == PS_OP_FIXED_POWER)
        tape->edges[tape->edge_count++] = (PsEdge){add_constant(tape, node->number), 1};

    PsOp op = product_count > 0 ? PS_OP_MULTIPLY : node->op;
    tape->steps[tape->step_count] = (PsTapeStep){op, first_edge, tape->edge_count - first_edge};
    return tape->first_result + tape->step_count++;
}

PsTape *ps_tape_new(const PsGraph *graph, int variable_count, const int *roots, int root_count)
{
    g_autoptr(PsTape) tape = g_new0(PsTape, 1);
    tape->listing = ps_listing_new(graph, roots, root_count);
    tape->variable_count = variable_count;
    g_autofree int *slots = g_new0(int, tape->listing->count);
    Compiler compiler = {tape->listing, tape, slots};

    plan(&compiler);
    add_constant(tape, 1);
    for (int i = 0; i < tape->listing->count; i++) {
        if (slots[i] == NEEDED)
            slots[i] = compile_node(&compiler, i);
    }
    tape->function_count = root_count;
    tape->function_slots = g_new(int, root_count);
    for (int i = 0; i < root_count; i++)
        tape->function_slots[i] = slots[tape->listing->roots[i]];
    return ps_tape_link(tape) ? g_steal_pointer(&tape) : NULL;
}

void ps_tape_free(PsTape *tape)
{
    if (!tape)
        return;
    ps_listing_free(tape->listing);
    g_free(tape->constants);
    g_free(tape->steps);
    g_free(tape->edges);
    g_free(tape->function_slots);
    g_free(tape->first_entry);
    g_free(tape->entry_variables);
    g_free(tape->links);
    g_free(tape);
}

int ps_tape_length(const PsTape *tape)
{
    return tape->edge_count;
}
