run_sources = files(
  'comparison.c',
  'csv.c',
  'file.c',
  'json.c',
  'memory.c',
  'method.c',
  'number.c',
  'packing.c',
  'record.c',
  'recorder.c',
  'relay.c',
  'result.c',
  'run-file-decode.c',
  'run-file-encode.c',
  'run.c',
  'settings.c',
  'storage.c',
  'table.c',
  'trace.c',
  'workers.c',
)

run_needs = [numeric, threads]
run = declare_dependency(
  link_with: static_library('run', run_sources,
    c_pch: core_pch,
    include_directories: includes,
    dependencies: run_needs,
  ),
  include_directories: includes,
  dependencies: run_needs,
)
