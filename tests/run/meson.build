foreach name : ['dominance', 'output', 'run', 'settings', 'trace']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [support, json]),
    env: test_env,
    suite: 'run',
    protocol: 'tap',
  )
endforeach
