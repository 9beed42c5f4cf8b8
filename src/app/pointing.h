/* What a click in a view does to the session. */
#pragma once

#include "app/view-area.h"

void ps_pointing_attach(PsViewArea *area);
