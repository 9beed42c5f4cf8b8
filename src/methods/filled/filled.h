/* The filled function method (Zhang and Xu, 2011). See docs/methods/filled.md. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_filled;
