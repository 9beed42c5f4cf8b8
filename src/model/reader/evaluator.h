/* Gives a program's expressions their values: numbers while commands run, and then, with the
 * variables left unknown, nodes of the graph. */
#pragma once

#include "model/builder.h"
#include "model/reader/program.h"

/* An atom, or if `varies` a node. */
typedef struct {
    Atom atom;
    bool varies;
    int node;
} Value;

/* A member of an entity, or at position −1 its domain. */
typedef struct {
    Entity *entity;
    int position;
} Goal;

typedef struct {
    Program *program;
    Report *report;
    PsGraph *graph;
    int paid_nodes;   /* those from this index on have not been charged for */
    bool is_symbolic; /* variables stand for themselves, not for their starting values */
    Atom *dummies;    /* by slot */
    GArray *terms;    /* a stack of PsTerm, for the sums under way */
    Set *unit;        /* the empty tuple alone */
    GRand *random;

    int depth;     /* of expressions being evaluated */
    int base;      /* the depth at which the outermost entity was asked for, or −1 */
    Goal deferred; /* what lay too deep to work out on this stack */
} Evaluator;

static inline Value ps_number_value(double number)
{
    return (Value){.atom.number = number};
}

/* arithmetic.c: operations that fold constants, and blame `place` for what is undefined */

double ps_as_number(Evaluator *evaluator, Place place, Value value);
int ps_as_node(Evaluator *evaluator, Place place, Value value);
Value ps_node_value(Evaluator *evaluator, Place place, int node);
Value ps_apply_unary(Evaluator *evaluator, Place place, PsOp op, Value operand);
Value ps_apply_binary(Evaluator *evaluator, Place place, PsOp op, Value left, Value right);
Value ps_apply_link(Evaluator *evaluator, Place place, Link link, Value left, Value right);
Value ps_apply_if(Evaluator *evaluator, Place place, Value test, Value then, Value otherwise);

/* A sum taken from left to right, as one node however long it is. */
typedef struct {
    guint first_term;
    double constant; /* of the terms before the first that varies */
} Sum;

Sum ps_sum_begin(const Evaluator *evaluator);
void ps_sum_add(Evaluator *evaluator, Sum *sum, Place place, double weight, Value value);
Value ps_sum_end(Evaluator *evaluator, Sum *sum, Place place);

/* evaluate.c */

Value ps_evaluate(Evaluator *evaluator, const Expr *expr);
/* These fail where the result depends on a variable. */
Atom ps_evaluate_atom(Evaluator *evaluator, const Expr *expr);
double ps_evaluate_number(Evaluator *evaluator, const Expr *expr);
bool ps_evaluate_test(Evaluator *evaluator, const Expr *expr);
/* Fills in one atom for each expression of the list, or each component of the member. */
void ps_evaluate_atoms(Evaluator *evaluator, const Expr *list, Atom *atoms);
void ps_evaluate_member(Evaluator *evaluator, const Expr *member, Atom *atoms);

/* members.c */

/* Never NULL; the caller unrefs it. */
Set *ps_evaluate_set(Evaluator *evaluator, const Expr *expr);
/* The members of an indexing; for NULL, the one empty tuple. */
Set *ps_evaluate_indexing(Evaluator *evaluator, const Expr *indexing);
/* Gives the indexing's dummies a member's values, and says whether there is one and no fault. */
bool ps_bind(Evaluator *evaluator, const Expr *indexing, const Set *members, int position);
bool ps_is_member(Evaluator *evaluator, const Atom *atoms, const Expr *whole);
bool ps_evaluate_membership(Evaluator *evaluator, const Expr *expr);
/* The position of the first member of `part` that `whole` lacks, or −1. */
int ps_find_outsider(Evaluator *evaluator, Place place, const Set *part, Set *whole);

/* entity.c: members are worked out when first asked for, and remembered */

/* The entity's subscripts, or NULL on a fault. They last until a command changes something. */
Set *ps_entity_domain(Evaluator *evaluator, Entity *entity);
/* Where a key is in the domain; or −1, with a fault. */
int ps_entity_position(Evaluator *evaluator, Entity *entity, const Atom *key, Place place);
/* A variable gives its starting value. A set is worked out and checked, and gives 0. */
Value ps_entity_value(Evaluator *evaluator, Entity *entity, int position, Place place);
Value ps_reference_value(Evaluator *evaluator, const Expr *reference);
Set *ps_reference_set(Evaluator *evaluator, const Expr *reference);
/* Forgets a member whose entry has changed, and all that was worked out from the entity. */
void ps_entity_changed(Evaluator *evaluator, Entity *entity, int position);
/* From now on variables stand for themselves, and are numbered in the order of declaration. */
void ps_make_symbolic(Evaluator *evaluator);
void ps_entity_forget(Entity *entity);

/* rules.c: what a declaration says of one member, whose dummies are bound */

/* lower ≤ body ≤ upper */
typedef struct {
    Value lower;
    Value body;
    Value upper;
} Range;

Value ps_member_value(Evaluator *evaluator, const Entity *entity, const Atom *key, Place use);
Set *ps_member_set(Evaluator *evaluator, const Entity *entity, const Atom *key, Place use);
/* A variable's bounds, with no body; or a constraint's sides. */
Range ps_member_range(Evaluator *evaluator, const Entity *entity);

/* execute.c */

void ps_execute(Evaluator *evaluator);

/* expand.c */

/* Runs the program's commands and puts its problem into the builder. */
void ps_expand(Program *program, PsBuilder *builder);
