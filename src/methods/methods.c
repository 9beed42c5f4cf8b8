#include "methods/methods.h"

#include "methods/auto/auto.h"
#include "methods/concessions/concessions.h"
#include "methods/conical/conical.h"
#include "methods/filled/filled.h"
#include "methods/muca/muca.h"
#include "methods/nsga2/nsga2.h"
#include "methods/penalty/penalty.h"

#include <string.h>

#define METHOD_KEY "method="

static const PsMethod *const methods[] = {
    &ps_method_auto,    &ps_method_muca,   &ps_method_concessions, &ps_method_conical,
    &ps_method_penalty, &ps_method_filled, &ps_method_nsga2,
};

int ps_methods_count(void)
{
    return G_N_ELEMENTS(methods);
}

const PsMethod *ps_methods_get(int index)
{
    return methods[index];
}

const PsMethod *ps_methods_find(const char *id, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    for (int i = 0; i < ps_methods_count(); i++) {
        if (g_ascii_strcasecmp(methods[i]->id, id) == 0)
            return methods[i];
        g_string_append_printf(ids, "%s%s", i > 0 ? ", " : "", methods[i]->id);
    }
    g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_UNKNOWN,
                _("There is no method “%s”. The methods are %s."), id, ids->str);
    return NULL;
}

static char *own_misfit(const PsMethod *method, const PsModel *model)
{
    return method->misfit != NULL ? method->misfit(model) : NULL;
}

char *ps_methods_misfit(const PsMethod *method, const PsModel *model)
{
    g_autofree char *reason = own_misfit(method, model);
    for (int i = 0; i < ps_methods_count() && reason != NULL; i++) {
        g_autofree char *other = own_misfit(methods[i], model);
        if (other == NULL)
            return g_strdup_printf(_("%s Try %s."), reason, _(methods[i]->name));
    }
    return g_steal_pointer(&reason);
}

/* The KEY=VALUE words of a model's options. Spaces beside = and commas do not end a word. */
static GStrv split_options(const char *options)
{
    g_autoptr(GString) tight = g_string_new(NULL);
    g_auto(GStrv) pieces = g_strsplit_set(options != NULL ? options : "", " \t\n", 0);
    for (int i = 0; pieces[i] != NULL; i++) {
        if (*pieces[i] == '\0')
            continue;
        if (tight->len > 0 && strchr("=,", tight->str[tight->len - 1]) == NULL &&
            strchr("=,", *pieces[i]) == NULL)
            g_string_append_c(tight, ' ');
        g_string_append(tight, pieces[i]);
    }
    return g_strsplit(tight->str, " ", 0);
}

static const char *named_method(GStrv words)
{
    const char *id = "auto";
    for (int i = 0; words[i] != NULL; i++) {
        if (g_str_has_prefix(words[i], METHOD_KEY))
            id = words[i] + strlen(METHOD_KEY);
    }
    return id;
}

static PsSettings *settings_from(GStrv words, GError **error)
{
    const PsMethod *method = ps_methods_find(named_method(words), error);
    if (method == NULL)
        return NULL;
    g_autoptr(PsSettings) settings = ps_settings_new(method);
    for (int i = 0; words[i] != NULL; i++) {
        if (!g_str_has_prefix(words[i], METHOD_KEY) &&
            !ps_settings_assign(settings, words[i], error))
            return NULL;
    }
    return g_steal_pointer(&settings);
}

PsSettings *ps_methods_settings(const PsMethod *method, const PsModel *model, GError **error)
{
    g_auto(GStrv) words = split_options(model->options);
    if (method != NULL && g_ascii_strcasecmp(method->id, named_method(words)) != 0)
        return ps_settings_new(method);

    PsSettings *settings = settings_from(words, error);
    if (settings == NULL)
        g_prefix_error(error, _("In option paretoscope_options: "));
    return settings;
}

PsModel *ps_methods_read(const PsSource *source, const PsSource *data, GPtrArray **diagnostics)
{
    g_autoptr(PsModel) model = ps_model_read(source, data, diagnostics);
    if (model == NULL)
        return NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSettings) settings = ps_methods_settings(NULL, model, &error);
    if (settings != NULL)
        return g_steal_pointer(&model);
    *diagnostics = ps_model_blame_options(source, data, error->message);
    return NULL;
}

bool ps_methods_check(const PsSettings *settings, const PsModel *model, GError **error)
{
    g_autofree char *misfit = ps_methods_misfit(ps_settings_method(settings), model);
    if (misfit != NULL) {
        g_set_error_literal(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_MISFIT, misfit);
        return false;
    }
    return ps_settings_check(settings, model, error);
}
