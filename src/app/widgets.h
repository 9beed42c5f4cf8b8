/* Small things that GTK 4.8 lacks. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

static inline void ps_list_box_empty(GtkListBox *list)
{
    GtkListBoxRow *row = NULL;

    while ((row = gtk_list_box_get_row_at_index(list, 0)) != NULL)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

static inline void ps_widget_set_css_class(GtkWidget *widget, const char *name, bool wanted)
{
    if (wanted)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

/* Sets the accessible name. A drop-down gives the focus to a button within, which needs it too. */
static inline void ps_widget_set_label(void *widget, const char *label)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    if (GTK_IS_DROP_DOWN(widget))
        gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_first_child(widget)),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}
