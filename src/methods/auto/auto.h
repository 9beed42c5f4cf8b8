/* The automatic method: what a person gets by pressing Solve without choosing anything. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_auto;
