model_sources = files(
  'batch.c',
  'builder.c',
  'curvature-hessian.c',
  'curvature-part.c',
  'curvature-profile.c',
  'curvature-quadratic.c',
  'curvature-rules.c',
  'curvature.c',
  'derivatives.c',
  'evaluator.c',
  'graph.c',
  'interval-math.c',
  'interval.c',
  'listing.c',
  'model.c',
  'operation.c',
  'sparsity.c',
  'tape.c',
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
