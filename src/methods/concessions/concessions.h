/* Successive concessions (Zabotin, Shulgina and Yarullin, 2025). See docs/methods/concessions.md.
 */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_concessions;
