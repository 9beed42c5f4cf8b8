/* A view under its title. The signal "enlarge-toggled" asks for more room, or gives it back. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define PS_TYPE_VIEW_CARD (ps_view_card_get_type())
G_DECLARE_FINAL_TYPE(PsViewCard, ps_view_card, PS, VIEW_CARD, AdwBin)

void ps_view_card_attach(PsViewCard *self, PsSession *session);
void ps_view_card_set_view(PsViewCard *self, PsView view);

bool ps_view_card_is_enlarged(PsViewCard *self);
void ps_view_card_restore(PsViewCard *self);
