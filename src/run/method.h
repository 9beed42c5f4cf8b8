/* A method's description of itself. The method panel, --set, validation and the `methods` command
 * are all made from it. Texts for people are marked with N_() and translated where shown. */
#pragma once

#include "run/context.h"
#include "run/result.h"

#include <glib/gi18n-lib.h>

typedef enum {
    PS_SETTING_INTEGER,
    PS_SETTING_REAL,
    PS_SETTING_LIST,      /* of reals, separated by commas */
    PS_SETTING_CHOICE,    /* one of `choices` */
    PS_SETTING_OBJECTIVE, /* one of the model's, by name or by number from 1 */
} PsSettingType;

typedef enum {
    PS_SETTING_RARE = 1 << 0,       /* folded away in the panel */
    PS_SETTING_ABOVE_LOW = 1 << 1,  /* `low` itself is out of range */
    PS_SETTING_BELOW_HIGH = 1 << 2, /* `high` itself is out of range; else "inf" may be typed */
    PS_SETTING_CAPS = 1 << 3, /* limits on the objectives other than the setting "objective" */
    PS_SETTING_BETWEEN = PS_SETTING_ABOVE_LOW | PS_SETTING_BELOW_HIGH,
} PsSettingFlags;

typedef struct {
    const char *id;
    const char *name;
} PsChoice;

typedef struct {
    const char *key;
    const char *symbol; /* the paper's, or NULL */
    const char *name;
    const char *help;
    const char *fallback; /* the default, as it would be typed; NULL if the method works it out */
    double low;           /* the range of a number, or of each in a list */
    double high;
    const PsChoice *choices; /* ended by one with no id */
    double slider[2];        /* the ends of its slider, which is logarithmic; 0 for none */
    PsSettingType type;
    PsSettingFlags flags;
} PsSetting;

/* The entry for `seed` in the settings of a method that uses chance. */
#define PS_SETTING_SEED                                                                            \
    {                                                                                              \
        .key = "seed", .name = N_("random seed"),                                                  \
        .help = N_("The same seed gives the same run; another makes other random choices."),       \
        .type = PS_SETTING_INTEGER, .fallback = "1", .low = 0, .high = G_MAXINT,                   \
        .flags = PS_SETTING_RARE,                                                                  \
    }

typedef struct {
    const char *id;
    const char *name;
    const char *purpose;

    /* Ended by one with no key. Every method has `start` and `time_limit` too, which the run
     * applies. */
    const PsSetting *settings;

    /* Why the model does not fit, as one sentence in the model's own names, for the caller to free;
     * NULL if it fits. May itself be NULL. */
    char *(*misfit)(const PsModel *model);

    /* Refuses settings that do not suit the model or each other, with a PS_SETTINGS_ERROR that
     * names the setting. May be NULL. */
    bool (*check)(const PsModel *model, const PsSettings *settings, GError **error);

    void (*solve)(PsContext *context, PsResult *result);

    PsFieldFunc field; /* or NULL */
} PsMethod;

/* All of a method's settings, those that every method has included. */
int ps_method_setting_count(const PsMethod *method);
const PsSetting *ps_method_setting(const PsMethod *method, int index);

/* What a setting takes, such as "a number above 0" or "ball or cube". Free it. */
char *ps_setting_describe_range(const PsSetting *setting);
