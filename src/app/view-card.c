#include "app/view-card.h"

#include "app/resources.h"
#include "app/signals.h"
#include "app/view-area.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _PsViewCard {
    AdwBin parent_instance;

    GtkLabel *title;
    GtkToggleButton *enlarge;
    PsViewArea *area;
};

G_DEFINE_FINAL_TYPE(PsViewCard, ps_view_card, ADW_TYPE_BIN)

static guint enlarge_toggled_signal;

static void on_enlarge_toggled(PsViewCard *self)
{
    g_signal_emit(self, enlarge_toggled_signal, 0);
}

static void ps_view_card_class_init(PsViewCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    enlarge_toggled_signal = ps_signal_new(PS_TYPE_VIEW_CARD, "enlarge-toggled");
    g_type_ensure(PS_TYPE_VIEW_AREA);
    gtk_widget_class_set_template_from_resource(widget_class, PS_RESOURCES "/view-card.ui");
    gtk_widget_class_bind_template_child(widget_class, PsViewCard, title);
    gtk_widget_class_bind_template_child(widget_class, PsViewCard, enlarge);
    gtk_widget_class_bind_template_child(widget_class, PsViewCard, area);
    gtk_widget_class_bind_template_callback(widget_class, on_enlarge_toggled);
}

static void ps_view_card_init(PsViewCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void ps_view_card_attach(PsViewCard *self, PsSession *session)
{
    ps_view_area_attach(self->area, session);
}

void ps_view_card_set_view(PsViewCard *self, PsView view)
{
    g_autofree char *enlarge = g_strdup_printf(_("Enlarge %s"), ps_view_title(view));

    gtk_label_set_text(self->title, ps_view_title(view));
    ps_widget_set_label(self->enlarge, enlarge);
    ps_view_area_set_view(self->area, view);
}

bool ps_view_card_is_enlarged(PsViewCard *self)
{
    return gtk_toggle_button_get_active(self->enlarge);
}

void ps_view_card_restore(PsViewCard *self)
{
    gtk_toggle_button_set_active(self->enlarge, FALSE);
}
