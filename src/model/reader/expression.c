/* The operators, by precedence climbing. One grammar serves numbers, tests and sets. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *text;
    Level level;
    ExprKind kind;
    Link link;
} Operator;

static const Operator operators[] = {
    {"+", LEVEL_ADD, EXPR_ADD, LINK_PLUS},
    {"-", LEVEL_ADD, EXPR_ADD, LINK_MINUS},
    {"less", LEVEL_ADD, EXPR_ADD, LINK_EXCESS},
    {"*", LEVEL_MULTIPLY, EXPR_MULTIPLY, LINK_TIMES},
    {"/", LEVEL_MULTIPLY, EXPR_MULTIPLY, LINK_OVER},
    {"div", LEVEL_MULTIPLY, EXPR_MULTIPLY, LINK_DIV},
    {"mod", LEVEL_MULTIPLY, EXPR_MULTIPLY, LINK_MOD},
    {"<", LEVEL_COMPARE, EXPR_COMPARE, LINK_BELOW},
    {"<=", LEVEL_COMPARE, EXPR_COMPARE, LINK_AT_MOST},
    {"=", LEVEL_COMPARE, EXPR_COMPARE, LINK_EQUAL},
    {"!=", LEVEL_COMPARE, EXPR_COMPARE, LINK_UNEQUAL},
    {">=", LEVEL_COMPARE, EXPR_COMPARE, LINK_AT_LEAST},
    {">", LEVEL_COMPARE, EXPR_COMPARE, LINK_ABOVE},
    {"..", LEVEL_RANGE, EXPR_RANGE, LINK_NONE},
    {"&", LEVEL_JOIN, EXPR_JOIN, LINK_NONE},
    {"and", LEVEL_AND, EXPR_LOGIC, LINK_AND},
    {"or", LEVEL_OR, EXPR_LOGIC, LINK_OR},
    {"in", LEVEL_MEMBERSHIP, EXPR_MEMBERSHIP, LINK_IN},
    {"within", LEVEL_MEMBERSHIP, EXPR_MEMBERSHIP, LINK_WITHIN},
    {"not", LEVEL_MEMBERSHIP, EXPR_MEMBERSHIP, LINK_NONE},
    {"union", LEVEL_UNION, EXPR_COMBINE, LINK_UNION},
    {"diff", LEVEL_UNION, EXPR_COMBINE, LINK_DIFF},
    {"symdiff", LEVEL_UNION, EXPR_COMBINE, LINK_SYMDIFF},
    {"inter", LEVEL_INTER, EXPR_COMBINE, LINK_INTER},
    {"cross", LEVEL_CROSS, EXPR_COMBINE, LINK_CROSS},
};

static const Operator *operator_at(const Parser *parser)
{
    for (gsize i = 0; i < G_N_ELEMENTS(operators); i++) {
        if (ps_at(parser, operators[i].text))
            return &operators[i];
    }
    return NULL;
}

Link ps_comparison_at(const Parser *parser)
{
    const Operator *found = operator_at(parser);
    return found && found->level == LEVEL_COMPARE ? found->link : LINK_NONE;
}

Expr *ps_need_value(Parser *parser, Expr *expr)
{
    if (expr->is_set) {
        ps_fail(parser->report, expr->place, _("this is a set, but a single value is needed here"));
    } else if (expr->kind == EXPR_TUPLE) {
        ps_check_decimal_comma(parser, expr->place);
        ps_fail(parser->report, expr->place,
                _("this is a list, but a single value is needed here"));
    }
    return expr;
}

Expr *ps_need_set(Parser *parser, Expr *expr)
{
    if (!expr->is_set)
        ps_fail(parser->report, expr->place, _("a set is needed here, such as 1..n or {1, 2, 5}"));
    return expr;
}

void ps_need_dimension(Parser *parser, const Expr *expr, int dimension)
{
    if (expr->dimension != dimension && expr->dimension != 0 && dimension != 0)
        ps_fail(parser->report, expr->place, _("this has dimension %d, but %d is needed here"),
                expr->dimension, dimension);
}

void ps_unify(Parser *parser, Expr *whole, const Expr *expr)
{
    ps_need_dimension(parser, expr, whole->dimension);
    whole->dimension = MAX(whole->dimension, expr->dimension);
}

static Expr *parse_unary(Parser *parser);

static Expr *parse_nested_unary(Parser *parser)
{
    ps_enter(parser);
    Expr *expr = ps_need_value(parser, parse_unary(parser));
    ps_leave(parser);
    return expr;
}

static Expr *raise_to(Parser *parser, Expr *base, Expr *exponent)
{
    ps_need_value(parser, base)->next = exponent;
    return ps_expr_new(parser, EXPR_POWER, base->place, base);
}

/* power: primary [superscript] ["^" unary] */
static Expr *parse_power(Parser *parser)
{
    Expr *base = ps_parse_primary(parser);
    if (parser->token.kind == TOKEN_SUPERSCRIPT) {
        Token exponent = ps_advance(parser);
        base = raise_to(parser, base, ps_expr_number(parser, exponent.place, exponent.number));
    }
    return ps_accept(parser, "^") ? raise_to(parser, base, parse_nested_unary(parser)) : base;
}

/* unary: ("+" | "-") unary | "not" membership | power */
static Expr *parse_unary(Parser *parser)
{
    Place start = parser->token.place;
    if (ps_accept(parser, "+"))
        return parse_nested_unary(parser);
    if (ps_accept(parser, "-"))
        return ps_expr_new(parser, EXPR_NEGATE, start, parse_nested_unary(parser));
    if (ps_accept(parser, "not"))
        return ps_expr_new(parser, EXPR_NOT, start,
                           ps_need_value(parser, ps_parse_nested(parser, LEVEL_MEMBERSHIP)));
    return parse_power(parser);
}

/* range: join ".." join ["by" join] */
static Expr *parse_range(Parser *parser, Expr *first)
{
    ps_need_value(parser, first);
    ps_advance(parser);
    first->next = ps_parse_value(parser, LEVEL_JOIN);
    if (ps_accept(parser, "by"))
        first->next->next = ps_parse_value(parser, LEVEL_JOIN);
    Expr *range = ps_expr_new(parser, EXPR_RANGE, first->place, first);
    range->is_set = true;
    return range;
}

/* membership: comparison ["not"] ("in" | "within") union */
static Expr *parse_membership(Parser *parser, Expr *left)
{
    bool negated = ps_accept(parser, "not");
    Link link = negated ? LINK_NOT_IN : LINK_IN;
    if (ps_accept(parser, "within")) {
        link = negated ? LINK_NOT_WITHIN : LINK_WITHIN;
        ps_need_set(parser, left);
    } else {
        ps_expect(parser, "in");
        if (left->is_set)
            ps_fail(parser->report, left->place, _("to test a whole set, write 'within'"));
    }
    left->next = ps_parse_set(parser, LEVEL_UNION);
    left->next->link = link;
    ps_need_dimension(parser, left, left->next->dimension);
    return ps_expr_new(parser, EXPR_MEMBERSHIP, left->place, left);
}

static void check_operand(Parser *parser, Expr *chain, Expr *operand)
{
    if (!chain->is_set) {
        ps_need_value(parser, operand);
        return;
    }
    ps_need_set(parser, operand);
    if (operand->link != LINK_CROSS)
        ps_unify(parser, chain, operand);
    else if (chain->dimension + operand->dimension > MAX_DIMENSION)
        ps_fail(parser->report, operand->place, _("a set can have at most %d dimensions"),
                MAX_DIMENSION);
    else
        chain->dimension += operand->dimension;
}

/* chain: operand {operator operand}, where the operators have one level */
static Expr *parse_chain(Parser *parser, Expr *first, const Operator *opening)
{
    Expr *chain = ps_expr_new(parser, opening->kind, first->place, first);
    chain->is_set = opening->kind == EXPR_COMBINE;
    chain->dimension = chain->is_set ? 0 : 1;
    check_operand(parser, chain, first);

    Expr *last = first;
    for (const Operator *op = opening; op && op->level == opening->level;
         op = operator_at(parser)) {
        ps_advance(parser);
        last->next = ps_parse_expression(parser, op->level + 1);
        last = last->next;
        last->link = op->link;
        check_operand(parser, chain, last);
    }
    chain->place.end = parser->previous.place.end;
    return chain;
}

/* expression: unary {range | membership | chain}, each binding more loosely than the last */
Expr *ps_parse_expression(Parser *parser, Level level)
{
    Expr *left = parse_unary(parser);
    Level ceiling = LEVEL_UNARY;
    const Operator *op = operator_at(parser);
    for (; op && op->level >= level && op->level < ceiling; op = operator_at(parser)) {
        if (op->kind == EXPR_RANGE)
            left = parse_range(parser, left);
        else if (op->kind == EXPR_MEMBERSHIP)
            left = parse_membership(parser, left);
        else
            left = parse_chain(parser, left, op);
        ceiling = op->level;
    }
    return left;
}

Expr *ps_parse_nested(Parser *parser, Level level)
{
    ps_enter(parser);
    Expr *expr = ps_parse_expression(parser, level);
    ps_leave(parser);
    return expr;
}

Expr *ps_parse_value(Parser *parser, Level level)
{
    return ps_need_value(parser, ps_parse_expression(parser, level));
}

Expr *ps_parse_set(Parser *parser, Level level)
{
    return ps_need_set(parser, ps_parse_expression(parser, level));
}
