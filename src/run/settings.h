/* A value for each setting of one method. */
#pragma once

#include "run/method.h"

#define PS_SETTINGS_ERROR (ps_settings_error_quark())
GQuark ps_settings_error_quark(void);

typedef enum {
    PS_SETTINGS_ERROR_UNKNOWN, /* no such method or setting */
    PS_SETTINGS_ERROR_VALUE,
    PS_SETTINGS_ERROR_MISFIT,
} PsSettingsError;

/* All at their defaults. */
PsSettings *ps_settings_new(const PsMethod *method);
PsSettings *ps_settings_copy(const PsSettings *settings);
void ps_settings_free(PsSettings *settings);

const PsMethod *ps_settings_method(const PsSettings *settings);

/* Sets one from text; NULL or empty text restores its default. A refusal names the setting and its
 * range, and changes nothing. */
bool ps_settings_set(PsSettings *settings, const char *key, const char *text, GError **error);

/* The same from "KEY=VALUE". */
bool ps_settings_assign(PsSettings *settings, const char *assignment, GError **error);

/* The value as typed, or else the default; NULL where the method is left to work it out. */
const char *ps_settings_text(const PsSettings *settings, const char *key);

/* Whether the settings suit the model: objectives exist, and the method's own check passes. */
bool ps_settings_check(const PsSettings *settings, const PsModel *model, GError **error);

/* Whether a list is empty or has `wanted` values. `each` completes "one for each", translated. */
bool ps_settings_check_length(const PsSettings *settings, const char *key, int wanted,
                              const char *each, GError **error);

/* If a list of two might have been meant as one number with a decimal comma, a sentence that says
 * how it was read; else NULL. Free it. */
char *ps_setting_doubt(const PsSetting *setting, const char *text);

/* Those that differ from their defaults, as "points=60 epsilon=1.5". Free it. */
char *ps_settings_describe(const PsSettings *settings);

/* Typed values. `otherwise` stands in where ps_settings_text() is NULL, and a list is then empty.
 * Choices and objectives count from 0. */
bool ps_settings_has(const PsSettings *settings, const char *key);
int ps_settings_integer(const PsSettings *settings, const char *key);
int ps_settings_integer_or(const PsSettings *settings, const char *key, int otherwise);
double ps_settings_real(const PsSettings *settings, const char *key);
const double *ps_settings_list(const PsSettings *settings, const char *key, int *count);
int ps_settings_choice(const PsSettings *settings, const char *key);
int ps_settings_objective(const PsSettings *settings, const char *key, const PsModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSettings, ps_settings_free)
