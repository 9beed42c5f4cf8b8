methods_sources = files(
  'methods.c',
  'muca/capped.c',
  'muca/descent.c',
  'muca/muca.c',
  'muca/payoff.c',
  'muca/search.c',
  'muca/subproblem.c',
  'muca/sweep.c',
  'muca/tell.c',
)

methods_needs = [run]
methods = declare_dependency(
  link_with: static_library('methods', methods_sources,
    include_directories: includes,
    dependencies: methods_needs,
  ),
  include_directories: includes,
  dependencies: methods_needs,
)
