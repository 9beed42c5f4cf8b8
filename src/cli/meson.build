cli_sources = files(
  'check.c',
  'cli.c',
  'figures.c',
  'main.c',
  'methods.c',
  'outputs.c',
  'progress.c',
  'rivalry.c',
  'show.c',
  'solve.c',
  'summary.c',
)

cli = executable('paretoscope-cli', cli_sources,
  c_pch: core_pch,
  dependencies: [methods, plot],
  install: true,
)
