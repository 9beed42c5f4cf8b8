/* The commands, and what they share. They print UTF-8 whatever the locale: g_print() would turn
 * names and symbols into question marks wherever no locale is set. */
#pragma once

#include "run/run.h"

typedef enum {
    PS_EXIT_SUCCESS,
    PS_EXIT_UNSOLVED, /* it ran, with another status than `solved` */
    PS_EXIT_REFUSED,  /* bad input, or an output that cannot be written */
} PsExit;

/* Each takes its own name and the arguments after it, and may remove options from them. */
PsExit ps_cli_check(char **arguments);
PsExit ps_cli_methods(char **arguments);
PsExit ps_cli_solve(char **arguments);
PsExit ps_cli_show(char **arguments);

PsExit ps_cli_exit_for(const PsRun *run);

/* Prints an error on standard error, and gives PS_EXIT_REFUSED. */
PsExit ps_cli_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Takes the options out of `arguments`, leaving the command's name and its files: for the second,
 * at most MODEL and DATA. False after printing why not. */
bool ps_cli_parse_options(GOptionContext *context, char **arguments);
bool ps_cli_parse(GOptionContext *context, char **arguments);

/* Reads an option's value, unless that is NULL, as a whole number from 1 to `most`. False after
 * printing why not. */
bool ps_cli_parse_count(const char *option, const char *text, int most, int *count);

/* Reads MODEL and DATA from what ps_cli_parse() left. NULL after printing why not. */
PsModel *ps_cli_load(char **arguments);

/* Prints rows of tab-separated cells as aligned columns. */
void ps_cli_print_table(const char *rows);
