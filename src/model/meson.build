model_sources = files(
)

model_needs = [gio, gsl, math]
model = declare_dependency(
  link_with: static_library('model', model_sources,
    include_directories: includes,
    dependencies: model_needs,
  ),
  include_directories: includes,
  dependencies: model_needs,
)
