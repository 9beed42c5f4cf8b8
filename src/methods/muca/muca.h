/* Convex upper approximation (Huo and Tang, 2025). See docs/methods/muca.md. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_muca;
