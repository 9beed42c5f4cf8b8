/* Declarations of sets, parameters, variables, objectives, constraints and checks. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

static void name_entity(Parser *parser, Entity *entity)
{
    if (parser->token.kind != TOKEN_NAME) {
        ps_fail_expected(parser, _("a name"));
        return;
    }
    Token name = ps_advance(parser);
    const Entity *earlier = ps_find_entity(parser, &name);
    entity->name = name.word;
    entity->place = name.place;
    if (earlier)
        ps_fail(parser->report, name.place,
                _("'%s' is already declared, on line %d; choose another name"), name.word,
                ps_line_of(parser->report, earlier->place));
    else if (ps_is_reserved(name.word))
        ps_fail(parser->report, name.place,
                _("'%s' is a word of the language; choose another name"), name.word);
    else
        g_hash_table_insert(parser->names, (gpointer)name.word, entity);
}

/* head: name [alias] [indexing] */
static Entity *parse_head(Parser *parser, EntityKind kind)
{
    Entity *entity = ps_program_allocate(parser->program, sizeof *entity);
    *entity = (Entity){.kind = kind, .name = "", .place = parser->previous.place};
    ps_charge(parser->report, entity->place, 2);
    parser->declaring = entity;
    if (kind != ENTITY_CHECK)
        name_entity(parser, entity);
    if (parser->report->failed)
        return entity;
    g_ptr_array_add(parser->program->entities, entity);
    if (parser->token.kind == TOKEN_STRING)
        ps_advance(parser);

    entity->is_broken = true;
    if (ps_at(parser, "[") || (ps_at(parser, "(") && kind < ENTITY_OBJECTIVE))
        ps_fail(parser->report, parser->token.place,
                _("an indexing goes in braces, as in %s{1..n}"), entity->name);
    parser->in_domain = parser->wants_constant = true;
    entity->indexing = ps_parse_optional_indexing(parser);
    parser->in_domain = parser->wants_constant = false;
    entity->is_broken = parser->report->failed;
    return entity;
}

/* attributes: {[","] attribute} ";", where `parse_attribute` says whether it found one */
static void parse_attributes(Parser *parser, Entity *entity,
                             bool (*parse_attribute)(Parser *, Entity *), const char *wanted)
{
    for (;;) {
        Place before = parser->previous.place;
        bool has_comma = ps_accept(parser, ",");
        parser->wants_constant = true;
        if (parse_attribute(parser, entity))
            continue;
        if (has_comma)
            ps_check_decimal_comma(parser, (Place){before.start, parser->token.place.end});
        if (has_comma && parser->token.kind == TOKEN_NAME && !ps_opens_statement(&parser->token))
            ps_fail(parser->report, parser->token.place,
                    _("declare one name at a time: end this statement with ';' before '%s'"),
                    parser->token.word);
        if (ps_before(parser, ";") && !parser->token.starts_line &&
            !ps_opens_statement(&parser->token))
            ps_fail_expected(parser, wanted);
        ps_end_statement(parser);
        return;
    }
}

static void add_check(Entity *entity, Link link, Expr *limit)
{
    limit->link = link;
    limit->next = entity->checks;
    entity->checks = limit;
}

static bool accept_rule(Parser *parser, const Entity *entity)
{
    if (!ps_accept(parser, ":=") && !ps_accept(parser, "=") && !ps_accept(parser, "default"))
        return false;
    if (entity->rule)
        ps_fail(parser->report, parser->previous.place, _("'%s' is given a value twice"),
                entity->name);
    return true;
}

static Expr *parse_set_of(Parser *parser, Entity *entity)
{
    Expr *set = ps_parse_set(parser, LEVEL_UNION);
    ps_need_dimension(parser, set, entity->dimension);
    entity->dimension = MAX(entity->dimension, set->dimension);
    return set;
}

static void parse_dimension(Parser *parser, Entity *entity)
{
    Token token = ps_advance(parser);
    if (token.kind != TOKEN_NUMBER || token.number < 1 || token.number > MAX_DIMENSION ||
        token.number != (int)token.number)
        ps_fail(parser->report, token.place, _("'dimen' takes a whole number from 1 to %d"),
                MAX_DIMENSION);
    else if (entity->dimension && entity->dimension != token.number)
        ps_fail(parser->report, token.place, _("'%s' already has dimension %d"), entity->name,
                entity->dimension);
    else
        entity->dimension = (int)token.number;
}

/* set-attribute: "dimen" number | ("within" | "in" | ":=" | "=" | "default") union
 *              | "ordered" | "circular" */
static bool parse_set_attribute(Parser *parser, Entity *entity)
{
    if (ps_accept(parser, "dimen"))
        parse_dimension(parser, entity);
    else if (ps_accept(parser, "within") || ps_accept(parser, "in"))
        add_check(entity, LINK_WITHIN, parse_set_of(parser, entity));
    else if (accept_rule(parser, entity))
        entity->rule = parse_set_of(parser, entity);
    else if (ps_accept(parser, "circular"))
        entity->is_circular = true;
    else
        return ps_accept(parser, "ordered");
    return true;
}

/* set: "set" head attributes */
void ps_parse_set_declaration(Parser *parser)
{
    Entity *entity = parse_head(parser, ENTITY_SET);
    parse_attributes(parser, entity, parse_set_attribute, _("':=', 'within', 'dimen' or ';'"));
    entity->is_broken |= parser->report->failed && entity->dimension == 0;
    entity->dimension = MAX(1, entity->dimension);
}

/* interval: ["interval"] "[" join "," join "]" */
static bool parse_interval(Parser *parser, Entity *entity)
{
    if (!ps_accept(parser, "interval") && !ps_at(parser, "["))
        return false;
    Place opening = parser->token.place;
    ps_expect(parser, "[");
    add_check(entity, LINK_AT_LEAST, ps_parse_value(parser, LEVEL_JOIN));
    ps_expect(parser, ",");
    add_check(entity, LINK_AT_MOST, ps_parse_value(parser, LEVEL_JOIN));
    ps_expect_closing(parser, "]", opening);
    return true;
}

/* param-attribute: (":=" | "=" | "default" | comparison) join | "in" (interval | union)
 *                | "integer" | "binary" | "logical" | "symbolic" */
static bool parse_param_attribute(Parser *parser, Entity *entity)
{
    Link comparison = ps_comparison_at(parser);
    if (accept_rule(parser, entity)) {
        entity->rule = ps_parse_value(parser, entity->is_binary ? LEVEL_OR : LEVEL_JOIN);
    } else if (comparison) {
        ps_advance(parser);
        add_check(entity, comparison, ps_parse_value(parser, LEVEL_JOIN));
    } else if (ps_accept(parser, "in")) {
        if (parse_interval(parser, entity))
            return true;
        add_check(entity, LINK_IN, ps_parse_set(parser, LEVEL_UNION));
        ps_need_dimension(parser, entity->checks, 1);
    } else if (ps_accept(parser, "integer")) {
        entity->is_integer = true;
    } else if (ps_accept(parser, "binary") || ps_accept(parser, "logical")) {
        entity->is_binary = true;
    } else if (ps_accept(parser, "symbolic")) {
        entity->is_symbolic = true;
    } else {
        return false;
    }
    return true;
}

/* param: "param" head attributes */
void ps_parse_param(Parser *parser)
{
    Entity *entity = parse_head(parser, ENTITY_PARAM);
    parse_attributes(parser, entity, parse_param_attribute, _("':=', 'default', a check or ';'"));
}

/* relation: "<=" | ">=" | "=" */
static Link parse_relation(Parser *parser)
{
    Link link = ps_comparison_at(parser);
    if (link == LINK_BELOW || link == LINK_ABOVE)
        ps_fail(parser->report, parser->token.place,
                _("a strict inequality leaves no optimum on its edge: write '%s='"),
                parser->token.text);
    else if (link == LINK_UNEQUAL)
        ps_fail(parser->report, parser->token.place,
                _("'!=' cannot restrict continuous variables; use '<=', '>=' or '='"));
    if (link)
        ps_advance(parser);
    return link;
}

static void refuse_integer(Parser *parser, const Entity *entity, Place place, const char *kind)
{
    ps_fail(parser->report, place,
            _("'%s' is %s, but only continuous variables can be solved for; to relax it, give it "
              "bounds alone"),
            entity->name, kind);
}

/* var-attribute: (":=" | "default" | "=" | "<=" | ">=") join | "in" interval */
static bool parse_variable_attribute(Parser *parser, Entity *entity)
{
    Place place = parser->token.place;
    bool is_definition = ps_at(parser, "=");
    if (accept_rule(parser, entity)) {
        if (is_definition)
            entity->kind = ENTITY_DEFINED;
        parser->wants_constant = false;
        entity->rule = ps_parse_value(parser, LEVEL_JOIN);
    } else if (ps_comparison_at(parser)) {
        Link link = parse_relation(parser);
        add_check(entity, link, ps_parse_value(parser, LEVEL_JOIN));
    } else if (ps_accept(parser, "in")) {
        if (!parse_interval(parser, entity))
            refuse_integer(parser, entity, place, _("confined to a set, like an integer"));
    } else if (ps_accept(parser, "integer")) {
        refuse_integer(parser, entity, place, _("integer"));
    } else if (ps_accept(parser, "binary")) {
        refuse_integer(parser, entity, place, _("binary (an integer, 0 or 1)"));
    } else {
        return false;
    }
    return true;
}

/* var: "var" head attributes */
void ps_parse_variable(Parser *parser)
{
    Entity *entity = parse_head(parser, ENTITY_VARIABLE);
    parse_attributes(parser, entity, parse_variable_attribute, _("'>=', '<=', ':=', '=' or ';'"));
}

/* label: head ":" */
static Entity *parse_label(Parser *parser, EntityKind kind, const char *example)
{
    Token after = ps_lookahead(parser);
    bool is_new_name = parser->token.kind == TOKEN_NAME &&
                       !ps_find_entity(parser, &parser->token) &&
                       !ps_is_reserved(parser->token.word) && !ps_token_is(&after, "(");
    bool has_label = parser->token.kind == TOKEN_NAME && ps_token_is(&after, ":");
    bool is_indexed = ps_token_is(&after, "{") && !ps_is_reserved(parser->token.text);
    if (!is_new_name && !has_label && !is_indexed)
        ps_fail(parser->report,
                parser->token.kind == TOKEN_END ? parser->previous.place : parser->token.place,
                _("a name and a colon must come first, as in '%s'"), example);
    Entity *entity = parse_head(parser, kind);
    ps_expect(parser, ":");
    return entity;
}

/* objective: ("minimize" | "maximize") label join ";" */
static void parse_objective(Parser *parser, double sign)
{
    Entity *entity = parse_label(parser, ENTITY_OBJECTIVE,
                                 sign > 0 ? "minimize cost: x^2;" : "maximize gain: x*y;");
    entity->sign = sign;
    entity->rule = ps_parse_value(parser, LEVEL_JOIN);
    if (ps_comparison_at(parser))
        ps_fail(parser->report, parser->token.place,
                _("an objective has no '%s'; a constraint starts with 'subject to'"),
                parser->token.text);
    ps_end_statement(parser);
}

void ps_parse_minimize(Parser *parser)
{
    parse_objective(parser, 1);
}

void ps_parse_maximize(Parser *parser)
{
    parse_objective(parser, -1);
}

/* constraint: ["subject" "to"] label join relation join [relation join] ";" */
void ps_parse_constraint(Parser *parser)
{
    Entity *entity = parse_label(parser, ENTITY_CONSTRAINT, "subject to limit: x + y <= 1;");
    Expr *last = ps_parse_value(parser, LEVEL_JOIN);
    entity->rule = last;
    ps_check_unopened(parser);
    if (!ps_comparison_at(parser))
        ps_fail_expected(parser, _("'<=', '>=' or '='"));
    for (int sides = 1; ps_comparison_at(parser); sides++) {
        Place place = parser->token.place;
        Link link = parse_relation(parser);
        if (sides > 2 || (sides == 2 && (link != last->link || link == LINK_EQUAL)))
            ps_fail(parser->report, place,
                    _("a constraint with two limits reads 'a <= … <= b' or 'b >= … >= a'; split "
                      "this one in two"));
        last->next = ps_parse_value(parser, LEVEL_JOIN);
        last = last->next;
        last->link = link;
    }
    ps_end_statement(parser);
}

/* check: "check" [indexing] [":"] expression ";" */
void ps_parse_check(Parser *parser)
{
    Entity *entity = parse_head(parser, ENTITY_CHECK);
    ps_accept(parser, ":");
    parser->wants_constant = true;
    entity->rule = ps_parse_value(parser, LEVEL_OR);
    ps_end_statement(parser);
}
