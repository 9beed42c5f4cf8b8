/* Tokens to a program. Names are resolved, and sets told from values, as the text is read.
 * After a fault no token matches, and each rule gives a node that is safe to look at. */
#pragma once

#include "model/reader/lexer.h"
#include "model/reader/program.h"

/* From the loosest binding to the tightest. */
typedef enum {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_MEMBERSHIP,
    LEVEL_COMPARE,
    LEVEL_UNION,
    LEVEL_INTER,
    LEVEL_CROSS,
    LEVEL_RANGE,
    LEVEL_JOIN,
    LEVEL_ADD,
    LEVEL_MULTIPLY,
    LEVEL_UNARY,
} Level;

typedef struct {
    const char *name; /* NULL if it has none */
    const Expr *set;
} Dummy;

typedef struct {
    Program *program;
    Report *report;
    Lexer lexer;
    Token token;
    Token previous;
    GHashTable *names; /* word → Entity */
    GArray *scope;     /* of Dummy, by slot */
    int slot_count;    /* the most that the scope has held in this statement */
    int nesting;
    int loop_depth;
    Entity *declaring;
    bool in_domain;
    bool wants_constant; /* variables may not appear */
    bool in_data;
    bool finished;
} Parser;

/* statement.c */

/* Reads the report's sources into the program. */
void ps_parse(Program *program);

/* Whether the token is a word that opens a statement. */
bool ps_opens_statement(const Token *token);

/* Ends a statement, with a ';' or with the text. */
void ps_end_statement(Parser *parser);

/* parser.c */

static inline bool ps_token_is(const Token *token, const char *text)
{
    return token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

/* The same in any case of letters; `word` is in lower case. */
static inline bool ps_token_spells(const Token *token, const char *word)
{
    return (token->text[0] | 0x20) == word[0] && g_ascii_strcasecmp(token->text, word) == 0;
}

static inline bool ps_at(const Parser *parser, const char *text)
{
    return ps_token_is(&parser->token, text) && !parser->report->failed;
}

/* Passes the current token, and gives it. */
Token ps_advance(Parser *parser);
Token ps_lookahead(Parser *parser);
bool ps_accept(Parser *parser, const char *text);
void ps_expect(Parser *parser, const char *text);
void ps_expect_closing(Parser *parser, const char *text, Place opening);

/* Whether there is more to read before `text`. */
bool ps_before(const Parser *parser, const char *text);

/* Goes a level deeper; ps_leave() follows whatever happens. */
void ps_enter(Parser *parser);
void ps_leave(Parser *parser);

bool ps_is_reserved(const char *word);
Entity *ps_find_entity(const Parser *parser, const Token *name);
int ps_find_dummy(const Parser *parser, const Token *name);
bool ps_is_known(const Parser *parser, const Token *name);
void ps_push_dummy(Parser *parser, Dummy dummy);

/* A node that runs from `start` to the last token passed. */
Expr *ps_expr_new(Parser *parser, ExprKind kind, Place start, Expr *operands);
Expr *ps_expr_literal(Parser *parser, const Token *token);
Expr *ps_expr_number(Parser *parser, Place start, double number);

/* hints.c: faults, with the likeliest mend */

void ps_fail_expected(Parser *parser, const char *wanted);
void ps_fail_unclosed(Parser *parser, const char *closing, Place opening);
void ps_fail_unknown(Parser *parser, const Token *name);
/* Fails only at a closing bracket; for places where none is open. */
void ps_check_unopened(Parser *parser);
/* Fails only if the stretch of text has a comma between two digits. */
void ps_check_decimal_comma(Parser *parser, Place place);

/* expression.c */

Expr *ps_parse_expression(Parser *parser, Level level);
Expr *ps_parse_nested(Parser *parser, Level level);
Expr *ps_parse_value(Parser *parser, Level level);
Expr *ps_parse_set(Parser *parser, Level level);
Expr *ps_need_value(Parser *parser, Expr *expr);
Expr *ps_need_set(Parser *parser, Expr *expr);
void ps_need_dimension(Parser *parser, const Expr *expr, int dimension);
/* Demands that `expr` fit the set `whole`, which takes its dimension if it had none. */
void ps_unify(Parser *parser, Expr *whole, const Expr *expr);
/* The comparison that the current token is, or LINK_NONE. */
Link ps_comparison_at(const Parser *parser);

/* primary.c */

Expr *ps_parse_primary(Parser *parser);
/* An entity with its subscripts, which may all be left out if `may_be_whole`. */
Expr *ps_parse_reference(Parser *parser, bool may_be_whole);

/* indexing.c */

/* The dummies stay in scope until the caller shortens it. */
Expr *ps_parse_indexing(Parser *parser);
Expr *ps_parse_optional_indexing(Parser *parser);

/* declaration.c; each starts after its keyword */

void ps_parse_set_declaration(Parser *parser);
void ps_parse_param(Parser *parser);
void ps_parse_variable(Parser *parser);
void ps_parse_minimize(Parser *parser);
void ps_parse_maximize(Parser *parser);
void ps_parse_constraint(Parser *parser);
void ps_parse_check(Parser *parser);

/* command.c */

/* Whether the token opens a command, or one that is passed over, or one that is refused. */
bool ps_opens_command(const Token *token);
void ps_offer_commands(Spelling *spelling);
/* NULL for a command that does nothing. */
Command *ps_parse_command(Parser *parser);

/* data.c; each starts at its keyword */

void ps_parse_set_data(Parser *parser);
void ps_parse_value_data(Parser *parser);
