/* The expression graph: every function of a model, with equal subexpressions stored once.
 *
 * A node is named by its index, and comes after its operands. Building folds constants but never
 * reorders arithmetic, so a formula rounds exactly as it was written. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    PS_OP_CONSTANT, /* number */
    PS_OP_VARIABLE, /* x[variable] */
    PS_OP_SUM,      /* Σ weight · operand, from left to right */
    PS_OP_MULTIPLY,
    PS_OP_DIVIDE,
    PS_OP_SQUARE,
    PS_OP_FIXED_POWER, /* operand ^ number */
    PS_OP_POWER,
    PS_OP_SQRT,
    PS_OP_EXP,
    PS_OP_LOG,
    PS_OP_LOG10,
    PS_OP_SIN,
    PS_OP_COS,
    PS_OP_TAN,
    PS_OP_ASIN,
    PS_OP_ACOS,
    PS_OP_ATAN,
    PS_OP_ATAN2,
    PS_OP_SINH,
    PS_OP_COSH,
    PS_OP_TANH,
    PS_OP_ASINH,
    PS_OP_ACOSH,
    PS_OP_ATANH,
    PS_OP_ABS,
    PS_OP_MIN, /* of two operands */
    PS_OP_MAX,
    PS_OP_FLOOR,
    PS_OP_CEIL,
    PS_OP_TRUNC,
    PS_OP_ROUND,
    PS_OP_MODULO,
    PS_OP_LESS, /* comparisons give 1 or 0 */
    PS_OP_LESS_EQUAL,
    PS_OP_EQUAL,
    PS_OP_IF, /* test, then, else; the branch not taken may be undefined */
} PsOp;

/* An operand. Its weight is 1 everywhere but in a sum. */
typedef struct {
    int node;
    double weight;
} PsTerm;

/* The degree of whatever is not a polynomial of degree 0, 1 or 2. */
#define PS_DEGREE_HIGHER 3

typedef struct {
    PsOp op;
    int degree;
    int operand_count;
    int first_operand; /* see ps_graph_operands() */
    int variable;
    double number;
} PsNode;

typedef struct PsGraph PsGraph;

PsGraph *ps_graph_new(void);
/* A graph with the same nodes, to which more may be added. */
PsGraph *ps_graph_copy(const PsGraph *graph);
void ps_graph_free(PsGraph *graph);

int ps_graph_size(const PsGraph *graph);

/* Both results belong to the graph, and last until it next grows. */
const PsNode *ps_graph_node(const PsGraph *graph, int node);
const PsTerm *ps_graph_operands(const PsGraph *graph, int node);

/* Each of these gives the node for an expression, adding it only if it is new. */
int ps_graph_constant(PsGraph *graph, double number);
int ps_graph_variable(PsGraph *graph, int variable);
int ps_graph_sum(PsGraph *graph, const PsTerm *terms, int count);
int ps_graph_unary(PsGraph *graph, PsOp op, int operand);
/* PS_OP_POWER with a constant exponent becomes a square or a fixed power. */
int ps_graph_binary(PsGraph *graph, PsOp op, int left, int right);
int ps_graph_if(PsGraph *graph, int test, int then, int otherwise);

/* The operation of `pattern`, a node of any graph, on other operands: the step of a rewrite. */
int ps_graph_like(PsGraph *graph, const PsNode *pattern, const PsTerm *operands);

/* A unary or binary operation on plain numbers; NaN where it is undefined or overflows. */
double ps_op_value(PsOp op, double left, double right);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsGraph, ps_graph_free)
