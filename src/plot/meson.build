plot_sources = files(
)

plot_needs = [run, pangocairo]
plot = declare_dependency(
  link_with: static_library('plot', plot_sources,
    include_directories: includes,
    dependencies: plot_needs,
  ),
  include_directories: includes,
  dependencies: plot_needs,
)
