/* Commands. They are only parsed here, and run once all the data have been read. */
#include "model/reader/parser.h"

#include <glib/gi18n-lib.h>

#define OPTION_NAME "paretoscope_options"

typedef struct {
    const char *word;
    Command *(*parse)(Parser *parser);
} Verb;

static Command *command_new(Parser *parser, CommandKind kind)
{
    Command *command = ps_program_allocate(parser->program, sizeof *command);
    command->kind = kind;
    command->place = parser->previous.place;
    ps_charge(parser->report, command->place, 1);
    return command;
}

/* The last command of a block needs no ';'. */
static Command *end_command(Parser *parser, Command *command)
{
    if (parser->nesting == 0 || !ps_at(parser, "}"))
        ps_end_statement(parser);
    return command;
}

/* body: command | "{" {command} "}" */
static Command *parse_body(Parser *parser)
{
    Place opening = parser->token.place;
    Command *first = NULL;
    ps_enter(parser);
    if (ps_accept(parser, "{")) {
        for (Command **end = &first; ps_before(parser, "}"); end = *end ? &(*end)->next : end)
            *end = ps_parse_command(parser);
        ps_expect_closing(parser, "}", opening);
    } else {
        first = ps_parse_command(parser);
    }
    ps_leave(parser);
    return first;
}

static Command *parse_loop_body(Parser *parser)
{
    parser->loop_depth++;
    Command *body = parse_body(parser);
    parser->loop_depth--;
    return body;
}

/* target: [indexing] reference, to an entity of a kind from `first` to `last` */
static Command *parse_target(Parser *parser, CommandKind kind, EntityKind first, EntityKind last)
{
    const char *verb = parser->previous.word;
    Command *command = command_new(parser, kind);
    command->indexing = ps_parse_optional_indexing(parser);
    const Expr *target = command->target = ps_parse_reference(parser, kind != COMMAND_LET);
    if (!parser->report->failed &&
        (target->entity->kind < first || target->entity->kind > last || target->suffix))
        ps_fail(parser->report, target->place,
                first == ENTITY_SET        ? _("'%s' takes a set, a parameter or a free variable")
                : first == ENTITY_VARIABLE ? _("'%s' takes a variable that is not defined by '='")
                                           : _("'%s' takes a constraint or an objective"),
                verb);
    return command;
}

/* let: "let" target ":=" expression ";" */
static Command *parse_let(Parser *parser)
{
    Command *command = parse_target(parser, COMMAND_LET, ENTITY_SET, ENTITY_VARIABLE);
    ps_expect(parser, ":=");
    bool is_set = command->target->is_set;
    command->value = is_set ? ps_parse_set(parser, LEVEL_OR) : ps_parse_value(parser, LEVEL_OR);
    ps_need_dimension(parser, command->value, command->target->dimension);
    return end_command(parser, command);
}

/* fix: "fix" target [":=" expression] ";", and unfix likewise */
static Command *parse_fixing(Parser *parser, CommandKind kind)
{
    Command *command = parse_target(parser, kind, ENTITY_VARIABLE, ENTITY_VARIABLE);
    if (ps_accept(parser, ":="))
        command->value = ps_parse_value(parser, LEVEL_OR);
    return end_command(parser, command);
}

static Command *parse_fix(Parser *parser)
{
    return parse_fixing(parser, COMMAND_HOLD);
}

static Command *parse_unfix(Parser *parser)
{
    return parse_fixing(parser, COMMAND_RELEASE);
}

/* drop: "drop" target ";" */
static Command *parse_drop(Parser *parser)
{
    return end_command(parser,
                       parse_target(parser, COMMAND_HOLD, ENTITY_OBJECTIVE, ENTITY_CONSTRAINT));
}

/* restore: "restore" target ";" */
static Command *parse_restore(Parser *parser)
{
    return end_command(parser,
                       parse_target(parser, COMMAND_RELEASE, ENTITY_OBJECTIVE, ENTITY_CONSTRAINT));
}

/* for: "for" indexing body */
static Command *parse_for(Parser *parser)
{
    Command *command = command_new(parser, COMMAND_FOR);
    command->indexing = ps_parse_indexing(parser);
    command->body = parse_loop_body(parser);
    return command;
}

/* loop-test: ("while" | "until") expression; the result says whether to go on */
static Expr *parse_loop_test(Parser *parser)
{
    Place start = parser->token.place;
    if (ps_accept(parser, "until"))
        return ps_expr_new(parser, EXPR_NOT, start, ps_parse_value(parser, LEVEL_OR));
    return ps_accept(parser, "while") ? ps_parse_value(parser, LEVEL_OR) : NULL;
}

/* repeat: "repeat" [loop-test] body [loop-test ";"] */
static Command *parse_repeat(Parser *parser)
{
    Command *command = command_new(parser, COMMAND_REPEAT);
    command->test = parse_loop_test(parser);
    command->body = parse_loop_body(parser);
    command->last_test = parse_loop_test(parser);
    return command->last_test ? end_command(parser, command) : command;
}

/* if: "if" expression "then" body ["else" body] */
static Command *parse_if(Parser *parser)
{
    Command *command = command_new(parser, COMMAND_IF);
    command->test = ps_parse_value(parser, LEVEL_OR);
    ps_expect(parser, "then");
    command->body = parse_body(parser);
    if (ps_accept(parser, "else"))
        command->otherwise = parse_body(parser);
    return command;
}

/* jump: ("break" | "continue") ";" */
static Command *parse_jump(Parser *parser)
{
    Token word = parser->previous;
    if (parser->loop_depth == 0)
        ps_fail(parser->report, word.place, _("'%s' belongs inside 'for' or 'repeat'"), word.word);
    bool is_break = g_ascii_strcasecmp(word.word, "break") == 0;
    return end_command(parser, command_new(parser, is_break ? COMMAND_BREAK : COMMAND_CONTINUE));
}

/* solve: ("solve" | "end" | "quit" | "exit"), after which nothing is read */
static Command *parse_solve(Parser *parser)
{
    if (parser->nesting > 0)
        return end_command(parser, command_new(parser, COMMAND_SOLVE));
    parser->finished = true;
    return NULL;
}

/* A forgotten ';' must not make the next statement vanish with this one. */
static Command *pass_over(Parser *parser)
{
    int depth = 0;
    while (ps_before(parser, ";") && parser->token.kind != TOKEN_UNCLOSED) {
        const Token *token = &parser->token;
        depth += ps_at(parser, "{") - ps_at(parser, "}");
        bool has_ended = token->starts_line && ps_opens_statement(token) && !ps_at(parser, "if") &&
                         !ps_find_entity(parser, token);
        Token after = ps_lookahead(parser);
        bool is_label = token->starts_line && depth == 0 && token->kind == TOKEN_NAME &&
                        ps_token_is(&after, ":");
        if (depth < 0 || has_ended || is_label)
            break;
        ps_advance(parser);
    }
    return end_command(parser, NULL);
}

/* option: "option" name {string | "$" name} ";" */
static Command *parse_option(Parser *parser)
{
    if (!ps_accept(parser, OPTION_NAME))
        return pass_over(parser);
    if (parser->nesting > 0)
        ps_fail(parser->report, parser->previous.place, _("set '%s' outside loops and tests"),
                OPTION_NAME);
    if (!ps_before(parser, ";"))
        return end_command(parser, NULL);

    Program *program = parser->program;
    g_autoptr(GString) value = g_string_new(NULL);
    Place place = parser->token.place;
    while (!parser->report->failed && (ps_at(parser, "$") || parser->token.kind == TOKEN_STRING)) {
        const char *part = program->options ? program->options : "";
        if (ps_accept(parser, "$"))
            ps_expect(parser, OPTION_NAME);
        else
            part = ps_advance(parser).word;
        if (ps_charge(parser->report, place, strlen(part)))
            g_string_append(value, part);
    }
    if (parser->token.place.start == place.start)
        ps_fail_expected(parser, _("settings in quotes, such as \"method=muca points=60\""));
    program->options = g_string_chunk_insert(program->words, value->str);
    program->options_place = (Place){place.start, parser->previous.place.end};
    return end_command(parser, NULL);
}

static Command *refuse_outside(Parser *parser)
{
    ps_fail(parser->report, parser->previous.place,
            _("'%s' is not allowed: a model cannot open a file, run a command or load code"),
            parser->previous.word);
    return NULL;
}

static Command *refuse(Parser *parser)
{
    ps_fail(parser->report, parser->previous.place,
            _("'%s' is AMPL, but not the part of it that Paretoscope reads"),
            parser->previous.word);
    return NULL;
}

static const Verb verbs[] = {
    {"let", parse_let},
    {"fix", parse_fix},
    {"unfix", parse_unfix},
    {"drop", parse_drop},
    {"restore", parse_restore},
    {"for", parse_for},
    {"repeat", parse_repeat},
    {"if", parse_if},
    {"break", parse_jump},
    {"continue", parse_jump},
    {"option", parse_option},
    {"options", parse_option},
    {"solve", parse_solve},
    {"end", parse_solve},
    {"quit", parse_solve},
    {"exit", parse_solve},
    {"display", pass_over},
    {"print", pass_over},
    {"printf", pass_over},
    {"expand", pass_over},
    {"show", pass_over},
    {"write", pass_over},
    {"suffix", pass_over},
    {"include", refuse_outside},
    {"commands", refuse_outside},
    {"shell", refuse_outside},
    {"load", refuse_outside},
    {"read", refuse_outside},
    {"table", refuse_outside},
    {"function", refuse_outside},
    {"node", refuse},
    {"arc", refuse},
    {"problem", refuse},
    {"objective", refuse},
    {"redeclare", refuse},
    {"delete", refuse},
    {"update", refuse},
    {"reset", refuse},
};

static const Verb *find_verb(const Token *token)
{
    for (gsize i = 0; token->kind == TOKEN_NAME && i < G_N_ELEMENTS(verbs); i++) {
        if (ps_token_spells(token, verbs[i].word))
            return &verbs[i];
    }
    return NULL;
}

bool ps_opens_command(const Token *token)
{
    return find_verb(token) != NULL;
}

void ps_offer_commands(Spelling *spelling)
{
    for (gsize i = 0; i < G_N_ELEMENTS(verbs); i++)
        ps_spelling_offer(spelling, verbs[i].word);
}

/* command: let | fix | drop | restore | for | repeat | if | jump | solve | option | ";" */
Command *ps_parse_command(Parser *parser)
{
    if (parser->report->failed || ps_accept(parser, ";"))
        return NULL;
    const Verb *verb = find_verb(&parser->token);
    if (!verb) {
        ps_fail_expected(parser, _("a command such as 'let', 'for' or 'if'"));
        return NULL;
    }
    guint outer_scope = parser->scope->len;
    ps_advance(parser);
    Command *command = verb->parse(parser);
    g_array_set_size(parser->scope, outer_scope);
    return command;
}
