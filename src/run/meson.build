run_sources = files(
)

run_needs = [numeric, json, threads]
run = declare_dependency(
  link_with: static_library('run', run_sources,
    include_directories: includes,
    dependencies: run_needs,
  ),
  include_directories: includes,
  dependencies: run_needs,
)
