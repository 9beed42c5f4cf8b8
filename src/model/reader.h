/* Text to model. */
#pragma once

#include "model/model.h"

typedef struct {
    const char *name; /* as messages should give it */
    const char *text; /* UTF-8 with \n line ends, as ps_text_decode() gives */
} PsSource;

/* A fault in a model. Lines and columns count from 1; columns and lengths are in characters. */
typedef struct {
    char *file;
    int line;
    int column;
    int length;
    char *message;
    char *line_text;
    bool unfinished; /* nothing is wrong but that the model has no objective yet */
} PsDiagnostic;

/* Reads a model, and the data in `data` if that is not NULL. On a fault the result is NULL and
 * `*diagnostics` gets an array of at least one PsDiagnostic, in the order of the text, for the
 * caller to unref. Safe on any thread. */
PsModel *ps_model_read(const PsSource *source, const PsSource *data, GPtrArray **diagnostics);

/* Diagnostics, as above, that put `message` at the value of `option paretoscope_options`: for a
 * model that reads well but names a bad method or setting. */
GPtrArray *ps_model_blame_options(const PsSource *source, const PsSource *data,
                                  const char *message);

/* "FILE:LINE:COLUMN: error: MESSAGE", the line, and a caret under the place. Free it. */
char *ps_diagnostic_format(const PsDiagnostic *diagnostic);
