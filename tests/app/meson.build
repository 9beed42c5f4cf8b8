# Only the tests need libatspi, so the program builds without it.
atspi = dependency('atspi-2', required: false, disabler: true, include_type: 'system')

driver_needs = [atspi, gio, dependency('cairo', include_type: 'system')]
driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: driver_needs),
  dependencies: driver_needs,
)
headless = find_program('headless')

executable('take-picture', 'take-picture.c', dependencies: driver)

foreach name : ['deciding', 'methods', 'player', 'window']
  test(name, headless,
    args: executable('test-' + name, 'test-' + name + '.c', dependencies: driver),
    depends: [app, schemas],
    env: {
      'G_TEST_SRCDIR': meson.project_source_root(),
      'PARETOSCOPE': app.full_path(),
    },
    suite: 'app',
    protocol: 'tap',
    timeout: 900,
  )
endforeach
