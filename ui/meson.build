problems_folder = meson.project_source_root() / 'problems'

examples_list = custom_target('examples-list',
  output: 'examples.gresource.xml',
  depfile: 'examples-list.d',
  command: [find_program('list-examples'), problems_folder, '@OUTPUT@', '@DEPFILE@'],
)

ui_resources = [
  gnome.compile_resources('ui-resources', 'ui.gresource.xml',
    c_name: 'ps_ui',
    source_dir: '../icons',
  ),
  gnome.compile_resources('example-resources', examples_list,
    c_name: 'ps_examples',
    source_dir: problems_folder,
  ),
]
