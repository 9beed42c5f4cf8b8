#include "run/settings.h"

#include <math.h>
#include <string.h>

G_DEFINE_QUARK(ps_settings_error_quark, ps_settings_error)

typedef struct {
    const PsSetting *setting;
    char *text;      /* or NULL */
    GArray *numbers; /* what the text says; for a choice, its index; empty for an objective */
} Value;

struct PsSettings {
    const PsMethod *method;
    int count;
    Value values[];
};

/* Reading text */

static bool is_in_range(const PsSetting *setting, double number)
{
    if (setting->type == PS_SETTING_INTEGER && (number != floor(number) || fabs(number) > G_MAXINT))
        return false;
    bool above = setting->flags & PS_SETTING_ABOVE_LOW;
    bool below = setting->flags & PS_SETTING_BELOW_HIGH;
    return (above ? number > setting->low : number >= setting->low) &&
           (below ? number < setting->high : number <= setting->high);
}

/* NaN unless the whole text is a number. It may be pasted from a paper, signs and all. */
static double read_number(const char *text)
{
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "−", "-", 0);
    g_string_replace(plain, "∞", "inf", 0);
    char *end = NULL;
    double number = g_ascii_strtod(g_strstrip(plain->str), &end);
    return end != plain->str && *end == '\0' ? number : NAN;
}

static bool read_numbers(const PsSetting *setting, const char *text, GArray *numbers)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", setting->type == PS_SETTING_LIST ? 0 : 1);
    for (int i = 0; parts[i] != NULL; i++) {
        double number = read_number(parts[i]);
        if (!is_in_range(setting, number))
            return false;
        g_array_append_val(numbers, number);
    }
    return true;
}

static bool read_choice(const PsSetting *setting, const char *text, GArray *numbers)
{
    for (int i = 0; setting->choices[i].id != NULL; i++) {
        if (g_ascii_strcasecmp(setting->choices[i].id, text) == 0) {
            double index = i;
            g_array_append_val(numbers, index);
            return true;
        }
    }
    return false;
}

/* An objective can be checked only against a model. */
static bool read_value(const PsSetting *setting, const char *text, GArray *numbers)
{
    if (setting->type == PS_SETTING_OBJECTIVE)
        return true;
    if (setting->type == PS_SETTING_CHOICE)
        return read_choice(setting, text, numbers);
    return read_numbers(setting, text, numbers);
}

char *ps_setting_doubt(const PsSetting *setting, const char *text)
{
    if (setting->type != PS_SETTING_LIST || text == NULL ||
        !g_regex_match_simple("^[-+]?[0-9]+,[0-9]+$", text, 0, 0))
        return NULL;
    g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
    return g_strdup_printf(_("“%s” is read as two numbers; for one, write %s."), text, pointed);
}

/* Adds the doubt about a value to a refusal that names its setting. */
static void add_doubt(const PsSetting *setting, const char *text, GError **error)
{
    g_autofree char *doubt = ps_setting_doubt(setting, text);
    if (doubt == NULL || error == NULL || strstr((*error)->message, setting->key) == NULL)
        return;
    g_autofree char *message = (*error)->message;
    (*error)->message =
        g_strconcat(message, g_str_has_suffix(message, ".") ? " " : ". ", doubt, NULL);
}

static void refuse_value(const PsSetting *setting, const char *text, GError **error)
{
    g_autofree char *range = ps_setting_describe_range(setting);
    g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
    if (setting->type == PS_SETTING_REAL && is_in_range(setting, read_number(pointed))) {
        g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                    _("%s takes one number, with a decimal point: write %s, not “%s”."),
                    setting->key, pointed, text);
    } else if (setting->type == PS_SETTING_INTEGER && read_number(text) > G_MAXINT) {
        g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                    _("%s must be at most %.0f, not “%s”."), setting->key,
                    fmin(setting->high, G_MAXINT), text);
    } else {
        g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                    _("%s must be %s, not “%s”."), setting->key, range, text);
    }
}

static void clear_value(Value *value)
{
    g_clear_pointer(&value->text, g_free);
    g_clear_pointer(&value->numbers, g_array_unref);
}

static bool set_value(Value *value, const char *text, GError **error)
{
    g_autofree char *typed = g_strstrip(g_utf8_make_valid(text != NULL ? text : "", -1));
    const char *meant = *typed != '\0' ? typed : value->setting->fallback;
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    if (meant != NULL && !read_value(value->setting, meant, numbers)) {
        refuse_value(value->setting, meant, error);
        add_doubt(value->setting, meant, error);
        return false;
    }
    clear_value(value);
    value->text = g_strdup(meant);
    value->numbers = g_steal_pointer(&numbers);
    return true;
}

/* The set of values */

PsSettings *ps_settings_new(const PsMethod *method)
{
    int count = ps_method_setting_count(method);
    PsSettings *settings = g_malloc0(sizeof *settings + count * sizeof(Value));
    settings->method = method;
    settings->count = count;
    for (int i = 0; i < count; i++) {
        g_autoptr(GError) error = NULL;
        settings->values[i].setting = ps_method_setting(method, i);
        if (!set_value(&settings->values[i], NULL, &error))
            g_error("A default of %s is wrong: %s", method->id, error->message);
    }
    return settings;
}

PsSettings *ps_settings_copy(const PsSettings *settings)
{
    PsSettings *copy = g_memdup2(settings, sizeof *settings + settings->count * sizeof(Value));
    for (int i = 0; i < copy->count; i++) {
        copy->values[i].text = g_strdup(settings->values[i].text);
        g_array_ref(copy->values[i].numbers);
    }
    return copy;
}

void ps_settings_free(PsSettings *settings)
{
    for (int i = 0; i < settings->count; i++)
        clear_value(&settings->values[i]);
    g_free(settings);
}

const PsMethod *ps_settings_method(const PsSettings *settings)
{
    return settings->method;
}

static int find_key(const PsSettings *settings, const char *key)
{
    for (int i = 0; i < settings->count; i++) {
        if (strcmp(settings->values[i].setting->key, key) == 0)
            return i;
    }
    return -1;
}

static void refuse_key(const PsSettings *settings, const char *key, GError **error)
{
    g_autoptr(GString) keys = g_string_new(NULL);
    for (int i = 0; i < settings->count; i++)
        g_string_append_printf(keys, "%s%s", i > 0 ? ", " : "", settings->values[i].setting->key);
    g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_UNKNOWN,
                _("The method %s has no setting “%s”. Its settings are %s."), settings->method->id,
                key, keys->str);
}

bool ps_settings_set(PsSettings *settings, const char *key, const char *text, GError **error)
{
    int index = find_key(settings, key);
    if (index < 0) {
        refuse_key(settings, key, error);
        return false;
    }
    return set_value(&settings->values[index], text, error);
}

bool ps_settings_assign(PsSettings *settings, const char *assignment, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(assignment, "=", 2);
    if (g_strv_length(sides) < 2) {
        g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                    _("A setting is written KEY=VALUE, not “%s”."), assignment);
        return false;
    }
    return ps_settings_set(settings, g_strstrip(sides[0]), sides[1], error);
}

/* Objectives */

static int find_objective(const char *text, const PsModel *model)
{
    for (int j = 0; j < model->objective_count; j++) {
        if (g_strcmp0(model->objectives[j].name, text) == 0)
            return j;
    }
    guint64 number = 0;
    if (text != NULL &&
        g_ascii_string_to_unsigned(text, 10, 1, model->objective_count, &number, NULL))
        return (int)number - 1;
    return -1;
}

static void refuse_objective(const Value *value, const PsModel *model, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (int j = 0; j < model->objective_count; j++)
        g_string_append_printf(names, "%s%s", j > 0 ? ", " : "", model->objectives[j].name);
    g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                _("%s must name an objective (%s) or give its number from 1 to %d, not “%s”."),
                value->setting->key, names->str, model->objective_count, value->text);
}

bool ps_settings_check_length(const PsSettings *settings, const char *key, int wanted,
                              const char *each, GError **error)
{
    int count = 0;
    ps_settings_list(settings, key, &count);
    if (count == 0 || count == wanted)
        return true;
    g_set_error(error, PS_SETTINGS_ERROR, PS_SETTINGS_ERROR_VALUE,
                _("%s needs one value for each %s: %d, not %d"), key, each, wanted, count);
    return false;
}

char *ps_settings_describe(const PsSettings *settings)
{
    GString *text = g_string_new(NULL);
    for (const Value *value = settings->values; value < settings->values + settings->count;
         value++) {
        if (g_strcmp0(value->text, value->setting->fallback) != 0)
            g_string_append_printf(text, "%s%s=%s", text->len > 0 ? " " : "", value->setting->key,
                                   value->text);
    }
    return g_string_free(text, FALSE);
}

bool ps_settings_check(const PsSettings *settings, const PsModel *model, GError **error)
{
    for (int i = 0; i < settings->count; i++) {
        const Value *value = &settings->values[i];
        if (value->setting->type == PS_SETTING_OBJECTIVE && value->text != NULL &&
            find_objective(value->text, model) < 0) {
            refuse_objective(value, model, error);
            return false;
        }
    }
    if (ps_settings_check_length(settings, "start", model->variable_count, _("variable"), error) &&
        (settings->method->check == NULL || settings->method->check(model, settings, error)))
        return true;
    for (int i = 0; i < settings->count; i++)
        add_doubt(settings->values[i].setting, settings->values[i].text, error);
    return false;
}

/* Typed values */

static const Value *value_of(const PsSettings *settings, const char *key)
{
    int index = find_key(settings, key);
    if (index < 0)
        g_error("The method %s has no setting %s", settings->method->id, key);
    return &settings->values[index];
}

static double number_or(const PsSettings *settings, const char *key, double otherwise)
{
    const GArray *numbers = value_of(settings, key)->numbers;
    return numbers->len > 0 ? g_array_index(numbers, double, 0) : otherwise;
}

const char *ps_settings_text(const PsSettings *settings, const char *key)
{
    return value_of(settings, key)->text;
}

bool ps_settings_has(const PsSettings *settings, const char *key)
{
    return ps_settings_text(settings, key) != NULL;
}

int ps_settings_integer(const PsSettings *settings, const char *key)
{
    return ps_settings_integer_or(settings, key, 0);
}

int ps_settings_integer_or(const PsSettings *settings, const char *key, int otherwise)
{
    return (int)number_or(settings, key, otherwise);
}

double ps_settings_real(const PsSettings *settings, const char *key)
{
    return number_or(settings, key, NAN);
}

const double *ps_settings_list(const PsSettings *settings, const char *key, int *count)
{
    const GArray *numbers = value_of(settings, key)->numbers;
    *count = numbers->len;
    return (const double *)numbers->data;
}

int ps_settings_choice(const PsSettings *settings, const char *key)
{
    return ps_settings_integer(settings, key);
}

int ps_settings_objective(const PsSettings *settings, const char *key, const PsModel *model)
{
    return find_objective(ps_settings_text(settings, key), model);
}
