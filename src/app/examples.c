#include "app/examples.h"

#include "app/resources.h"

#include <stdlib.h>

#define FOLDER PS_RESOURCES "/examples/"

/* The comment on the first line, or else the name. Reading each model would slow the start. */
static char *title_of(const char *name)
{
    g_autofree char *path = g_strconcat(FOLDER, name, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    const char *text = g_bytes_get_data(bytes, NULL); /* a resource ends with a zero byte */

    if (text == NULL || text[0] != '#')
        return g_strdup(name);
    return g_strstrip(g_strndup(text + 1, strcspn(text + 1, "\n")));
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

static void append_example(GMenu *menu, const char *action, const char *name)
{
    g_autofree char *title = title_of(name);
    g_autoptr(GString) label = g_string_new(title);

    g_string_replace(label, "_", "__", 0); /* not a mnemonic */
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", name);
    g_menu_append_item(menu, item);
}

GMenuModel *ps_examples_menu(const char *action)
{
    GMenu *menu = g_menu_new();
    g_auto(GStrv) names =
        g_resources_enumerate_children(FOLDER, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    for (int i = 0; names[i] != NULL; i++)
        append_example(menu, action, names[i]);
    return G_MENU_MODEL(menu);
}

GFile *ps_examples_file(const char *name)
{
    g_autoptr(GFile) folder = g_file_new_for_uri("resource://" FOLDER);

    return g_file_get_child(folder, name);
}
