#include "config.h"

#include "cli/cli.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

static const struct {
    const char *name;
    PsExit (*run)(char **arguments);
} commands[] = {
    {"check", ps_cli_check},
    {"methods", ps_cli_methods},
    {"solve", ps_cli_solve},
    {"show", ps_cli_show},
};

static void print_usage(FILE *stream)
{
    fputs(_("Usage:\n"
            "  paretoscope-cli check MODEL [DATA]       Read a model and describe it\n"
            "  paretoscope-cli methods [MODEL [DATA]]   List the methods, and which of them fit\n"
            "  paretoscope-cli solve MODEL [DATA]       Find the optimum or the Pareto front\n"
            "  paretoscope-cli show RUN [RUN…]          Show a saved run, or compare several\n"
            "  paretoscope-cli --version\n"
            "\n"
            "“paretoscope-cli COMMAND --help” lists a command's options.\n"),
          stream);
}

static PsExit dispatch(char **arguments)
{
    const char *name = arguments[0];
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(name, commands[i].name)) {
            g_autofree char *program = g_strconcat("paretoscope-cli ", name, NULL);
            g_set_prgname(program);
            return commands[i].run(arguments);
        }
    }
    if (g_str_equal(name, "--version")) {
        puts("paretoscope-cli " PS_VERSION);
        return PS_EXIT_SUCCESS;
    }
    if (g_str_equal(name, "--help") || g_str_equal(name, "-h") || g_str_equal(name, "help")) {
        print_usage(stdout);
        return PS_EXIT_SUCCESS;
    }
    ps_cli_refuse(_("There is no command “%s”."), name);
    print_usage(stderr);
    return PS_EXIT_REFUSED;
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    /* Numbers are printed as models and settings write them: with a point. */
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, PS_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* A file that outgrows its quota is then an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);

    if (argc < 2) {
        print_usage(stderr);
        return PS_EXIT_REFUSED;
    }
    PsExit status = dispatch(argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        return ps_cli_refuse(_("Cannot write to standard output: %s."), g_strerror(errno));
    return status;
}
