# Debian 12's versions are the oldest supported, so newer API is an error.
app_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DGTK_SOURCE_VERSION_MIN_REQUIRED=GTK_SOURCE_VERSION_5_6',
  '-DGTK_SOURCE_VERSION_MAX_ALLOWED=GTK_SOURCE_VERSION_5_6',
]

app_sources = files(
  'application.c',
  'background.c',
  'caption.c',
  'document.c',
  'editor.c',
  'examples.c',
  'export-dialog.c',
  'export-job.c',
  'export.c',
  'files.c',
  'job.c',
  'main-window.c',
  'main.c',
  'method-chooser.c',
  'method-panel.c',
  'session.c',
  'setting-row.c',
  'setup.c',
  'view-area.c',
  'view-card.c',
  'views.c',
)

app = executable('paretoscope', app_sources, ui_resources,
  c_args: app_args,
  dependencies: [
    methods,
    plot,
    dependency('gtk4', version: '>= 4.8', include_type: 'system'),
    dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
    dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system'),
  ],
  install: true,
)
