numeric_sources = files(
  'dominance.c',
  'lp.c',
  'nnls.c',
)

numeric_needs = [model, glpk]
numeric = declare_dependency(
  link_with: static_library('numeric', numeric_sources,
    include_directories: includes,
    dependencies: numeric_needs,
  ),
  include_directories: includes,
  dependencies: numeric_needs,
)
