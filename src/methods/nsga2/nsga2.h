/* The elitist non-dominated sorting genetic algorithm of Deb, Pratap, Agarwal and Meyarivan. */
#pragma once

#include "run/method.h"

extern const PsMethod ps_method_nsga2;
