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
  link_args: ['-no-pie', '-Wl,--warn-unresolved-symbols'], # until the figures are written
  install: true,
)
