test('cli', executable('test-cli', 'test-cli.c', dependencies: [support, scratch, json]),
  depends: cli,
  env: test_env,
  suite: 'cli',
  protocol: 'tap',
  timeout: 120,
)
