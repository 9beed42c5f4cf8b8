/* A text once it is parsed: its declarations, the data given for them, and its commands. */
#pragma once

#include "model/reader/report.h"
#include "model/reader/set.h"

typedef struct Expr Expr;
typedef struct Entity Entity;

/* Each kind is followed by its operands. A chain of any length is one node, in which each operand
 * but the first has the `link` that joins it on, so a tree is only as deep as its text nests. */
typedef enum {
    EXPR_NUMBER,
    EXPR_WORD,
    EXPR_DUMMY,
    EXPR_ENTITY,     /* subscripts */
    EXPR_TUPLE,      /* components */
    EXPR_CALL,       /* arguments */
    EXPR_NEGATE,     /* value */
    EXPR_NOT,        /* value */
    EXPR_ADD,        /* chain */
    EXPR_MULTIPLY,   /* chain */
    EXPR_POWER,      /* base, exponent */
    EXPR_JOIN,       /* chain of words */
    EXPR_COMPARE,    /* chain */
    EXPR_LOGIC,      /* chain */
    EXPR_MEMBERSHIP, /* member or set, linked set */
    EXPR_IF,         /* {test, value}, otherwise */
    EXPR_ITERATED,   /* indexing, body */
    EXPR_PIECEWISE,  /* breakpoints, slopes, argument, [zero] */
    EXPR_RANGE,      /* first, last, [step] */
    EXPR_LIST,       /* members */
    EXPR_COMBINE,    /* chain of sets */
    EXPR_SETOF,      /* indexing, member */
    EXPR_INDEXING,   /* loops, [condition] */
    EXPR_LOOP,       /* set, [for each component a hole or the value that it must have] */
    EXPR_HOLE,
} ExprKind;

typedef enum {
    LINK_NONE,
    LINK_PLUS,
    LINK_MINUS,
    LINK_EXCESS, /* a less b */
    LINK_TIMES,
    LINK_OVER,
    LINK_DIV,
    LINK_MOD,
    LINK_MIN,
    LINK_MAX,
    LINK_BELOW,
    LINK_AT_MOST,
    LINK_EQUAL,
    LINK_UNEQUAL,
    LINK_AT_LEAST,
    LINK_ABOVE,
    LINK_AND,
    LINK_OR,
    LINK_IN,
    LINK_NOT_IN,
    LINK_WITHIN,
    LINK_NOT_WITHIN,
    LINK_UNION,
    LINK_DIFF,
    LINK_SYMDIFF,
    LINK_INTER,
    LINK_CROSS,
} Link;

typedef enum {
    SUFFIX_NONE,
    SUFFIX_VALUE,
    SUFFIX_LOWER,
    SUFFIX_UPPER,
} Suffix;

typedef struct Function Function;

struct Expr {
    ExprKind kind;
    Link link;
    bool is_set;
    guint8 dimension; /* of a set's members or of a tuple; 1 for a value; 0 for {} */
    Suffix suffix;
    Place place;
    Expr *operands;
    Expr *next;
    union {
        double number;
        const char *word;
        int slot; /* of a dummy, or of the first dummy of an indexing or a loop */
        Entity *entity;
        const Function *function;
        Link fold; /* of an iterated operator */
    };
};

typedef enum {
    ENTITY_SET,
    ENTITY_PARAM,
    ENTITY_VARIABLE,
    ENTITY_DEFINED, /* var with = */
    ENTITY_OBJECTIVE,
    ENTITY_CONSTRAINT,
    ENTITY_CHECK,
} EntityKind;

/* What the data or a command said of one member of an entity. */
typedef struct {
    Atom atom;
    Set *set;
    Place place;
    bool has_value;
    bool is_held; /* fixed or dropped */
} Entry;

typedef struct Memo Memo;

struct Entity {
    EntityKind kind;
    const char *name;
    Place place;
    Expr *indexing; /* NULL for a single member */
    Expr *rule;     /* a definition, default, start or body; or a constraint's linked sides */
    Expr *fallback; /* a default given in the data */
    Expr *checks;   /* linked limits on the value: a variable's bounds */
    int dimension;  /* of a set's members */
    double sign;    /* of an objective */
    bool is_integer;
    bool is_binary;
    bool is_symbolic;
    bool is_circular;
    bool is_broken; /* its declaration failed before its shape was known */
    int slot_count; /* dummies in use at once */

    Set *keys; /* of the entries; NULL while there is none */
    GArray *entries;

    GSList *value_users;  /* the entities whose rules mention this one, */
    GSList *domain_users; /* and those whose indexings do */
    Memo *memo;           /* the evaluator's */
};

typedef enum {
    COMMAND_LET,
    COMMAND_HOLD, /* fix, drop */
    COMMAND_RELEASE,
    COMMAND_FOR,
    COMMAND_REPEAT,
    COMMAND_IF,
    COMMAND_BREAK,
    COMMAND_CONTINUE,
    COMMAND_SOLVE,
} CommandKind;

typedef struct Command Command;

struct Command {
    CommandKind kind;
    Place place;
    Expr *indexing;
    Expr *target;
    Expr *value;
    Expr *test;      /* of an if, or before each pass */
    Expr *last_test; /* after each pass */
    Command *body;
    Command *otherwise;
    Command *next;
};

typedef struct {
    Report *report;
    GStringChunk *words;
    GPtrArray *entities; /* in order of declaration */
    Command *commands;
    int slot_count; /* the most dummies that any statement uses at once */
    const char *options;
    Place options_place;

    GPtrArray *blocks;
    gsize block_used;
} Program;

Program *ps_program_new(Report *report);
void ps_program_free(Program *program);

/* Zeroed memory for a node, which lasts as long as the program. */
gpointer ps_program_allocate(Program *program, gsize size);

int ps_expr_count(const Expr *list);

static inline int ps_entity_arity(const Entity *entity)
{
    return entity->indexing ? entity->indexing->dimension : 0;
}

/* A member's entry, which lasts until the entity gets another. The first may give NULL. */
Entry *ps_entity_find_entry(const Entity *entity, const Atom *key);
Entry *ps_entity_make_entry(Entity *entity, const Atom *key);

/* A member's name, such as "x[1,steel]". Free it. */
char *ps_entity_member_name(const Entity *entity, const Atom *key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, ps_program_free)
