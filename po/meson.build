# `meson compile paretoscope-pot` makes the template for translators.
i18n.gettext('paretoscope', preset: 'glib')
