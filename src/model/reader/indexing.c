/* Whatever stands in braces. An indexing is a set like any other, whose components also have
 * consecutive slots, so that binding its dummies to a member is a copy. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

/* Tokens to look through for the "in" that tells a pattern from a tuple. */
#define PATTERN_REACH 100

static bool at_pattern(Parser *parser)
{
    if (parser->token.kind == TOKEN_NAME) {
        Token after = ps_lookahead(parser);
        return ps_token_is(&after, "in") && !ps_is_reserved(parser->token.word);
    }
    if (!ps_at(parser, "("))
        return false;
    Token token = parser->token;
    int depth = 0;
    for (int i = 0; i < PATTERN_REACH; i++) {
        depth += ps_token_is(&token, "(") - ps_token_is(&token, ")");
        token = ps_lex(&parser->lexer, token.place.end);
        if (depth == 0)
            return ps_token_is(&token, "in");
    }
    return false;
}

static Expr *parse_hole(Parser *parser)
{
    Token name = ps_advance(parser);
    Expr *hole = ps_expr_new(parser, EXPR_HOLE, name.place, NULL);
    hole->word = name.word;
    return hole;
}

/* component: name | expression; a name that means nothing yet becomes a dummy */
static Expr *parse_component(Parser *parser)
{
    const Token *token = &parser->token;
    Token after = ps_lookahead(parser);
    if (token->kind == TOKEN_NAME && (ps_token_is(&after, ",") || ps_token_is(&after, ")")) &&
        !ps_is_known(parser, token))
        return parse_hole(parser);
    return ps_need_value(parser, ps_parse_nested(parser, LEVEL_JOIN));
}

/* pattern: (name | "(" component {"," component} ")") "in" */
static Expr *parse_pattern(Parser *parser)
{
    Place opening = parser->token.place;
    Expr *first = NULL;
    if (ps_accept(parser, "(")) {
        first = parse_component(parser);
        for (Expr *last = first; ps_accept(parser, ","); last = last->next)
            last->next = parse_component(parser);
        ps_expect_closing(parser, ")", opening);
    } else {
        first = parse_hole(parser);
    }
    ps_expect(parser, "in");
    return first;
}

/* Makes the loop of a pattern, or of none, over a set, and brings its dummies into scope. */
static Expr *make_loop(Parser *parser, Place start, Expr *pattern, Expr *set)
{
    Expr *loop = ps_expr_new(parser, EXPR_LOOP, start, ps_need_set(parser, set));
    loop->slot = parser->scope->len;
    set->next = pattern;
    if (pattern)
        ps_need_dimension(parser, set, ps_expr_count(pattern));
    for (int i = 0; !pattern && i < MAX(1, set->dimension); i++)
        ps_push_dummy(parser, (Dummy){NULL, set});
    for (const Expr *component = pattern; component; component = component->next) {
        if (component->kind == EXPR_HOLE)
            ps_push_dummy(parser, (Dummy){component->word, set});
    }
    if ((int)parser->scope->len == loop->slot)
        ps_fail(parser->report, loop->place, _("this brings in no new index; rename one"));
    return loop;
}

/* loop: [pattern] union */
static Expr *parse_loop(Parser *parser)
{
    Place start = parser->token.place;
    Expr *pattern = at_pattern(parser) ? parse_pattern(parser) : NULL;
    return make_loop(parser, start, pattern, ps_parse_nested(parser, LEVEL_UNION));
}

/* members: [member {"," member}], of which the first has been read */
static Expr *parse_members(Parser *parser, Place start, Expr *first)
{
    Expr *list = ps_expr_new(parser, EXPR_LIST, start, first);
    list->is_set = true;
    list->dimension = first ? first->dimension : 0;
    for (Expr *last = first; last && ps_accept(parser, ","); last = last->next) {
        last->next = ps_parse_nested(parser, LEVEL_UNION);
        if (last->next->is_set)
            ps_fail(parser->report, last->next->place,
                    _("a set cannot be a member of a list; join sets with 'union'"));
        ps_unify(parser, list, last->next);
    }
    return list;
}

/* The first loop of an indexing, or the loop over a list of members. */
static Expr *parse_first_loop(Parser *parser)
{
    Place start = parser->token.place;
    if (at_pattern(parser))
        return parse_loop(parser);
    Expr *first = ps_at(parser, "}") ? NULL : ps_parse_nested(parser, LEVEL_UNION);
    Expr *set = first && first->is_set ? first : parse_members(parser, start, first);
    return make_loop(parser, start, NULL, set);
}

/* indexing: "{" (members | loop {"," loop} [":" expression]) "}" */
Expr *ps_parse_indexing(Parser *parser)
{
    Place opening = parser->token.place;
    int slot = parser->scope->len;
    ps_expect(parser, "{");
    Token after = ps_lookahead(parser);
    if (parser->token.kind == TOKEN_NAME && ps_token_is(&after, "="))
        ps_fail(parser->report, after.place, _("write 'in' here, as in {i in 1..n}"));

    Expr *first = parse_first_loop(parser);
    Expr *last = first;
    for (; ps_accept(parser, ","); last = last->next)
        last->next = parse_loop(parser);
    if (ps_accept(parser, ":"))
        last->next = ps_need_value(parser, ps_parse_nested(parser, LEVEL_OR));
    ps_expect_closing(parser, "}", opening);

    Expr *indexing = ps_expr_new(parser, EXPR_INDEXING, opening, first);
    indexing->is_set = true;
    indexing->slot = slot;
    int dimension = (int)parser->scope->len - slot;
    if (dimension > MAX_DIMENSION)
        ps_fail(parser->report, indexing->place, _("an indexing can have at most %d dimensions"),
                MAX_DIMENSION);
    bool is_empty_list = !first->next && !first->operands->next && first->operands->dimension == 0;
    indexing->dimension = is_empty_list ? 0 : MIN(dimension, MAX_DIMENSION);
    return indexing;
}

Expr *ps_parse_optional_indexing(Parser *parser)
{
    return ps_at(parser, "{") ? ps_parse_indexing(parser) : NULL;
}
