methods_sources = files(
  'methods.c',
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
