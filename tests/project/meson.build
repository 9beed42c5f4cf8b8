# Each script starts in the project's root, and says what is wrong if it fails.
scripts = {
  'desktop': [desktop_file, metainfo],
  'install': [],
  'layers': [],
  'manual': [cli],
  'translatable': [],
}

foreach name, arguments : scripts
  test(name, find_program('./' + name),
    args: arguments,
    workdir: meson.project_source_root(),
    suite: 'project',
    priority: name == 'install' ? 1 : 0,
    timeout: 900,
  )
endforeach
