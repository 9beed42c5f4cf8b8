scratch = declare_dependency(
  link_with: static_library('scratch', 'scratch.c',
    include_directories: test_includes,
    dependencies: gio,
  ),
)

foreach name : ['dominance', 'output', 'run', 'settings', 'trace']
  test(name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: [support, scratch, json]),
    env: test_env,
    suite: 'run',
    protocol: 'tap',
  )
endforeach
