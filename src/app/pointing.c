#include "app/pointing.h"

/* In pixels. */
#define REACH 9.0

static void on_click(PsViewArea *area, int presses, double x, double y)
{
    const PsMap *map = ps_view_area_map(area);
    PsSession *session = ps_view_area_session(area);
    bool curves = ps_view_area_viewport(area)->view == PS_VIEW_CONVERGENCE;

    /* The picture may still be of an earlier run. */
    if (map == NULL || map->trace != ps_session_scene(session).trace)
        return;
    const PsTarget *target = ps_map_target_near(map, (PsSpot){x, y}, curves ? INFINITY : REACH);
    if (target != NULL)
        ps_session_seek(session, target->step);
}

void ps_pointing_attach(PsViewArea *area)
{
    GtkGesture *click = gtk_gesture_click_new();

    g_signal_connect_swapped(click, "released", G_CALLBACK(on_click), area);
    gtk_widget_add_controller(GTK_WIDGET(area), GTK_EVENT_CONTROLLER(click));
}
