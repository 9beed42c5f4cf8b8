# `meson compile paretoscope-pot` makes the template for translators.
i18n.gettext('paretoscope', preset: 'glib', args: '--keyword=APPEND_COUNT:2,3')
