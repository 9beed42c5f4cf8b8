# Each harness has a folder of inputs: its seeds, and whatever once broke it.
inputs = {
  'model': [meson.current_source_dir() / 'model', meson.project_source_root() / 'problems'],
  'run-file': [meson.current_source_dir() / 'run-file'],
}

foreach name, folders : inputs
  replay = executable('replay-' + name, name + '.c', 'replay.c', dependencies: [methods, plot])
  test(name, replay, args: folders, env: test_env, suite: 'fuzz', protocol: 'tap', timeout: 300)
  if get_option('fuzzers')
    executable('fuzz-' + name, name + '.c',
      dependencies: [methods, plot],
      link_args: '-fsanitize=fuzzer',
    )
  endif
endforeach
