/* Conical branch and bound (Buheerdun, Chen and Liu, 2011). See docs/methods/conical.md. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_conical;
