#include "model/reader/lexer.h"

#include <math.h>

/* Characters that word processors put in the place of ASCII ones. */
static const struct {
    const char *forms;
    char plain;
} lookalikes[] = {
    {"−–—‐‑‒﹣", '-'}, {"·×⋅∗∙•✕", '*'}, {"÷∕⁄", '/'}, {"“”„", '"'}, {"‘’", '\''}, {"ˆ", '^'},
};

/* Each spelling that differs from its meaning or has two characters. */
static const struct {
    const char *spelling;
    const char *meaning;
} spellings[] = {
    {"<=", "<="},      {">=", ">="},   {":=", ":="},   {"==", "="},  {"!=", "!="},  {"<>", "!="},
    {"=<", "<="},      {"=>", ">="},   {"**", "^"},    {"..", ".."}, {"&&", "and"}, {"||", "or"},
    {"<<", "<<"},      {">>", ">>"},   {"!", "not"},   {"≤", "<="},  {"≦", "<="},   {"⩽", "<="},
    {"≥", ">="},       {"≧", ">="},    {"⩾", ">="},    {"≠", "!="},  {"≔", ":="},   {"…", ".."},
    {"∈", "in"},       {"∪", "union"}, {"∩", "inter"}, {"∑", "sum"}, {"∏", "prod"}, {"√", "sqrt"},
    {"∞", "Infinity"},
};

static const char single_symbols[][2] = {"(", ")", ";", ",", "+", "-", "*", "/", "^", "[",
                                         "]", "{", "}", ":", "=", "<", ">", ".", "&", "$"};

/* The character at `at`, in its plainest form. */
static gunichar peek_wide(const char *at)
{
    gunichar character = g_utf8_get_char(at);
    for (gsize i = 0; i < G_N_ELEMENTS(lookalikes); i++) {
        if (g_utf8_strchr(lookalikes[i].forms, -1, character))
            return lookalikes[i].plain;
    }
    if (g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT)
        return ' ';
    if (g_utf8_strchr("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱ", -1, character))
        return character;

    /* Full-width forms, mathematical italics and subscripts. */
    gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
    gsize count = g_unichar_fully_decompose(character, TRUE, parts, G_N_ELEMENTS(parts));
    return count == 1 ? parts[0] : character;
}

static inline gunichar peek(const char *at)
{
    return (guchar)*at < 0x80 ? (gunichar)*at : peek_wide(at);
}

static inline const char *next(const char *at)
{
    return *at ? g_utf8_next_char(at) : at;
}

static bool is_digit(gunichar character)
{
    return character >= '0' && character <= '9';
}

static bool is_among(gunichar character, const char *ascii)
{
    return character > 0 && character < 0x80 && strchr(ascii, (int)character);
}

static bool starts_name(gunichar character)
{
    if (character < 0x80)
        return g_ascii_isalpha(character) || character == '_';
    return g_unichar_isalpha(character) && !g_utf8_strchr("ⁿⁱ", -1, character);
}

static bool continues_name(gunichar character)
{
    return is_digit(character) || starts_name(character) ||
           (character >= 0x80 && g_unichar_ismark(character));
}

/* Passes over spaces and comments, but stops at a comment that is never closed. */
static const char *skip_space(const char *at, bool *new_line)
{
    for (;;) {
        gunichar character = peek(at);
        if (character == '#') {
            at = strchrnul(at, '\n');
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (!end)
                return at;
            at = end + 2;
        } else if (character == ' ' || (character >= '\t' && character <= '\r') ||
                   character == '\x1a') {
            *new_line |= character == '\n';
            at = next(at);
        } else {
            return at;
        }
    }
}

static const char *skip_digits(const char *at)
{
    while (is_digit(peek(at)))
        at = next(at);
    return at;
}

static const char *skip_sign(const char *at)
{
    return is_among(peek(at), "+-") ? next(at) : at;
}

/* number: (digits ["." [digits]] | "." digits) [("e" | "d") [sign] digits]
 * Gives its end, or `start` if there is none. */
static const char *skip_number(const char *start)
{
    const char *at = skip_digits(start);
    if (peek(at) == '.' && (at > start ? peek(next(at)) != '.' : is_digit(peek(next(at)))))
        at = skip_digits(next(at));
    if (at > start && is_among(peek(at), "eEdD") && is_digit(peek(skip_sign(next(at)))))
        at = skip_digits(skip_sign(next(at)));
    return at;
}

/* The plain spelling of a stretch of text. It lasts until the next call. */
static char *spell(Lexer *lexer, Place place)
{
    g_string_truncate(lexer->scratch, 0);
    for (const char *at = place.start; at < place.end; at = next(at)) {
        if ((guchar)*at < 0x80)
            g_string_append_c(lexer->scratch, *at);
        else
            g_string_append_unichar(lexer->scratch, peek(at));
    }
    return lexer->scratch->str;
}

static void make_number(Lexer *lexer, Token *token, const char *end)
{
    token->kind = TOKEN_NUMBER;
    token->place.end = end;
    token->number = g_ascii_strtod(g_strdelimit(spell(lexer, token->place), "dD", 'e'), NULL);
}

static void make_name(Lexer *lexer, Token *token, const char *end)
{
    token->kind = TOKEN_NAME;
    token->place.end = end;
    const char *name = spell(lexer, token->place);
    /* An accent may be saved with its letter or after it. */
    g_autofree char *composed =
        g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFC);
    token->word = g_string_chunk_insert_const(lexer->words, composed ? composed : name);
    token->text = token->word;
}

/* string: quote {character | quote quote | "\" newline} quote */
static void lex_string(Lexer *lexer, Token *token)
{
    gunichar quote = peek(token->place.start);
    g_string_truncate(lexer->scratch, 0);
    token->kind = TOKEN_UNCLOSED;
    for (const char *at = token->place.end; *at && *at != '\n'; at = next(at)) {
        if (at[0] == '\\' && at[1] == '\n') {
            at++;
            continue;
        }
        if (peek(at) == quote) {
            at = next(at);
            if (peek(at) != quote) {
                token->kind = TOKEN_STRING;
                token->word = g_string_chunk_insert_const(lexer->words, lexer->scratch->str);
                token->place.end = at;
                return;
            }
        }
        g_string_append_len(lexer->scratch, at, next(at) - at);
    }
}

static int superscript_digit(const char *at)
{
    static const char digits[] = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    const char *found = (guchar)*at < 0x80 ? NULL : g_utf8_strchr(digits, -1, g_utf8_get_char(at));
    return found ? (int)g_utf8_pointer_to_offset(digits, found) : -1;
}

static bool lex_superscript(Token *token)
{
    const char *at = token->place.start;
    bool negative = g_str_has_prefix(at, "⁻");
    if (negative)
        at = next(at);
    if (superscript_digit(at) < 0)
        return false;
    for (; superscript_digit(at) >= 0; at = next(at))
        token->number = 10 * token->number + (negative ? -1 : 1) * superscript_digit(at);
    token->kind = TOKEN_SUPERSCRIPT;
    token->place.end = at;
    return true;
}

/* The end of `spelling` if the text at `at` reads so; otherwise NULL. */
static const char *match(const char *at, const char *spelling)
{
    for (; *spelling; spelling = next(spelling), at = next(at)) {
        if (peek(at) != peek(spelling))
            return NULL;
    }
    return at;
}

static void lex_symbol(Lexer *lexer, Token *token)
{
    gunichar first = peek(token->place.start);
    bool may_be_spelled = first >= 0x80 || is_among(first, "<>:=!*.&|");
    for (gsize i = 0; may_be_spelled && i < G_N_ELEMENTS(spellings); i++) {
        if (first < 0x80 && first != (guchar)spellings[i].spelling[0])
            continue;
        const char *end = match(token->place.start, spellings[i].spelling);
        if (end) {
            token->kind = TOKEN_SYMBOL;
            token->text = spellings[i].meaning;
            token->place.end = end;
            if (g_ascii_isalpha(token->text[0])) {
                token->kind = TOKEN_NAME;
                token->word = g_string_chunk_insert_const(lexer->words, token->text);
            }
            return;
        }
    }
    token->kind = TOKEN_STRAY;
    for (gsize i = 0; token->kind == TOKEN_STRAY && i < G_N_ELEMENTS(single_symbols); i++) {
        if (first == (gunichar)single_symbols[i][0]) {
            token->kind = TOKEN_SYMBOL;
            token->text = single_symbols[i];
        }
    }
}

/* datum: {letter | digit | "." | sign}, which is a number if it reads as one */
static bool lex_datum(Lexer *lexer, Token *token)
{
    const char *start = token->place.start;
    const char *end = start;
    while (continues_name(peek(end)) || is_among(peek(end), ".+-") || g_str_has_prefix(end, "∞"))
        end = next(end);
    if (end == start || (end == next(start) && is_among(peek(start), ".+-")))
        return false;

    const char *magnitude = skip_sign(start);
    if (match(magnitude, "Infinity") == end || match(magnitude, "∞") == end) {
        token->kind = TOKEN_NUMBER;
        token->number = peek(start) == '-' ? -INFINITY : INFINITY;
        token->place.end = end;
    } else if (skip_number(magnitude) == end) {
        make_number(lexer, token, end);
    } else {
        make_name(lexer, token, end);
    }
    return true;
}

static const char *skip_name(const char *at)
{
    if (g_ascii_tolower(*at) == 's' && g_ascii_strncasecmp(at, "s.t.", 4) == 0)
        return at + 4;
    while (continues_name(peek(at)))
        at = next(at);
    return at;
}

Token ps_lex(Lexer *lexer, const char *at)
{
    Token token = {.text = ""};
    at = skip_space(at, &token.starts_line);
    token.place = (Place){at, next(at)};
    gunichar first = peek(at);
    if (!first || (lexer->in_data && lex_datum(lexer, &token)))
        return token;

    const char *number_end = skip_number(at);
    if (number_end > at)
        make_number(lexer, &token, number_end);
    else if (starts_name(first))
        make_name(lexer, &token, skip_name(at));
    else if (first == '"' || first == '\'')
        lex_string(lexer, &token);
    else if (at[0] == '/' && at[1] == '*')
        token = (Token){.kind = TOKEN_UNCLOSED, .text = "", .place = {at, strchr(at, '\0')}};
    else if (first < 0x80 || !lex_superscript(&token))
        lex_symbol(lexer, &token);
    return token;
}
