/* Text to tokens, one at a time. Symbols pasted from a paper come out in their ASCII spelling. */
#pragma once

#include "model/reader/report.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_SUPERSCRIPT, /* a whole number raised, as in x⁻¹ */
    TOKEN_SYMBOL,
    TOKEN_STRAY,    /* a character that has no meaning */
    TOKEN_UNCLOSED, /* the opening of a string or a comment that never ends */
} TokenKind;

typedef struct {
    TokenKind kind;
    bool starts_line;
    const char *text; /* the spelling of a name or a symbol; otherwise empty */
    const char *word; /* a name or a string's content, interned; otherwise NULL */
    double number;
    Place place;
} Token;

typedef struct {
    GStringChunk *words; /* equal words have equal addresses */
    GString *scratch;
    bool in_data; /* where -1 is one token, and so is the word 2nd-shift */
} Lexer;

/* The first token at or after `at`. */
Token ps_lex(Lexer *lexer, const char *at);
