/* Numbers as text that loses nothing. */
#pragma once

#include <glib.h>

/* Appends a short decimal that reads back as exactly `number`, whatever the locale. */
void ps_number_append(GString *text, double number);

/* Such numbers with commas between, as a setting takes a list. Free it. */
char *ps_numbers_join(const double *numbers, int count);

/* The nearest number that has so many significant digits. */
double ps_number_round(double number, int digits);
