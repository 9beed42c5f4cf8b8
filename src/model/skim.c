#include "model/skim.h"

#include "model/reader/functions.h"
#include "model/reader/lexer.h"

#include <math.h>

#define MOST_DIALS 100
#define ONE_OF(token, ...) spells_one_of(token, (const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    PsSkim *skim;
    const char *text;
    Lexer lexer;
    GArray *tokens; /* of the statement in hand */
    Token next;     /* the one after it */
    bool in_data;
    bool has_formulas;     /* an objective or a constraint has been passed */
    GHashTable *set_apart; /* the names that `let` gives other values */
    GHashTable *counts;    /* those that stand beside ".." */
} Skimmer;

static bool spells_one_of(const Token *token, const char *const *spellings)
{
    return g_strv_contains(spellings, token->text);
}

/* An empty token stands for any that the statement lacks. */
static const Token *token_at(const Skimmer *skimmer, int index)
{
    static const Token none = {.text = ""};
    bool within = index >= 0 && index < (int)skimmer->tokens->len;
    return within ? &g_array_index(skimmer->tokens, Token, index) : &none;
}

static bool take_statement(Skimmer *skimmer)
{
    bool block = ONE_OF(&skimmer->next, "for", "repeat", "if");
    int depth = 0;
    g_array_set_size(skimmer->tokens, 0);
    while (skimmer->next.kind != TOKEN_END) {
        Token token = skimmer->next;
        g_array_append_val(skimmer->tokens, token);
        skimmer->next = ps_lex(&skimmer->lexer, token.place.end);
        depth += block * (ONE_OF(&token, "{") - ONE_OF(&token, "}"));
        bool closes = block && ONE_OF(&token, "}") &&
                      ONE_OF(token_at(skimmer, (int)skimmer->tokens->len - 2), ";");
        if (depth <= 0 && (closes || ONE_OF(&token, ";")))
            break;
    }
    return skimmer->tokens->len > 0;
}

/* A comment on the same line stays with its statement. */
static gsize statement_end(const Skimmer *skimmer)
{
    const char *end = token_at(skimmer, (int)skimmer->tokens->len - 1)->place.end;
    const char *rest = end + strspn(end, " \t");
    return (*rest == '#' ? strchrnul(rest, '\n') : end) - skimmer->text;
}

/* Reads a number with any sign from token `index` on, if nothing but another attribute follows. */
static bool read_plain_number(const Skimmer *skimmer, int index, PsDial *number)
{
    const Token *first = token_at(skimmer, index);
    int digits = index + ONE_OF(first, "-", "+");
    const Token *token = token_at(skimmer, digits);
    if (token->kind != TOKEN_NUMBER || !ONE_OF(token_at(skimmer, digits + 1), ";", ",", "<",
                                               "<=", ">", ">=", ":=", "default", "integer"))
        return false;
    number->value = ONE_OF(first, "-") ? -token->number : token->number;
    number->start = first->place.start - skimmer->text;
    number->end = token->place.end - skimmer->text;
    return isfinite(number->value);
}

/* A data section gives a value to a parameter that is declared already. */
static void take_parameter(Skimmer *skimmer)
{
    const char *name = token_at(skimmer, 1)->word;
    if (name == NULL || ONE_OF(token_at(skimmer, 2), "{"))
        return;
    PsDial *dial = (PsDial *)ps_skim_dial(skimmer->skim, name);
    if (dial == NULL && skimmer->skim->dials->len == MOST_DIALS)
        return;
    if (dial == NULL) {
        GArray *dials = skimmer->skim->dials;
        g_array_append_vals(dials,
                            &(PsDial){g_strdup(name), NAN, .low = -INFINITY, .high = INFINITY}, 1);
        dial = &g_array_index(dials, PsDial, dials->len - 1);
    }
    for (int i = 2; i < (int)skimmer->tokens->len; i++) {
        const Token *token = token_at(skimmer, i);
        PsDial limit = {0};
        dial->whole |= ONE_OF(token, "integer", "binary");
        if (ONE_OF(token, ":=", "=", "default") && !read_plain_number(skimmer, i + 1, dial)) {
            dial->value = NAN;
            return;
        }
        if (ONE_OF(token, ">", ">=") && read_plain_number(skimmer, i + 1, &limit))
            dial->low = limit.value;
        if (ONE_OF(token, "<", "<=") && read_plain_number(skimmer, i + 1, &limit))
            dial->high = limit.value;
    }
}

static void note_uses(Skimmer *skimmer)
{
    for (int i = 0; i < (int)skimmer->tokens->len; i++) {
        const char *word = token_at(skimmer, i)->word;
        if (word == NULL)
            continue;
        if (ONE_OF(token_at(skimmer, i - 1), "let"))
            g_hash_table_add(skimmer->set_apart, (char *)word);
        if (ONE_OF(token_at(skimmer, i - 1), "..") || ONE_OF(token_at(skimmer, i + 1), ".."))
            g_hash_table_add(skimmer->counts, (char *)word);
    }
}

/* The place of the name that the statement declares, or −1. */
static int find_name(const Skimmer *skimmer)
{
    const Token *first = token_at(skimmer, 0);
    if (ONE_OF(first, "var", "param", "set", "minimize", "minimise", "maximize", "maximise",
               "s.t."))
        return 1;
    if (ONE_OF(first, "subject", "subj"))
        return 2;
    bool command = ONE_OF(first, "for", "repeat", "let", "fix", "unfix", "display", "print",
                          "printf", "check");
    return !command && ONE_OF(token_at(skimmer, 1), ":", "{") ? 0 : -1;
}

static void take_declaration(Skimmer *skimmer)
{
    PsSkim *skim = skimmer->skim;
    const Token *name = token_at(skimmer, find_name(skimmer));
    if (name->kind != TOKEN_NAME)
        return;
    g_ptr_array_add(skim->words, g_strdup(name->word));
    skimmer->has_formulas |= !ONE_OF(token_at(skimmer, 0), "var", "param", "set");
    skim->model_end = statement_end(skimmer);
    if (!skimmer->has_formulas)
        skim->variables_end = skim->model_end;
}

static void take_statements(Skimmer *skimmer)
{
    while (take_statement(skimmer)) {
        const Token *first = token_at(skimmer, 0);
        if (ONE_OF(first, "solve", "end", "quit", "exit") && ONE_OF(token_at(skimmer, 1), ";")) {
            skimmer->skim->end = first->place.start - skimmer->text;
            return;
        }
        if (ONE_OF(first, "data", "model"))
            skimmer->in_data = ONE_OF(first, "data");
        if (ONE_OF(first, "param"))
            take_parameter(skimmer);
        if (!skimmer->in_data)
            take_declaration(skimmer);
        note_uses(skimmer);
    }
}

static void settle_dials(const Skimmer *skimmer)
{
    GArray *dials = skimmer->skim->dials;
    for (int i = (int)dials->len - 1; i >= 0; i--) {
        PsDial *dial = &g_array_index(dials, PsDial, i);
        dial->whole |= g_hash_table_contains(skimmer->counts, dial->name);
        if (isnan(dial->value) || g_hash_table_contains(skimmer->set_apart, dial->name))
            g_array_remove_index(dials, i);
    }
}

static void add_language(GPtrArray *words)
{
    static const char *const keywords[] = {
        "var", "param", "set",     "minimize", "maximize", "subject",
        "sum", "prod",  "default", "option",   "Infinity", "paretoscope_options"};
    for (gsize i = 0; i < G_N_ELEMENTS(keywords); i++)
        g_ptr_array_add(words, g_strdup(keywords[i]));
    for (int i = 0; ps_function_name(i) != NULL; i++)
        g_ptr_array_add(words, g_strdup(ps_function_name(i)));
}

/* The end of the last comment before the first statement. */
static gsize preamble_end(const char *text, const Token *first)
{
    const char *end = first->place.start;
    while (end > text && g_ascii_isspace(end[-1]))
        end--;
    return end - text;
}

static void clear_dial(void *dial)
{
    g_free(((PsDial *)dial)->name);
}

PsSkim *ps_skim_new(const char *text)
{
    g_autoptr(GStringChunk) words = g_string_chunk_new(1024);
    g_autoptr(GString) scratch = g_string_new(NULL);
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(Token));
    g_autoptr(GHashTable) set_apart = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    PsSkim *skim = g_new0(PsSkim, 1);
    Skimmer skimmer = {
        skim, text, {words, scratch}, tokens, .set_apart = set_apart, .counts = counts};

    skimmer.next = ps_lex(&skimmer.lexer, text);
    skim->words = g_ptr_array_new_with_free_func(g_free);
    skim->dials = g_array_new(FALSE, FALSE, sizeof(PsDial));
    g_array_set_clear_func(skim->dials, clear_dial);
    skim->blank = skimmer.next.kind == TOKEN_END;
    skim->variables_end = skim->model_end = preamble_end(text, &skimmer.next);
    skim->end = strlen(text);
    take_statements(&skimmer);
    settle_dials(&skimmer);
    add_language(skim->words);
    return skim;
}

void ps_skim_free(PsSkim *skim)
{
    g_ptr_array_unref(skim->words);
    g_array_unref(skim->dials);
    g_free(skim);
}

const PsDial *ps_skim_dial(const PsSkim *skim, const char *name)
{
    for (guint i = 0; i < skim->dials->len; i++) {
        if (g_str_equal(g_array_index(skim->dials, PsDial, i).name, name))
            return &g_array_index(skim->dials, PsDial, i);
    }
    return NULL;
}

char *ps_model_whole_text(const PsModel *model)
{
    if (model->data == NULL)
        return g_strdup(model->text);
    g_autoptr(PsSkim) skim = ps_skim_new(model->text);
    return g_strdup_printf("%.*s\ndata;\n%s", (int)skim->end, model->text, model->data);
}
