#include "config.h"

#include "app/application.h"
#include "run/memory.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

int main(int argc, char **argv)
{
    ps_memory_keep_freed();
    /* Numbers are shown as models and settings write them: with a point. */
    gtk_disable_setlocale();
    setlocale(LC_ALL, "");
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, PS_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    g_set_application_name(_("Paretoscope"));

    g_autoptr(PsApplication) application = ps_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
