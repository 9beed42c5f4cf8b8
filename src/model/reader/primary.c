/* The operands of expressions: numbers, names, calls, conditionals and iterated operators. */
#include "model/reader/functions.h"
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    const char *name;
    Link fold;  /* LINK_NONE for setof */
    Level body; /* how far the body reaches */
} Iterated;

static const Iterated iterated_operators[] = {
    {"sum", LINK_PLUS, LEVEL_MULTIPLY}, {"prod", LINK_TIMES, LEVEL_MULTIPLY},
    {"min", LINK_MIN, LEVEL_MULTIPLY},  {"max", LINK_MAX, LEVEL_MULTIPLY},
    {"exists", LINK_OR, LEVEL_AND},     {"forall", LINK_AND, LEVEL_AND},
    {"union", LINK_UNION, LEVEL_INTER}, {"inter", LINK_INTER, LEVEL_CROSS},
    {"setof", LINK_NONE, LEVEL_JOIN},
};

static const struct {
    const char *name;
    Suffix suffix;
} suffixes[] = {
    {"val", SUFFIX_VALUE}, {"init", SUFFIX_VALUE}, {"lb", SUFFIX_LOWER},
    {"lb0", SUFFIX_LOWER}, {"ub", SUFFIX_UPPER},   {"ub0", SUFFIX_UPPER},
};

/* list: opening [expression {"," expression}] closing */
static Expr *parse_list(Parser *parser, const char *closing)
{
    Place opening = ps_advance(parser).place;
    if (ps_accept(parser, closing))
        return NULL;
    Expr *first = ps_parse_nested(parser, LEVEL_OR);
    for (Expr *last = first; ps_accept(parser, ","); last = last->next)
        last->next = ps_parse_nested(parser, LEVEL_OR);
    ps_expect_closing(parser, closing, opening);
    return first;
}

static int count_values(Parser *parser, Expr *list)
{
    for (Expr *item = list; item; item = item->next)
        ps_need_value(parser, item);
    return ps_expr_count(list);
}

/* group: "(" expression {"," expression} ")" */
static Expr *parse_group(Parser *parser)
{
    Place start = parser->token.place;
    Expr *items = parse_list(parser, ")");
    if (items && !items->next) {
        items->place = (Place){start.start, parser->previous.place.end};
        return items;
    }
    Expr *tuple = ps_expr_new(parser, EXPR_TUPLE, start, items);
    int count = count_values(parser, items);
    if (count == 0)
        ps_fail(parser->report, tuple->place, _("there is nothing between these parentheses"));
    else if (count > MAX_DIMENSION)
        ps_fail(parser->report, tuple->place, _("a tuple can have at most %d components"),
                MAX_DIMENSION);
    else
        tuple->dimension = count;
    return tuple;
}

static Expr *parse_branch(Parser *parser, Expr *conditional)
{
    Expr *branch = ps_parse_nested(parser, LEVEL_UNION);
    if (!conditional->operands->next) {
        conditional->is_set = branch->is_set;
        conditional->dimension = branch->dimension;
    }
    if (conditional->is_set)
        ps_unify(parser, conditional, ps_need_set(parser, branch));
    else
        ps_need_value(parser, branch);
    return branch;
}

/* conditional: "if" expression "then" union ["else" (conditional | union)] */
static Expr *parse_conditional(Parser *parser)
{
    Expr *conditional = ps_expr_new(parser, EXPR_IF, parser->token.place, NULL);
    Expr **end = &conditional->operands;
    bool has_else = true;
    while (has_else && ps_accept(parser, "if")) {
        Expr *test = ps_need_value(parser, ps_parse_nested(parser, LEVEL_OR));
        *end = test;
        ps_expect(parser, "then");
        test->next = parse_branch(parser, conditional);
        end = &test->next->next;
        has_else = ps_accept(parser, "else");
    }
    if (!has_else && conditional->is_set)
        ps_expect(parser, "else");
    if (!parser->report->failed)
        *end = has_else ? parse_branch(parser, conditional)
                        : ps_expr_number(parser, conditional->place, 0);
    conditional->place.end = parser->previous.place.end;
    return conditional;
}

/* iterated: ("sum" | "prod" | "min" | "setof" | …) indexing expression */
static Expr *parse_iterated(Parser *parser, const Iterated *op, Place start)
{
    guint outer_scope = parser->scope->len;
    Expr *indexing = ps_parse_indexing(parser);
    Expr *body = ps_parse_nested(parser, op->body);
    g_array_set_size(parser->scope, outer_scope);
    indexing->next = body;

    Expr *expr = ps_expr_new(parser, op->fold ? EXPR_ITERATED : EXPR_SETOF, start, indexing);
    expr->fold = op->fold;
    expr->dimension = body->dimension;
    expr->is_set = op->fold == LINK_NONE || op->fold == LINK_UNION || op->fold == LINK_INTER;
    if (expr->is_set && op->fold)
        ps_need_set(parser, body);
    else if (op->fold || body->is_set)
        ps_need_value(parser, body);
    return expr;
}

/* series: [indexing] join {"," [indexing] join}, where an indexed item stands for all its values */
static Expr *parse_series(Parser *parser)
{
    static const Iterated each = {"", LINK_PLUS, LEVEL_JOIN};
    Expr *series = ps_expr_new(parser, EXPR_LIST, parser->token.place, NULL);
    Expr **end = &series->operands;
    do {
        bool is_indexed = ps_at(parser, "{");
        *end = is_indexed ? parse_iterated(parser, &each, parser->token.place)
                          : ps_need_value(parser, ps_parse_nested(parser, LEVEL_JOIN));
        if (is_indexed)
            (*end)->kind = EXPR_SETOF;
        end = &(*end)->next;
    } while (ps_accept(parser, ","));
    series->place.end = parser->previous.place.end;
    return series;
}

/* piecewise: "<<" series ";" series ">>" (unary | "(" expression "," expression ")") */
static Expr *parse_piecewise(Parser *parser)
{
    Place opening = ps_advance(parser).place;
    Expr *breakpoints = parse_series(parser);
    ps_expect(parser, ";");
    breakpoints->next = parse_series(parser);
    ps_expect_closing(parser, ">>", opening);
    Expr *argument = ps_parse_nested(parser, LEVEL_UNARY);
    bool has_zero = argument->kind == EXPR_TUPLE && argument->dimension == 2;
    breakpoints->next->next = has_zero ? argument->operands : ps_need_value(parser, argument);
    return ps_expr_new(parser, EXPR_PIECEWISE, opening, breakpoints);
}

/* In next(t), the set that is meant is the one that t runs over. */
static void imply_set(Parser *parser, Expr *member)
{
    if (member->kind != EXPR_DUMMY)
        return;
    const Expr *set = g_array_index(parser->scope, Dummy, member->slot).set;
    if (set->kind == EXPR_ENTITY && !set->operands) {
        member->next = ps_expr_new(parser, EXPR_ENTITY, member->place, NULL);
        *member->next = *set;
        member->next->next = NULL;
    }
}

/* call: function "(" [expression {"," expression}] ")" */
static Expr *parse_call(Parser *parser, const Function *function, Place start)
{
    Expr *call = ps_expr_new(parser, EXPR_CALL, start, parse_list(parser, ")"));
    call->function = function;
    if (function->set_argument == 2 && ps_expr_count(call->operands) == 1)
        imply_set(parser, call->operands);

    int count = 0;
    for (Expr *argument = call->operands; argument; argument = argument->next) {
        if (++count != function->set_argument)
            ps_need_value(parser, argument);
        else if (ps_need_set(parser, argument) && !g_str_equal(function->name, "card"))
            ps_need_dimension(parser, argument, 1);
    }
    if (count > function->most)
        ps_check_decimal_comma(parser, call->place);
    if (count < function->least || count > function->most) {
        int wanted = CLAMP(count, function->least, function->most);
        ps_fail(parser->report, call->place,
                g_dngettext(GETTEXT_PACKAGE, "'%s' takes %d argument, not %d",
                            "'%s' takes %d arguments, not %d", wanted),
                function->name, wanted, count);
    }
    return call;
}

/* suffix: "." name */
static Suffix parse_suffix(Parser *parser, const Entity *entity)
{
    Token name = ps_advance(parser);
    if (entity->kind == ENTITY_CONSTRAINT && ps_token_is(&name, "body"))
        return SUFFIX_VALUE;
    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        bool fits = suffixes[i].suffix == SUFFIX_VALUE
                        ? entity->kind >= ENTITY_VARIABLE && entity->kind <= ENTITY_OBJECTIVE
                        : entity->kind == ENTITY_VARIABLE || entity->kind == ENTITY_CONSTRAINT;
        if (fits && ps_token_is(&name, suffixes[i].name))
            return suffixes[i].suffix;
    }
    ps_fail(parser->report, name.place,
            _("'%s' has no suffix '.%s'; a variable has .val, .lb and .ub, and a constraint has "
              ".body, .lb and .ub"),
            entity->name, name.text);
    return SUFFIX_NONE;
}

static void check_subscripts(Parser *parser, const Expr *reference)
{
    const Entity *entity = reference->entity;
    int arity = ps_entity_arity(entity);
    int count = count_values(parser, reference->operands);
    if (count == arity)
        return;
    if (arity == 0)
        ps_fail(parser->report, reference->place,
                _("'%s' is not indexed, so it takes no subscript"), entity->name);
    else if (count == 0)
        ps_fail(parser->report, reference->place,
                _("'%s' is indexed, so it needs a subscript: write %s[…]"), entity->name,
                entity->name);
    else
        ps_fail(parser->report, reference->place,
                g_dngettext(GETTEXT_PACKAGE, "'%s' takes %d subscript, not %d",
                            "'%s' takes %d subscripts, not %d", arity),
                entity->name, arity, count);
}

/* Notes that the declaration being read rests on `entity`, so that a let can undo its values. */
static void note_use(Parser *parser, Entity *entity)
{
    GSList **users = parser->in_domain ? &entity->domain_users : &entity->value_users;
    if (!parser->declaring || (*users && (*users)->data == parser->declaring))
        return;
    GSList *link = ps_program_allocate(parser->program, sizeof *link);
    *link = (GSList){.data = parser->declaring, .next = *users};
    *users = link;
}

/* reference: name ["[" expression {"," expression} "]"] [suffix] */
static Expr *finish_reference(Parser *parser, const Token *name, bool may_be_whole)
{
    Entity *entity = ps_find_entity(parser, name);
    if (!entity)
        ps_fail_unknown(parser, name);
    else if (entity == parser->declaring && entity->is_broken)
        ps_fail(parser->report, name->place, _("'%s' cannot be used in its own indexing"),
                entity->name);
    else if (entity->is_broken)
        parser->report->failed = true; /* the fault has been told */
    if (!entity || parser->report->failed)
        return ps_expr_number(parser, name->place, 0);

    Expr *subscripts = ps_at(parser, "[") ? parse_list(parser, "]") : NULL;
    Suffix suffix = ps_accept(parser, ".") ? parse_suffix(parser, entity) : SUFFIX_NONE;
    Expr *reference = ps_expr_new(parser, EXPR_ENTITY, name->place, subscripts);
    reference->entity = entity;
    reference->suffix = suffix;
    reference->is_set = entity->kind == ENTITY_SET;
    if (reference->is_set && entity->dimension == 0)
        entity->dimension = 1; /* a recursive set that did not say */
    reference->dimension = reference->is_set ? entity->dimension : 1;
    if (!subscripts && entity->indexing && ps_at(parser, "("))
        ps_fail(parser->report, parser->token.place,
                _("subscripts go in square brackets: write %s[…]"), entity->name);
    if (subscripts || !may_be_whole)
        check_subscripts(parser, reference);
    note_use(parser, entity);
    return reference;
}

Expr *ps_parse_reference(Parser *parser, bool may_be_whole)
{
    if (parser->token.kind != TOKEN_NAME) {
        ps_fail_expected(parser, _("a name"));
        return ps_expr_number(parser, parser->token.place, 0);
    }
    Token name = ps_advance(parser);
    return finish_reference(parser, &name, may_be_whole);
}

static Expr *parse_entity_value(Parser *parser, const Token *name)
{
    Expr *expr = finish_reference(parser, name, false);
    if (expr->kind != EXPR_ENTITY || expr->suffix == SUFFIX_LOWER || expr->suffix == SUFFIX_UPPER)
        return expr;
    if (expr->entity->kind == ENTITY_CONSTRAINT && !expr->suffix)
        ps_fail(parser->report, expr->place, _("'%s' is a constraint, which has no value"),
                name->word);
    else if (expr->entity->kind >= ENTITY_VARIABLE && parser->wants_constant)
        ps_fail(parser->report, expr->place,
                _("'%s' varies, so it cannot be part of a set, a parameter or a bound; use a "
                  "constraint, or 'var name = …'"),
                name->word);
    return expr;
}

static const Iterated *find_iterated(const Token *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(iterated_operators); i++) {
        if (ps_token_is(name, iterated_operators[i].name))
            return &iterated_operators[i];
    }
    return NULL;
}

/* named: dummy | iterated | call | reference | "Infinity" | "pi" */
static Expr *parse_named(Parser *parser)
{
    Token name = ps_advance(parser);
    int slot = ps_find_dummy(parser, &name);
    if (slot >= 0) {
        Expr *dummy = ps_expr_new(parser, EXPR_DUMMY, name.place, NULL);
        dummy->slot = slot;
        return dummy;
    }
    const Iterated *iterated = find_iterated(&name);
    if (iterated && ps_at(parser, "{"))
        return parse_iterated(parser, iterated, name.place);
    bool is_declared = ps_find_entity(parser, &name);
    const Function *function =
        ps_at(parser, "(") || !is_declared ? ps_find_function(name.word) : NULL;
    if (function && ps_at(parser, "("))
        return parse_call(parser, function, name.place);
    if (is_declared)
        return parse_entity_value(parser, &name);

    if (ps_token_is(&name, "Infinity"))
        return ps_expr_number(parser, name.place, INFINITY);
    if (ps_token_is(&name, "pi") || ps_token_is(&name, "π"))
        return ps_expr_number(parser, name.place, G_PI);
    if (function)
        ps_fail(parser->report, name.place, _("'%s' is a function: write %s(…)"), name.word,
                name.word);
    else if (iterated)
        ps_fail(parser->report, name.place, _("'%s' needs an indexing: write %s {i in 1..n} …"),
                name.word, name.word);
    ps_fail_unknown(parser, &name);
    return ps_expr_number(parser, name.place, 0);
}

static bool at_name(const Parser *parser)
{
    const Token *token = &parser->token;
    if (token->kind != TOKEN_NAME || parser->report->failed)
        return false;
    if (ps_is_reserved(token->word))
        return find_iterated(token) || ps_token_is(token, "Infinity");
    return !token->starts_line || ps_is_known(parser, token) || !ps_opens_statement(token);
}

/* primary: number | string | group | indexing | conditional | piecewise | named */
Expr *ps_parse_primary(Parser *parser)
{
    Token token = parser->token;
    if (token.kind == TOKEN_NUMBER || token.kind == TOKEN_STRING) {
        ps_advance(parser);

        if (isinf(token.number))
            ps_fail(parser->report, token.place,
                    _("this number is too large; for no limit, write Infinity"));
        return ps_expr_literal(parser, &token);
    }
    if (ps_at(parser, "("))
        return parse_group(parser);
    if (ps_at(parser, "if"))
        return parse_conditional(parser);
    if (ps_at(parser, "<<"))
        return parse_piecewise(parser);
    if (ps_at(parser, "{")) {
        guint outer_scope = parser->scope->len;
        Expr *set = ps_parse_indexing(parser);
        g_array_set_size(parser->scope, outer_scope);
        return set;
    }
    if (at_name(parser))
        return parse_named(parser);
    if (ps_at(parser, "["))
        ps_fail(parser->report, token.place,
                _("square brackets are for subscripts; group with ( and )"));
    ps_fail_expected(parser, _("a number, a name or '('"));
    return ps_expr_number(parser, token.place, 0);
}
