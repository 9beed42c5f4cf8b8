/* What a person most likely meant, where the grammar cannot go on. */
#include "model/reader/functions.h"
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

/* Bytes of a token that a message quotes. */
#define MAX_QUOTED 40

static char *quote(Place place)
{
    return g_utf8_make_valid(place.start, MIN(place.end - place.start, MAX_QUOTED));
}

void ps_check_decimal_comma(Parser *parser, Place place)
{
    for (const char *at = place.start + 1; !parser->report->failed && at + 1 < place.end; at++) {
        if (*at != ',' || !g_ascii_isdigit(at[-1]) || !g_ascii_isdigit(at[1]))
            continue;
        Place number = {at, at + 1 + strspn(at + 1, "0123456789")};
        while (number.start > place.start && g_ascii_isdigit(number.start[-1]))
            number.start--;
        g_autofree char *mended = g_strdelimit(quote(number), ",", '.');
        ps_fail(parser->report, number, _("numbers take a decimal point, not a comma: write %s"),
                mended);
    }
}

void ps_check_unopened(Parser *parser)
{
    const Token *token = &parser->token;
    if (ps_at(parser, ")") || ps_at(parser, "]") || ps_at(parser, "}"))
        ps_fail(parser->report, token->place, _("this '%s' closes no bracket"), token->text);
}

static void check_token(Parser *parser)
{
    const Token *token = &parser->token;
    g_autofree char *found = quote(token->place);
    if (token->kind == TOKEN_UNCLOSED && found[0] == '/')
        ps_fail(parser->report, token->place, _("this comment never ends: add '*/'"));
    else if (token->kind == TOKEN_UNCLOSED)
        ps_fail(parser->report, token->place, _("this string has no closing quote on its line"));
    else if (token->kind == TOKEN_STRAY && found[0] == '|')
        ps_fail(parser->report, token->place, _("write an absolute value as abs(…), not |…|"));
    else if (found[0] == '%' || g_str_has_prefix(token->place.start, "//"))
        ps_fail(parser->report, token->place,
                _("unexpected '%s'; a comment starts with '#', and a remainder is 'mod'"), found);
    else if (token->kind == TOKEN_STRAY)
        ps_fail(parser->report, token->place, _("the character '%s' (U+%04X) has no meaning here"),
                g_unichar_isprint(g_utf8_get_char(found)) ? found : "?", g_utf8_get_char(found));
}

static bool ends_operand(const Token *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_SUPERSCRIPT ||
           ps_token_is(token, ")") || ps_token_is(token, "]") ||
           (token->kind == TOKEN_NAME && !ps_is_reserved(token->word));
}

static bool starts_operand(const Parser *parser, const Token *token)
{
    if (token->kind != TOKEN_NAME)
        return token->kind == TOKEN_NUMBER || ps_token_is(token, "(");
    return ps_is_known(parser, token) || ps_find_function(token->word) ||
           ps_token_is(token, "sum") || ps_token_is(token, "pi") || ps_token_is(token, "π");
}

/* The slips that are told by the tokens on either side, whatever was expected between them. */
static void check_neighbours(Parser *parser)
{
    const Token *before = &parser->previous;
    const Token *token = &parser->token;
    check_token(parser);
    if (parser->lexer.in_data)
        return;
    if (before->kind == TOKEN_NUMBER && ps_token_is(token, ","))
        ps_check_decimal_comma(parser,
                               (Place){before->place.start, ps_lookahead(parser).place.end});

    bool names_entity = parser->declaring && parser->declaring->place.start == before->place.start;
    if (!names_entity && ends_operand(before) && starts_operand(parser, token)) {
        g_autofree char *left = quote(before->place);
        g_autofree char *right = quote(token->place);
        ps_fail(parser->report, token->place,
                _("an operator is missing between '%s' and '%s'; to multiply, write '*'"), left,
                right);
    }
}

void ps_fail_expected(Parser *parser, const char *wanted)
{
    if (parser->report->failed)
        return;
    check_neighbours(parser);
    g_autofree char *found = quote(parser->token.place);
    g_autofree char *before = quote(parser->previous.place);
    bool has_ended = parser->token.kind == TOKEN_END ||
                     (parser->token.starts_line && ps_opens_statement(&parser->token));
    if (has_ended && *before)
        ps_fail(parser->report, parser->previous.place, _("expected %s after '%s'"), wanted,
                before);
    else
        ps_fail(parser->report, parser->token.place, _("expected %s, but found '%s'"), wanted,
                found);
}

void ps_fail_unclosed(Parser *parser, const char *closing, Place opening)
{
    if (parser->report->failed)
        return;
    check_neighbours(parser);
    g_autofree char *opened = quote(opening);
    g_autofree char *found = quote(parser->token.place);
    if (parser->token.kind == TOKEN_END || ps_at(parser, ";") || ps_opens_statement(&parser->token))
        ps_fail(parser->report, opening, _("this '%s' is never closed: add a '%s'"), opened,
                closing);
    else
        ps_fail(parser->report, parser->token.place,
                _("expected '%s' to close the '%s' on line %d, but found '%s'"), closing, opened,
                ps_line_of(parser->report, opening), found);
}

/* Mends "x2" where x is indexed, and "xy" where x and y are both known. */
static void check_run_together(Parser *parser, const Token *name, const Entity *prefix)
{
    if (!prefix->name || !g_str_has_prefix(name->word, prefix->name))
        return;
    const char *rest = name->word + strlen(prefix->name);
    if (ps_entity_arity(prefix) == 1 && *rest && !rest[strspn(rest, "0123456789")]) {
        ps_fail(parser->report, name->place, _("'%s' is not declared; did you mean '%s[%s]'?"),
                name->word, prefix->name, rest);
        return;
    }
    Token other = {.kind = TOKEN_NAME,
                   .word = g_string_chunk_insert_const(parser->program->words, rest)};
    if (!prefix->indexing && ps_find_entity(parser, &other))
        ps_fail(parser->report, name->place, _("'%s' is not declared; did you mean '%s*%s'?"),
                name->word, prefix->name, rest);
}

void ps_fail_unknown(Parser *parser, const Token *name)
{
    Spelling spelling = {.typed = name->word};
    GPtrArray *entities = parser->program->entities;
    if (ps_at(parser, "("))
        ps_offer_functions(&spelling);
    for (guint i = 0; i < parser->scope->len; i++) {
        if (g_array_index(parser->scope, Dummy, i).name)
            ps_spelling_offer(&spelling, g_array_index(parser->scope, Dummy, i).name);
    }
    for (guint i = 0; i < entities->len && !parser->report->failed; i++) {
        const Entity *entity = entities->pdata[i];
        check_run_together(parser, name, entity);
        if (entity->kind < ENTITY_CONSTRAINT && entity != parser->declaring)
            ps_spelling_offer(&spelling, entity->name);
    }

    if (spelling.best)
        ps_fail(parser->report, name->place, _("'%s' is not declared; did you mean '%s'?"),
                name->word, spelling.best);
    else if (ps_at(parser, "("))
        ps_fail(parser->report, name->place, _("there is no function '%s'"), name->word);
    else if (ps_token_is(name, "e"))
        ps_fail(parser->report, name->place, _("'e' is not declared; for e^x, write exp(x)"));
    else
        ps_fail(parser->report, name->place,
                _("'%s' is not declared; declare it above with 'var', 'param' or 'set'"),
                name->word);
}
