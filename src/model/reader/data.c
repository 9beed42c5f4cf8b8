/* Data statements. Values are only stored here: the sets that they belong to may come later. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

/* A subscript or a member with gaps, written '*', that the data fill in. */
typedef struct {
    int dimension;
    Atom atoms[MAX_DIMENSION];
    int gap_count;
    int gaps[MAX_DIMENSION];
    bool is_transposed;
} Slice;

/* Where the data go: into a set, into entities, or both. */
typedef struct {
    const char *name;
    Set *set;
    GPtrArray *entities;
    Slice slice;
} Sink;

static Slice open_slice(int dimension)
{
    Slice slice = {.dimension = dimension, .gap_count = dimension};
    for (int i = 0; i < dimension; i++)
        slice.gaps[i] = i;
    return slice;
}

static void skip_commas(Parser *parser)
{
    while (ps_accept(parser, ","))
        continue;
}

static bool at_atom(Parser *parser)
{
    skip_commas(parser);
    const Token *token = &parser->token;
    if (token->starts_line &&
        (ps_at(parser, "param") || ps_at(parser, "set") || ps_at(parser, "var") ||
         ps_at(parser, "let") || ps_at(parser, "solve")))
        return false; /* the next statement, after a forgotten ';' */
    return !parser->report->failed && (token->word || token->kind == TOKEN_NUMBER);
}

/* atom: number | word | string */
static Atom parse_atom(Parser *parser)
{
    if (!at_atom(parser))
        ps_fail_expected(parser, _("a number or a word"));
    Token token = ps_advance(parser);
    if (strstr(token.text, ".."))
        ps_fail(
            parser->report, token.place,
            _("data cannot hold a range; list the members, or write the range in the declaration"));
    ps_charge(parser->report, token.place, 1);
    return (Atom){token.number, token.word};
}

static Entity *parse_name(Parser *parser, bool wants_set)
{
    Token name = parser->token;
    Entity *entity = ps_find_entity(parser, &name);
    if (name.kind != TOKEN_NAME)
        ps_fail_expected(parser, _("a name"));
    else if (!entity)
        ps_fail_unknown(parser, &name);
    else if (entity->is_broken)
        parser->report->failed = true; /* the fault has been told */
    else if (wants_set && entity->kind != ENTITY_SET)
        ps_fail(parser->report, name.place, _("'%s' is not a set"), name.word);
    else if (!wants_set && entity->kind != ENTITY_PARAM && entity->kind != ENTITY_VARIABLE)
        ps_fail(parser->report, name.place, _("'%s' is not a parameter or a free variable"),
                name.word);
    ps_advance(parser);
    return parser->report->failed ? NULL : entity;
}

static Entry *give(Parser *parser, Entity *entity, const Atom *key, Place place)
{
    ps_charge(parser->report, place, 1 + ps_entity_arity(entity));
    Entry *entry = ps_entity_make_entry(entity, key);
    if (entry->has_value && !parser->report->failed) {
        if (entry->place.end + 1 == place.start)
            ps_check_decimal_comma(parser, (Place){entry->place.start, place.end});
        g_autofree char *name = ps_entity_member_name(entity, key);
        ps_fail(parser->report, place, _("'%s' already has data, on line %d"), name,
                ps_line_of(parser->report, entry->place));
    }
    entry->has_value = true;
    entry->place = place;
    return entry;
}

/* value: atom | "." */
static void parse_value(Parser *parser, Entity *entity, const Atom *key)
{
    bool is_present = at_atom(parser);
    if (ps_accept(parser, ".") || parser->report->failed)
        return;
    if (!is_present) {
        g_autofree char *name = ps_entity_member_name(entity, key);
        ps_fail(parser->report, parser->previous.place,
                _("the value of '%s' is missing; each row needs every value, or '.' for none"),
                name);
        return;
    }
    Place place = parser->token.place;
    Atom atom = parse_atom(parser);
    if (atom.word && !entity->is_symbolic)
        ps_fail(parser->report, place, _("'%s' needs a number, but '%s' is not one"), entity->name,
                atom.word);
    give(parser, entity, key, place)->atom = atom;
}

static void add_member(Parser *parser, Sink *sink)
{
    Place place = parser->previous.place;
    if (!ps_charge(parser->report, place, sink->slice.dimension) ||
        ps_set_add(sink->set, sink->slice.atoms))
        return;
    g_autoptr(GString) member = g_string_new(NULL);
    ps_atoms_print(member, sink->slice.atoms, sink->slice.dimension);
    ps_fail(parser->report, place, _("'%s' is listed twice in '%s'"), member->str, sink->name);
}

/* slice: ("[" | "(") {atom | "*"} ("]" | ")"), from after its opening */
static Slice parse_slice(Parser *parser, const char *name, int dimension)
{
    Place opening = parser->previous.place;
    const char *closing = ps_token_is(&parser->previous, "[") ? "]" : ")";
    Slice slice = {.dimension = dimension};
    int count = 0;
    for (; at_atom(parser) || ps_at(parser, "*"); count++) {
        bool is_gap = ps_accept(parser, "*");
        Atom atom = is_gap ? (Atom){0} : parse_atom(parser);
        if (count < dimension)
            slice.atoms[count] = atom;
        if (count < dimension && is_gap)
            slice.gaps[slice.gap_count++] = count;
    }
    ps_expect_closing(parser, closing, opening);
    if (count != dimension)
        ps_fail(parser->report, (Place){opening.start, parser->previous.place.end},
                _("this has %d components, but '%s' needs %d"), count, name, dimension);
    return slice;
}

/* row: {atom} {value}, with an atom for each gap and a value for each entity */
static void parse_row(Parser *parser, Sink *sink)
{
    Slice *slice = &sink->slice;
    for (int i = 0; i < slice->gap_count; i++)
        slice->atoms[slice->gaps[i]] = parse_atom(parser);
    if (sink->set)
        add_member(parser, sink);
    for (guint i = 0; sink->entities && i < sink->entities->len; i++)
        parse_value(parser, sink->entities->pdata[i], slice->atoms);
}

/* cell: value | "+" | "-" */
static void parse_cell(Parser *parser, Sink *sink)
{
    skip_commas(parser);
    if (sink->entities)
        parse_value(parser, sink->entities->pdata[0], sink->slice.atoms);
    else if (ps_accept(parser, "+"))
        add_member(parser, sink);
    else if (!ps_accept(parser, "-"))
        ps_fail_expected(parser, _("'+' or '-'"));
}

/* table: {atom} ":=" {{atom} {cell}}; the columns fill the last gap, or if transposed the first */
static void parse_table(Parser *parser, Sink *sink)
{
    Slice *slice = &sink->slice;
    if (slice->gap_count < 2 || (sink->entities && sink->entities->len > 1))
        ps_fail(parser->report, parser->previous.place,
                _("a table needs two free subscripts, which '%s' does not have here"), sink->name);
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Atom));
    while (at_atom(parser)) {
        Atom column = parse_atom(parser);
        g_array_append_val(columns, column);
    }
    ps_expect(parser, ":=");

    while (at_atom(parser)) {
        for (int i = 0; i < slice->gap_count - 1; i++)
            slice->atoms[slice->gaps[i + slice->is_transposed]] = parse_atom(parser);
        int column_gap = slice->gaps[slice->is_transposed ? 0 : slice->gap_count - 1];
        for (guint i = 0; i < columns->len && !parser->report->failed; i++) {
            slice->atoms[column_gap] = g_array_index(columns, Atom, i);
            parse_cell(parser, sink);
        }
    }
}

/* bracketed: "(tr)" [":"] table | slice, from after its opening */
static void parse_bracketed(Parser *parser, Sink *sink)
{
    Token after = ps_lookahead(parser);
    if (ps_at(parser, "tr") && ps_token_is(&after, ")")) {
        ps_advance(parser);
        ps_advance(parser);
        ps_accept(parser, ":");
        sink->slice.is_transposed = true;
        parse_table(parser, sink);
        return;
    }
    int dimension = sink->slice.dimension;
    sink->slice = parse_slice(parser, sink->name, dimension);
    if (sink->slice.gap_count == 0 && !parser->report->failed) {
        parse_row(parser, sink);
        sink->slice = open_slice(dimension);
    }
}

/* records: {":=" | ":" table | bracketed | row} ";" */
static void parse_records(Parser *parser, Sink *sink)
{
    for (;;) {
        if (at_atom(parser) || (sink->slice.dimension == 0 && ps_at(parser, ".")))
            parse_row(parser, sink);
        else if (ps_accept(parser, ":"))
            parse_table(parser, sink);
        else if (ps_accept(parser, "[") || ps_accept(parser, "("))
            parse_bracketed(parser, sink);
        else if (!ps_accept(parser, ":=") && !ps_accept(parser, "="))
            break;
    }
    parser->lexer.in_data = false;
    ps_end_statement(parser);
}

static Set *give_set(Parser *parser, Entity *entity, const Atom *key, Place place)
{
    Entry *entry = give(parser, entity, key, place);
    if (!entry->set)
        entry->set = ps_set_new(entity->dimension);
    return entry->set;
}

/* set-data: "set" name [slice] records */
void ps_parse_set_data(Parser *parser)
{
    parser->lexer.in_data = true;
    ps_advance(parser);
    Place place = parser->token.place;
    Entity *entity = parse_name(parser, true);
    if (!entity)
        return;
    Slice key = {0};
    if (entity->indexing) {
        ps_expect(parser, "[");
        key = parse_slice(parser, entity->name, ps_entity_arity(entity));
    }
    if (key.gap_count > 0)
        ps_fail(parser->report, place, _("the subscript of a set cannot hold '*'"));
    Sink sink = {entity->name, give_set(parser, entity, key.atoms, place), NULL,
                 open_slice(entity->dimension)};
    parse_records(parser, &sink);
}

/* default: ["default" atom] */
static Expr *parse_default(Parser *parser)
{
    if (!ps_accept(parser, "default"))
        return NULL;
    parse_atom(parser);
    return ps_expr_literal(parser, &parser->previous);
}

static void add_entity(Parser *parser, Sink *sink)
{
    Entity *entity = parse_name(parser, false);
    if (!entity)
        return;
    if (!sink->name) {
        sink->name = entity->name;
        sink->slice = open_slice(ps_entity_arity(entity));
    } else if (ps_entity_arity(entity) != sink->slice.dimension) {
        ps_fail(parser->report, parser->previous.place,
                _("'%s' and '%s' cannot share a table: their subscripts differ in number"),
                sink->name, entity->name);
    }
    g_ptr_array_add(sink->entities, entity);
}

/* heading: [set ":"] name {name} */
static void parse_heading(Parser *parser, Sink *sink)
{
    Token after = ps_lookahead(parser);
    Entity *set = ps_token_is(&after, ":") ? parse_name(parser, true) : NULL;
    if (set && set->indexing) {
        ps_fail(parser->report, parser->previous.place,
                _("'%s' is indexed, so give its members with 'set'"), set->name);
    } else if (set) {
        sink->name = set->name;
        sink->slice = open_slice(set->dimension);
        sink->set = give_set(parser, set, sink->slice.atoms, parser->previous.place);
        ps_advance(parser);
    }
    do
        add_entity(parser, sink);
    while (at_atom(parser) && !ps_at(parser, "default"));
}

/* value-data: ("param" | "var") default (name | ":" heading) default records */
void ps_parse_value_data(Parser *parser)
{
    parser->lexer.in_data = true;
    ps_advance(parser);
    g_autoptr(GPtrArray) entities = g_ptr_array_new();
    Sink sink = {.entities = entities};
    Expr *fallback = parse_default(parser);
    if (ps_accept(parser, ":"))
        parse_heading(parser, &sink);
    else
        add_entity(parser, &sink);
    if (!fallback)
        fallback = parse_default(parser);
    for (guint i = 0; fallback && i < entities->len; i++)
        ((Entity *)entities->pdata[i])->fallback = fallback;
    parse_records(parser, &sink);
}
