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

cli = executable('paretoscope-cli', cli_sources, dependencies: [methods, plot], install: true)
