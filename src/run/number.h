/* Numbers as text that loses nothing. */
#pragma once

#include <glib.h>

/* Appends a short decimal that reads back as exactly `number`, whatever the locale. */
void ps_number_append(GString *text, double number);
