/* What every grammar rule needs: the next token, the names in scope, and new nodes. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

/* Words such as "diff" and "mod" are free: where they stand tells an operator from a name. */
static const char *const reserved_words[] = {
    "Infinity", "else",  "exists", "forall", "if",    "in",
    "not",      "setof", "sum",    "then",   "union", "within",
};

Token ps_advance(Parser *parser)
{
    if (parser->report->failed)
        return parser->token;
    parser->previous = parser->token;
    parser->token = ps_lookahead(parser);
    return parser->previous;
}

Token ps_lookahead(Parser *parser)
{
    return ps_lex(&parser->lexer, parser->token.place.end);
}

bool ps_accept(Parser *parser, const char *text)
{
    if (!ps_at(parser, text))
        return false;
    ps_advance(parser);
    return true;
}

void ps_expect(Parser *parser, const char *text)
{
    if (ps_accept(parser, text) || parser->report->failed)
        return;
    g_autofree char *quoted = g_strdup_printf("'%s'", text);
    ps_fail_expected(parser, quoted);
}

void ps_expect_closing(Parser *parser, const char *text, Place opening)
{
    if (!ps_accept(parser, text))
        ps_fail_unclosed(parser, text, opening);
}

bool ps_before(const Parser *parser, const char *text)
{
    return !parser->report->failed && parser->token.kind != TOKEN_END && !ps_at(parser, text);
}

void ps_enter(Parser *parser)
{
    if (++parser->nesting > MAX_NESTING)
        ps_fail(parser->report, parser->previous.place,
                _("this is nested too deeply: the limit is %d levels of nesting"), MAX_NESTING);
}

void ps_leave(Parser *parser)
{
    parser->nesting--;
}

bool ps_is_reserved(const char *word)
{
    for (gsize i = 0; i < G_N_ELEMENTS(reserved_words); i++) {
        if (word[0] == reserved_words[i][0] && strcmp(word, reserved_words[i]) == 0)
            return true;
    }
    return false;
}

Entity *ps_find_entity(const Parser *parser, const Token *name)
{
    return name->kind == TOKEN_NAME ? g_hash_table_lookup(parser->names, name->word) : NULL;
}

int ps_find_dummy(const Parser *parser, const Token *name)
{
    for (int slot = (int)parser->scope->len - 1; name->kind == TOKEN_NAME && slot >= 0; slot--) {
        if (g_array_index(parser->scope, Dummy, slot).name == name->word)
            return slot;
    }
    return -1;
}

bool ps_is_known(const Parser *parser, const Token *name)
{
    return ps_find_entity(parser, name) || ps_find_dummy(parser, name) >= 0;
}

void ps_push_dummy(Parser *parser, Dummy dummy)
{
    g_array_append_val(parser->scope, dummy);
    parser->slot_count = MAX(parser->slot_count, (int)parser->scope->len);
    if (parser->scope->len > MAX_NESTING)
        ps_fail(parser->report, parser->previous.place,
                _("too many indices are nested here: the limit is %d"), MAX_NESTING);
}

Expr *ps_expr_new(Parser *parser, ExprKind kind, Place start, Expr *operands)
{
    Expr *expr = ps_program_allocate(parser->program, sizeof *expr);
    expr->kind = kind;
    expr->dimension = 1;
    expr->place = (Place){start.start, parser->previous.place.end};
    expr->operands = operands;
    ps_charge(parser->report, expr->place, 1);
    return expr;
}

Expr *ps_expr_literal(Parser *parser, const Token *token)
{
    Expr *expr = ps_expr_number(parser, token->place, token->number);
    if (token->word) {
        expr->kind = EXPR_WORD;
        expr->word = token->word;
    }
    return expr;
}

Expr *ps_expr_number(Parser *parser, Place start, double number)
{
    Expr *expr = ps_expr_new(parser, EXPR_NUMBER, start, NULL);
    expr->number = number;
    return expr;
}
