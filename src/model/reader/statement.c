/* The text as a row of statements, and the way back into it after a fault. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *word;
    void (*parse)(Parser *parser);
    void (*parse_data)(Parser *parser);
} Keyword;

static void parse_subject_to(Parser *parser)
{
    if (ps_token_spells(&parser->token, "to"))
        ps_advance(parser);
    else
        ps_expect(parser, "to");
    ps_accept(parser, ":");
    ps_parse_constraint(parser);
}

/* mode: ("data" | "model") ";" */
static void parse_mode(Parser *parser)
{
    parser->in_data = ps_token_spells(&parser->previous, "data");
    if (ps_before(parser, ";") && !parser->token.starts_line && !ps_opens_statement(&parser->token))
        ps_fail(parser->report, parser->token.place,
                _("a model cannot open a file; put the text here, or give the data as a second "
                  "file"));
    ps_end_statement(parser);
}

static const Keyword keywords[] = {
    {"var", ps_parse_variable, ps_parse_value_data},
    {"param", ps_parse_param, ps_parse_value_data},
    {"set", ps_parse_set_declaration, ps_parse_set_data},
    {"minimize", ps_parse_minimize},
    {"minimise", ps_parse_minimize},
    {"maximize", ps_parse_maximize},
    {"maximise", ps_parse_maximize},
    {"subject", parse_subject_to},
    {"subj", parse_subject_to},
    {"s.t.", ps_parse_constraint},
    {"check", ps_parse_check},
    {"data", parse_mode},
    {"model", parse_mode},
};

static const Keyword *find_keyword(const Token *token)
{
    for (gsize i = 0; token->kind == TOKEN_NAME && i < G_N_ELEMENTS(keywords); i++) {
        if (ps_token_spells(token, keywords[i].word))
            return &keywords[i];
    }
    return NULL;
}

bool ps_opens_statement(const Token *token)
{
    return find_keyword(token) || ps_opens_command(token);
}

void ps_end_statement(Parser *parser)
{
    const Token *token = &parser->token;
    if (parser->report->failed || ps_accept(parser, ";") || token->kind == TOKEN_END)
        return;
    if (token->kind == TOKEN_NAME && !ps_is_known(parser, token) &&
        (token->starts_line || ps_opens_statement(token))) {
        ps_fail(parser->report, parser->previous.place,
                _("a ';' is missing at the end of this statement"));
        ps_resume(parser->report); /* as if it were there */
        return;
    }
    ps_check_unopened(parser);
    ps_fail_expected(parser, "';'");
}

/* Whether "name:" or "name {…}:" comes next, which is a constraint whatever the name. */
static bool at_label(Parser *parser)
{
    Token token = ps_lookahead(parser);
    if (!ps_token_is(&token, "{"))
        return ps_token_is(&token, ":");
    if (ps_at(parser, "display") || ps_at(parser, "print") || ps_at(parser, "printf"))
        return false;
    int depth = 0;
    do {
        depth += ps_token_is(&token, "{") - ps_token_is(&token, "}");
        token = ps_lex(&parser->lexer, token.place.end);
    } while (depth > 0 && token.kind != TOKEN_END && !ps_token_is(&token, ";"));
    return ps_token_is(&token, ":");
}

static void refuse_statement(Parser *parser)
{
    const Token *token = &parser->token;
    Token after = ps_lookahead(parser);
    Spelling spelling = {.typed = token->text};
    for (gsize i = 0; i < G_N_ELEMENTS(keywords); i++) {
        ps_spelling_offer(&spelling, keywords[i].word);
        if (strlen(token->text) >= 3 && !spelling.best &&
            (g_str_has_prefix(keywords[i].word, token->text) ||
             g_str_has_prefix(token->text, keywords[i].word)))
            spelling.best = keywords[i].word;
    }
    ps_offer_commands(&spelling);

    if (ps_token_spells(token, "st") || ps_token_spells(token, "constraint"))
        spelling.best = "subject to";
    if (token->kind == TOKEN_NAME && spelling.best && !ps_find_entity(parser, token))
        ps_fail(parser->report, token->place,
                _("no statement starts with '%s'; did you mean '%s'?"), token->word, spelling.best);
    else if (token->kind == TOKEN_NAME && !ps_find_entity(parser, token) &&
             (ps_token_is(&after, "=") || ps_token_is(&after, ":=")))
        ps_fail(parser->report, token->place, _("to name a value, write 'param %s := …;'"),
                token->word);
    else if (ps_find_entity(parser, token) || token->kind == TOKEN_NUMBER)
        ps_parse_constraint(parser); /* which asks for its name */
    ps_fail_expected(parser, _("a statement such as 'var', 'param', 'minimize' or 'subject to'"));
}

/* In a data section, a keyword before a new name still declares it. */
static bool at_data(Parser *parser)
{
    Token after = ps_lookahead(parser);
    if (after.kind != TOKEN_NAME || ps_find_entity(parser, &after) ||
        ps_token_is(&after, "default"))
        return true;
    Token third = ps_lex(&parser->lexer, after.place.end);
    Token fourth = ps_lex(&parser->lexer, third.place.end);
    Token fifth = ps_lex(&parser->lexer, fourth.place.end);
    bool is_list = fourth.word || fourth.kind == TOKEN_NUMBER;
    is_list &= fifth.kind == TOKEN_NUMBER || (fifth.word && !ps_is_reserved(fifth.word));
    return ps_token_is(&third, ":") || (ps_token_is(&third, ":=") && is_list);
}

/* statement: declaration | data | mode | command | constraint */
static Command *parse_statement(Parser *parser)
{
    const Keyword *keyword = find_keyword(&parser->token);
    bool is_plain_keyword = keyword && ps_at(parser, keyword->word);
    if (parser->token.kind == TOKEN_NAME && !is_plain_keyword && at_label(parser)) {
        ps_parse_constraint(parser);
    } else if (keyword && keyword->parse_data && parser->in_data && at_data(parser)) {
        keyword->parse_data(parser);
    } else if (keyword) {
        ps_advance(parser);
        keyword->parse(parser);
    } else if (ps_at(parser, ";") || ps_opens_command(&parser->token)) {
        return ps_parse_command(parser);
    } else {
        refuse_statement(parser);
    }
    return NULL;
}

/* Goes back to the failed statement's first token, and on past its end. */
static void recover(Parser *parser, Token first)
{
    const char *fault = parser->token.place.start;
    bool has_block = ps_token_spells(&first, "for") || ps_token_spells(&first, "repeat") ||
                     ps_token_spells(&first, "if");
    int depth = 0;
    parser->token = first;
    while (parser->token.kind != TOKEN_END) {
        Token passed = ps_advance(parser);
        const Token *token = &parser->token;
        depth += has_block * (ps_token_is(&passed, "{") - ps_token_is(&passed, "}"));
        if (token->place.start < fault || ps_at(parser, "else"))
            continue;
        bool closes_block = has_block && ps_token_is(&passed, "}") && ps_opens_statement(token);
        if ((depth <= 0 && (closes_block || ps_token_is(&passed, ";"))) ||
            (token->starts_line && find_keyword(token)))
            return;
    }
}

static void parse_source(Parser *parser, const PsSource *source, Command ***end)
{
    Program *program = parser->program;
    parser->finished = false;
    parser->token = (Token){.text = "", .place = {source->text, source->text}};
    ps_advance(parser);
    while (!parser->finished && parser->token.kind != TOKEN_END) {
        Token first = parser->token;
        **end = parse_statement(parser);
        if (**end)
            *end = &(**end)->next;

        program->slot_count = MAX(program->slot_count, parser->slot_count);
        if (parser->declaring)
            parser->declaring->slot_count = parser->slot_count;
        g_array_set_size(parser->scope, 0);
        parser->slot_count = 0;
        parser->declaring = NULL;
        parser->wants_constant = parser->lexer.in_data = false;
        if (!parser->report->failed)
            continue;
        if (!ps_resume(parser->report))
            return;
        recover(parser, first);
    }
}

void ps_parse(Program *program)
{
    g_autoptr(GString) scratch = g_string_new(NULL);
    g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Dummy));
    Report *report = program->report;
    Parser parser = {
        .program = program,
        .report = report,
        .lexer = {.words = program->words, .scratch = scratch},
        .names = names,
        .scope = scope,
    };
    Command **end = &program->commands;
    parse_source(&parser, report->source, &end);
    parser.in_data = true;
    if (report->data && !report->hopeless)
        parse_source(&parser, report->data, &end);
}
