cli = executable('paretoscope-cli',
  files(
    'check.c',
    'cli.c',
    'main.c',
    'methods.c',
    'outputs.c',
    'progress.c',
    'solve.c',
    'summary.c',
  ),
  dependencies: [methods, plot],
  install: true,
)
