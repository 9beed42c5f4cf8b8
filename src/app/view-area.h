/* One view of the session's scene. It is painted in the background, and shows its last picture
 * until the next is ready. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define PS_TYPE_VIEW_AREA (ps_view_area_get_type())
G_DECLARE_FINAL_TYPE(PsViewArea, ps_view_area, PS, VIEW_AREA, GtkWidget)

void ps_view_area_attach(PsViewArea *self, PsSession *session);
void ps_view_area_set_view(PsViewArea *self, PsView view);

const PsViewport *ps_view_area_viewport(PsViewArea *self);
