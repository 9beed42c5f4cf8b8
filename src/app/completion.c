/* GtkSourceView completes the words of any buffer. One of our own keeps those of comments out. */
#include "app/completion.h"

#include "app/signals.h"

#define MOST_WORDS 2000

static void update_words(GtkTextBuffer *words, PsDocument *document)
{
    const GPtrArray *all = ps_document_skim(document)->words;
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = all->len - MIN(all->len, MOST_WORDS); i < all->len; i++)
        g_string_append_printf(text, "%s\n", (char *)all->pdata[i]);
    if (g_strcmp0(g_object_get_data(G_OBJECT(words), "text"), text->str) == 0)
        return;
    g_object_set_data_full(G_OBJECT(words), "text", g_strdup(text->str), g_free);
    gtk_text_buffer_set_text(words, text->str, -1);
}

void ps_completion_attach(GtkSourceView *view, PsDocument *document)
{
    g_autoptr(GtkSourceCompletionWords) provider = gtk_source_completion_words_new(NULL);
    g_autoptr(GtkTextBuffer) words = gtk_text_buffer_new(NULL);
    GtkSourceCompletion *completion = gtk_source_view_get_completion(view);

    gtk_text_buffer_set_enable_undo(words, FALSE);
    gtk_source_completion_words_register(provider, words);
    gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(provider));
    g_object_set(completion, "show-icons", FALSE, NULL);
    ps_signal_follow(document, "checked", G_CALLBACK(update_words), words);
}
