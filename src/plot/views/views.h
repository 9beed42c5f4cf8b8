/* The views, a file each. A new one is a PsView, a function here and a line in painter.c. */
#pragma once

#include "plot/canvas.h"

void ps_decision_draw(PsCanvas *canvas, PsRect room);
void ps_objective_draw(PsCanvas *canvas, PsRect room);
void ps_convergence_draw(PsCanvas *canvas, PsRect room);
