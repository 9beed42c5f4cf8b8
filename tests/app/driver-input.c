/* The keyboard and the pointer. */
#include "driver-private.h"

void ps_driver_press(PsDriver *driver, const char *keys)
{
    ps_xdotool("key %s", keys);
}

void ps_driver_type(PsDriver *driver, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (int i = 0; lines[i] != NULL; i++) {
        if (i > 0)
            ps_driver_press(driver, "Return");
        ps_run_command((const char *[]){"xdotool", "type", "--delay", "4", "--", lines[i], NULL});
    }
}

typedef struct {
    AtspiComponent *component;
    AtspiRect place;
} PlaceQuery;

/* A widget's place is wrong until the frame after a change, so it must be seen there twice. */
static bool is_placed(PsDriver *driver, void *data)
{
    PlaceQuery *query = data;
    g_autofree AtspiRect *place =
        atspi_component_get_extents(query->component, ATSPI_COORD_TYPE_WINDOW, NULL);

    bool same = memcmp(place, &query->place, sizeof *place) == 0;

    query->place = *place;
    return same && place->width > 0 && place->height > 0;
}

AtspiRect ps_driver_extents(PsDriver *driver, const char *role, const char *name)
{
    g_autoptr(AtspiAccessible) widget = ps_driver_find(driver, role, name);
    PlaceQuery query = {atspi_accessible_get_component_iface(widget)};

    ps_driver_wait(driver, is_placed, &query, "a widget to be laid out");
    g_object_unref(query.component);
    return query.place;
}

void ps_driver_click(PsDriver *driver, const char *role, const char *name)
{
    AtspiRect place = ps_driver_extents(driver, role, name);

    /* After a popover has closed, GTK may miss a click that comes with the pointer's arrival. */
    ps_driver_point(driver, place.x + place.width / 2 - 2, place.y + place.height / 2);
    place = ps_driver_extents(driver, role, name);
    ps_driver_click_at(driver, place.x + place.width / 2, place.y + place.height / 2);
}

void ps_driver_click_at(PsDriver *driver, int x, int y)
{
    ps_xdotool("mousemove --window %s %d %d click 1", driver->window, x, y);
}

static void hold_button(PsDriver *driver, bool down)
{
    ps_xdotool(down ? "mousedown 1" : "mouseup 1");
}

void ps_driver_point(PsDriver *driver, int x, int y)
{
    ps_xdotool("mousemove --window %s %d %d", driver->window, x, y);
}

void ps_driver_drag(PsDriver *driver, AtspiPoint from, AtspiPoint to)
{
    ps_driver_point(driver, from.x, from.y);
    hold_button(driver, true);
    ps_driver_point(driver, (from.x + to.x) / 2, (from.y + to.y) / 2);
    ps_driver_point(driver, to.x, to.y);
    hold_button(driver, false);
}

void ps_driver_click_in(PsDriver *driver, const char *title, const char *role, const char *name)
{
    g_autofree char *window = ps_driver_find_window(driver, title);
    AtspiRect place = ps_driver_extents(driver, role, name);

    ps_xdotool("mousemove --window %s %d %d click 1", window, place.x + place.width / 2,
               place.y + place.height / 2);
}

void ps_driver_choose_file(PsDriver *driver, const char *title, const char *path)
{
    ps_driver_focus(driver, title);
    ps_driver_press(driver, "ctrl+l ctrl+a");
    ps_driver_type(driver, path);
    ps_driver_press(driver, "Return");
}
