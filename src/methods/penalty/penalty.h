/* The mixed penalty method (Shi, Xu and Sun, 2024). See docs/methods/penalty.md. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_penalty;
