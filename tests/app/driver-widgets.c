/* The tree of widgets. Any of them may vanish while it is being asked about. Each question is a
 * round trip on the bus, and those are most of a test's time, so few are asked. */
#include "driver-private.h"

static bool has_state(AtspiAccessible *widget, AtspiStateType state)
{
    AtspiStateSet *states = atspi_accessible_get_state_set(widget);
    bool has = atspi_state_set_contains(states, state);

    g_object_unref(states);
    return has;
}

/* A role never changes, but libatspi asks again each time unless its own main loop runs. */
static AtspiRole role_of(AtspiAccessible *widget)
{
    if (widget->role == ATSPI_ROLE_INVALID)
        return atspi_accessible_get_role(widget, NULL);
    return widget->role;
}

/* A label has no children, a table has thousands, and the rest hold nothing that a test seeks. */
static bool is_leaf(AtspiAccessible *widget)
{
    switch (role_of(widget)) {
    case ATSPI_ROLE_CHECK_BOX:
    case ATSPI_ROLE_LABEL:
    case ATSPI_ROLE_PAGE_TAB:
    case ATSPI_ROLE_SCROLL_BAR:
    case ATSPI_ROLE_SEPARATOR:
    case ATSPI_ROLE_SLIDER:
    case ATSPI_ROLE_TREE_TABLE:
        return true;
    default:
        return false;
    }
}

/* The reply, or NULL if the widget has gone. The method's arguments follow, as libdbus takes them.
 */
static DBusMessage *ask(AtspiAccessible *widget, const char *interface, const char *method,
                        int first_type, ...)
{
    const AtspiObject *object = ATSPI_OBJECT(widget);
    va_list arguments;

    if (object->app == NULL)
        return NULL;

    DBusMessage *question =
        dbus_message_new_method_call(object->app->bus_name, object->path, interface, method);
    va_start(arguments, first_type);
    dbus_message_append_args_valist(question, first_type, arguments);
    va_end(arguments);
    DBusMessage *reply = dbus_connection_send_with_reply_and_block(atspi_get_a11y_bus(), question,
                                                                   DBUS_TIMEOUT_INFINITE, NULL);
    dbus_message_unref(question);
    return reply;
}

/* In one question, where libatspi asks three. */
static bool has_name(AtspiAccessible *widget, const char *pattern)
{
    const char *interface = ATSPI_DBUS_INTERFACE_ACCESSIBLE;
    const char *property = "Name";
    const char *name;
    DBusMessageIter variant;
    DBusMessageIter value;
    DBusMessage *reply = ask(widget, DBUS_INTERFACE_PROPERTIES, "Get", DBUS_TYPE_STRING, &interface,
                             DBUS_TYPE_STRING, &property, DBUS_TYPE_INVALID);

    if (reply == NULL)
        return false;
    dbus_message_iter_init(reply, &variant);
    dbus_message_iter_recurse(&variant, &value);
    dbus_message_iter_get_basic(&value, &name);

    bool has = g_pattern_match_simple(pattern, name);
    dbus_message_unref(reply);
    return has;
}

/* The paths of all of a widget's children at once: libatspi would ask for them one by one. */
static GPtrArray *list_children(AtspiAccessible *parent)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    DBusMessageIter list;
    DBusMessageIter item;
    DBusMessage *reply =
        ask(parent, ATSPI_DBUS_INTERFACE_ACCESSIBLE, "GetChildren", DBUS_TYPE_INVALID);

    if (reply == NULL)
        return paths;

    dbus_message_iter_init(reply, &list);
    dbus_message_iter_recurse(&list, &item);
    for (; dbus_message_iter_get_arg_type(&item) == DBUS_TYPE_STRUCT;
         dbus_message_iter_next(&item)) {
        DBusMessageIter field; /* the program's name on the bus, then the path */
        const char *path;

        dbus_message_iter_recurse(&item, &field);
        dbus_message_iter_next(&field);
        dbus_message_iter_get_basic(&field, &path);
        g_ptr_array_add(paths, g_strdup(path));
    }
    dbus_message_unref(reply);
    return paths;
}

/* Puts the children of widget `index` after it. */
static void insert_children(PsDriver *driver, GPtrArray *widgets, guint index)
{
    AtspiAccessible *parent = widgets->pdata[index];

    if (is_leaf(parent))
        return;

    g_autoptr(GPtrArray) paths = list_children(parent);
    for (int i = (int)paths->len - 1; i >= 0; i--) {
        AtspiAccessible *child = g_hash_table_lookup(driver->known, paths->pdata[i]);

        if (child == NULL) {
            child = atspi_accessible_get_child_at_index(parent, i, NULL);
            if (child == NULL)
                continue;
            g_hash_table_insert(driver->known, g_strdup(ATSPI_OBJECT(child)->path), child);
        }
        g_ptr_array_insert(widgets, (int)index + 1, g_object_ref(child));
    }
}

static GPtrArray *find_programs(PsDriver *driver)
{
    g_autoptr(AtspiAccessible) desktop = atspi_get_desktop(0);
    GPtrArray *widgets = g_ptr_array_new_with_free_func(g_object_unref);

    atspi_accessible_clear_cache(desktop);
    for (int i = 0; i < atspi_accessible_get_child_count(desktop, NULL); i++) {
        g_autoptr(AtspiAccessible) program = atspi_accessible_get_child_at_index(desktop, i, NULL);

        if (program != NULL && (int)atspi_accessible_get_process_id(program, NULL) == driver->pid) {
            atspi_accessible_set_cache_mask(program, ATSPI_CACHE_NONE);
            g_ptr_array_add(widgets, g_steal_pointer(&program));
        }
    }
    return widgets;
}

GPtrArray *ps_driver_widgets(PsDriver *driver)
{
    GPtrArray *widgets = find_programs(driver);

    for (guint i = 0; i < widgets->len; i++)
        insert_children(driver, widgets, i);
    return widgets;
}

void ps_driver_print_widgets(PsDriver *driver)
{
    g_autoptr(GPtrArray) widgets = ps_driver_widgets(driver);

    for (guint i = 0; i < widgets->len; i++) {
        g_autofree char *role = atspi_accessible_get_role_name(widgets->pdata[i], NULL);
        g_autofree char *name = atspi_accessible_get_name(widgets->pdata[i], NULL);

        g_printerr("  %s: %s\n", role, name);
    }
}

typedef struct {
    const char *role;
    const char *name;
    const char *text; /* or NULL for any */
    AtspiStateType state;
    bool state_wanted;
    AtspiAccessible *found;
} Query;

static bool holds_text(AtspiAccessible *widget, const char *pattern)
{
    AtspiText *holder = atspi_accessible_get_text_iface(widget);

    if (holder == NULL)
        return false;

    int length = atspi_text_get_character_count(holder, NULL);
    g_autofree char *text = atspi_text_get_text(holder, 0, length, NULL);
    g_object_unref(holder);
    return text != NULL && g_pattern_match_simple(pattern, text);
}

static bool matches(AtspiAccessible *widget, const Query *query)
{
    g_autofree char *role = atspi_role_get_name(role_of(widget));

    return g_strcmp0(role, query->role) == 0 && has_name(widget, query->name) &&
           (query->text == NULL || holds_text(widget, query->text)) &&
           (query->state == ATSPI_STATE_INVALID ||
            has_state(widget, query->state) == query->state_wanted);
}

static bool is_present(PsDriver *driver, void *data)
{
    Query *query = data;
    g_autoptr(GPtrArray) widgets = find_programs(driver);

    g_clear_object(&query->found);
    for (guint i = 0; i < widgets->len && query->found == NULL; i++) {
        if (matches(widgets->pdata[i], query))
            query->found = g_object_ref(widgets->pdata[i]);
        else
            insert_children(driver, widgets, i);
    }
    return query->found != NULL;
}

static bool is_absent(PsDriver *driver, void *query)
{
    return !is_present(driver, query);
}

static AtspiAccessible *wait_for_query(PsDriver *driver, Query query, bool present)
{
    g_autofree char *what = g_strdup_printf("%s %s “%s” %s", present ? "the" : "the end of the",
                                            query.role, query.name, query.text ? query.text : "");

    ps_driver_wait(driver, present ? is_present : is_absent, &query, what);
    return query.found;
}

AtspiAccessible *ps_driver_find(PsDriver *driver, const char *role, const char *name)
{
    return wait_for_query(driver, (Query){role, name}, true);
}

void ps_driver_expect(PsDriver *driver, const char *role, const char *name)
{
    g_object_unref(ps_driver_find(driver, role, name));
}

void ps_driver_expect_none(PsDriver *driver, const char *role, const char *name)
{
    wait_for_query(driver, (Query){role, name}, false);
}

void ps_driver_expect_state(PsDriver *driver, const char *role, const char *name,
                            AtspiStateType state, bool wanted)
{
    g_object_unref(wait_for_query(driver, (Query){role, name, NULL, state, wanted}, true));
}

void ps_driver_expect_text(PsDriver *driver, const char *role, const char *name, const char *text)
{
    g_object_unref(wait_for_query(driver, (Query){role, name, text}, true));
}

void ps_driver_expect_result(PsDriver *driver)
{
    ps_driver_expect(driver, "label", "Result");
    ps_driver_expect_drawn(driver);
}

void ps_driver_expect_drawn(PsDriver *driver)
{
    wait_for_query(driver, (Query){"image", "*", NULL, ATSPI_STATE_BUSY, true}, false);
}

/* A widget that is replaced between being found and being pressed is sought again. */
static bool is_activated(PsDriver *driver, void *data)
{
    Query *query = data;

    if (!is_present(driver, query))
        return false;

    AtspiAction *action = atspi_accessible_get_action_iface(query->found);
    bool done = action != NULL && atspi_action_do_action(action, 0, NULL);
    g_clear_object(&action);
    g_clear_object(&query->found);
    return done;
}

void ps_driver_activate(PsDriver *driver, const char *role, const char *name)
{
    ps_driver_wait(driver, is_activated, &(Query){role, name}, name);
}
