random_expression = static_library('random-expression', 'random-expression.c', dependencies: model)

foreach name : ['builder', 'curvature', 'graph', 'interval', 'tape']
  exe = executable('test-' + name, 'test-' + name + '.c',
    dependencies: model,
    link_with: random_expression,
  )
  test(name, exe, env: test_env, suite: 'model', protocol: 'tap')
endforeach

foreach name : ['reader', 'reader-faults', 'reader-limits', 'skim', 'text']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: model)
  test(name, exe, env: test_env, suite: 'model', protocol: 'tap')
endforeach
